// Scores the methods on the real tables in ../shared/data, and prints Markdown tables.
// Name parts to run only those: auto, additions, methods, sites, seasons, released, bmc, peers.
import { join } from "node:path";
import { output, which } from "../scripts/shell.js";
import { firstRelease } from "./first-release.js";
import { fixed, printTable } from "./print.js";
import { average, cut, DATA, halves, LONG, lastScore, meanCrps, predictorsOf, row, SHORT, study } from "./real-data.js";

/** @typedef {import("./real-data.js").Row} Row */

const percent = (/** @type {number} */ share, decimals = 1) =>
  Number.isFinite(share) ? `${fixed(100 * share, decimals)}%` : "–";

/** @param {string[]} header @param {Row[]} rows @param {(row: Row) => number[]} measure */
function printShares(header, rows, measure) {
  const shares = rows.map(measure);
  const means = header
    .slice(1)
    .map((_, column) => average(shares.map((own) => own[column] ?? 0).filter(Number.isFinite)));
  const lines = [...rows.map(({ name }, at) => ({ name, values: shares[at] ?? [] })), { name: "mean", values: means }];
  printTable(
    header,
    lines.map(({ name, values }) => [name, ...values.map((share) => percent(share, 2))]),
  );
}

/** The gain over the first release in each half and in all, and how often the tails were passed. @param {Row} row */
function againstFirstRelease(row) {
  const before = study(
    { ...row, variable: row.variable.replace("humidity", "temperature") },
    ["--methods=auto"],
    firstRelease(),
  );
  const now = study(row, ["--methods=auto", ...predictorsOf(row)]);
  if (before.length !== now.length) throw new Error(`${row.name}: the releases score different cases`);
  const gains = halves(now).map((half, at) => 1 - meanCrps(half, "auto") / meanCrps(halves(before)[at] ?? [], "auto"));
  const pits = now.filter(({ method }) => method === "auto").map(({ pit }) => pit);
  const beyond = (/** @type {number} */ level) =>
    pits.filter((pit) => (level < 0.5 ? pit < level : pit > level)).length;
  return [...gains, ...[0.001, 0.01, 0.99, 0.999].map((level) => beyond(level) / pits.length)];
}

function auto() {
  const header = ["earlier half", "later half", "all dates", "below 0.1%", "below 1%", "above 99%", "above 99.9%"];
  for (const rows of [LONG, SHORT]) printShares(["gain over the first release", ...header], rows, againstFirstRelease);
}

/** The loss without each part. `auto` has no switches, so a linear pool of its components stands in. @param {Row} row */
function losses(row) {
  const families = { wind: ["tn", "ln"], precipitation: ["csg", "gev"], humidity: ["normal", "logistic"] }[
    row.variable
  ];
  const parts = [
    `${families?.[0] ?? "normal"}:adaptive`,
    `${families?.[1] ?? "normal"}:expanding:adaptive`,
    "seasonal",
    "forest",
  ];
  const pool = (/** @type {string[]} */ components, roles = predictorsOf(row)) =>
    meanCrps(
      study(row, ["--methods=lp", "--early-pools", "--pool-time=expanding", `--components=${components}`, ...roles]),
      "lp",
    );
  const whole = pool(parts);
  const without = parts.map((part) => pool(parts.filter((other) => other !== part)));
  const unaided = predictorsOf(row).length > 0 ? pool(parts, []) : Number.NaN;
  return [...without, unaided].map((crps) => crps / whole - 1);
}

function additions() {
  const header = ["loss without", "the rolling EMOS", "the long EMOS", "`seasonal`", "`forest`", "predictors"];
  printShares(header, [...LONG, ...SHORT], losses);
}

