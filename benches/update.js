// A daily update: yesterday's file gains today's run, and the observations that have come in since.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { commandStudy, quickestOfThree } from "./native.js";
import { inBrowser, open, reload, study } from "./page.js";
import { benchFolder, settings, table } from "./tables.js";

/** @typedef {import("./tables.js").Kind} Kind */

const inFolder = (/** @type {string} */ name) => join(benchFolder, `update-${name}`);
const remove = (/** @type {string} */ folder) => rmSync(folder, { recursive: true, force: true });

/** Yesterday's table lacks the last date, and the observations of the one before. @param {Kind} kind */
function yesterday(kind) {
  const rows = readFileSync(table(kind), "utf8").trim().split("\n");
  const [before, last] = [...new Set(rows.map((row) => row.slice(0, 10)))].slice(-2);
  const unobserved = (/** @type {string} */ row) => row.replace(/^([^,]*,[^,]*,)[^,]*/, "$1");
  const kept = rows.filter((row) => !row.startsWith(`${last}`));
  writeFileSync(
    inFolder("yesterday.csv"),
    kept.map((row) => (row.startsWith(`${before}`) ? unobserved(row) : row)).join("\n"),
  );
  return inFolder("yesterday.csv");
}

/** @param {string} first @param {string} second */
function holdTheSame(first, second) {
  return readdirSync(first).every((name) => readFileSync(join(first, name)).equals(readFileSync(join(second, name))));
}

/** The seconds of a cold study and of the update, without result files and with them. @param {Kind} kind @param {string} methods */
export async function commandUpdate(kind, methods) {
  const [flags, kept, cache] = [settings(kind, methods), inFolder("kept"), inFolder("cache")];
  remove(kept);
  await commandStudy([yesterday(kind)], { ...flags, cache: kept });
  const update = (/** @type {object} */ more) => {
    remove(cache);
    cpSync(kept, cache, { recursive: true });
    return commandStudy([table(kind)], { ...flags, cache, ...more });
  };
  const [cold = 0, warm = 0, coldWithFiles = 0, warmWithFiles = 0] = await quickestOfThree([
    () => commandStudy([table(kind)], flags),
    () => update({}),
    () => commandStudy([table(kind)], { ...flags, out: inFolder("cold") }),
    () => update({ out: inFolder("warm") }),
  ]);
  return { cold, warm, coldWithFiles, warmWithFiles, areIdentical: holdTheSame(inFolder("cold"), inFolder("warm")) };
}

/** @param {Kind} kind @param {string} methods */
function visit(kind, methods) {
  return inBrowser(async (page, url) => {
    await open(page, url);
    const cold = await study(page, [yesterday(kind)], settings(kind, methods));
    const warm = await study(page, [table(kind)], settings(kind, methods));
    return { cold: cold.done, warm: warm.done, reload: (await reload(page)).allScores };
  });
}

/**
 * The seconds of yesterday's study, of the update, and of a reload: each the least of three visits.
 * @param {Kind} kind @param {string} methods
 */
export async function pageUpdate(kind, methods) {
  const visits = [await visit(kind, methods), await visit(kind, methods), await visit(kind, methods)];
  const least = (/** @type {"cold" | "warm" | "reload"} */ step) => Math.min(...visits.map((own) => own[step]));
  return { cold: least("cold"), warm: least("warm"), reload: least("reload") };
}
