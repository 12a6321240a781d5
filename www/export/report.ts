// The HTML report, which the engine writes once the scores that it shows are measured.
import { remarkText } from "../parts/answers";
import { describeSource } from "../state/inputs";
import { until } from "../state/query";
import { ask, type Backtest, isCancelled, progress, setCancelled } from "../state/study";
import { meteogramRequest } from "../views/meteogram";
import { bestMethod } from "../views/method";

async function calibrationOf(backtest: Backtest) {
  if (isCancelled.value) setCancelled(false);
  await ask((coordinator) => coordinator.wantCalibration(backtest.id));
  // A backtest that is gone ends the wait too, and the next question then fails with the reason.
  await until(() => progress.value.get(backtest.id)?.hasCalibration !== false || isCancelled.value);
}

export async function makeReport(backtest: Backtest) {
  await calibrationOf(backtest);
  const source = { name: describeSource(backtest.source), warnings: backtest.study.warnings.map(remarkText) };
  const run = meteogramRequest(backtest, (await ask(bestMethod(backtest))) ?? "raw");
  return ask((coordinator) => coordinator.report(backtest.study.id, backtest.id, source, run));
}
