// The worker that holds the data and all results. The page calls its public methods through Comlink.

import {
  Engine,
  type Example,
  type FigureRequest,
  type ImportReport,
  type ReportSource,
  type RunRequest,
} from "../pkg/poolcast";
import { StoredCache } from "./cache";
import { Dispatcher } from "./dispatcher";
import { nearestSeries } from "./leads";
import type { CoordinatorEvent, Lead } from "./protocol";
import { Readings } from "./readings";
import { zipped } from "./zip";

/** Progress is reported often at first, when results come quickly. Later, drawing it would only slow the workers. */
const PROGRESS_INTERVAL_MS = { first: 40, later: 250 };
const FIRST_MS = 500;

export class Coordinator {
  private engine = new Engine();
  private cache = new StoredCache();
  private readings = new Readings(this.engine, this.cache);
  private dispatcher = new Dispatcher(
    this.engine,
    this.cache,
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

  /** Gives the address of the files' table, and the table itself if the browser has kept it. */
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
    const first = started.series[nearestSeries(started.series, lead)]?.backtest ?? started.study;
    this.started = performance.now();
    this.engine.focus(first);
    this.recall([
      first,
      ...started.series.flatMap(({ backtest }) => (backtest === undefined || backtest === first ? [] : [backtest])),
    ]);
    this.dispatcher.interrupt(false);
    this.publish();
    const overviews = started.series.map(({ backtest }) =>
      backtest === undefined ? undefined : this.engine.overview(backtest),
    );
    return { started, overviews };
  }

  focus(backtest: number) {
    this.engine.focus(backtest);
  }

  /** Starts a backtest of the same series for each of these settings that the data allow. */
  startEach(beside: number, variants: string[]) {
    const backtests = variants.flatMap((settings) => {
      try {
        return [this.engine.startBeside(beside, settings)];
      } catch (error) {
        if (error instanceof WebAssembly.RuntimeError) throw error;
        return [];
      }
    });
    this.recall(backtests);
    this.publish();
    return backtests;
  }

  release(backtests: number[]) {
    for (const backtest of backtests) this.engine.release(backtest);
    this.publish();
  }

  setPaused(isPaused: boolean) {
    this.dispatcher.interrupt(isPaused);
  }

  wantCalibration(backtest: number) {
    this.engine.wantCalibration(backtest);
    this.recall([backtest]);
    this.publish();
  }

  scores(backtest: number) {
    return this.engine.scores(backtest);
  }

  compare(backtests: number[]) {
    return this.engine.compare(Uint32Array.from(backtests));
  }

  figures(backtest: number, request: FigureRequest, hidden: string[]) {
    return this.engine.figures(backtest, request, hidden);
  }

  windowFigures(backtests: number[], inUse: number, hidden: string[]) {
    return this.engine.windowFigures(Uint32Array.from(backtests), inUse, hidden);
  }

  leadScores(study: number) {
    return this.engine.leadScores(study);
  }

  acrossLeads(study: number, hidden: string[]) {
    return this.engine.acrossLeads(study, hidden);
  }

  preview(study: number, id: string, station: string) {
    return this.engine.preview(study, id, station);
  }

  oneRun(study: number, request: RunRequest) {
    return this.engine.oneRun(study, request);
  }

  outlook(study: number) {
    return new Blob([this.engine.outlookCsv(study)], { type: "text/csv" });
  }

  report(study: number, backtest: number, source: ReportSource, run: RunRequest) {
    return new Blob([this.engine.report(study, backtest, source, run)], { type: "text/html" });
  }

  /** Starts to fit a method of the study to all its data. `finishModel` follows when these backtests are done. */
  startModel(study: number, id: string) {
    const backtests = [...this.engine.startModel(study, id)];
    this.recall(backtests);
    this.publish();
    return backtests;
  }

  finishModel(backtest: number) {
    try {
      return new Blob([this.engine.finishModel(backtest).slice()]);
    } finally {
      this.publish();
    }
  }

  archive(study: number) {
    return zipped((take) => this.engine.writeFiles(study, take));
  }

  /** Settles once a reload would find every output so far. */
  keepOutputs() {
    return this.cache.flush();
  }

  forgetOutputs() {
    return this.dispatcher.forgetOutputs();
  }

  private recall(backtests: number[]) {
    // A fault that is reported as uncaught reaches the page, which starts the engine anew.
    this.dispatcher.recall(backtests).catch(reportError);
  }

  private publishSoon() {
    if (this.dispatcher.isIdle()) return this.publish();
    const interval = PROGRESS_INTERVAL_MS[performance.now() - this.started < FIRST_MS ? "first" : "later"];
    this.timer ??= setTimeout(() => this.publish(), interval);
  }

  private publish() {
    clearTimeout(this.timer);
    this.timer = undefined;
    const progress = new Map(
      [...this.engine.liveBacktests()].map((backtest) => [backtest, this.engine.progress(backtest)]),
    );
    this.send({ event: "progress", progress });
  }
}
