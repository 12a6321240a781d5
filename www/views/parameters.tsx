import { signal } from "@preact/signals";
import { FigureCards, useFigures } from "../parts/figure";
import { resultsOf } from "../state/query";
import type { Run } from "../state/study";
import { DatePicker, MethodPicker, StationPicker, stationOf } from "./pickers";

const chosenMethod = signal("");
const chosenDate = signal("");

function Coefficients({ run, ids }: { run: Run; ids: string[] }) {
  const id = ids.find((id) => id === chosenMethod.value) ?? ids[0] ?? "";
  return (
    <FigureCards figures={useFigures(run, { kind: "coefficients", id, station: stationOf(run) })}>
      <MethodPicker ids={ids} id={id} onChange={(id) => (chosenMethod.value = id)} />
    </FigureCards>
  );
}

function Chain({ run }: { run: Run }) {
  const { dates } = run.overview;
  const at = dates.includes(chosenDate.value) ? dates.indexOf(chosenDate.value) : dates.length - 1;
  return (
    <FigureCards figures={useFigures(run, { kind: "chain", date: dates[at] ?? "", station: stationOf(run) })}>
      <DatePicker dates={dates} at={at} onChange={(date) => (chosenDate.value = date)} />
    </FigureCards>
  );
}

export function ParametersView({ run }: { run: Run }) {
  const fitted = resultsOf(run).finished.filter((id) => id !== "raw");
  const pools = useFigures(run, { kind: "pools", station: stationOf(run) });
  return (
    <>
      {run.overview.stations.length > 1 && (
        <div class="card controls">
          <StationPicker run={run} />
          <p class="caption">It matters only for local and semi-local training sets, such as some of Auto's.</p>
        </div>
      )}
      <FigureCards figures={pools} />
      {fitted.length > 0 ? <Coefficients run={run} ids={fitted} /> : <p class="card aside">No fit is finished.</p>}
      {fitted.includes("bmc") && <Chain run={run} />}
    </>
  );
}
