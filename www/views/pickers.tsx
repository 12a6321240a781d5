// The method and the station that views look at. They are kept by name, so they outlast a change of run.
import { signal } from "@preact/signals";
import { Select } from "../parts/select";
import { keyOf } from "../parts/terms";
import type { Run } from "../state/study";

const stationName = signal("");

export function stationOf({ overview }: Run) {
  return Math.max(0, overview.stations.indexOf(stationName.value));
}

export function StationPicker({ run }: { run: Run }) {
  const { stations } = run.overview;
  if (stations.length < 2) return null;
  return (
    <Select
      label="Station"
      value={stations[stationOf(run)] ?? ""}
      options={stations.map((name) => [name, name])}
      onChange={(name) => (stationName.value = name)}
    />
  );
}

export function MethodPicker({ ids, id, onChange }: { ids: string[]; id: string; onChange: (id: string) => void }) {
  return <Select label="Method" value={id} options={ids.map((id) => [id, keyOf(id).label])} onChange={onChange} />;
}

/** A control that steps through a list of dates. */
export function DatePicker({ dates, at, onChange }: { dates: string[]; at: number; onChange: (date: string) => void }) {
  const step = (label: string, sign: string, date: string | undefined) => (
    <button type="button" aria-label={label} aria-disabled={!date} onClick={() => date && onChange(date)}>
      {sign}
    </button>
  );
  return (
    <div class="stepper">
      <Select label="Date" value={dates[at] ?? ""} options={dates.map((date) => [date, date])} onChange={onChange} />
      {step("Previous date", "‹", dates[at - 1])}
      {step("Next date", "›", dates[at + 1])}
    </div>
  );
}
