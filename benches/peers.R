# Prints the seconds per date of one warm-started R fit on a paper-size table, or nothing if its package is missing.
# usage: Rscript peers.R TABLE WINDOW FIT DATES
arguments <- commandArgs(trailingOnly = TRUE)
cases <- read.csv(arguments[1])
window <- as.integer(arguments[2])
fit <- arguments[3]
# Pairs of days spread over the year, since R's speed varies with the date. The first of each is a cold start, and is not counted.
count <- as.integer(arguments[4])
pairs <- lapply(round(366 * (seq_len(count) - 0.5) / count), function(day) as.Date("2008-01-01") + day + 0:1)
members <- names(cases)[-(1:3)]
now <- function() proc.time()[["elapsed"]]
seconds <- c()

if (fit == "crch" && requireNamespace("crch", quietly = TRUE)) {
  cases$spread <- apply(cases[members], 1, sd)
  model <- as.formula(paste("obs ~", paste(members, collapse = " + "), "| log(spread)"))
  for (dates in pairs) for (date in as.list(dates)) {
    if (date == dates[1]) start <- NULL
    training <- cases[as.Date(cases$date) %in% (date - 1 - seq_len(window)), ]
    began <- now()
    found <- crch::crch(model, training, left = 0, truncated = TRUE, type = "crps", start = start, hessian = FALSE)
    seconds <- c(seconds, now() - began)
    start <- unname(coef(found))
  }
} else if (fit != "crch" && requireNamespace("ensembleMOS", quietly = TRUE)) {
  suppressMessages(library(ensembleMOS))
  model <- c(tn = "truncnormal", ln = "lognormal", csg = "csg0", gev = "gev0")[[fit]]
  data <- ensembleData(
    forecasts = cases[members], observations = cases$obs, dates = gsub("-", "", cases$date),
    forecastHour = 48, initializationTime = "00"
  )
  invisible(capture.output(suppressMessages({
    trace(
      paste0("fitMOS", model), function() began <<- now(), exit = function() seconds <<- c(seconds, now() - began),
      where = asNamespace("ensembleMOS"), print = FALSE
    )
    for (dates in pairs) {
      ensembleMOS(data, trainingDays = window, dates = format(dates, "%Y%m%d"), warmStart = TRUE, model = model)
    }
  })))
}
if (length(seconds) > 1) cat(mean(seconds[c(FALSE, TRUE)]))
