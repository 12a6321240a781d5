import { signal } from "@preact/signals";
import { save } from "../export/save";
import { Field } from "../parts/field";
import { FigureCard, FigureCards, useFigures } from "../parts/figure";
import { inUnit } from "../parts/format";
import { Select } from "../parts/select";
import { keyOf } from "../parts/terms";
import { isNarrow } from "../state/display";
import { isStudyDone } from "../state/query";
import { ask, type Backtest, hasLeads } from "../state/study";
import { StationMap } from "./map";
import { Meteogram } from "./meteogram";
import { ChosenMethod, useMethod } from "./method";
import { DatePicker, StationPicker, stationOf } from "./pickers";
import { SaveModel } from "./save-model";

const ALL_DATES = 100_000;
/** The dates in view until the user chooses, by the width of the screen. */
const USUAL_SPAN = { narrow: 30, wide: 90 };

const chosenDate = signal<string | undefined>(undefined);
const showsDifferences = signal(false);
const chosenSpan = signal<number | undefined>(undefined);

export function ForecastView({ backtest }: { backtest: Backtest }) {
  const id = useMethod(backtest);
  const span = chosenSpan.value ?? USUAL_SPAN[isNarrow.value ? "narrow" : "wide"];
  const [station, date, differences] = [stationOf(backtest), chosenDate.value, showsDifferences.value];
  const figures = useFigures(backtest, { kind: "forecast", id, station, date, span, differences });
  const outlook = useFigures(backtest, { kind: "outlook", id });
  const fan = figures?.[0];
  const chooseDate = (date?: string) => (chosenDate.value = date);
  const download = () =>
    save("poolcast-outlook.csv", () => ask((coordinator) => coordinator.outlook(backtest.study.id)));
  const ofDates = (
    <>
      {fan && <DatePicker dates={fan.picks.flat()} at={fan.pickedRow ?? 0} onChange={chooseDate} />}
      <Select
        label="Dates in view"
        value={String(span)}
        options={[30, 90, 365, ALL_DATES].map((span) => [String(span), span === ALL_DATES ? "All" : String(span)])}
        onChange={(span) => (chosenSpan.value = Number(span))}
      />
    </>
  );
  return (
    <>
      <div class="card controls">
        <ChosenMethod backtest={backtest} id={id} />
        <StationPicker backtest={backtest} />
        {!hasLeads(backtest) && ofDates}
        <Field
          name="threshold"
          label={inUnit("Threshold", backtest.overview.unit)}
          guess={backtest.overview.threshold}
          isTerse
        />
        <SaveModel id={id} />
      </div>
      {hasLeads(backtest) && (
        <>
          <Meteogram backtest={backtest} id={id} />
          <h2 class="subheading">Day after day at {backtest.study.series[backtest.series]?.label}</h2>
          <div class="card controls">{ofDates}</div>
        </>
      )}
      {figures?.length === 0 && <p class="card aside">This station has no forecast in the period that is scored.</p>}
      {fan && <FigureCard figure={fan} onPick={([date]) => chooseDate(date)} />}
      <FigureCards figures={figures?.slice(1)}>
        <label class="check">
          <input type="checkbox" checked={differences} onChange={() => (showsDifferences.value = !differences)} />
          Show the differences from {keyOf(id).label}
        </label>
      </FigureCards>
      {backtest.overview.hasMap && <StationMap backtest={backtest} id={id} onPick={() => scrollTo({ top: 0 })} />}
      <FigureCards figures={outlook}>
        <button type="button" disabled={!isStudyDone(backtest)} onClick={download}>
          Download these for all methods
        </button>
      </FigureCards>
      {outlook?.length === 0 && (
        <p class="card aside">To forecast days ahead, add their rows to the file and leave the observation empty.</p>
      )}
    </>
  );
}
