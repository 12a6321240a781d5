// The simulated tables of the paper's size, and the studies that are timed on them.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { output, root, stop } from "../scripts/shell.js";

const GENERATOR = join(root, "../shared/tools/paper-size");
export const DATES = 366;

/** @typedef {"wind" | "precip"} Kind */

/** @param {Kind} kind @param {number} scale Multiplies the number of stations. */
export function table(kind, scale = 1) {
  const path = join(root, "target/bench", `${kind}-${scale}.csv`);
  if (existsSync(path)) return path;
  if (!existsSync(GENERATOR)) stop("The benchmark's tables come from ../shared/tools/paper-size, which is absent.");
  mkdirSync(join(path, ".."), { recursive: true });
  writeFileSync(path, output([GENERATOR, kind, String(scale)]));
  return path;
}

/** @param {Kind} kind @param {string} methods Separated by commas. */
export function settings(kind, methods) {
  const [variable, window] = kind === "wind" ? ["wind", 30] : ["precipitation", 70];
  return { variable, window, lead_hours: 48, from: "2008-01-01", methods: methods.split(",") };
}

/** @type {{ law: string, kind: Kind, target: number }[]} */
export const FITS = [
  { law: "tn", kind: "wind", target: 300 },
  { law: "ln", kind: "wind", target: 150 },
  { law: "csg", kind: "precip", target: 1000 },
  { law: "gev", kind: "precip", target: 500 },
];

export const POOLS = "lp,lp-pi,slp,blp";

/** @type {{ kind: Kind, methods: string, target?: number }[]} */
export const STUDIES = [
  { kind: "wind", methods: POOLS, target: 120 },
  { kind: "wind", methods: `${POOLS},bmc,mixture`, target: 30 },
  { kind: "wind", methods: "auto" },
  { kind: "precip", methods: `${POOLS},bmc`, target: 400 },
  { kind: "precip", methods: "auto" },
];
