import type { SeriesInfo } from "../pkg/poolcast";
import type { Lead } from "./protocol";

/** This is less than any gap between lead times, so the hour of the day only breaks ties. */
const OTHER_HOUR_PENALTY = 0.001;

/** The index of the backtested series nearest to the lead time. If none is given, the first unmarked series wins. */
export function nearestSeries(series: SeriesInfo[], { leadHours, validHour }: Lead) {
  const distance = (own: SeriesInfo) => {
    if (own.backtest === undefined) return Number.POSITIVE_INFINITY;
    if (leadHours === undefined && validHour === undefined) return own.mark ? 1 : 0;
    return Math.abs((own.leadHours ?? 0) - (leadHours ?? 0)) + (own.validHour === validHour ? 0 : OTHER_HOUR_PENALTY);
  };
  const distances = series.map(distance);
  return distances.indexOf(Math.min(...distances));
}
