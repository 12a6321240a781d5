// A lesson's readings and figures, with the rings that can be dragged.
import { useRef, useState } from "preact/hooks";
import { Chart } from "../parts/chart";
import { FigureCard } from "../parts/figure";
import { Glossed } from "../parts/terms";
import { chartFrame, type Figure, type Handle, type Target, type Track } from "../pkg/poolcast";
import { written } from "./desk";
import { knobs, scene, setup, turn } from "./state";

/** Beyond this share of the width, a ring's label stands to its left. A free ring also moves up and down. */
const LABEL_FLIPS_AT = { free: 0.35, level: 0.7 };

/** The steps that each key moves a ring, to the right and upward. */
const MOVES: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
  PageDown: [0, -10],
  PageUp: [0, 10],
  Home: [-1e6, 0],
  End: [1e6, 0],
};

function along({ knob, ends: [low, high] }: Track, share: number): [number, number] {
  return [knob, low + share * (high - low)];
}

function nudge({ knob }: Track, steps: number) {
  if (steps !== 0) turn([knob, (setup.value.values[knob] ?? 0) + steps * (knobs.value[knob]?.step ?? 0)]);
}

function Ring({ handle: { label, at, across, up } }: { handle: Handle }) {
  const ring = useRef<HTMLDivElement>(null);
  const onPointerMove = ({ pointerId, clientX, clientY }: PointerEvent) => {
    const frame = ring.current?.hasPointerCapture(pointerId) && ring.current.parentElement?.getBoundingClientRect();
    if (!frame) return;
    const rise = up ? [along(up, (frame.bottom - clientY) / frame.height)] : [];
    turn(along(across, (clientX - frame.left) / frame.width), ...rise);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const move = MOVES[event.key];
    if (!move) return;
    event.preventDefault();
    nudge(across, move[0]);
    nudge(up ?? across, move[1]);
  };
  const { values } = scene.value;
  const spoken = ({ knob: number }: Track) => {
    const knob = knobs.value[number];
    return knob && `${knob.label} ${written(knob, values[number] ?? 0)}`;
  };
  return (
    <div
      ref={ring}
      class={up ? "ring free" : "ring"}
      style={{ left: `${100 * at[0]}%`, bottom: `${100 * at[1]}%` }}
      role="slider"
      tabIndex={0}
      aria-label={`Drag: ${label}`}
      aria-valuemin={knobs.value[across.knob]?.min}
      aria-valuemax={knobs.value[across.knob]?.max}
      aria-valuenow={values[across.knob]}
      aria-valuetext={(up ? [across, up] : [across]).map(spoken).join(", ")}
      onPointerDown={({ pointerId }) => ring.current?.setPointerCapture(pointerId)}
      onPointerMove={onPointerMove}
      onKeyDown={onKeyDown}
    >
      <span class={at[0] > LABEL_FLIPS_AT[up ? "free" : "level"] ? "before" : undefined}>{label}</span>
    </div>
  );
}

function Drawing({ figure, chart, zoom }: { figure: Figure; chart: Uint8Array; zoom: number }) {
  const handles = scene.value.handles.filter((handle) => handle.figure === figure.name);
  const [frame, setFrame] = useState<Target>();
  const onDrawn = (width: number) => handles.length > 0 && setFrame(chartFrame(chart, width));
  const pixels = (length: number) => `${zoom * length}px`;
  return (
    <div class="drawing">
      <Chart figure={figure} chart={chart} live={{ zoom, onDrawn }} />
      {frame && (
        <div
          class="rings"
          style={{
            left: pixels(frame.left),
            top: pixels(frame.top),
            width: pixels(frame.right - frame.left),
            height: pixels(frame.bottom - frame.top),
          }}
        >
          {handles.map((handle) => (
            <Ring key={handle.label} handle={handle} />
          ))}
        </div>
      )}
    </div>
  );
}

export function Stage({ zoom }: { zoom: number }) {
  const { readings, figures } = scene.value;
  return (
    <>
      <div class="readings">
        <dl>
          {readings.map(([label, value]) => (
            <div key={label}>
              <dt>
                <Glossed text={label} />
              </dt>
              <dd>{value}</dd>
            </div>
          ))}
        </dl>
        <span class="tag">Simulated data</span>
      </div>
      <div class="stage">
        {figures.map((figure) => (
          <FigureCard
            key={figure.name}
            figure={figure}
            drawing={figure.chart && <Drawing figure={figure} chart={figure.chart} zoom={zoom} />}
          />
        ))}
      </div>
    </>
  );
}
