// Times the command and the R peers.
import { spawn } from "node:child_process";
import { join } from "node:path";
import { output, targetFolder, which } from "../scripts/shell.js";
import { peakMegabytesOf } from "./page.js";
import { settings, table } from "./tables.js";

export const COMMAND = join(targetFolder, "release/poolcast");

/** Seconds per date, or NaN without R or the package. @param {import("./tables.js").Kind} kind @param {string} fit */
export function peerSeconds(kind, fit) {
  if (!which("Rscript")) return Number.NaN;
  const [window, dates] = [settings(kind, fit).window, kind === "wind" ? 8 : 4].map(String);
  return Number.parseFloat(output(["Rscript", "benches/peers.R", table(kind), `${window}`, fit, `${dates}`]));
}

/** One `poolcast run`, with two threads unless the flags say otherwise. @param {string[]} paths @param {object} flags */
export function commandStudy(paths, flags, command = COMMAND) {
  const words = Object.entries({ threads: 2, ...flags }).map(([name, value]) => `--${name.replace("_", "-")}=${value}`);
  return measure(["run", ...paths, ...words], command);
}

/** @param {string[]} words @returns {Promise<{ seconds: number, megabytes: number }>} */
export function measure(words, command = COMMAND) {
  const [began, child] = [performance.now(), spawn(command, words, { stdio: "ignore" })];
  let megabytes = Number.NaN;
  const watching = setInterval(() => {
    megabytes = peakMegabytesOf(child.pid ?? 0) || megabytes;
  }, 20);
  return new Promise((resolve, reject) => {
    child.on("close", (status) => {
      clearInterval(watching);
      if (status === 0) resolve({ seconds: (performance.now() - began) / 1000, megabytes });
      else reject(new Error(`${command} ended with status ${status}`));
    });
  });
}

/** Each is run three times in turn, and its quickest counts. @param {(() => Promise<{ seconds: number }>)[]} runs */
export async function quickestOfThree(runs) {
  const least = runs.map(() => Number.POSITIVE_INFINITY);
  for (let round = 0; round < 3; round++) {
    for (const [index, run] of runs.entries()) least[index] = Math.min(least[index] ?? 0, (await run()).seconds);
  }
  return least;
}
