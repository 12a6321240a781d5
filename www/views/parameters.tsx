import { signal } from "@preact/signals";
import { FigureCards, useFigures } from "../parts/figure";
import { resultsOf } from "../state/query";
import { methodWord } from "../state/schema";
import type { Backtest } from "../state/study";
import { DatePicker, MethodPicker, StationPicker, stationOf } from "./pickers";

const chosenMethod = signal("");
const chosenDate = signal("");

function Chain({ backtest }: { backtest: Backtest }) {
  const { dates } = backtest.overview;
  const at = dates.includes(chosenDate.value) ? dates.indexOf(chosenDate.value) : dates.length - 1;
  return (
    <FigureCards figures={useFigures(backtest, { kind: "chain", date: dates[at] ?? "", station: stationOf(backtest) })}>
      <DatePicker dates={dates} at={at} onChange={(date) => (chosenDate.value = date)} />
    </FigureCards>
  );
}

export function ParametersView({ backtest }: { backtest: Backtest }) {
  const fitted = resultsOf(backtest).finished.filter(
    (id) => !["reference", "given"].includes(methodWord(id)?.role ?? ""),
  );
  const id = fitted.find((id) => id === chosenMethod.value) ?? fitted[0] ?? "";
  const pools = useFigures(backtest, { kind: "pools", station: stationOf(backtest) });
  const coefficients = useFigures(backtest, { kind: "coefficients", id, station: stationOf(backtest) });
  if (fitted.length === 0) return <p class="card aside">No fit is finished.</p>;
  return (
    <>
      {[pools, coefficients].some((figures) => figures?.[0]?.isByStation) && (
        <div class="card controls">
          <StationPicker backtest={backtest} />
          <p class="caption">Some fits are local or semi-local. These are the ones that serve this station.</p>
        </div>
      )}
      <FigureCards figures={pools} />
      <FigureCards figures={coefficients}>
        <MethodPicker ids={fitted} id={id} onChange={(id) => (chosenMethod.value = id)} />
      </FigureCards>
      {fitted.includes("bmc") && <Chain backtest={backtest} />}
    </>
  );
}
