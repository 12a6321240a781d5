// The worker that holds the data and all results. The page calls its public methods through Comlink.

import { Engine, type Example, type FigureRequest, type ImportReport, type RunRequest } from "../pkg/poolcast";
import { Dispatcher } from "./dispatcher";
import { nearestSeries } from "./leads";
import type { CoordinatorEvent, Lead } from "./protocol";
import { Readings } from "./readings";
import { Shelf } from "./shelf";
import { zipped } from "./zip";

/** Progress is told often at first, when results come quickly. Later, drawing it would only slow the workers. */
const PROGRESS_INTERVAL_MS = { first: 40, later: 250 };
const FIRST_MS = 500;

export class Coordinator {
  private engine = new Engine();
  private shelf = new Shelf();
  private readings = new Readings(this.engine, this.shelf);
  private dispatcher = new Dispatcher(
    this.engine,
    this.shelf,
    () => this.publishSoon(),
    (worker) => this.send({ event: "overdue", worker }),
  );
  private timer: ReturnType<typeof setTimeout> | undefined;
  private started = 0;

  constructor(private send: (event: CoordinatorEvent) => void) {}

  attach(worker: number, port: MessagePort) {
    this.dispatcher.attach(worker, port);
  }

  simulate(example: Example, seed: number, settings: string) {
    return this.engine.simulate(example, seed, settings);
  }

  /** The files' table if the browser has kept it, and else the address to keep it under. */
  async recallTable(files: File[], options: string) {
    const address = await this.readings.addressOf(files, options);
    return { address, kept: address === undefined ? undefined : await this.readings.recall(address) };
  }

  open(pieces: Uint8Array[], report?: ImportReport, address?: string) {
    return this.readings.open(pieces, report, address);
  }

  close(table: number) {
    return this.engine.close(table);
  }

  /** Starts a study ahead of all others, and within it the series that is nearest to `lead`. */
  start(table: number, settings: string, lead: Lead) {
    const started = this.engine.start(table, settings);
    const first = started.series[nearestSeries(started.series, lead)]?.run ?? started.study;
    this.started = performance.now();
    this.engine.focus(first);
    this.recall([first, ...started.series.flatMap(({ run }) => (run === undefined || run === first ? [] : [run]))]);
    this.dispatcher.interrupt(false);
    this.publish();
    const overviews = started.series.map(({ run }) => (run === undefined ? undefined : this.engine.overview(run)));
    return { started, overviews };
  }

  focus(run: number) {
    this.engine.focus(run);
  }

  /** Starts a run of the same series for each of these settings that the data allow. */
  startEach(beside: number, variants: string[]) {
    const runs = variants.flatMap((settings) => {
      try {
        return [this.engine.startBeside(beside, settings)];
      } catch (error) {
        if (error instanceof WebAssembly.RuntimeError) throw error;
        return [];
      }
    });
    this.recall(runs);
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

  wantCalibration(run: number) {
    this.engine.wantCalibration(run);
    this.recall([run]);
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

  leadScores(study: number) {
    return this.engine.leadScores(study);
  }

  acrossLeads(study: number, hidden: string[]) {
    return this.engine.acrossLeads(study, hidden);
  }

  glance(study: number, id: string, station: string) {
    return this.engine.glance(study, id, station);
  }

  oneRun(study: number, request: RunRequest) {
    return this.engine.oneRun(study, request);
  }

  outlook(study: number) {
    return new Blob([this.engine.outlookCsv(study)], { type: "text/csv" });
  }

  archive(study: number) {
    return zipped((take) => this.engine.writeFiles(study, take));
  }

  /** Settles once a reload would find every output so far. */
  keepOutputs() {
    return this.shelf.flush();
  }

  forgetOutputs() {
    return this.dispatcher.forgetOutputs();
  }

  private recall(runs: number[]) {
    // Uncaught, a fault reaches the page, which starts the engine anew.
    this.dispatcher.recall(runs).catch(reportError);
  }

  private publishSoon() {
    if (this.dispatcher.isIdle()) return this.publish();
    const interval = PROGRESS_INTERVAL_MS[performance.now() - this.started < FIRST_MS ? "first" : "later"];
    this.timer ??= setTimeout(() => this.publish(), interval);
  }

  private publish() {
    clearTimeout(this.timer);
    this.timer = undefined;
    const progress = new Map([...this.engine.liveRuns()].map((run) => [run, this.engine.progress(run)]));
    this.send({ event: "progress", progress });
  }
}
