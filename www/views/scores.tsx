import { signal } from "@preact/signals";
import { FigureCard, FigureCards, useFigures } from "../parts/figure";
import { inPageWords } from "../parts/reading";
import { showView } from "../state/display";
import { changeOrSay } from "../state/inputs";
import { resultsOf, useAnswer } from "../state/query";
import { type Backtest, backtestIds, pinned } from "../state/study";
import { StationMap } from "./map";
import { ModelComparison, PatchyOffer } from "./models";
import { MethodPicker, stationOf } from "./pickers";
import { PinnedComparison } from "./pinned";
import { ScoreTable, Verdict } from "./score-table";

/** The table follows every method that finishes; the charts below it need not. */
const PATIENCE_MS = 700;

/** The figure under the verdict fills in as lead times finish. It waits so as not to slow the first scores. */
const PREVIEW_PATIENCE_MS = 200;

const chosenReference = signal("raw");

function Preview({ backtest, id }: { backtest: Backtest; id: string }) {
  const station = backtest.overview.stations[stationOf(backtest)] ?? "";
  const figure = useAnswer(
    backtestIds(backtest),
    [id, station],
    (coordinator) => coordinator.preview(backtest.study.id, id, station),
    PREVIEW_PATIENCE_MS,
  );
  return <div class="preview">{figure && <FigureCard figure={figure} />}</div>;
}

function Breakdowns({ backtest }: { backtest: Backtest }) {
  const { finished } = resultsOf(backtest);
  const reference = finished.includes(chosenReference.value) ? chosenReference.value : "raw";
  return (
    <FigureCards figures={useFigures(backtest, { kind: "breakdowns", reference }, PATIENCE_MS)}>
      <MethodPicker
        label="Compare with"
        ids={finished}
        id={reference}
        onChange={(id) => (chosenReference.value = id)}
      />
    </FigureCards>
  );
}

function DoubtsButton({ areLeftOut }: { areLeftOut: boolean }) {
  return (
    <button type="button" class="link" onClick={() => changeOrSay({ doubtful: areLeftOut ? undefined : "leave-out" })}>
      {areLeftOut ? "Put back" : "Leave out"}
    </button>
  );
}

function LongWait({ offer }: { offer: string }) {
  return (
    <div class="banner" role="status">
      <p>{inPageWords(offer)}</p>
      <button type="button" onClick={() => changeOrSay({ early_pools: true })}>
        Begin the pools early
      </button>
    </div>
  );
}

export function ScoresView({ backtest }: { backtest: Backtest }) {
  // The backtest comes back with its scores, so that the two are never shown mismatched.
  const answer = useAnswer([backtest.id], null, async (coordinator) => ({
    backtest,
    scores: await coordinator.scores(backtest.id),
  }));
  const best = answer?.scores.rows.find((row) => row.isBest)?.id;
  const fits = answer?.scores.rows.filter(({ id }) => id !== "raw" && id !== "climatology");
  const bestFit = fits?.sort((a, b) => a.crps - b.crps)[0]?.id ?? resultsOf(backtest).finished.at(-1);
  const skill = useFigures(backtest, { kind: "skill" }, PATIENCE_MS);
  return (
    <>
      {answer && (
        <Verdict {...answer}>
          <DoubtsButton areLeftOut={!!answer.scores.doubts?.areLeftOut} />
        </Verdict>
      )}
      {answer?.scores.patchy && <PatchyOffer patchy={answer.scores.patchy} />}
      {backtest.overview.comparesModels && <ModelComparison backtest={backtest} />}
      {backtest.overview.longWait && <LongWait offer={backtest.overview.longWait} />}
      {pinned.value && <PinnedComparison backtest={backtest} pin={pinned.value} />}
      {answer && <Preview backtest={backtest} id={bestFit ?? "raw"} />}
      {answer && <ScoreTable {...answer} />}
      <FigureCards figures={skill} />
      <Breakdowns backtest={backtest} />
      {best && backtest.overview.hasMap && (
        <StationMap backtest={backtest} id={best} onPick={() => showView("forecast")} />
      )}
    </>
  );
}
