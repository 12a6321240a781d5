// The present backtest against the pinned one.
import { count, decimalsFor, fixed, percent, spoken } from "../parts/format";
import { NumberTable } from "../parts/table";
import { keyOf } from "../parts/terms";
import type { BacktestComparison, FigureTable } from "../pkg/poolcast";
import { describeSource, setInputs } from "../state/inputs";
import { useAnswer } from "../state/query";
import type { SettingName } from "../state/schema";
import type { Backtest } from "../state/study";

type Props = { backtest: Backtest; pin: Backtest };

function differences({ backtest, pin }: Props) {
  const write = (of: Backtest, name: SettingName) => String(of.overview.settings[name] ?? "") || "default";
  const names = Object.keys({ ...pin.settings, ...backtest.settings }) as SettingName[];
  const changed = names.filter((name) => write(pin, name) !== write(backtest, name));
  const ofData =
    pin.source === backtest.source ? [] : [`Data: ${describeSource(pin.source)} → ${describeSource(backtest.source)}`];
  return [...ofData, ...changed.map((name) => `${spoken(name)}: ${write(pin, name)} → ${write(backtest, name)}`)];
}

function tableOf({ series }: BacktestComparison): FigureTable {
  const rows = series.map(({ id, values: [before = 0, now = 0] }) => {
    const decimals = decimalsFor(before, 5);
    const size = percent(Math.abs(now / before - 1));
    const change = now === before ? "same" : `${size} ${now < before ? "better" : "worse"}`;
    return [keyOf(id).label, fixed(before, decimals), fixed(now, decimals), change];
  });
  return { columns: ["Method", "Pinned CRPS", "CRPS now", "Change"], heads: 1, rows };
}

export function PinnedComparison({ backtest, pin }: Props) {
  const backtests = [pin.id, backtest.id];
  const comparison = useAnswer(backtests, null, (coordinator) => coordinator.compare(backtests));
  const changes = differences({ backtest, pin });
  if (changes.length === 0) {
    return <p class="card aside">This study is pinned. Change a setting, and the two are compared here.</p>;
  }
  return (
    <article class="card" id="pinned">
      <header>
        <h2>Against the pinned study</h2>
        <button type="button" class="quiet" onClick={() => setInputs(pin)}>
          Go back to it
        </button>
      </header>
      <p>{changes.join(" · ")}</p>
      {!!comparison?.series.length && <NumberTable table={tableOf(comparison)} label="pinned study" />}
      {comparison && (
        <p class="caption">
          {comparison.cases > 0
            ? `Both are scored on the ${count(comparison.cases, "case")} that they share, so these means may differ from those below.`
            : "The two studies share no case, so they cannot be compared."}
        </p>
      )}
    </article>
  );
}
