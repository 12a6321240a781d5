// The verdict and the score table, for the page and for the report.
import type { ComponentChildren } from "preact";
import { count, decimalsFor, fixed, inUnit, percent } from "../parts/format";
import { inPageWords } from "../parts/reading";
import { Scroller } from "../parts/table";
import { describeMethod, Glossed, MethodName } from "../parts/terms";
import type { ScoreRow, Scores } from "../pkg/poolcast";
import { GIVEN } from "../state/schema";
import type { Backtest } from "../state/study";
import { VerdictSentence } from "./verdict-sentence";

type Props = { backtest: Backtest; scores: Scores };
type Column = [name: string, meaning?: string];

/** `children` stand beside the doubtful observations, if there are any. */
export function Verdict({
  backtest: { overview, source, study, series },
  scores,
  children,
}: Props & { children?: ComponentChildren }) {
  const isPartial = overview.scoredCases > 0 && scores.rows.length < overview.methods.length;
  const facts = [
    source.kind === "example" && `Simulated ${overview.variable}, not real weather`,
    `${count(overview.scoredCases, "case")} at ${count(overview.stations.length, "station")}`,

    overview.dates.length > 0 && `${overview.dates[0]} to ${overview.dates.at(-1)}`,
    `lead time ${overview.settings.lead_hours} h${overview.leadIsAssumed ? " (assumed)" : ""}`,
    `window of ${overview.settings.window} dates`,
  ];
  return (
    <article class="card verdict">
      <VerdictSentence study={study} verdict={scores.verdict} isPartial={isPartial} />
      <p class="caption">{facts.filter(Boolean).join(" · ")}</p>
      {study.series[series]?.mark && <p class="warning">{study.series[series].mark}</p>}
      {scores.doubts && (
        <p class="warning" id="doubts">
          {scores.doubts.text} {children}
        </p>
      )}
      {scores.warnings.map((warning) => (
        <p key={warning} class="warning">
          <Glossed text={warning} />
        </p>
      ))}
    </article>
  );
}

/** Scores get three digits, and up to six where it takes more to show the best method's advantage. */
function decimalsOf(rows: ScoreRow[]) {
  const [best = 1, ...others] = rows.map((row) => row.crps).sort((a, b) => a - b);
  const advantage = (others.find((crps) => crps > best) ?? 2 * best) - best;
  const coarse = decimalsFor(best, 3);
  return { coarse, fine: Math.min(coarse + 3, Math.max(coarse, decimalsFor(advantage, 1))) };
}

type CellsProps = {
  row: ScoreRow;
  decimals: ReturnType<typeof decimalsOf>;
  hasQuantileScore: boolean;
  hidesStations: boolean;
};

function Cells({ row, decimals: { coarse, fine }, hasQuantileScore, hidesStations }: CellsProps) {
  const interval = row.crpsInterval?.map((end) => fixed(end, coarse)).join(" to ");
  return (
    <>
      <td class="main-score" data-crps={row.crps}>
        {fixed(row.crps, fine)}
      </td>
      <td class="soft">{interval ?? "–"}</td>
      <td class="main-score">{percent(row.skill)}</td>
      <td class="main-score">{percent(row.climatologySkill)}</td>
      {hasQuantileScore && <td>{fixed(row.quantileScore, fine)}</td>}
      <td>{fixed(row.logScore, 2)}</td>
      <td>{fixed(row.mae, coarse)}</td>
      <td>{percent(row.coverage)}</td>
      <td class="soft">{percent(row.expectedCoverage)}</td>
      <td>{fixed(row.width, Math.max(coarse - 1, 0))}</td>
      {hidesStations && <td>{fixed(row.unobserved?.crps, fine)}</td>}
      {hidesStations && <td>{percent(row.unobserved?.coverage)}</td>}
    </>
  );
}

function Notes({ notes, fairCrps, decimals }: { notes: string[]; fairCrps?: number; decimals: number }) {
  const fair = `Allowing for its few members (the fair CRPS), the raw ensemble scores ${fixed(fairCrps, decimals)}.`;
  const all = [...(fairCrps === undefined ? [] : [fair]), ...notes];
  return (
    <div class="caption notes">
      <p>
        Means over the cases that every method forecasts. Lower scores are better, and coverage should be as expected.
      </p>
      <p>“Tied” methods are not significantly worse than the best.</p>
      <details>
        <summary>{count(all.length, "note")} on the data and the defaults</summary>
        <ul>
          {all.map((note) => (
            <li key={note}>
              <Glossed text={inPageWords(note)} />
            </li>
          ))}
        </ul>
      </details>
    </div>
  );
}

export function ScoreTable({ backtest: { overview }, scores }: Props) {
  if (overview.scoredCases === 0) return null;
  const decimals = decimalsOf(scores.rows);
  const quantileScore: Column = [
    "Quantile score",
    "Twice the mean quantile loss, over the chosen levels or those that the files give. Hubs call it the weighted interval score.",
  ];
  const hidesStations = scores.rows.some((row) => row.unobserved);
  const unobserved: Column[] = [
    ["CRPS if unobserved", "The CRPS to expect at a site without observations, from fits that never saw the station."],
    ["Coverage if unobserved", "The coverage of those same forecasts."],
  ];
  const columns: Column[] = [
    [inUnit("CRPS", overview.unit)],
    ["95% interval", "Where the true mean CRPS lies, allowing for shared weather and persistent errors."],
    ["Skill", "The share by which the method lowers the CRPS of Raw."],
    [
      "Skill over climatology",
      "The share by which it lowers the CRPS of climatology, the station's own past observations.",
    ],
    ...(overview.hasScoreLevels ? [quantileScore] : []),
    ["Log score", "Minus the log of the density given to the observation. Lower is better."],
    ["MAE"],
    ["Coverage", `How often the central ${percent(scores.nominalCoverage)} interval held the observation.`],
    ["Expected", "The coverage if the forecast were calibrated. A mass at an end of the interval raises it."],
    ["Width", "The mean width of that interval."],
    ...(hidesStations ? unobserved : []),
  ];
  return (
    <article class="card">
      <header>
        <h2>Scores</h2>
      </header>
      <Scroller label="Table: scores">
        <table id="scores" class="scores">
          <thead>
            <tr>
              <th scope="col" class="text">
                Method
              </th>
              {columns.map(([name, meaning]) => (
                <th key={name} scope="col">
                  {meaning ? <abbr data-hint={meaning}>{name}</abbr> : <Glossed text={name} />}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {overview.methods.map(({ id }) => {
              const row = scores.rows.find((row) => row.id === id);
              return (
                <tr key={id} data-method={id} class={row?.isBest ? "best" : undefined}>
                  <th scope="row">
                    <MethodName id={id} />
                    {row?.isBest && <span class="tag strong">best</span>}
                    {row?.isTiedWithBest && !row.isBest && <span class="tag">tied</span>}
                    <span class="about">
                      {id === "raw" && overview.hasOnlyGiven
                        ? "The equal pool of the given forecasts"
                        : !id.startsWith(GIVEN) && describeMethod(id)?.split(/[:,]|\.$/)[0]}
                    </span>
                  </th>
                  {row ? (
                    <Cells
                      row={row}
                      decimals={decimals}
                      hasQuantileScore={overview.hasScoreLevels}
                      hidesStations={hidesStations}
                    />
                  ) : (
                    <td class="soft text" colSpan={columns.length}>
                      not finished
                    </td>
                  )}
                </tr>
              );
            })}
          </tbody>
        </table>
      </Scroller>
      <Notes notes={overview.notes} fairCrps={scores.fairCrps} decimals={decimals.coarse} />
    </article>
  );
}
