// The worker that holds the data and all results. The page calls its public methods through Comlink.

import { Engine, type FigureRequest, type Variable } from "../pkg/poolcast";
import { Dispatcher } from "./dispatcher";
import type { CoordinatorEvent } from "./protocol";
import { zipped } from "./zip";

const PROGRESS_INTERVAL_MS = 40;

export class Coordinator {
  private engine = new Engine();
  private dispatcher = new Dispatcher(
    this.engine,
    () => this.publishSoon(),
    (worker) => this.send({ event: "overdue", worker }),
  );
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private send: (event: CoordinatorEvent) => void) {}

  attach(worker: number, port: MessagePort) {
    this.dispatcher.attach(worker, port);
  }

  simulate(variable: Variable, seed: number) {
    return this.engine.simulate(variable, seed);
  }

  open(table: Uint8Array) {
    return this.engine.open(table);
  }

  close(table: number) {
    return this.engine.close(table);
  }

  /** Starts a run ahead of all others. */
  start(table: number, settings: string) {
    const id = this.engine.start(table, settings);
    this.dispatcher.interrupt(false);
    this.publish();
    return { id, overview: this.engine.overview(id) };
  }

  /** Starts a run for each of these settings that the data allow. */
  startEach(table: number, variants: string[]) {
    const runs = variants.flatMap((settings) => {
      try {
        return [this.engine.start(table, settings)];
      } catch (error) {
        if (error instanceof WebAssembly.RuntimeError) throw error;
        return [];
      }
    });
    this.dispatcher.feed();
    this.publish();
    return runs;
  }

  release(runs: number[]) {
    for (const run of runs) this.engine.release(run);
    this.publish();
  }

  setPaused(isPaused: boolean) {
    this.dispatcher.interrupt(isPaused);
  }

  wantThresholdScores(run: number) {
    this.engine.wantThresholdScores(run);
    this.dispatcher.feed();
    this.publish();
  }

  scores(run: number) {
    return this.engine.scores(run);
  }

  compare(runs: number[]) {
    return this.engine.compare(Uint32Array.from(runs));
  }

  figures(run: number, request: FigureRequest, hidden: string[]) {
    return this.engine.figures(run, request, hidden);
  }

  windowFigures(runs: number[], inUse: number, hidden: string[]) {
    return this.engine.windowFigures(Uint32Array.from(runs), inUse, hidden);
  }

  outlook(run: number) {
    return new Blob([this.engine.outlookCsv(run)], { type: "text/csv" });
  }

  archive(run: number) {
    return zipped((take) => this.engine.writeFiles(run, take));
  }

  private publishSoon() {
    this.timer ??= setTimeout(() => this.publish(), PROGRESS_INTERVAL_MS);
  }

  private publish() {
    clearTimeout(this.timer);
    this.timer = undefined;
    const progress = new Map([...this.engine.liveRuns()].map((run) => [run, this.engine.progress(run)]));
    this.send({ event: "progress", progress });
  }
}
