// Times parts of the wasm engine on one thread of Chromium, without the page around it.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../scripts/shell.js";
import { inBrowser } from "./page.js";
import { settings, table } from "./tables.js";

/** @typedef {{ poolcast: typeof import("../www/pkg/poolcast.js") }} WithBindings */

/** Runs in the page. @param {string[]} files The bindings and the module, in base 64. */
async function load([script, wasm]) {
  const poolcast = await import(`data:text/javascript;base64,${script}`);
  await poolcast.default({ module_or_path: `data:application/wasm;base64,${wasm}` });
  Object.assign(globalThis, { poolcast });
}

/** @template T @param {(page: import("@playwright/test").Page) => Promise<T>} use */
export function withEngine(use) {
  return inBrowser(async (page) => {
    const files = ["poolcast.js", "poolcast_bg.wasm"].map((name) =>
      readFileSync(join(root, "www/pkg", name), "base64"),
    );
    await page.evaluate(load, files);
    return use(page);
  });
}

/** Runs in the page. @param {string[]} study The table's text and the settings. */
function secondsInJobs([text = "", json = ""]) {
  const { poolcast } = /** @type {WithBindings} */ (/** @type {unknown} */ (globalThis));
  const [reader, engine] = [new poolcast.Reader(), new poolcast.Engine()];
  reader.add("table.csv", new TextEncoder().encode(text));
  reader.read(json);
  for (let piece = reader.nextPiece(); piece; piece = reader.nextPiece()) engine.receive(piece);
  engine.start(engine.open(), json);
  let milliseconds = 0;
  for (let ticket = engine.nextJob(); ticket; ticket = engine.nextJob()) {
    const pieces = [];
    for (let piece = ticket.nextPiece(); piece; piece = ticket.nextPiece()) pieces.push(piece);
    const [began, assignment] = [performance.now(), new poolcast.Assignment()];
    for (const piece of pieces) assignment.receive(piece);
    const output = assignment.run();
    milliseconds += performance.now() - began;
    engine.finish(ticket.table, ticket.address, output);
  }
  return milliseconds / 1000;
}

/**
 * What the workers spend on a study: the best of nine tries. The floor is a best too, and the first few tries run
 * before the optimising compiler has finished.
 * @param {import("@playwright/test").Page} page @param {import("./tables.js").Kind} kind @param {string} methods
 */
export async function jobSeconds(page, kind, methods) {
  const study = [readFileSync(table(kind), "utf8"), JSON.stringify(settings(kind, methods))];
  const times = [];
  while (times.length < 9) times.push(await page.evaluate(secondsInJobs, study));
  return Math.min(...times);
}

/** Runs in the page: nanoseconds per call of each plain special function, at best. @returns {Record<string, number>} */
export function kernelNanoseconds() {
  const { poolcast } = /** @type {WithBindings} */ (/** @type {unknown} */ (globalThis));
  const once = (/** @type {string} */ name) => {
    const began = performance.now();
    poolcast.callKernel(name, 200_000);
    return (performance.now() - began) * 5;
  };
  const names = ["exp", "ln", "normal", "ln gamma", "incomplete gamma"];
  return Object.fromEntries(names.map((name) => [name, Math.min(...Array.from({ length: 15 }, () => once(name)))]));
}
