// A lesson's link: #v=1&view=learn&lesson=ranks&seed=2&bias=1.5&present=1. Starting values are left out.
import { batch, computed } from "@preact/signals";
import { checkLesson, lessonKnobs } from "../pkg/poolcast";
import { viewId } from "../state/display";
import { checkVersion, readSeed, VERSION } from "../state/link";
import { messageOf, notify } from "../state/notices";
import { LESSONS } from "./lessons";
import { FIRST_SEED, isPresenting, knobs, lesson, type Setup, setSetup, setup, startOf } from "./state";

export const LEARN = "learn";

export const lessonLink = computed(() => {
  const { seed, values } = setup.value;
  const fields = new URLSearchParams({ v: VERSION, view: LEARN, lesson: lesson.value.id });
  if (seed !== FIRST_SEED) fields.set("seed", String(seed));
  knobs.value.forEach(({ name, start }, knob) => {
    if (values[knob] !== start) fields.set(name, String(values[knob]));
  });
  if (isPresenting.value) fields.set("present", "1");
  return `#${fields}`;
});

export function isLessonLink(text: string) {
  return new URLSearchParams(text).has("lesson");
}

/** Throws if any part is damaged. */
function readSetup(id: string, fields: URLSearchParams): Setup {
  checkVersion(fields);
  const values = lessonKnobs(id).map(({ name, start }) => {
    const text = fields.get(name);
    return text === null ? start : Number(text.trim() || Number.NaN);
  });
  checkLesson(id, Float64Array.from(values));
  return { seed: readSeed(fields), values };
}

export function followLesson(text: string) {
  const fields = new URLSearchParams(text);
  const id = fields.get("lesson") ?? "";
  batch(() => {
    viewId.value = LEARN;
    lesson.value = LESSONS.find((listed) => listed.id === id) ?? LESSONS[0];
    isPresenting.value = fields.get("present") === "1";
    try {
      setSetup(readSetup(id, fields));
    } catch (fault) {
      notify(`The link is damaged, so the lesson is shown from its start. ${messageOf(fault)}`);
      setSetup(startOf(knobs.value));
    }
  });
}