function methods() {
  const further = { wind: ",mixture,switching", precipitation: ",mixture" };
  const results = SHORT.map((row) => {
    const pools = Object.entries(further).find(([variable]) => variable === row.variable)?.[1];
    const own = pools ? `lp,lp-pi,slp,blp,bm,bmc${pools}` : "normal";
    return study(row, [`--methods=climatology,logistic,seasonal,forest,bma,auto,${own}`]);
  });
  const ids =
    "raw climatology normal tn ln csg gev logistic seasonal forest bma mixture switching lp lp-pi slp blp bm bmc auto";
  const lines = ids
    .split(" ")
    .map((id) => [`\`${id}\``, ...results.map((forecasts) => fixed(meanCrps(forecasts, id), 3))]);
  printTable(["mean CRPS", ...SHORT.map(({ name }) => name)], lines);
}

/** How far the mean CRPS of each method of the first release lies from what that release gave. */
function released() {
  const pools = "lp,lp-pi,slp,blp,bm,bmc";
  const results = SHORT.map((row) => {
    const joint = { wind: "mixture,switching", precipitation: "mixture" }[row.variable];
    const flags = joint ? [`--methods=${joint},${pools}`] : [`--methods=${pools}`, "--window=15"];
    return { now: study(row, flags), before: study(row, flags, firstRelease()) };
  });
  const lines = `normal,tn,ln,csg,gev,mixture,switching,${pools}`.split(",").map((id) => {
    const changes = results.map(({ now, before }) => meanCrps(now, id) / meanCrps(before, id) - 1);
    return [`\`${id}\``, ...changes.map((change) => percent(change, 4))];
  });
  printTable(["change in mean CRPS", ...SHORT.map(({ name }) => name)], lines);
}

function bmc() {
  const lines = SHORT.map((row) => {
    // This set is too short for pools at its own window.
    const window = row.variable === "temperature" ? ["--window=15"] : [];
    const loss = (/** @type {string[]} */ ...flags) => {
      const forecasts = study(row, ["--methods=lp,bmc", ...window, ...flags]);
      return percent(meanCrps(forecasts, "bmc") / meanCrps(forecasts, "lp") - 1);
    };
    const stopGap = row.variable === "precipitation" ? loss("--dry-days=stop-gap") : "–";
    return [row.name, loss(), loss("--bmc-identity-share=0"), stopGap];
  });
  printTable(["CRPS of `bmc` above `lp`", "default", "wide prior alone", "stop-gap for dry days"], lines);
}

/** The numbers that a peer's script prints; none where the peer is not installed. @param {string[]} command */
function peer(command) {
  return which(command[0] ?? "") ? output(command).split(" ").map(Number.parseFloat) : [];
}

/** The periods are short, since ensembleBMA takes seconds for each date. */
const BMA_STUDIES = [
  { row: LONG[0], model: "normal", window: 60, period: ["2003-01-01", "2003-04-30"] },
  { row: SHORT[0], model: "gamma", window: 60, period: ["2019-10-01", "2019-10-30"] },
  { row: SHORT[2], model: "gamma0", window: 70, period: ["2019-10-01", "2019-10-30"] },
];

function peers() {
  const ofBma = BMA_STUDIES.flatMap(({ row, model, window, period: [from = "", to = ""] }) => {
    if (!row) return [];
    const chosen = [`--window=${window}`, `--from=${from}`, `--to=${to}`, "--threads=1"];
    const began = performance.now();
    const forecasts = study(row, ["--methods=bma", ...chosen]);
    const perDate = (performance.now() - began) / 1000 / new Set(forecasts.map(({ date }) => date)).size;
    const [crps = Number.NaN, theirs = Number.NaN] = peer([
      "Rscript",
      "benches/bma.R",
      join(DATA, row.file),
      model,
      `${row.lead}`,
      `${window}`,
      from,
      to,
    ]);
    return [
      [row.name, `${from} to ${to}`, fixed(meanCrps(forecasts, "bma"), 4), fixed(crps, 4), fixed(theirs / perDate)],
    ];
  });
  printTable(["mean CRPS", "dates", "`bma`", "ensembleBMA", "times faster"], ofBma);

  const ofForest = LONG.filter((_, at) => [0, 2, 4, 7, 10].includes(at)).map((row) => {
    const from = row.flags.join().replace("--from=", "");
    const target = row.variable === "precipitation" ? "amounts" : "residuals";
    const [crps = Number.NaN] = peer([
      "python3",
      "benches/forest.py",
      join(DATA, row.file),
      `${row.lead}`,
      from,
      target,
    ]);
    return [
      row.name,
      fixed(meanCrps(study(row, ["--methods=forest", ...predictorsOf(row)]), "forest"), 4),
      fixed(crps, 4),
    ];
  });
  printTable(["mean CRPS", "`forest`", "scikit-learn"], ofForest);
}

