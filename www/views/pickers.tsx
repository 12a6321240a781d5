// The method and the station that views look at. They are kept by name, so they outlast a change of study.
import { signal } from "@preact/signals";
import { type Option, Select } from "../parts/select";
import { keyOf } from "../parts/terms";
import type { Backtest } from "../state/study";

const stationName = signal("");

export function stationOf({ overview }: Backtest) {
  const chosen = overview.stations.indexOf(stationName.value);
  return chosen < 0 ? overview.usualStation : chosen;
}

export function chooseStation(name: string) {
  stationName.value = name;
}

export function StationPicker({ backtest }: { backtest: Backtest }) {
  const { stations } = backtest.overview;
  if (stations.length < 2) return null;
  return (
    <Select
      label="Station"
      value={stations[stationOf(backtest)] ?? ""}
      options={stations.map((name) => [name, name])}
      onChange={chooseStation}
    />
  );
}

type MethodProps = { label?: string; ids: string[]; id: string; onChange: (id: string) => void };

export function MethodPicker({ label = "Method", ids, id, onChange }: MethodProps) {
  return <Select label={label} value={id} options={ids.map((id) => [id, keyOf(id).label])} onChange={onChange} />;
}

type StepperProps = { label: string; options: Option[]; at: number; onChange: (value: string) => void };

/** A control that steps through a list. */
export function Stepper({ label, options, at, onChange }: StepperProps) {
  const step = (direction: string, sign: string, option: Option | undefined) => (
    <button
      type="button"
      aria-label={`${direction} ${label.toLowerCase()}`}
      aria-disabled={!option}
      onClick={() => option && onChange(option[0])}
    >
      {sign}
    </button>
  );
  return (
    <div class="stepper">
      <Select label={label} value={options[at]?.[0] ?? ""} options={options} onChange={onChange} />
      {step("Previous", "‹", options[at - 1])}
      {step("Next", "›", options[at + 1])}
    </div>
  );
}

export function DatePicker({ dates, ...rest }: { dates: string[] } & Pick<StepperProps, "at" | "onChange">) {
  return <Stepper label="Date" options={dates.map((date) => [date, date])} {...rest} />;
}
