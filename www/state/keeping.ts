// Restores work from the link or from storage, and keeps both up to date.
import { effect, signal } from "@preact/signals";
import { followLesson, isLessonLink, LEARN } from "../learn/link";
import { StoredCache } from "../worker/cache";
import { chosenLead, viewId } from "./display";
import {
  awaited,
  describeSource,
  FIRST_VISIT,
  filesSource,
  forOtherData,
  givenNames,
  STAND_IN,
  setInputs,
} from "./inputs";
import { readLink, writeLink } from "./link";
import { messageOf, notify } from "./notices";
import { track } from "./status";
import { clearStored, type Stored, storeFiles, storeLinks } from "./storage";
import { ask, hasLeads, hasWork, latest, pinned } from "./study";

/** The last files that gave a study, and their link. They outlast a look at an example or at someone else's link. */
export const kept = signal<{ files: File[]; link?: string }>({ files: [] });

function follow(text: string) {
  const { example, names, settings, view, lead } = readLink(text);
  chosenLead.value = lead;
  const { files } = kept.value;
  const hasFiles = String(names) === String(givenNames(files));
  awaited.value = example || hasFiles ? undefined : { settings, names };
  if (awaited.value) setInputs({ source: STAND_IN, settings: forOtherData(settings) });
  else setInputs({ source: example ?? filesSource(files), settings });
  viewId.value = view;
}

function sayDamaged(subject: string, fault: unknown) {
  notify(`${subject} is damaged, so the defaults are shown. ${messageOf(fault)}`);
  setInputs(FIRST_VISIT);
}

function followOrSay(text: string, subject = "The work kept in this browser") {
  try {
    follow(text);
  } catch (fault) {
    sayDamaged(subject, fault);
  }
}

function followAddress(address: string) {
  const text = new URL(address).hash.slice(1);
  if (isLessonLink(text)) followLesson(text);
  else if (text) followOrSay(text, "The link");
}

export function reopenKept() {
  followOrSay(kept.value.link ?? "");
}

export function restore(stored: Stored | Error) {
  if (stored instanceof Error) {
    sayDamaged("The work kept in this browser", stored);
    clearStored().catch(() => {});
  } else {
    kept.value = { files: stored.files, link: stored.ofFiles };
    // A lesson's link says nothing of the study, which stays as it was.
    if (stored.last && (!location.hash || isLessonLink(location.hash.slice(1)))) followOrSay(stored.last);
  }
  followAddress(location.href);
}

/** Keeps only inputs that gave a study, so that a bad file never displaces a good one. */
export function keepWork() {
  // By the time of the event, the page may have written over the address again.
  addEventListener("hashchange", ({ newURL }) => followAddress(newURL));
  effect(() => {
    if (!hasWork.value) track(ask((coordinator) => coordinator.keepOutputs()).catch(() => {}));
  });
  effect(() => {
    const [backtest, view] = [latest.value, viewId.value];
    if (!backtest || awaited.peek()?.names.length) return;
    const link = writeLink(backtest, view, hasLeads(backtest) ? chosenLead.value : {});
    const isUntouched = link === writeLink(FIRST_VISIT, "scores");
    // A lesson writes its own address.
    if (view !== LEARN) history.replaceState(null, "", isUntouched ? location.pathname + location.search : `#${link}`);
    if (backtest.source.kind === "files") {
      const warn = () => notify(`This browser could not keep ${describeSource(backtest.source)} for a reload.`);
      if (backtest.source.files !== kept.peek().files) track(storeFiles(backtest.source.files).catch(warn));
      kept.value = { files: backtest.source.files, link };
    }
    // Settings are also in the address, so it is no loss worth a message if they cannot be stored.
    track(storeLinks({ last: link, ofFiles: kept.peek().link }).catch(() => {}));
  });
}

export async function forget() {
  // Without a study of the files, nothing can store them again.
  latest.value = pinned.value = awaited.value = undefined;
  kept.value = { files: [] };
  setInputs({ ...FIRST_VISIT, source: { ...FIRST_VISIT.source } });
  const outputs = ask((coordinator) => coordinator.forgetOutputs()).catch(() => new StoredCache().clear());
  await track(Promise.all([clearStored(), outputs])).then(
    () => notify("Your files, settings and results were removed from this browser."),
    (error) => notify(`This browser's storage could not be cleared. ${messageOf(error)}`),
  );
}
