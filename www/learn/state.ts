// Which lesson is open, and where each lesson's knobs stand.
import { computed, signal } from "@preact/signals";
import { type Knob, lessonKnobs, lessonScene } from "../pkg/poolcast";
import { LESSONS } from "./lessons";

export const FIRST_SEED = 1;

export type Setup = { seed: number; values: number[] };

export const lesson = signal(LESSONS[0]);
export const isPresenting = signal(false);
/** Each lesson keeps its own setup, so that a look at another one loses nothing. */
const setups = signal<Record<string, Setup>>({});

export function startOf(knobs: Knob[]): Setup {
  return { seed: FIRST_SEED, values: knobs.map((knob) => knob.start) };
}

export const knobs = computed(() => lessonKnobs(lesson.value.id));
export const setup = computed(() => setups.value[lesson.value.id] ?? startOf(knobs.value));
/** The scene is computed when it is read, so several changes within one frame compute it once. */
export const scene = computed(() =>
  lessonScene(lesson.value.id, setup.value.seed, Float64Array.from(setup.value.values)),
);
/** The number of the knob that counts days or steps, or -1. */
export const counter = computed(() => knobs.value.findIndex(({ name }) => name === lesson.value.counter?.knob));

export function setSetup(next: Setup) {
  setups.value = { ...setups.value, [lesson.value.id]: next };
}

function snapped({ min, max, step }: Knob, value: number) {
  return Math.min(max, Math.max(min, Number((Math.round(value / step) * step).toFixed(6))));
}

/** Sets knobs, each given by its number, to the nearest values that they can take. */
export function turn(...changes: [knob: number, value: number][]) {
  let { values } = setup.value;
  const isByHand = changes.some(([knob]) => knob !== counter.value);
  if (isByHand && lesson.value.counter?.movesKnobs && values[counter.value] !== 0) {
    // The user takes over from where the optimiser has got to.
    values = scene.value.values.map((value) => Number(value.toFixed(4))).with(counter.value, 0);
  }
  for (const [number, value] of changes) {
    const knob = knobs.value[number];
    if (knob && Number.isFinite(value)) values = values.with(number, snapped(knob, value));
  }
  if (String(values) !== String(setup.value.values)) setSetup({ ...setup.value, values });
}
