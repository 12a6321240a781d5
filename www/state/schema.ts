// What the engine says about each setting.
import { type Method, type Settings, settingsFault, settingsSchema, type Variable } from "../pkg/poolcast";

export type SettingName = keyof Settings;
export type Word = { const: string; description?: string };
export type MethodWord = Word & {
  const: Method;
  role: "reference" | "given" | "emos" | "model" | "joint" | "pool" | "recipe";
  suits: Variable[];
  defaultFor: Variable[];
};
export type Rule = {
  type: "string" | "integer" | "number" | "array" | "boolean";
  description?: string;
  default?: unknown;
  minimum?: number;
  maximum?: number;
  maxItems?: number;
  oneOf?: Word[];
  items?: Rule;
};

/** The id of a given forecast is this, and then its name. */
export const GIVEN = "given:";
/** This component stands for one for each model in the files. */
export const BY_MODEL = "by-model";

let rules: Record<SettingName, Rule> | undefined;

export function ruleOf(name: SettingName): Rule {
  rules ??= JSON.parse(settingsSchema()).properties as Record<SettingName, Rule>;
  return rules[name];
}

export function methodWords() {
  return (ruleOf("methods").items?.oneOf ?? []) as MethodWord[];
}

/** A method's entry in the schema. A component such as `tn:local` has the entry of its family. */
export function methodWord(id: string) {
  return methodWords().find((word) => word.const === id.split(":")[0]);
}

/** Keeps only what differs from the defaults, so that equal settings look equal and links stay short. */
export function withoutDefaults(fields: object): Settings {
  const isSet = ([name, value]: [string, unknown]) =>
    value != null && JSON.stringify(value) !== JSON.stringify(ruleOf(name as SettingName)?.default);
  return Object.fromEntries(Object.entries(fields).filter(isSet));
}

/** Throws the engine's own message if anything is unknown or out of bounds. */
export function parseSettings(json: string): Settings {
  const fault = settingsFault(json);
  if (fault) throw new Error(fault);
  return withoutDefaults(JSON.parse(json.trim()));
}
