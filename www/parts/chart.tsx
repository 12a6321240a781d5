// A figure's canvas, with read-outs and picking by pointer and by keyboard.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { drawChart, type Figure, type FigureTable, type Target } from "../pkg/poolcast";
import { isDark, pixelRatio } from "../state/display";
import { ownTurn, track } from "../state/status";
import { afterKey, middle, nearest } from "./targets";

const POINTER_REACH = 70;
const READOUT_GAP = 12;
/** A target that is a single point is marked this many pixels around it. */
const POINT_MARGIN = 8;

export type OnPick = (pick: string[]) => void;
/** A live chart is drawn at once, magnified by `zoom`. It then reports the width that it was laid out for. */
type Live = { zoom: number; onDrawn: (width: number) => void };
type Props = { figure: Figure; chart: Uint8Array; onPick?: OnPick; live?: Live };

function magnified({ row, left, right, top, bottom }: Target, zoom: number): Target {
  return { row, left: zoom * left, right: zoom * right, top: zoom * top, bottom: zoom * bottom };
}

function box({ left, right, top, bottom }: Target) {
  const margin = left === right && top === bottom ? POINT_MARGIN : 0;
  const [width, height] = [right - left + 2 * margin, bottom - top + 2 * margin];
  return { left: `${left - margin}px`, top: `${top - margin}px`, width: `${width}px`, height: `${height}px` };
}

function readOut({ columns, heads, rows }: FigureTable, row: number) {
  const cells = rows[row] ?? [];
  const isBareNumber = heads === 1 && /^−?[\d.]+$/.test(cells[0] ?? "");
  const heading = (isBareNumber ? `${columns[0]}: ` : "") + cells.slice(0, heads).join(" · ");
  return { heading, lines: columns.map((name, column) => [name, cells[column]]).slice(heads) };
}

function Readout({ table, target, width }: { table: FigureTable; target: Target; width: number }) {
  const element = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    if (!element.current) return;
    const { offsetWidth, style } = element.current;
    const isWide = target.right - target.left > width / 3;
    const { x } = middle(target);
    const beside = x < width / 2 ? target.right + READOUT_GAP : target.left - READOUT_GAP - offsetWidth;
    style.left = `${Math.max(0, Math.min(isWide ? x - offsetWidth / 2 : beside, width - offsetWidth))}px`;
    style.top = `${isWide ? target.bottom + 4 : target.top}px`;
  });
  const { heading, lines } = readOut(table, target.row);
  return (
    <div class="readout" ref={element}>
      <strong>{heading}</strong>
      {lines.map(([name, value], line) => (
        <div key={line}>
          <span>{name}</span>
          {value}
        </div>
      ))}
    </div>
  );
}

export function Chart({ figure, chart, onPick, live }: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const [width, setWidth] = useState(0);
  const [targets, setTargets] = useState<Target[]>([]);
  const [active, setActive] = useState<number>();
  const [dark, density, zoom] = [isDark.value, pixelRatio.value, live?.zoom ?? 1];

  useLayoutEffect(() => {
    const measure = () => setWidth(frame.current?.clientWidth ?? 0);
    // Drawing changes the height, which must not happen while the observer is being served.
    const observer = new ResizeObserver(() => requestAnimationFrame(measure));
    if (frame.current) observer.observe(frame.current);
    measure();
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    let element = width > 0 ? canvas.current : null;
    const draw = () => {
      if (!element) return;
      setTargets(
        drawChart(chart, element, width / zoom, density * zoom, dark).map((target) => magnified(target, zoom)),
      );
      element.style.width = `${element.width / density}px`;
      element.style.height = `${element.height / density}px`;
      live?.onDrawn(width / zoom);
    };
    if (live) draw();
    else if (element) track(ownTurn().then(draw));
    return () => {
      element = null;
    };
  }, [chart, width, density, zoom, dark]);

  const picked = targets.findIndex(({ row }) => row === figure.pickedRow);
  const position = Math.min(active ?? Math.max(picked, 0), targets.length - 1);
  const { heading, lines } = readOut(figure.table, targets[position]?.row ?? 0);

  const pick = (index: number | undefined) => {
    const choice = figure.picks[targets[index ?? -1]?.row ?? -1];
    if (choice) onPick?.(choice);
  };
  const under = (event: MouseEvent) => {
    const { left = 0, top = 0 } = frame.current?.getBoundingClientRect() ?? {};
    return nearest(targets, event.clientX - left, event.clientY - top, POINTER_REACH);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const next = afterKey(targets, position, event.key);
    if (next !== undefined) setActive(next);
    else if (event.key === "Enter" || event.key === " ") pick(position);
    else if (event.key === "Escape") setActive(undefined);
    else return;
    event.preventDefault();
  };

  const canPick = onPick && figure.picks.length > 0;
  const [pickedTarget, activeTarget] = [targets[picked], targets[active ?? -1]];
  return (
    <div
      ref={frame}
      class={canPick ? "chart can-pick" : "chart"}
      role="slider"
      tabIndex={0}
      aria-label={figure.title}
      aria-roledescription="chart"
      aria-description={`Arrow keys read the values${canPick ? ", and Enter chooses one" : ""}.`}
      aria-valuemin={0}
      aria-valuemax={Math.max(0, targets.length - 1)}
      aria-valuenow={Math.max(0, position)}
      aria-valuetext={[heading, ...lines.map((line) => line.join(" "))].join(", ")}
      onPointerMove={(event) => setActive(under(event))}
      onPointerDown={(event) => setActive(under(event))}
      onPointerLeave={({ pointerType }) => pointerType === "mouse" && setActive(undefined)}
      onClick={(event) => pick(under(event))}
      onKeyDown={onKeyDown}
      onBlur={() => setActive(undefined)}
    >
      <canvas ref={canvas} height={0} />
      {pickedTarget && (
        <div
          class={`target picked${pickedTarget.left === pickedTarget.right ? " line" : ""}`}
          style={box(pickedTarget)}
        />
      )}
      {activeTarget && <div class="target" style={box(activeTarget)} />}
      {activeTarget && <Readout table={figure.table} target={activeTarget} width={width} />}
    </div>
  );
}
