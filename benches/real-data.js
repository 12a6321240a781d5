// The real tables in ../shared/data, and studies of them.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import { root, stop } from "../scripts/shell.js";
import { COMMAND } from "./native.js";
import { benchFolder } from "./tables.js";

export const DATA = join(root, "../shared/data");
const RESULTS = join(benchFolder, "skill");

if (!existsSync(DATA)) stop("The real tables are read from ../shared/data, which is absent.");

/** @typedef {{ name: string, file: string, variable: string, lead: number, flags: string[] }} Row */
/** @typedef {{ date: string, method: string, crps: number, pit: number }} Forecast */

/** @param {string} path */
function cellsOf(path) {
  return readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(","));
}

/** @param {string} file @param {number} lead @param {string[]} flags @returns {Row} */
export function row(file, lead, flags) {
  const word = file.split("-")[0] ?? "";
  const variable = { precip: "precipitation", tmax: "temperature", gust: "wind" }[word] ?? word;
  const name = file.replace(/(-leads)?\.csv.*/, "") + (file.includes("leads") ? `, ${lead} h` : "");
  return { name, file, variable, lead, flags };
}

/** The six short sets, at one lead time each. */
export const SHORT = [
  row("wind-ireland.csv", 48, ["--window=60"]),
  row("wind-virginia.csv", 42, ["--window=100"]),
  row("precip-ireland.csv", 48, ["--window=70"]),
  row("precip-east-africa.csv", 24, ["--window=55"]),
  row("precip-uwme.csv", 48, ["--window=20"]),
  row("temperature-uwme.csv", 48, ["--window=25"]),
];

/** The longer records and the runs, each scored from a date on. */
export const LONG = cellsOf(join(DATA, "../reference/auto-first-release.csv")).map(([file = "", lead, from]) =>
  row(file, Number(lead), [`--from=${from}`]),
);

/** @param {Row} row */
export function predictorsOf({ file }) {
  return file.includes("leads") ? ["--role=x_*=predictor"] : [];
}

/** Each scored forecast of a study. @param {Row} row @param {string[]} flags @returns {Forecast[]} */
export function study({ file, variable, lead, flags: own }, flags, command = COMMAND) {
  const given = [`--variable=${variable}`, `--lead-hours=${lead}`, `--out=${RESULTS}`, ...own, ...flags];
  execFileSync(command, ["run", resolve(DATA, file), ...given], { stdio: "pipe" });
  const scored = cellsOf(join(RESULTS, "forecasts.csv")).filter((cells) => cells[4]);
  return scored.map(([date = "", , method = "", , crps, pit]) => ({
    date,
    method,
    crps: Number(crps),
    pit: Number(pit),
  }));
}

/** A number of the last study's `scores.csv`. @param {string} method @param {string} column */
export function lastScore(method, column) {
  const [header = "", ...lines] = readFileSync(join(RESULTS, "scores.csv"), "utf8").split("\n");
  const cells = lines.map((line) => line.split(",")).find(([id]) => id === method);
  return Number(cells?.[header.split(",").indexOf(column)]);
}

/**
 * Writes some of a gzipped table's lines and columns to a file of their own.
 * @param {Row} whole @param {(line: string) => boolean} keepsLine @param {(name: string) => boolean} keepsColumn
 * @returns {Row}
 */
export function cut(whole, keepsLine, keepsColumn = () => true) {
  const text = gunzipSync(readFileSync(join(DATA, whole.file))).toString();
  const [header = "", ...lines] = text.trim().split("\n");
  const isKept = header.split(",").map(keepsColumn);
  const kept = [header, ...lines.filter(keepsLine)].map((line) => line.split(",").filter((_, at) => isKept[at]));
  const file = join(benchFolder, "cut.csv");
  mkdirSync(benchFolder, { recursive: true });
  writeFileSync(file, kept.join("\n"));
  return { ...whole, file };
}

/** @param {number[]} values */
export function average(values) {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}

/** @param {Forecast[]} forecasts @param {string} method */
export function meanCrps(forecasts, method) {
  return average(forecasts.filter((forecast) => forecast.method === method).map(({ crps }) => crps));
}

/** The earlier and the later half of the dates, and all. @param {Forecast[]} forecasts */
export function halves(forecasts) {
  const dates = [...new Set(forecasts.map(({ date }) => date))];
  const middle = dates[Math.ceil(dates.length / 2)] ?? "";
  return [forecasts.filter(({ date }) => date < middle), forecasts.filter(({ date }) => date >= middle), forecasts];
}