/** What `auto` gives at stations that are hidden in turn. */
function sites() {
  const placed = row("temperature-uwme-positions.csv.gz", 48, ["--window=25"]);
  const unplaced = cut(placed, Boolean, (name) => !["lat", "lon", "altitude"].includes(name));
  const rows = [
    placed,
    { ...unplaced, name: "the same without positions" },
    row("precip-mayo-leads.csv.gz", 57, []),
    ...SHORT.filter(({ name }) => ["wind-ireland", "precip-east-africa", "precip-uwme"].includes(name)),
  ];
  const lines = rows.map((own) => {
    study(own, ["--methods=auto", "--hide-stations=5", "--coverage=0.9"]);
    const crps = ["crps", "unobserved_crps"].map((column) => fixed(lastScore("auto", column), 3));
    const coverage = ["coverage", "unobserved_coverage"].map((column) => percent(lastScore("auto", column)));
    return [own.name, ...crps, ...coverage];
  });
  printTable(["`auto`", "CRPS", "if unobserved", "90% interval covers", "if unobserved"], lines);
}

/** The gain of `auto` over the first distribution on all past dates, where a record holds one month of each year. */
function seasons() {
  const months = Array.from({ length: 12 }, (_, month) => `-${String(month + 1).padStart(2, "0")}-`);
  /** @param {Row} own */
  const gains = (own) => {
    const first = own.variable === "precipitation" ? "csg" : "normal";
    const forecasts = study(own, [`--methods=auto,${first}`, "--training-time=expanding"]);
    return halves(forecasts).map((half) => 1 - meanCrps(half, "auto") / meanCrps(half, first));
  };
  /** @param {Row} whole */
  const ofMonths = (whole, start = "") =>
    months.map((month) => gains(cut(whole, (line) => line.startsWith(start) && line.includes(month))));
  const axams = row("precip-axams-predictors.csv.gz", 30, []);
  const sets = {
    "precip-innsbruck": ofMonths(row("precip-innsbruck.csv.gz", 192, [])),
    "temperature-germany": ofMonths(row("temperature-germany.csv.gz", 24, [])),
    "temperature-hannover, 48 h": ofMonths(row("temperature-hannover-summaries.csv.gz", 48, []), "48,"),
    "precip-axams, July": [gains(cut(axams, Boolean, (name) => !name.startsWith("x_")))],
    "the same with 80 predictors": [gains({ ...axams, flags: ["--role=x_*=predictor"] })],
  };
  const lines = Object.entries(sets).map(([name, records]) => {
    const [earlier = [], later = [], all = []] = [0, 1, 2].map((at) => records.map((own) => own[at] ?? Number.NaN));
    return [name, ...[...[earlier, later, all].map(average), Math.min(...all)].map((gain) => percent(gain, 2))];
  });
  printTable(["gain of `auto`", "earlier half", "later half", "all dates", "worst month"], lines);
}

const parts = process.argv.slice(2);
for (const part of [auto, additions, methods, sites, seasons, released, bmc, peers])
  if (parts.length === 0 || parts.includes(part.name)) part();
