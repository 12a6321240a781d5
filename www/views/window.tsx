// Repeats the backtest for each window length, and compares the lengths on their common cases.
import { signal } from "@preact/signals";
import { useLayoutEffect, useState } from "preact/hooks";
import { FigureCards } from "../parts/figure";
import { Select } from "../parts/select";
import type { Settings } from "../pkg/poolcast";
import { hidden } from "../state/display";
import { changeOrSay } from "../state/inputs";
import { resultsOf, useAnswer } from "../state/query";
import { methodWord } from "../state/schema";
import { track } from "../state/status";
import { ask, type Backtest, tell } from "../state/study";

const LENGTHS = [3, 5, 7, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 120, 150, 200, 270, 365];
const MOST_BACKTESTS = 9;
/** By default the longest window is a share of the largest possible one, which leaves cases to compare on. */
const USUAL_LONGEST = { share: 0.7, least: 10, most: 120 };

const chosenLongest = signal<number | undefined>(undefined);
const comparesAll = signal(false);

/** Starts a backtest for each variant, and releases them when they are no longer wanted. */
function useBacktests({ id, table, series }: Backtest, variants: Settings[], isReady: boolean) {
  const [started, setStarted] = useState<{ key: string; backtests: number[] }>();
  const [hasBegun, setBegun] = useState(false);
  if (isReady && !hasBegun) setBegun(true);
  const key = JSON.stringify([table, series, variants]);
  useLayoutEffect(() => {
    if (!hasBegun) return;
    const texts = variants.map((variant) => JSON.stringify(variant));
    const starting = track(ask((coordinator) => coordinator.startEach(id, texts)).catch(() => []));
    starting.then((backtests) => setStarted({ key, backtests }));
    return () => {
      setStarted(undefined);
      starting.then((backtests) => tell((coordinator) => coordinator.release(backtests)));
    };
  }, [key, hasBegun]);
  return started?.key === key ? started.backtests : [];
}

export function WindowView({ backtest }: { backtest: Backtest }) {
  const { largestWindow, settings, methods } = backtest.overview;
  const possible = LENGTHS.filter((length) => length <= largestWindow);
  const limit = Math.max(USUAL_LONGEST.least, Math.min(USUAL_LONGEST.most, USUAL_LONGEST.share * largestWindow));
  const usual = possible.findLast((length) => length <= limit);
  const longest = possible.find((length) => length === chosenLongest.value) ?? usual ?? 0;
  const lengths = possible.filter((length) => length <= longest).slice(-MOST_BACKTESTS);
  const families = methods
    .filter(({ id, method }) => id === method && methodWord(id)?.role === "emos")
    .map(({ method }) => method);
  const compared = comparesAll.value || families.length === 0 ? settings.methods : families;
  const variants = lengths.map((window) => ({
    ...backtest.settings,
    methods: compared,
    window,
    threshold: undefined,
    scenarios: undefined,
  }));
  // The newest backtest is served first, so these wait for the study itself.
  const backtests = useBacktests(backtest, variants, resultsOf(backtest).isDone);

  const [inUse, off] = [settings.window ?? 0, hidden.value];
  const figures = useAnswer(backtests, [inUse, off], (coordinator) => coordinator.windowFigures(backtests, inUse, off));
  if (possible.length < 2) return <p class="card aside">The data hold too few dates to compare windows.</p>;
  const isDone = backtests.length > 0 && backtests.every((id) => resultsOf({ id }).isDone);
  return (
    <>
      <div class="card controls">
        <Select
          label="Longest window"
          value={String(longest)}
          options={possible.slice(1).map((length) => [String(length), `${length} dates`])}
          onChange={(length) => (chosenLongest.value = Number(length))}
        />
        <Select
          label="Compare"
          value={comparesAll.value ? "all" : "emos"}
          options={[
            ["emos", "EMOS alone (quick)"],
            ["all", "All chosen methods"],
          ]}
          onChange={(value) => (comparesAll.value = value === "all")}
        />
        {!isDone && <p class="caption">The {lengths.length} windows are not all finished.</p>}
      </div>
      {isDone && figures?.length === 0 && <p class="card aside">These windows leave no fitted method a common case.</p>}
      <FigureCards figures={figures} onPick={([length]) => changeOrSay({ window: Number(length) })} />
    </>
  );
}
