import { signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { Field } from "../parts/field";
import { FigureCards, useFigures } from "../parts/figure";
import { inUnit } from "../parts/format";
import { Select } from "../parts/select";
import { resultsOf } from "../state/query";
import { useWaiting } from "../state/status";
import { type Backtest, isCancelled, tell } from "../state/study";

const bins = signal(10);

export function CalibrationView({ backtest }: { backtest: Backtest }) {
  useLayoutEffect(() => tell((coordinator) => coordinator.wantCalibration(backtest.id)), [backtest.id]);
  const { hasCalibration } = resultsOf(backtest);
  useWaiting(!hasCalibration && !isCancelled.value);
  const histograms = useFigures(backtest, { kind: "histograms", bins: bins.value });
  const intervals = useFigures(backtest, { kind: "intervals" });
  const quantiles = useFigures(backtest, { kind: "quantile-reliability" });
  const decomposition = useFigures(backtest, { kind: "decomposition" });
  const dispersion = useFigures(backtest, { kind: "dispersion" });
  const reliability = useFigures(backtest, { kind: "reliability" });
  const thresholds = useFigures(backtest, { kind: "thresholds" });
  return (
    <>
      <FigureCards figures={histograms}>
        <Select
          label="PIT bins"
          value={String(bins.value)}
          options={["5", "10", "15", "20"].map((bins) => [bins, bins])}
          onChange={(value) => (bins.value = Number(value))}
        />
      </FigureCards>
      <FigureCards figures={intervals} />
      <FigureCards figures={quantiles} />
      <FigureCards figures={decomposition} />
      <FigureCards figures={dispersion} />
      <div class="card controls">
        <Field
          name="threshold"
          label={inUnit("Threshold", backtest.overview.unit)}
          guess={backtest.overview.threshold}
          isTerse
        />
        <Field name="thresholds" label="Further thresholds" guess="none" isTerse />
        <p class="caption">
          {hasCalibration ? "The scores below judge the chance of exceeding it." : "Its scores are not finished."}
        </p>
      </div>
      <FigureCards figures={reliability} />
      <FigureCards figures={thresholds} />
    </>
  );
}
