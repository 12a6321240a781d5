// A lesson's sliders and buttons.
import { useId, useState } from "preact/hooks";
import { decimalsFor, fixed } from "../parts/format";
import type { Knob } from "../pkg/poolcast";
import { LARGEST_SEED } from "../state/link";
import { Player } from "./player";
import { isPresenting, knobs, lesson, scene, setSetup, setup, startOf, turn } from "./state";

export function written(knob: Knob, value: number) {
  return fixed(value, decimalsFor(knob.step, 1));
}

function Slider({ knob, number }: { knob: Knob; number: number }) {
  const id = useId();
  const value = scene.value.values[number] ?? knob.start;
  return (
    <div class="knob">
      <label for={id}>{knob.label}</label>
      <span aria-hidden="true">{written(knob, value)}</span>
      <input
        id={id}
        type="range"
        min={knob.min}
        max={knob.max}
        step={knob.step}
        value={value}
        onInput={({ currentTarget }) => turn([number, currentTarget.valueAsNumber])}
      />
    </div>
  );
}

export function Desk() {
  const { counter, details } = lesson.value;
  // Each reset gives the player a new key, and a player that is made anew has stopped.
  const [resets, setResets] = useState(0);
  const reset = () => {
    setResets(resets + 1);
    setSetup(startOf(knobs.value));
  };
  const redraw = () => setSetup({ ...setup.value, seed: (setup.value.seed + 1) % (LARGEST_SEED + 1) });
  const isShown = ({ name }: Knob) => !(isPresenting.value && details.includes(name));
  return (
    <section class="desk card" aria-label="Controls">
      <div class="knobs">
        {knobs.value.map((knob, number) => isShown(knob) && <Slider key={knob.name} knob={knob} number={number} />)}
      </div>
      <div class="buttons">
        {counter && <Player key={resets} words={counter} />}
        {!isPresenting.value && (
          <button type="button" onClick={redraw}>
            New sample
          </button>
        )}
        <button type="button" onClick={reset}>
          Reset
        </button>
      </div>
    </section>
  );
}
