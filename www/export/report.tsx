// The HTML report: one file, with no script and no reference to anything outside it.

import { type ComponentChild, render } from "preact";
import { Caption, Finding } from "../parts/figure";
import { NumberTable } from "../parts/table";
import { Glossary, OnPaper, svgAddress } from "../parts/terms";
import { exportToSvg, type Figure, type FigureRequest, type Scores } from "../pkg/poolcast";
import { describeSource } from "../state/inputs";
import { until } from "../state/query";
import { ownTurn } from "../state/status";
import { ask, type Backtest, hasLeads, isCancelled, progress, setCancelled } from "../state/study";
import styles from "../styles/report.css?inline";
import { LeadsVerdict } from "../views/leads";
import { meteogramRequest } from "../views/meteogram";
import { ScoreTable, Verdict } from "../views/score-table";

const DATES_IN_FAN = 90;
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

async function calibrationOf(backtest: Backtest) {
  if (isCancelled.value) setCancelled(false);
  await ask((coordinator) => coordinator.wantCalibration(backtest.id));
  // A backtest that is gone ends the wait too, and the next question then fails with the reason.
  await until(() => progress.value.get(backtest.id)?.hasCalibration !== false || isCancelled.value);
}

function requests(backtest: Backtest, id: string): FigureRequest[] {
  return [
    { kind: "models" },
    { kind: "skill" },
    { kind: "breakdowns", reference: "raw" },
    { kind: "map", id, measure: "skill", station: 0 },
    { kind: "histograms", bins: 10 },
    { kind: "intervals" },
    { kind: "quantile-reliability" },
    { kind: "decomposition" },
    { kind: "dispersion" },
    { kind: "reliability" },
    { kind: "significance", pair: undefined },
    { kind: "pools", station: 0 },
    { kind: "chain", station: 0, date: backtest.overview.dates.at(-1) ?? "" },
    { kind: "forecast", id, station: 0, date: undefined, span: DATES_IN_FAN, differences: false },
    { kind: "outlook", id },
  ];
}

/** What spans the lead times: the verdict, the scores, the scenarios and the run that Forecast shows. */
async function acrossLeads(backtest: Backtest): Promise<ComponentChild[]> {
  const { scores, figures, scenarios } = await ask((coordinator) => coordinator.acrossLeads(backtest.study.id, []));
  const section = (figure: Figure | undefined) => figure && <Section key={figure.name} figure={figure} />;
  if (!hasLeads(backtest)) return [section(scenarios)];
  const request = meteogramRequest(backtest, scores.best ?? "raw");
  const one = await ask((coordinator) => coordinator.oneRun(backtest.study.id, request));
  return [
    <LeadsVerdict key="verdict" backtest={backtest} scores={scores} />,
    ...[...figures, one?.meteogram, one?.period, scenarios].map(section),
    <h1 key="heading">At {backtest.study.series[backtest.series]?.label}</h1>,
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
      <Finding figure={figure} />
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

function parts(backtest: Backtest, scores: Scores, across: ComponentChild[], figures: Figure[]): ComponentChild[] {
  const card = (title: string, content: ComponentChild) => (
    <article class="card">
      <h2>{title}</h2>
      {content}
    </article>
  );
  const opening = (
    <>
      <Verdict backtest={backtest} scores={scores} />
      <ScoreTable backtest={backtest} scores={scores} />
    </>
  );
  return [
    <h1 key="title">Poolcast report: {describeSource(backtest.source)}</h1>,
    ...(hasLeads(backtest) ? [...across, opening] : [opening, ...across]),
    ...figures.map((figure) => <Section key={figure.name} figure={figure} />),
    card("Settings", <pre>{JSON.stringify(backtest.overview.settings, null, 2)}</pre>),
    card("Abbreviations", <Glossary />),
  ];
}

/** The browser serialises the elements, so names from the user's files stay text. */
function toHtml(part: ComponentChild) {
  const holder = document.createElement("div");
  render(<OnPaper.Provider value>{part}</OnPaper.Provider>, holder);
  for (const element of holder.querySelectorAll<HTMLElement>("[data-hint]")) element.title = element.dataset.hint ?? "";
  const html = holder.innerHTML;
  render(null, holder);
  return html;
}

export async function makeReport(backtest: Backtest) {
  await calibrationOf(backtest);
  const scores = await ask((coordinator) => coordinator.scores(backtest.id));
  const best = scores.rows.find((row) => row.isBest)?.id ?? "raw";
  const answers = requests(backtest, best).map((request) =>
    ask((coordinator) => coordinator.figures(backtest.id, request, [])),
  );
  const figures = (await Promise.all(answers)).flat();
  const body = await Promise.all(
    parts(backtest, scores, await acrossLeads(backtest), figures).map((part) => ownTurn().then(() => toHtml(part))),
  );
  const html = `<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1"><title>Poolcast report</title>
<style>${styles}</style></head><body><main>${body.join("\n")}</main></body></html>`;
  return new Blob([html], { type: "text/html" });
}
