// The study across its lead times.
import { chooseSeries } from "../frame/lead-strip";
import { FigureCard } from "../parts/figure";
import { inPageWords } from "../parts/reading";
import { keyOf } from "../parts/terms";
import type { LeadScores } from "../pkg/poolcast";
import { hidden } from "../state/display";
import { changeOrSay, chooseExample } from "../state/inputs";
import { isStudyDone, useAnswer } from "../state/query";
import { type Backtest, backtestIds, hasLeads } from "../state/study";
import { VerdictSentence } from "./verdict-sentence";

/** Every series takes part in each answer, so it is not asked for after each method. */
const PATIENCE_MS = 500;

export function LeadsVerdict({ backtest, scores }: { backtest: Backtest; scores: LeadScores }) {
  const simulated = backtest.source.kind === "example" ? ["Simulated, not real weather."] : [];
  return (
    <article class="card verdict" id="leads-verdict">
      <VerdictSentence study={backtest.study} verdict={scores.verdict} isPartial={scores.isPartial} />
      <p class="caption">{inPageWords([...simulated, ...backtest.study.notes].join(" "))}</p>
    </article>
  );
}

function ScenariosOffer({ id }: { id: string }) {
  return (
    <article class="card">
      <h2>Scenarios</h2>
      <p>
        Calibrated members in the raw members' order hang together in time and space. They can be verified as wholes,
        and then come with the downloaded results as scenarios.csv.
      </p>
      <div class="controls">
        <button type="button" onClick={() => changeOrSay({ scenarios: id })}>
          Verify the scenarios of {keyOf(id).label}
        </button>
      </div>
    </article>
  );
}

function AllLeads({ backtest }: { backtest: Backtest }) {
  const [off, isDone] = [hidden.value, isStudyDone(backtest)];
  const answer = useAnswer(
    backtestIds(backtest),
    [off, isDone],
    async (coordinator) => ({ backtest, ...(await coordinator.acrossLeads(backtest.study.id, off)) }),
    PATIENCE_MS,
  );
  if (!answer) return null;
  const { scores, figures, scenarios } = answer;
  const [curves, winners] = figures;
  const pick = ([index]: string[]) => {
    const series = backtest.study.series[Number(index)];
    if (series?.backtest !== undefined) chooseSeries(series);
  };
  return (
    <>
      <LeadsVerdict backtest={answer.backtest} scores={scores} />
      {curves && <FigureCard figure={{ ...curves, pickedRow: backtest.series }} onPick={pick} />}
      {scenarios && <FigureCard figure={scenarios} />}
      {!backtest.settings.scenarios && scores.best && <ScenariosOffer id={scores.best} />}
      {winners && <FigureCard figure={winners} />}
    </>
  );
}

export function LeadsView({ backtest }: { backtest: Backtest }) {
  if (hasLeads(backtest)) return <AllLeads backtest={backtest} />;
  const isPicked = backtest.source.kind === "files" && backtest.settings.lead_hours !== undefined;
  return (
    <article class="card">
      <p>
        This study has one lead time. Files that hold whole runs show here how skill fades, and get a meteogram under
        Forecast.{isPicked && " If yours do, empty the field “Lead time (hours)”."}
      </p>
      <div class="controls">
        <button type="button" onClick={() => chooseExample("ten-days", 1)}>
          Open the example with ten days
        </button>
      </div>
    </article>
  );
}
