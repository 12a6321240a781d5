// What the user has chosen: the data and the settings. Every way of changing them is here.
import { batch, signal } from "@preact/signals";
import { type Answer, type Example, readOptionNames, type Settings, settingsFault } from "../pkg/poolcast";
import { isInFolder, type Source } from "../worker/protocol";
import { showView, viewId } from "./display";
import { EXAMPLES, isExample } from "./examples";
import { isModel, MODEL_VIEW, modelFile, openForModel } from "./model";
import { messageOf, notify } from "./notices";
import { parseSettings, ruleOf, withoutDefaults } from "./schema";

export type Inputs = { source: Source; settings: Settings };

export const FIRST_VISIT: Inputs = {
  source: { kind: "example", name: "ten-days", seed: 1 },
  settings: EXAMPLES["ten-days"].settings,
};
/** The example that is shown while a link's own files are awaited. It is small, as the link's settings may be costly. */
export const STAND_IN: Source = { kind: "example", name: "wind", seed: 1 };
/** Beside the options for reading, these settings make sense only for the data that they were chosen for. */
const TIED_TO_DATA = [
  "methods",
  "components",
  "from",
  "to",
  "given",
  "threshold",
  "thresholds",
  "switch_threshold",
  "clusters",
  "unit",
  "scenarios",
];
const MOST_SETTINGS_BYTES = 1e6;
const MOST_NAMED_FILES = 4;

export const source = signal(FIRST_VISIT.source);
export const settings = signal(FIRST_VISIT.settings);
/** Settings from a link or a settings file, for files that are still to come. */
export const awaited = signal<{ settings: Settings; names: string[] } | undefined>(undefined);

let lastFilesId = 0;

export function filesSource(files: File[]): Source {
  return { kind: "files", id: ++lastFilesId, files };
}

/** A file's own name, or that of its folder, which stands for all files in it. */
export function givenName(file: File) {
  return file.name.replace(/\/.*/s, "/");
}

export function givenNames(files: File[]) {
  const names = files.map(givenName);
  return names.filter((name, index) => !name.endsWith("/") || name !== names[index - 1]);
}

export function fileNames(of: Source) {
  return of.kind === "files" ? givenNames(of.files) : [];
}

export function describeFiles(files: File[]) {
  const names = givenNames(files);
  if (names.length <= MOST_NAMED_FILES) return names.join(", ");
  return `${names[0]} and ${(names.length - 1).toLocaleString("en")} more`;
}

export function describeSource(of: Source) {
  return of.kind === "files" ? describeFiles(of.files) : `Simulated ${EXAMPLES[of.name].variable}`;
}

export function setInputs(inputs: Inputs) {
  batch(() => {
    source.value = inputs.source;
    settings.value = inputs.settings;
  });
}

/** Applies the changes, or returns why it cannot. `undefined` restores a default. */
export function change(changes: Settings): string | undefined {
  const fault = settingsFault(JSON.stringify({ ...settings.value, ...changes }));
  if (fault) return fault;
  // One lead time takes the place of several.
  const leads = changes.lead_hours === undefined ? settings.value.leads : undefined;
  const next = withoutDefaults({ ...settings.value, leads, ...changes });
  if (JSON.stringify(next) !== JSON.stringify(settings.value)) settings.value = next;
  if (awaited.value) awaited.value = { ...awaited.value, settings: { ...awaited.value.settings, ...changes } };
}

/** Applies the changes, or shows the refusal as a notice, for controls that have no place of their own for it. */
export function changeOrSay(changes: Settings) {
  const fault = change(changes);
  if (fault) notify(fault);
}

/** Takes one of the reader's answers. A list gets its value as a further entry. */
export function answer({ changes }: Answer) {
  const next: Record<string, unknown> = {};
  for (const [name, value] of changes) {
    const earlier = next[name] ?? settings.value[name];
    next[name] = ruleOf(name).type === "array" ? [...(Array.isArray(earlier) ? earlier : []), value] : value;
  }
  changeOrSay(next);
}

function without(names: string[], from: Settings): Settings {
  return Object.fromEntries(Object.entries(from).filter(([name]) => !names.includes(name)));
}

export function forOtherData(from: Settings) {
  return without([...readOptionNames(), ...TIED_TO_DATA], from);
}

export function chooseExample(name: Example, seed: number) {
  awaited.value = undefined;
  const isRedraw = source.value.kind === "example" && source.value.name === name;
  setInputs({
    source: { kind: "example", name, seed },
    settings: isRedraw ? settings.value : { ...forOtherData(settings.value), ...EXAMPLES[name].settings },
  });
}

export function keepFiles(files: File[]) {
  source.value = filesSource(files);
}

export function addFiles(files: File[]) {
  if (source.value.kind === "files") keepFiles([...source.value.files, ...files]);
}

function settingsFor(next: Source): Settings {
  if (awaited.value) return withoutDefaults(awaited.value.settings);
  // A newer version of the same files keeps its corrections.
  if (String(fileNames(next)) === String(fileNames(source.value))) return settings.value;
  const lead_hours = source.value.kind === "example" ? settings.value.lead_hours : undefined;
  return withoutDefaults({ ...forOtherData(settings.value), lead_hours });
}

async function readSettings(file: File) {
  try {
    if (file.size > MOST_SETTINGS_BYTES) throw new Error("It is too large to be a settings file.");
    return parseSettings(await file.text());
  } catch (error) {
    notify(`${file.name} was not applied. ${messageOf(error)}`);
  }
}

/** Replaces an example with the one of the settings' variable, unless the settings name its own components. */
function suiting({ variable, components }: Settings, now: Source): Source {
  if (now.kind !== "example" || (components && String(components) === String(EXAMPLES[now.name].settings.components)))
    return now;
  if (isExample(variable)) return variable === now.name ? now : { ...now, name: variable };
  return now.name === "ten-days" ? STAND_IN : now;
}

/** Takes whatever is dropped, picked or pasted. Files that come with a model, or into its view, are its new run. */
export async function receive(files: File[]) {
  const loose = files.filter((file) => !isInFolder(file));
  const areModels = await Promise.all(loose.map(isModel));
  const models = loose.filter((_, index) => areModels[index]);
  if (models.length > 1) return notify("Give one model at a time.");
  const isForModel = models.length > 0 || (viewId.value === MODEL_VIEW && modelFile.value);
  if (!isForModel) return receiveForStudy(files);
  openForModel(
    models[0],
    files.filter((file) => file !== models[0]),
  );
  showView(MODEL_VIEW);
}

async function receiveForStudy(files: File[]) {
  const isSettings = (file: File) => /\.json$/i.test(file.name) && !isInFolder(file);
  const tables = files.filter((file) => !isSettings(file));
  const settingsFile = files.findLast(isSettings);
  const given = settingsFile && (await readSettings(settingsFile));
  if (tables.length > 0) {
    const next = filesSource(tables);
    setInputs({ source: next, settings: given ?? settingsFor(next) });
    awaited.value = undefined;
  } else if (given) {
    const now = source.value;
    setInputs({ source: suiting(given, now), settings: given });
    awaited.value = now.kind === "example" ? { settings: given, names: [] } : undefined;
    notify(`The settings in ${settingsFile.name} were applied.`);
  }
}
