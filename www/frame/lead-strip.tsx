// Switches every view from one series of a study to another.
import { hint } from "../parts/hints";
import { inPageWords } from "../parts/reading";
import type { SeriesInfo } from "../pkg/poolcast";
import { chosenLead } from "../state/display";
import { resultsOf } from "../state/query";
import { hasLeads, latest } from "../state/study";

export function chooseSeries({ leadHours, validHour }: SeriesInfo) {
  chosenLead.value = { leadHours, validHour };
}

function standing({ backtest, mark }: SeriesInfo) {
  if (mark) return "marked";
  return backtest !== undefined && resultsOf({ id: backtest }).isDone ? undefined : "pending";
}

export function LeadStrip() {
  const backtest = latest.value;
  if (!backtest || !hasLeads(backtest)) return null;
  return (
    <div class="lead-strip" role="radiogroup" aria-label="Lead time on show">
      <span aria-hidden="true">Lead (h)</span>
      <div>
        {backtest.study.series.map((series, index) => (
          <label key={series.label} class={standing(series)} {...hint(series.mark && inPageWords(series.mark))}>
            <input
              type="radio"
              name="lead"
              aria-label={series.label}
              checked={index === backtest.series}
              disabled={series.backtest === undefined}
              onChange={() => chooseSeries(series)}
            />
            {series.label.replace(/ h( at)?/, (_, hour) => (hour ? " ·" : ""))}
          </label>
        ))}
      </div>
    </div>
  );
}
