// The model file of one method of a study.
import { until } from "../state/query";
import { ask, type Backtest, isCancelled, progress, setCancelled } from "../state/study";

export async function makeModel({ study }: Backtest, id: string) {
  if (isCancelled.value) setCancelled(false);
  const backtests = await ask((coordinator) => coordinator.startModel(study.id, id));
  const isDone = () => backtests.every((backtest) => progress.value.get(backtest)?.isDone !== false);
  await until(() => isDone() || isCancelled.value);
  const wasCancelled = !isDone();
  // This frees the fit in any case.
  const model = ask((coordinator) => coordinator.finishModel(backtests[0] ?? 0));
  return model.catch((error) => Promise.reject(wasCancelled ? new Error("Its fit was cancelled.") : error));
}
