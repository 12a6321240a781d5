// Keeps <html data-status> at running, done or error. "done" also means that the page shows the results.
import { effect, signal } from "@preact/signals";
import { useLayoutEffect } from "preact/hooks";
import { isPredicting } from "./model";
import { failure, hasWork, isCancelled, isPreparing } from "./study";

const chores = signal(0);

/** Keeps the status at running until the promise settles. */
export function track<T>(promise: Promise<T>): Promise<T> {
  chores.value = chores.peek() + 1;
  return promise.finally(() => chores.value--);
}

let lastTurn = Promise.resolve();

/** Resolves in a task of its own, after all earlier callers' turns, so that no task on the main thread grows long. */
export function ownTurn() {
  lastTurn = lastTurn.then(() => new Promise((resolve) => setTimeout(resolve)));
  return lastTurn;
}

/** Keeps the status at running while the condition holds. */
export function useWaiting(isWaiting: boolean) {
  useLayoutEffect(() => {
    if (!isWaiting) return;
    chores.value++;
    return () => void chores.value--;
  }, [isWaiting]);
}

export function showStatus() {
  const { dataset } = document.documentElement;
  effect(() => {
    const isComputing = hasWork.value && !isCancelled.value && !failure.value;
    if (isPreparing.value || isPredicting.value || isComputing || chores.value > 0) {
      dataset.status = "running";
      return;
    }
    const outcome = failure.value ? "error" : "done";
    // Components render first, and may then ask for more.
    const timer = setTimeout(() => Object.assign(dataset, { status: outcome }));
    return () => clearTimeout(timer);
  });
}
