// One run at one station across its lead times, and a question about a period of it.
import { signal } from "@preact/signals";
import { useId } from "preact/hooks";
import { FigureCard } from "../parts/figure";
import { inUnit } from "../parts/format";
import { type Option, Select } from "../parts/select";
import type { PeriodChoices, PeriodValue, RunFigures, RunRequest } from "../pkg/poolcast";
import { useAnswer } from "../state/query";
import { type Backtest, backtestIds } from "../state/study";
import { Stepper, stationOf } from "./pickers";

const VALUES: [PeriodValue, string][] = [
  ["total", "total"],
  ["mean", "mean"],
  ["highest", "highest value"],
  ["lowest", "lowest value"],
];

/** Choices hold only for the data that they were made for. */
const chosen = signal<{ of?: Backtest["source"]; issue?: number; period: PeriodChoices }>({ period: {} });
const showsScenarios = signal(false);

function choicesFor(backtest: Backtest) {
  return chosen.value.of === backtest.source ? chosen.value : { of: backtest.source, issue: undefined, period: {} };
}

/** The meteogram as the user has set it up, for the page and for the report. */
export function meteogramRequest(backtest: Backtest, id: string): RunRequest {
  const { issue, period } = choicesFor(backtest);
  const { stations, threshold } = backtest.overview;
  const station = stations[stationOf(backtest)] ?? "";
  return { id, station, issue, threshold, showsScenarios: showsScenarios.value, period };
}

function Question({ backtest, answer: { question, steps } }: { backtest: Backtest; answer: RunFigures }) {
  const amountId = useId();
  const choices = choicesFor(backtest);
  const choose = (changes: PeriodChoices) => (chosen.value = { ...choices, period: { ...choices.period, ...changes } });
  const times = steps.map(([lead, time]): Option => [String(lead), time]);
  return (
    <>
      <Select
        label="Chance that the"
        value={question.value}
        options={VALUES}
        onChange={(value) => choose({ value: value as PeriodValue })}
      />
      <Select
        label="from"
        value={String(question.from)}
        options={times}
        onChange={(lead) => choose({ from: Number(lead) })}
      />
      <Select
        label="to"
        value={String(question.to)}
        options={times}
        onChange={(lead) => choose({ to: Number(lead) })}
      />
      <Select
        label="is"
        value={question.isAbove ? "above" : "below"}
        options={["above", "below"].map((side) => [side, side])}
        onChange={(side) => choose({ isAbove: side === "above" })}
      />
      <div class="field">
        <label for={amountId}>{inUnit("this amount", backtest.overview.unit)}</label>
        <input
          id={amountId}
          key={String(backtest.source.kind === "files" ? backtest.source.id : backtest.source.name)}
          type="number"
          step="any"
          defaultValue={choices.period.amount}
          placeholder={String(backtest.overview.threshold)}
          onInput={({ currentTarget: { valueAsNumber: amount } }) =>
            choose({ amount: Number.isFinite(amount) ? amount : undefined })
          }
        />
      </div>
    </>
  );
}

export function Meteogram({ backtest, id }: { backtest: Backtest; id: string }) {
  const request = meteogramRequest(backtest, id);
  const answer = useAnswer(backtestIds(backtest), request, (coordinator) =>
    coordinator.oneRun(backtest.study.id, request),
  );
  if (!answer) return null;
  return (
    <>
      <FigureCard figure={answer.meteogram}>
        <Stepper
          label="Run"
          options={answer.runs.map(([issue, name]) => [String(issue), name])}
          at={answer.run}
          onChange={(issue) => (chosen.value = { ...choicesFor(backtest), issue: Number(issue) })}
        />
        <Select
          label="Members"
          value={showsScenarios.value ? "scenarios" : "raw"}
          options={[
            ["raw", "Raw"],
            ["scenarios", "Calibrated scenarios"],
          ]}
          onChange={(kind) => (showsScenarios.value = kind === "scenarios")}
        />
      </FigureCard>
      <FigureCard figure={answer.period}>
        <Question backtest={backtest} answer={answer} />
      </FigureCard>
    </>
  );
}
