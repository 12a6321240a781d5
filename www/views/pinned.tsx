// The present run against the pinned one.
import { count, decimalsFor, fixed, percent, spoken } from "../parts/format";
import { NumberTable } from "../parts/table";
import { keyOf } from "../parts/terms";
import type { RunComparison, Table } from "../pkg/poolcast";
import { describeSource, setInputs } from "../state/inputs";
import { useAnswer } from "../state/query";
import type { SettingName } from "../state/schema";
import type { Run } from "../state/study";

type Props = { run: Run; pin: Run };

function differences({ run, pin }: Props) {
  const write = (of: Run, name: SettingName) => String(of.overview.settings[name] ?? "") || "default";
  const names = Object.keys({ ...pin.settings, ...run.settings }) as SettingName[];
  const changed = names.filter((name) => write(pin, name) !== write(run, name));
  const ofData =
    pin.source === run.source ? [] : [`Data: ${describeSource(pin.source)} → ${describeSource(run.source)}`];
  return [...ofData, ...changed.map((name) => `${spoken(name)}: ${write(pin, name)} → ${write(run, name)}`)];
}

function tableOf({ series }: RunComparison): Table {
  const rows = series.map(({ id, values: [before = 0, now = 0] }) => {
    const decimals = decimalsFor(before, 5);
    const size = percent(Math.abs(now / before - 1));
    const change = now === before ? "same" : `${size} ${now < before ? "better" : "worse"}`;
    return [keyOf(id).label, fixed(before, decimals), fixed(now, decimals), change];
  });
  return { columns: ["Method", "Pinned CRPS", "CRPS now", "Change"], heads: 1, rows };
}

export function PinnedComparison({ run, pin }: Props) {
  const runs = [pin.id, run.id];
  const comparison = useAnswer(runs, null, (coordinator) => coordinator.compare(runs));
  const changes = differences({ run, pin });
  if (changes.length === 0) {
    return <p class="card aside">This run is pinned. Change a setting, and the two are compared here.</p>;
  }
  return (
    <article class="card" id="pinned">
      <header>
        <h2>Against the pinned run</h2>
        <button type="button" class="quiet" onClick={() => setInputs(pin)}>
          Go back to it
        </button>
      </header>
      <p>{changes.join(" · ")}</p>
      {!!comparison?.series.length && <NumberTable table={tableOf(comparison)} label="pinned run" />}
      {comparison && (
        <p class="caption">
          {comparison.cases > 0
            ? `Both are scored on the ${count(comparison.cases, "case")} that they share, so these means may differ from those below.`
            : "The two runs share no case, so they cannot be compared."}
        </p>
      )}
    </article>
  );
}
