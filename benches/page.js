// Times the built page in Chromium, each time in a fresh browser.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { chromiumPath } from "../scripts/browsers.js";
import { serveSite } from "../scripts/server.js";
import { benchFolder, settings, table } from "./tables.js";

/** @typedef {import("@playwright/test").Page} Page */
/** @typedef {{ at: number, status: string, scores: string, all: string }} Moment */
/** @typedef {Window & { moments: Moment[], tasks: number[], acted: number }} Watched */

/** Runs in the page: notes each change of status or scores, each long task, and the user's last action. */
function watch() {
  const own = Object.assign(/** @type {Watched} */ (/** @type {unknown} */ (window)), {
    moments: [],
    tasks: [],
    acted: 0,
  });
  new MutationObserver(() => {
    const fitted = "#scores tbody tr:not([data-method=raw], [data-method=climatology])";
    const cells = document.querySelectorAll(`${fitted} > [data-crps]`);
    const scores = [...cells].map((cell) => cell.getAttribute("data-crps"));
    own.moments.push({
      at: performance.now(),
      status: document.documentElement.dataset.status ?? "",
      scores: scores[0] ?? "",
      all: scores.join(),
    });
  }).observe(document, { subtree: true, childList: true, characterData: true, attributeFilter: ["data-status"] });
  new PerformanceObserver((list) => own.tasks.push(...list.getEntries().map((task) => task.duration))).observe({
    type: "longtask",
  });
  addEventListener("input", () => Object.assign(own, { acted: performance.now(), moments: [], tasks: [] }), true);
}

/** Waits until the page is done, and tells what happened since the last action, in seconds. @param {Page} page */
async function timeline(page) {
  const hasFinished = () => {
    const { moments } = /** @type {Watched} */ (/** @type {unknown} */ (window));
    return moments.some(({ status }) => status === "running") && moments.at(-1)?.status !== "running";
  };
  // The driver loads a large script of its own into the page, which must not delay the first scores.
  await page.waitForTimeout(1500);
  await page.waitForFunction(hasFinished, undefined, { polling: 250, timeout: 0 });
  const { moments, tasks, acted } = await page.evaluate(() => {
    const { moments, tasks, acted } = /** @type {Watched} */ (/** @type {unknown} */ (window));
    return { moments, tasks, acted };
  });
  const last = moments.at(-1);
  if (last?.status !== "done") throw new Error(`the page failed: ${await page.locator("main").innerText()}`);
  /** @param {Moment | undefined} moment */
  const seconds = (moment) => ((moment?.at ?? Number.NaN) - acted) / 1000;
  return {
    firstScores: seconds(moments.find(({ scores }) => scores === last.scores)),
    allScores: seconds(moments.find(({ all }) => all === last.all)),
    done: seconds(moments[moments.findLastIndex(({ status }) => status === "running") + 1]),
    longestTask: Math.max(0, ...tasks),
  };
}

/** A process's largest resident size so far, or NaN where Linux does not tell. @param {number} id */
export function peakMegabytesOf(id) {
  const file = `/proc/${id}/status`;
  return existsSync(file) ? (Number(readFileSync(file, "utf8").match(/VmHWM:\s*(\d+)/)?.[1]) * 1024) / 1e6 : Number.NaN;
}

/**
 * Opens a browser whose profile is on disk, as a user's is.
 * @template T @param {(page: Page, url: string, peakMegabytes: () => Promise<number>) => Promise<T>} use
 * @param {string} [folder] The site of another release.
 */
export async function inBrowser(use, folder) {
  mkdirSync(benchFolder, { recursive: true });
  const profile = mkdtempSync(join(benchFolder, "profile-"));
  const options = { executablePath: chromiumPath(), viewport: { width: 1440, height: 900 } };
  const [site, context] = await Promise.all([
    serveSite({ folder }),
    chromium.launchPersistentContext(profile, options),
  ]);
  // The page and its workers live in one renderer process, whose peak Linux keeps.
  async function peakMegabytes() {
    const session = await context.browser()?.newBrowserCDPSession();
    const { processInfo = [] } = (await session?.send("SystemInfo.getProcessInfo")) ?? {};
    const peaks = processInfo.filter(({ type }) => type === "renderer").map(({ id }) => peakMegabytesOf(id));
    return Math.max(...peaks.filter(Number.isFinite));
  }
  try {
    const page = await context.newPage();
    await page.addInitScript(watch);
    // A browser goes on starting itself for a while, which is no part of opening a page.
    await page.waitForTimeout(2000);
    return await use(page, site.url, peakMegabytes);
  } finally {
    await context.close();
    site.close();
    rmSync(profile, { recursive: true, force: true });
  }
}

/** Times a study from picking the files to the last result. @param {Page} page @param {string[]} paths @param {object} chosen */
export async function study(page, paths, chosen) {
  const given = join(benchFolder, "settings.json");
  writeFileSync(given, JSON.stringify(chosen));
  // The files are given as paths, since contents would be decoded by a long task of the driver's own in the page.
  await page
    .locator("input[type=file]")
    .first()
    .setInputFiles([...paths, given]);
  return timeline(page);
}

/** Opens the page on an example that every release has. @param {Page} page @param {string} url */
export async function open(page, url, workers = 2) {
  await page.goto(`${url}?workers=${workers}#v=1&example=wind`);
  await timeline(page);
}

/** Times a reload from the start of the navigation. @param {Page} page */
export async function reload(page) {
  await page.reload();
  return timeline(page);
}

/** @typedef {{ workers?: number, scale?: number, site?: string }} Choices */

/** @param {import("./tables.js").Kind} kind @param {string} methods @param {Choices} choices */
export function pageStudy(kind, methods, choices = {}) {
  return pageFiles([table(kind, choices.scale)], settings(kind, methods), choices);
}

/** @param {string[]} paths @param {object} chosen The settings. @param {Choices} choices */
export function pageFiles(paths, chosen, { workers, site } = {}) {
  return inBrowser(async (page, url, peakMegabytes) => {
    await open(page, url, workers);
    const before = await peakMegabytes();
    return { ...(await study(page, paths, chosen)), megabytes: await peakMegabytes(), before };
  }, site);
}

/** The first visit, and then a change of window. */
export function pageExample() {
  return inBrowser(async (page, url) => {
    await page.goto(`${url}?workers=2`);
    const opening = await timeline(page);
    await page.getByLabel("Window (dates)", { exact: true }).first().fill("40");
    return { opening, change: await timeline(page) };
  });
}
