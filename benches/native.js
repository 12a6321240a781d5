// Times the command and the R peers.
import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { output, root, which } from "../scripts/shell.js";
import { settings, table } from "./tables.js";

export const COMMAND = join(root, "target/release/poolcast");

/** Seconds per date, or NaN without R or the package. @param {import("./tables.js").Kind} kind @param {string} fit */
export function peerSeconds(kind, fit) {
  if (!which("Rscript")) return Number.NaN;
  const [window, dates] = [settings(kind, fit).window, kind === "wind" ? 10 : 3].map(String);
  return Number.parseFloat(output(["Rscript", "benches/peers.R", table(kind), `${window}`, fit, `${dates}`]));
}

/** @param {import("./tables.js").Kind} kind @param {string} methods @param {number} threads */
export async function commandSeconds(kind, methods, threads) {
  const flags = Object.entries({ ...settings(kind, methods), threads });
  const began = performance.now();
  await promisify(execFile)(COMMAND, [
    "run",
    table(kind),
    ...flags.map(([name, value]) => `--${name.replace("_", "-")}=${value}`),
  ]);
  return (performance.now() - began) / 1000;
}

/** How much more two cores get done than one, on work that shares nothing. @param {string} methods */
export async function twoCoreGain(methods) {
  const alone = await commandSeconds("wind", methods, 1);
  const together = await Promise.all([1, 2].map(() => commandSeconds("wind", methods, 1)));
  return (2 * alone) / Math.max(...together);
}
