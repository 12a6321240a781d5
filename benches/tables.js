// The simulated tables of the paper's size, and the studies that are timed on them.
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { output, root, stop, targetFolder } from "../scripts/shell.js";

const GENERATOR = join(root, "../shared/tools/paper-size");
export const benchFolder = join(targetFolder, "bench");
export const DATES = 366;

/** @typedef {"wind" | "precip"} Kind */

/** @param {Kind} kind @param {number} scale Multiplies the number of stations. */
export function table(kind, scale = 1) {
  const path = join(benchFolder, `${kind}-${scale}.csv`);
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

/** @type {{ family: string, kind: Kind }[]} */
export const FITS = [
  { family: "tn", kind: "wind" },
  { family: "ln", kind: "wind" },
  { family: "csg", kind: "precip" },
  { family: "gev", kind: "precip" },
];

/** The paper's default methods. */
export const PAPERS = { wind: "tn,ln,mixture,lp,lp-pi,slp,blp,bmc", precip: "csg,gev,lp,lp-pi,slp,blp,bmc" };

/** @type {{ kind: Kind, methods: string, name: string }[]} */
export const STUDIES = [
  { kind: "wind", methods: PAPERS.wind, name: "wind, the paper's methods" },
  { kind: "precip", methods: PAPERS.precip, name: "precipitation, the paper's methods" },
  { kind: "wind", methods: "auto", name: "wind, `auto`" },
  { kind: "precip", methods: "auto", name: "precipitation, `auto`" },
];
