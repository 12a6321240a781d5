// The link, format version 1: #v=1&example=wind&seed=1&view=scores&settings={"window":40}
// A link to a user's own data has file=NAME for each file in place of example and seed.
import type { Settings, Variable } from "../pkg/poolcast";
import type { Source } from "../worker/protocol";
import { fileNames, type Inputs } from "./inputs";
import { parseSettings, ruleOf } from "./schema";

export const VERSION = "1";
export const LARGEST_SEED = 2 ** 32 - 1;

export type Link = { example?: Source; names: string[]; settings: Settings; view: string };

export function writeLink({ source, settings }: Inputs, view: string) {
  const fields = new URLSearchParams({ v: VERSION });
  if (source.kind === "example") {
    fields.set("example", source.variable);
    fields.set("seed", String(source.seed));
  }
  for (const name of fileNames(source)) fields.append("file", name);
  fields.set("view", view);
  if (Object.keys(settings).length > 0) fields.set("settings", JSON.stringify(settings));
  return fields.toString();
}

export function checkVersion(fields: URLSearchParams) {
  if (fields.get("v") !== VERSION) throw new Error(`It is not of format version ${VERSION}.`);
}

export function readSeed(fields: URLSearchParams) {
  const seed = fields.get("seed") ?? "1";
  if (!/^\d+$/.test(seed) || Number(seed) > LARGEST_SEED) {
    throw new Error(`The example's seed must be a whole number from 0 to ${LARGEST_SEED}.`);
  }
  return Number(seed);
}

/** Throws if any part is damaged. */
export function readLink(text: string): Link {
  const fields = new URLSearchParams(text);
  checkVersion(fields);
  const names = fields.getAll("file");
  const rest = { names, settings: parseSettings(fields.get("settings") ?? "{}"), view: fields.get("view") ?? "" };
  if (names.length > 0) return rest;
  const variable = fields.get("example");
  if (!ruleOf("variable").oneOf?.some((word) => word.const === variable)) throw new Error("It names no known example.");
  return { ...rest, example: { kind: "example", variable: variable as Variable, seed: readSeed(fields) } };
}
