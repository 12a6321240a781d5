// A figure with its legend, caption, table and exports, and the hook that fetches a backtest's figures.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { savePng, saveSvg } from "../export/save";
import type { Figure, FigureRequest, LegendEntry } from "../pkg/poolcast";
import { hidden, toggleSeries } from "../state/display";
import { resultsOf, useAnswer } from "../state/query";
import type { Backtest } from "../state/study";
import { Chart, type OnPick } from "./chart";
import { hint } from "./hints";
import { NumberTable } from "./table";
import { describeMethod, Glossed, Swatch } from "./terms";

const MEASURED_ON_DEMAND: FigureRequest["kind"][] = ["reliability", "thresholds", "dispersion", "decomposition"];

/** Figures that are not in view at first can have `patience`; see `useAnswer`. */
export function useFigures(backtest: Backtest, request: FigureRequest, patience = 0) {
  const off = hidden.value;
  const { hasCalibration, isDone } = resultsOf(backtest);
  const hasItsScores = request.kind === "models" ? isDone : MEASURED_ON_DEMAND.includes(request.kind) && hasCalibration;
  return useAnswer(
    [backtest.id],
    [request, off, hasItsScores],
    (coordinator) => coordinator.figures(backtest.id, request, off),
    patience,
  );
}

function Key({ entry }: { entry: LegendEntry }) {
  const { id, label } = entry;
  if (id === undefined) {
    return (
      <span class="key">
        <Swatch of={entry} />
        {label}
      </span>
    );
  }
  const isOn = !hidden.value.includes(id);
  return (
    <button
      type="button"
      class="key"
      aria-pressed={isOn}
      onClick={() => toggleSeries(id)}
      {...hint(describeMethod(id))}
    >
      <Swatch of={entry} />
      {label}
    </button>
  );
}

export function Finding({ figure: { finding } }: { figure: Figure }) {
  return finding ? (
    <p class="finding">
      <Glossed text={finding} />
    </p>
  ) : null;
}

export function Caption({ figure: { caption, notes, warning }, prompt }: { figure: Figure; prompt?: string }) {
  return (
    <>
      {warning && <p class="warning">{warning}</p>}
      <p class="caption">
        <Glossed text={[caption, ...notes].join(" ")} /> {prompt && <strong>{prompt}</strong>}
      </p>
    </>
  );
}

type Props = { figure: Figure; onPick?: OnPick; drawing?: ComponentChildren; children?: ComponentChildren };

/** `children` are controls that belong to this figure. A `drawing` takes the place of the plain chart. */
export function FigureCard({ figure, onPick, drawing, children }: Props) {
  const [showsTable, setShowsTable] = useState(false);
  const { chart, name, title } = figure;
  return (
    <article class="card" data-figure={name}>
      <header>
        <h2>
          <Glossed text={title} />
        </h2>
        {chart && (
          <div class="tools">
            <button type="button" class="quiet" aria-expanded={showsTable} onClick={() => setShowsTable(!showsTable)}>
              Table
            </button>
            <button type="button" class="quiet" aria-label={`PNG of ${title}`} onClick={() => savePng(name, chart)}>
              PNG
            </button>
            <button type="button" class="quiet" aria-label={`SVG of ${title}`} onClick={() => saveSvg(name, chart)}>
              SVG
            </button>
          </div>
        )}
      </header>
      <Finding figure={figure} />
      {children && <div class="controls">{children}</div>}
      {figure.legend.length > 0 && (
        <div class="legend">
          {figure.legend.map((entry) => (
            <Key key={entry.id ?? entry.label} entry={entry} />
          ))}
        </div>
      )}
      {drawing ?? (chart && <Chart figure={figure} chart={chart} onPick={onPick} />)}
      {(showsTable || !chart) && <NumberTable table={figure.table} label={title} />}
      <Caption figure={figure} prompt={figure.prompt} />
    </article>
  );
}

/** `children` go to the first figure. */
export function FigureCards({ figures, onPick, children }: { figures?: Figure[] } & Omit<Props, "figure">) {
  return (
    <>
      {figures?.map((figure, index) => (
        <FigureCard key={figure.name} figure={figure} onPick={onPick}>
          {index === 0 && children}
        </FigureCard>
      ))}
    </>
  );
}
