// Times the page and the command beside the R peers, and prints Markdown tables.
// Name parts to run only those: fits, studies, memory, update, leads, example, lessons, and the three that run only when
// named: netcdf, benchmark and model. With --no-peers, R is left out.
import { cpus } from "node:os";
import { join } from "node:path";
import { root } from "../scripts/shell.js";
import { jobSeconds, kernelNanoseconds, withEngine } from "./engine.js";
import { firstRelease, firstSite } from "./first-release.js";
import { lessonTimes } from "./lessons.js";
import { modelTimes } from "./model.js";
import { commandStudy, peerSeconds, quickestOfThree } from "./native.js";
import { benchmarkFiles, netcdfReading } from "./netcdf.js";
import { pageExample, pageFiles, pageStudy } from "./page.js";
import { fixed, printTable } from "./print.js";
import { DATES, FITS, STUDIES, settings, table } from "./tables.js";
import { commandUpdate, pageUpdate } from "./update.js";

const words = process.argv.slice(2);
const parts = words.filter((word) => !word.startsWith("--"));
const wants = (/** @type {string} */ part) => parts.length === 0 || parts.includes(part);

/** Cases in a window, and special-function calls per case (half of the precipitation cases are wet). */
const CALLS = {
  tn: { cases: 2260, calls: { normal: 3 } },
  ln: { cases: 2260, calls: { normal: 3, ln: 3 } },
  csg: { cases: 3910, calls: { "incomplete gamma": 2.5, "ln gamma": 2, exp: 1 } },
  gev: { cases: 3910, calls: { "incomplete gamma": 2, "ln gamma": 1, exp: 2, ln: 1.5 } },
};

/** @param {import("./tables.js").Kind} kind @param {string} fit */
function peer(kind, fit) {
  return words.includes("--no-peers") ? Number.NaN : peerSeconds(kind, fit);
}

/** @param {number} first @param {number} now */
function beside(first, now, digits = 1) {
  return [fixed(first, digits), fixed(now, digits), fixed(first / now, 2)];
}

async function fits() {
  const { nanoseconds, times } = await withEngine(async (page) => {
    const times = [];
    // Scoring the raw ensemble and climatology is no part of a fit. Scoring the fit is counted with it.
    for (const { family, kind } of FITS)
      times.push((await jobSeconds(page, kind, family)) - (await jobSeconds(page, kind, "raw")));
    return { nanoseconds: await page.evaluate(kernelNanoseconds), times };
  });
  const rows = FITS.map(({ family, kind }, index) => {
    const { cases, calls } = CALLS[/** @type {keyof typeof CALLS} */ (family)];
    const perCase = Object.entries(calls).reduce((sum, [name, count]) => sum + count * (nanoseconds[name] ?? 0), 0);
    const [own, floor, theirs] = [
      (1000 * (times[index] ?? 0)) / DATES,
      cases * perCase * 1e-6,
      1000 * peer(kind, family),
    ];
    return [family, fixed(own, 2), fixed(floor, 2), fixed(own / floor, 1), fixed(theirs), fixed(theirs / own)];
  });
  printTable(["fit", "wasm, ms per date", "floor, ms", "times the floor", "ensembleMOS, ms", "times faster"], rows);
  console.log(`crch takes ${fixed(1000 * peer("wind", "crch"))} ms a date for tn.\n`);
  printTable(
    ["plain function", "ns per call"],
    Object.entries(nanoseconds).map(([name, time]) => [name, fixed(time, 1)]),
  );
}

async function studies() {
  const rows = [];
  for (const { kind, methods, name } of STUDIES) {
    const by = (/** @type {string | undefined} */ command) => () =>
      commandStudy([table(kind)], settings(kind, methods), command);
    const [first = 0, now = 0] = await quickestOfThree([by(firstRelease()), by(undefined)]);
    const firstVisits = [];
    const visits = [];
    for (let round = 0; round < 3; round++) {
      firstVisits.push(await pageStudy(kind, methods, { site: firstSite() }));
      visits.push(await pageStudy(kind, methods));
    }
    const [firstPage = 0, page = 0] = [firstVisits, visits].map((own) => Math.min(...own.map(({ done }) => done)));
    const [megabytes, task] = [visits.map((own) => own.megabytes), visits.map((own) => own.longestTask)];
    const longest = Math.max(...task) > 0 ? fixed(Math.max(...task)) : "under 50";
    rows.push([name, ...beside(first, now), ...beside(firstPage, page), fixed(Math.max(...megabytes)), longest]);
  }
  const times = ["command", "page"].flatMap((way) => [`${way}, first release, s`, "now", "ratio"]);
  printTable(["study", ...times, "page's peak MB", "longest task, ms"], rows);
}

