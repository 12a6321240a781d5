// Restores work from the link or from storage, and keeps both up to date.
import { effect } from "@preact/signals";
import { viewId } from "./display";
import { awaited, FIRST_VISIT, fileNames, filesSource, forOtherData, setInputs, source } from "./inputs";
import { readLink, writeLink } from "./link";
import { messageOf, notify } from "./notices";
import { track } from "./status";
import { clearStored, loadStored, storeFiles, storeLink } from "./storage";
import { latest, pinned } from "./study";

/** The files that storage holds, so that they are written only once. */
let storedFiles: File[] = [];

function follow(text: string, files: File[]) {
  const { example, names, settings, view } = readLink(text);
  const hasFiles = String(names) === String(files.map((file) => file.name));
  awaited.value = example || hasFiles ? undefined : { settings, names };
  if (awaited.value) setInputs({ source: FIRST_VISIT.source, settings: forOtherData(settings) });
  else setInputs({ source: example ?? filesSource(files), settings });
  viewId.value = view;
}

function followAddress() {
  try {
    follow(location.hash.slice(1), source.value.kind === "files" ? source.value.files : storedFiles);
  } catch (error) {
    notify(`The link is damaged, so the defaults are shown. ${messageOf(error)}`);
    setInputs(FIRST_VISIT);
  }
}

export async function restore() {
  try {
    const { link, files } = await loadStored();
    storedFiles = files;
    if (link && !location.hash) follow(link, files);
  } catch (error) {
    notify(`The work kept in this browser is damaged, so it was not restored. ${messageOf(error)}`);
    await clearStored().catch(() => {});
  }
  if (location.hash) followAddress();
}

/** Keeps only inputs that gave a run, so that a bad file never displaces a good one. */
export function keepWork() {
  addEventListener("hashchange", () => location.hash && followAddress());
  effect(() => {
    const run = latest.value;
    if (!run || awaited.value?.names.length) return;
    const link = writeLink(run, viewId.value);
    const isUntouched = link === writeLink(FIRST_VISIT, "scores");
    history.replaceState(null, "", isUntouched ? location.pathname + location.search : `#${link}`);
    // Settings are also in the address, so it is no loss worth a message if they cannot be stored.
    track(storeLink(link).catch(() => {}));
    if (run.source.kind === "files" && run.source.files !== storedFiles) {
      storedFiles = run.source.files;
      const warn = () => notify(`This browser could not keep ${fileNames(run.source).join(", ")} for a reload.`);
      track(storeFiles(storedFiles).catch(warn));
    }
  });
}

export async function forget() {
  storedFiles = [];
  pinned.value = awaited.value = undefined;
  setInputs(FIRST_VISIT);
  await track(clearStored()).then(
    () => notify("Your files and settings were removed from this browser."),
    (error) => notify(`This browser's storage could not be cleared. ${messageOf(error)}`),
  );
}
