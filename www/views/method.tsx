// The method whose forecasts are shown and saved.
import { signal } from "@preact/signals";
import type { Question } from "../engine/question";
import { isStudyDone, resultsOf, useAnswer } from "../state/query";
import { type Backtest, hasLeads } from "../state/study";

import { MethodPicker } from "./pickers";

const chosenMethod = signal("");

/** Asks for the best method of the whole study, or until that is done for the best of this backtest. */
export function bestMethod(backtest: Backtest): Question<string | undefined> {
  return async (coordinator) => {
    const isOverall = hasLeads(backtest) && isStudyDone(backtest);
    const overall = isOverall ? (await coordinator.leadScores(backtest.study.id)).best : undefined;
    return overall ?? (await coordinator.scores(backtest.id)).rows.find((row) => row.isBest)?.id;
  };
}

/** The chosen method, or else the best over the whole study. */
export function useMethod(backtest: Backtest) {
  const best = useAnswer([backtest.id], isStudyDone(backtest), bestMethod(backtest));
  const { finished } = resultsOf(backtest);
  return [chosenMethod.value, best, finished.at(-1)].find((id) => id && finished.includes(id)) ?? "raw";
}

export function ChosenMethod({ backtest, id }: { backtest: Backtest; id: string }) {
  return <MethodPicker ids={resultsOf(backtest).finished} id={id} onChange={(id) => (chosenMethod.value = id)} />;
}
