// The stations on a map, where the files give their coordinates.
import { signal } from "@preact/signals";
import { FigureCards, useFigures } from "../parts/figure";
import { Select } from "../parts/select";
import type { MapMeasure } from "../pkg/poolcast";
import type { Backtest } from "../state/study";
import { chooseStation, stationOf } from "./pickers";

const MEASURES: [MapMeasure, string][] = [
  ["skill", "Skill over raw"],
  ["climatology-skill", "Skill over climatology"],
  ["bias", "Bias"],
];

const measure = signal<MapMeasure>("skill");

/** `onPick` follows the choice of a station. */
export function StationMap({ backtest, id, onPick }: { backtest: Backtest; id: string; onPick: () => void }) {
  // The raw ensemble has no skill over itself.
  const shown = id === "raw" && measure.value === "skill" ? "bias" : measure.value;
  const figures = useFigures(backtest, { kind: "map", id, measure: shown, station: stationOf(backtest) });
  const pick = ([name = ""]: string[]) => {
    chooseStation(name);
    onPick();
  };
  return (
    <FigureCards figures={figures} onPick={pick}>
      <Select
        label="Colour by"
        value={shown}
        options={MEASURES}
        onChange={(value) => (measure.value = value as MapMeasure)}
      />
    </FigureCards>
  );
}
