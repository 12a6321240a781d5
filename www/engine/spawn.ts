// The script is inlined, because only a worker that is made from a blob inherits the page's content security policy.
import PageWorker from "../worker/main?worker&inline";
import type { Briefing } from "../worker/protocol";

/** Makes every worker of the page. */
export function spawn(briefing: Briefing, onDeath: (cause: string) => void) {
  const worker = new PageWorker({ name: briefing.role });
  worker.onerror = (event) => {
    event.preventDefault();
    onDeath(event.message || "its script could not be loaded");
  };
  worker.postMessage(briefing, briefing.role === "compute" ? [briefing.jobs] : []);
  return worker;
}

export function end(worker: Worker | undefined) {
  if (!worker) return;
  worker.onerror = (event) => event.preventDefault();
  worker.terminate();
}
