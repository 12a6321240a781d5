import { computed, effect, signal } from "@preact/signals";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Question } from "../engine/question";
import { messageOf, notify } from "./notices";
import { track } from "./status";
import { ask, type Backtest, progress } from "./study";

/** This is text, so that its readers are woken only when a method finishes and not at each step of the progress. */
const milestones = computed(() =>
  JSON.stringify([...progress.value].map(([id, own]) => [id, own.finished.length, own.hasCalibration, own.isDone])),
);

/** A backtest's progress, apart from its `share`, for components that show results. */
export function resultsOf(backtest: Pick<Backtest, "id">) {
  milestones.value;
  const { finished = [], hasCalibration = false, isDone = false } = progress.peek().get(backtest.id) ?? {};
  return { finished, hasCalibration, isDone };
}

export function isStudyDone({ study }: Backtest) {
  return study.backtests.every((backtest) => resultsOf(backtest).isDone);
}

/** Resolves once the condition, which reads signals, holds. */
export async function until(holds: () => boolean) {
  let stop = () => {};
  await new Promise<void>((resolve) => {
    stop = effect(() => void (holds() && resolve()));
  });
  stop();
}

/** Resolves when the backtests are done or gone, or after `limit` milliseconds. */
function whenOver(backtests: number[], limit: number) {
  const isLate = signal(false);
  setTimeout(() => (isLate.value = true), limit);
  return until(() => isLate.value || backtests.every((id) => progress.value.get(id)?.isDone !== false));
}

/**
 * Asks the coordinator about these backtests, and again when they have more results or `details` change.
 * The last answer stays until the next arrives, and only one question is out at a time.
 * While the backtests go on, each question first waits `patience` milliseconds, to leave the workers their cores.
 */
export function useAnswer<T>(
  backtests: number[],
  details: unknown,
  question: Question<T>,
  patience = 0,
): T | undefined {
  const [answer, setAnswer] = useState<T>();
  const state = useRef<{ next?: Question<T>; isAsking: boolean }>({ isAsking: false }).current;
  const key = JSON.stringify([details, backtests.map((id) => [id, resultsOf({ id }).finished])]);

  useLayoutEffect(() => {
    const askAll = async () => {
      while (state.next) {
        if (patience > 0) await whenOver(backtests, patience);
        const { next } = state;
        state.next = undefined;
        await ask(next).then(setAnswer, (error) => {
          // A question about a backtest that has since been released is moot.
          if (!state.next && backtests.every((id) => progress.peek().has(id))) notify(messageOf(error));
        });
      }
      state.isAsking = false;
    };
    state.next = question;
    if (state.isAsking) return;
    state.isAsking = true;
    track(askAll());
  }, [key]);
  return answer;
}
