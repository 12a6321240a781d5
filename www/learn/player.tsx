// The buttons that advance a lesson's count of days or steps.
import { useLayoutEffect, useState } from "preact/hooks";
import type { Counter } from "./lessons";
import { counter, knobs, scene, turn } from "./state";

/** Playing starts slowly enough to follow, and then gathers speed at this rate per second. */
const GROWTH = 0.55;
/** A hidden tab gets no frames, and must not leap ahead when it returns. */
const LONGEST_FRAME_SECONDS = 0.1;

function count() {
  return scene.value.values[counter.value] ?? 0;
}

function isAtEnd() {
  return scene.value.hasConverged || count() === knobs.value[counter.value]?.max;
}

/** Advances the count on each frame, and returns the function that stops this. */
function play(pace: number, onEnd: () => void) {
  let [owed, before] = [1, performance.now()];
  const advance = () => {
    if (isAtEnd()) return onEnd();
    const seconds = Math.min(LONGEST_FRAME_SECONDS, (performance.now() - before) / 1000);
    before = performance.now();
    owed += seconds * Math.max(pace, GROWTH * count());
    if (owed >= 1) turn([counter.value, count() + Math.floor(owed)]);
    owed %= 1;
    frame = requestAnimationFrame(advance);
  };
  let frame = requestAnimationFrame(advance);
  return () => cancelAnimationFrame(frame);
}

export function Player({ words }: { words: Counter }) {
  const [isPlaying, setPlaying] = useState(false);
  useLayoutEffect(() => (isPlaying ? play(words.pace, () => setPlaying(false)) : undefined), [isPlaying, words]);
  const isOver = isAtEnd();
  const toggle = () => {
    // Some lessons open on many days, and playing should show how those came about.
    const isUntouched = count() === knobs.value[counter.value]?.start;
    if (!isPlaying && (isOver || isUntouched)) turn([counter.value, 0]);
    setPlaying(!isPlaying);
  };
  const step = () => {
    setPlaying(false);
    if (!isOver) turn([counter.value, count() + 1]);
  };
  return (
    <>
      <button type="button" aria-disabled={isOver} onClick={step}>
        {words.step}
      </button>
      <button type="button" class="primary play" onClick={toggle}>
        {isPlaying ? "Pause" : isOver ? "Replay" : words.play}
      </button>
    </>
  );
}
