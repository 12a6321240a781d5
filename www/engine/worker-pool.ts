// The workers as the main thread sees them: one coordinator, and compute workers that can be ended at any time.
import { type Remote, transfer, wrap } from "comlink";
import type { Progress } from "../pkg/poolcast";
import type { Coordinator } from "../worker/coordinator";
import type { CoordinatorEvent } from "../worker/protocol";

import type { Question } from "./question";
import { end, spawn } from "./spawn";
import { Tables } from "./tables";

const MOST_WORKERS = 32;
/** More workers would rarely help, since the coordinator takes in every result. */
const MOST_BY_DEFAULT = 8;

type Listeners = {
  onProgress(progress: Map<number, Progress>): void;
  /** The worker has been replaced, and its jobs will be done again. */
  onWorkerDied(cause: string): void;
  /** The data and results are gone, and this pool has stopped. */
  onCoordinatorDied(cause: string): void;
};

function workerCount() {
  const wanted = Number(new URLSearchParams(location.search).get("workers"));
  if (Number.isInteger(wanted) && wanted >= 1) return Math.min(wanted, MOST_WORKERS);
  return Math.min(navigator.hardwareConcurrency || 2, MOST_BY_DEFAULT);
}

export class WorkerPool {
  readonly tables: Tables;
  private coordinator: Worker;
  private remote: Remote<Coordinator>;
  private workers: Worker[] = [];
  private rejections = new Set<(error: Error) => void>();
  private isStopped = false;

  constructor(
    private module: WebAssembly.Module,
    private listeners: Listeners,
  ) {
    this.tables = new Tables(module, (question) => this.ask(question));
    this.coordinator = spawn({ role: "coordinator", module }, (cause) => this.fail(cause));
    this.remote = wrap(this.coordinator);
    this.coordinator.addEventListener("message", ({ data }: MessageEvent<CoordinatorEvent>) => {
      if (this.isStopped) return;
      if (data.event === "progress") listeners.onProgress(data.progress);
      if (data.event === "overdue") this.startWorker(data.worker);
    });
    for (let number = 0; number < workerCount(); number++) this.startWorker(number);
  }

  /** Calls the coordinator. Unlike a bare call, it also settles if the coordinator dies. */
  ask<T>(question: Question<T>): Promise<T> {
    if (this.isStopped) return Promise.reject(new Error("The engine has stopped."));
    return new Promise<T>((resolve, reject) => {
      this.rejections.add(reject);
      question(this.remote)
        .then(resolve, (error: Error) => (error.name === "RuntimeError" ? this.fail(error.message) : reject(error)))
        .finally(() => this.rejections.delete(reject));
    });
  }

  stop() {
    this.isStopped = true;
    for (const worker of [this.coordinator, ...this.workers]) end(worker);
    for (const reject of this.rejections) reject(new Error("The engine has stopped."));
  }

  private fail(cause: string) {
    if (this.isStopped) return;
    this.stop();
    this.listeners.onCoordinatorDied(cause);
  }

  private startWorker(number: number) {
    end(this.workers[number]);
    const { port1, port2 } = new MessageChannel();
    this.workers[number] = spawn({ role: "compute", module: this.module, jobs: port1 }, (cause) => {
      this.listeners.onWorkerDied(cause);
      if (!this.isStopped) this.startWorker(number);
    });
    // If this fails, the coordinator has died, which is reported by itself.
    this.ask((coordinator) => coordinator.attach(number, transfer(port2, [port2]))).catch(() => {});
  }
}