async function memory() {
  const [paths, chosen] = [[table("wind", 10)], settings("wind", "auto")];
  const [first, now] = [await commandStudy(paths, chosen, firstRelease()), await commandStudy(paths, chosen)];
  const [firstPage, page] = [await pageFiles(paths, chosen, { site: firstSite() }), await pageFiles(paths, chosen)];
  printTable(
    ["auto at ten times the stations", "first release, MB", "now", "ratio", "first release, s", "now", "ratio"],
    [
      ["command", ...beside(first.megabytes, now.megabytes, 0), ...beside(first.seconds, now.seconds)],
      ["page", ...beside(firstPage.megabytes, page.megabytes, 0), ...beside(firstPage.done, page.done)],
      ["page, before the file", ...beside(firstPage.before, page.before, 0), "", "", ""],
    ],
  );
}

async function update() {
  const rows = [];
  for (const { kind, methods, name } of STUDIES) {
    const [command, page] = [await commandUpdate(kind, methods), await pageUpdate(kind, methods)];
    const share = (/** @type {number} */ warm, /** @type {number} */ cold) =>
      `${fixed(warm, 2)} (${fixed((100 * warm) / cold)}%)`;
    const files = `${share(command.warmWithFiles, command.coldWithFiles)}, ${command.areIdentical ? "identical" : "DIFFERENT"}`;
    rows.push([name, share(command.warm, command.cold), files, share(page.warm, page.cold), fixed(page.reload, 2)]);
  }
  printTable(["one more date, s", "command", "with result files", "page", "reload, s"], rows);
}

async function benchmark() {
  const [paths, chosen] = [benchmarkFiles(), { leads: "all", methods: ["auto"] }];
  const [command, page] = [await commandStudy(paths, chosen), await pageFiles(paths, chosen)];
  printTable(
    ["auto at 21 lead times of 716 MB", "s", "peak MB"],
    [
      ["command", fixed(command.seconds), fixed(command.megabytes)],
      ["page", fixed(page.done), fixed(page.megabytes)],
    ],
  );
}

async function model() {
  const { fit, predict, megabytes } = await modelTimes();
  printTable(
    ["auto at 229 stations and 21 lead times", "fit, s", "predict one run, s", "ratio", "the file, MB"],
    [["command", fixed(fit), fixed(predict, 2), fixed(fit / predict), fixed(megabytes, 1)]],
  );
}

async function leads() {
  const path = join(root, "../shared/data/temperature-virginia-leads.csv.gz");
  const rows = [];
  for (const count of [1, 10, 20, 40]) {
    const hours = Array.from({ length: count }, (_, step) => 6 * (step + 1));
    const { firstScores, allScores, done, megabytes } = await pageFiles(
      [path],
      count > 1 ? { leads: hours.join() } : { lead_hours: 6 },
    );
    rows.push([count, ...[firstScores, allScores, done, done / count].map((time) => fixed(time, 2)), fixed(megabytes)]);
  }
  printTable(
    ["lead times", "first scores, s", "all of the first lead, s", "last result, s", "per lead, s", "peak MB"],
    rows,
  );
}

async function example() {
  const runs = [await pageExample(), await pageExample(), await pageExample()];
  const median = (/** @type {number[]} */ values) => fixed(values.sort((a, b) => a - b)[1] ?? Number.NaN, 2);
  const row = (/** @type {"opening" | "change"} */ step) => [
    median(runs.map((run) => run[step].firstScores)),
    median(runs.map((run) => run[step].done)),
  ];
  printTable(
    ["built-in example", "first scores, s", "last result, s"],
    [
      ["opening the page", ...row("opening")],
      ["a change of window", ...row("change")],
    ],
  );
}

async function lessons() {
  const rows = (await lessonTimes()).map(({ name, times }) => [
    name,
    ...[0.5, 0.95].map((share) => fixed(times[Math.floor(share * times.length)] ?? Number.NaN)),
  ]);
  printTable(["lesson", "median redraw, ms", "95% within, ms"], rows);
}

async function netcdf() {
  const readers = await netcdfReading();
  const rows = Object.entries(readers).map(([name, own]) => [name, fixed(own.seconds, 1), fixed(own.megabytes)]);
  printTable(["one lead time of 716 MB", "s", "peak MB"], rows);
  console.log(`Before the files were picked, the page had reached ${fixed(readers.page.before)} MB.\n`);
}

console.log(`${cpus().length} cores of ${cpus()[0]?.model}\n`);
for (const part of [fits, studies, memory, update, leads, example, lessons]) if (wants(part.name)) await part();
// These need Python with xarray, and 730 MB of disk.
for (const part of [netcdf, benchmark, model]) if (parts.includes(part.name)) await part();
