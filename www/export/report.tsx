// The HTML report: one file, with no script and no reference to anything outside it.
import { effect } from "@preact/signals";
import { render } from "preact";
import { Caption } from "../parts/figure";
import { NumberTable } from "../parts/table";
import { Glossary, svgAddress } from "../parts/terms";
import { exportToSvg, type Figure, type FigureRequest, type Scores } from "../pkg/poolcast";
import { describeSource } from "../state/inputs";
import { ask, isCancelled, progress, type Run, setCancelled } from "../state/study";
import styles from "../styles/report.css?inline";
import { ScoreTable, Verdict } from "../views/score-table";

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

async function thresholdScoresOf(run: Run) {
  if (isCancelled.value) setCancelled(false);
  await ask((coordinator) => coordinator.wantThresholdScores(run.id));
  let stop = () => {};
  await new Promise<void>((resolve) => {
    stop = effect(() => {
      // A run that is gone ends the wait too, and the next question then fails with the reason.
      if (progress.value.get(run.id)?.hasThresholdScores !== false || isCancelled.value) resolve();
    });
  });
  stop();
}

function requests(run: Run, scores: Scores): FigureRequest[] {
  const id = scores.rows.find((row) => row.isBest)?.id ?? "raw";
  return [
    { kind: "skill" },
    { kind: "breakdowns" },
    { kind: "histograms", bins: 10 },
    { kind: "intervals" },
    { kind: "reliability" },
    { kind: "significance", pair: undefined },
    { kind: "pools", station: 0 },
    { kind: "chain", station: 0, date: run.overview.dates.at(-1) ?? "" },
    { kind: "forecast", id, station: 0, date: undefined, span: 90 },
    { kind: "outlook", id },
  ];
}

function Section({ figure }: { figure: Figure }) {
  const table = <NumberTable table={figure.table} label={figure.title} isWhole />;
  return (
    <article class="card">
      {figure.chart ? (
        <img class="picture" src={svgAddress(exportToSvg(figure.chart))} alt={figure.title} />
      ) : (
        <h2>{figure.title}</h2>
      )}
      {!figure.chart && table}
      <Caption figure={figure} />
      {figure.chart && (
        <details>
          <summary>Numbers</summary>
          {table}
        </details>
      )}
    </article>
  );
}

function Report({ run, scores, figures }: { run: Run; scores: Scores; figures: Figure[] }) {
  return (
    <main>
      <h1>Poolcast report: {describeSource(run.source)}</h1>
      <Verdict run={run} scores={scores} />
      <ScoreTable run={run} scores={scores} />
      {figures.map((figure) => (
        <Section key={figure.name} figure={figure} />
      ))}
      <article class="card">
        <h2>Settings</h2>
        <pre>{JSON.stringify(run.overview.settings, null, 2)}</pre>
      </article>
      <article class="card">
        <h2>Abbreviations</h2>
        <Glossary />
      </article>
    </main>
  );
}

export async function makeReport(run: Run) {
  await thresholdScoresOf(run);
  const scores = await ask((coordinator) => coordinator.scores(run.id));
  const answers = requests(run, scores).map((request) =>
    ask((coordinator) => coordinator.figures(run.id, request, [])),
  );
  const figures = (await Promise.all(answers)).flat();
  // The browser serialises the elements, so names from the user's files stay text.
  const body = document.createElement("body");
  render(<Report run={run} scores={scores} figures={figures} />, body);
  for (const element of body.querySelectorAll<HTMLElement>("[data-hint]")) element.title = element.dataset.hint ?? "";
  const html = `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>Poolcast report</title>
<style>${styles}</style></head>${body.outerHTML}</html>`;
  render(null, body);
  return new Blob([html], { type: "text/html" });
}
