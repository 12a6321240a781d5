# Prints ensembleBMA's mean CRPS and its seconds per fitted date, or nothing if the package is missing.
# usage: Rscript bma.R TABLE MODEL LEAD_HOURS WINDOW FROM TO
arguments <- commandArgs(trailingOnly = TRUE)
if (!requireNamespace("ensembleBMA", quietly = TRUE)) quit()
suppressMessages(library(ensembleBMA))
cases <- read.csv(arguments[1])
model <- arguments[2]
cases <- cases[cases$date <= arguments[6] & !is.na(cases$obs), ]
members <- names(cases)[-(1:3)]
forecasts <- cases[members]
if (model != "normal") forecasts[forecasts < 0] <- 0
# Members whose names differ only in their number are exchangeable.
groups <- sub("[0-9]+$", "", members)
data <- ensembleData(
  forecasts = forecasts, observations = cases$obs, dates = gsub("-", "", cases$date),
  forecastHour = as.integer(arguments[3]), initializationTime = "00",
  exchangeable = if (anyDuplicated(groups)) groups
)
is_scored <- cases$date >= arguments[5]
dates <- unique(gsub("-", "", cases$date[is_scored]))
# The gamma distribution needs the lightest wind that an anemometer can tell from a calm.
control <- switch(model,
  normal = controlBMAnormal(),
  gamma = controlBMAgamma(startupSpeed = min(cases$obs[cases$obs > 0])),
  gamma0 = controlBMAgamma0()
)
invisible(capture.output(seconds <- system.time(
  fit <- ensembleBMA(data, trainingDays = as.integer(arguments[4]), dates = dates, model = model, control = control)
)[["elapsed"]]))

# The package's own CRPS is sampled for the gamma distributions, so all three are integrated here from its CDF.
observed <- cases$obs[is_scored]
reach <- diff(range(observed))
edges <- seq(if (model == "normal") min(observed) - reach else 0, max(observed) + reach, length.out = 1201)
step <- edges[2] - edges[1]
middles <- edges[-1] - step / 2
chances <- cdf(fit, data[is_scored, ], values = middles)
share_above <- pmin(pmax(outer(-observed, edges[-1], "+") / step, 0), 1)
cat(mean(rowSums(share_above * (1 - chances)^2 + (1 - share_above) * chances^2) * step), seconds / length(dates))
