// Turns the inputs into studies, and decides whose results are on show.
import { batch, computed, effect, signal } from "@preact/signals";
import type { Ask, Question } from "../engine/question";
import { WorkerPool } from "../engine/worker-pool";
import type { ImportReport, Overview, Progress, Remark, Started } from "../pkg/poolcast";
import { nearestSeries } from "../worker/leads";
import { chosenLead } from "./display";
import { type Inputs, settings, source } from "./inputs";
import { messageOf, notify } from "./notices";

/** A pause in typing or dragging, after which the settings are taken as meant. */
const DEBOUNCE_MS = 100;
/** A job that kills this many workers will kill the next one too. */
const MOST_DEATHS = 3;
/** A worker that cannot even start would otherwise be replaced for ever. Each of up to 32 may die twice more. */
const MOST_REPLACEMENTS = MOST_DEATHS + 64;

/** The backtest of one series of a study. */
export type Backtest = Inputs & { id: number; table: number; overview: Overview; series: number; study: Study };
/** A series that could not be started has no entry in `backtests`. */
export type Study = Omit<Started, "study"> & { id: number; backtests: Backtest[]; warnings: Remark[] };

export function hasLeads({ study }: Backtest) {
  return study.series.length > 1;
}

export function backtestIds({ study }: Backtest) {
  return study.backtests.map((backtest) => backtest.id);
}

function atChosenLead({ series, backtests }: Study) {
  const chosen = nearestSeries(series, chosenLead.peek());
  return backtests.find((backtest) => backtest.series === chosen);
}

/** The backtest of the newest inputs that could be started. */
export const latest = signal<Backtest | undefined>(undefined);
/** The backtest that the views show. It lags behind `latest` until that has something to show. */
export const shown = signal<Backtest | undefined>(undefined);
export const pinned = signal<Backtest | undefined>(undefined);
export const progress = signal(new Map<number, Progress>());
export const report = signal<ImportReport | undefined>(undefined);
/** Why the present inputs give no study. */
export const failure = signal<string | undefined>(undefined);
export const isPreparing = signal(true);
export const isCancelled = signal(false);

/** What the engine chose for the present data. It is undefined while the latest backtest is still of other data. */
export const inUse = computed(() => (latest.value?.source === source.value ? latest.value.overview : undefined));
export const isStale = computed(() => isPreparing.value || !!failure.value || shown.value !== latest.value);
export const hasWork = computed(() => [...progress.value.values()].some(({ isDone }) => !isDone));

let module: WebAssembly.Module;
let workerPool: WorkerPool | undefined;
let deaths = 0;
let held: number[] = [];

export const ask: Ask = (question) => workerPool?.ask(question) ?? Promise.reject(new Error("The engine has stopped."));

/** Makes a call that can fail only because the engine has stopped, which is reported elsewhere. */
export function tell(order: Question<unknown>) {
  ask(order).catch(() => {});
}

export function setCancelled(value: boolean) {
  isCancelled.value = value;
  tell((coordinator) => coordinator.setPaused(value));
}

function dropWorkers(message: string) {
  workerPool?.stop();
  workerPool = undefined;
  held = [];
  batch(() => {
    latest.value = shown.value = pinned.value = undefined;
    progress.value = new Map();
    failure.value = message;
  });
}

function startWorkers() {
  const giveUp = (cause: string) => `The engine failed repeatedly (${cause}). Try other methods or settings.`;
  return new WorkerPool(module, {
    onProgress: (value) => {
      progress.value = value;
    },
    onWorkerDied(cause) {
      if (++deaths < MOST_DEATHS) return notify(`A worker stopped (${cause}) and was replaced. No result was lost.`);
      if (deaths > MOST_REPLACEMENTS) return dropWorkers(giveUp(cause));
      failure.value = giveUp(cause);
      setCancelled(true);
    },
    onCoordinatorDied(cause) {
      dropWorkers(giveUp(cause));
      if (++deaths >= MOST_DEATHS) return;
      notify(`The engine stopped (${cause}) and was restarted. The results are being computed again.`);
      refresh();
    },
  });
}

async function start(inputs: Inputs, unwanted: AbortSignal) {
  workerPool ??= startWorkers();
  const json = JSON.stringify(inputs.settings);
  const opened = await workerPool.tables.open(inputs.source, json, unwanted);
  if (unwanted.aborted) return;
  report.value = opened.report;
  const { table } = opened;
  if (table === undefined) throw new Error(opened.fault);
  const { started, overviews } = await ask((coordinator) => coordinator.start(table, json, chosenLead.peek()));
  const warnings = opened.report?.remarks.filter((remark) => remark.is_warning) ?? [];
  const study: Study = { id: started.study, series: started.series, notes: started.notes, backtests: [], warnings };
  study.backtests = started.series.flatMap(({ backtest: id }, series) => {
    const overview = overviews[series];
    return id !== undefined && overview ? [{ ...inputs, id, table, overview, series, study }] : [];
  });
  batch(() => {
    latest.value = atChosenLead(study);
    failure.value = undefined;
    isCancelled.value = false;
  });
}

let request = new AbortController();
let queue = Promise.resolve();

/** Gives up reading the present files. */
export function cancelReading() {
  request.abort();
  failure.value = "Reading was cancelled.";
  isPreparing.value = false;
}

/** Starts a study of the present inputs. Starts are queued, so that they keep the order of their inputs. */
function refresh(delay = 0) {
  request.abort();
  request = new AbortController();
  const unwanted = request.signal;
  const isWanted = () => !unwanted.aborted;
  isPreparing.value = true;
  const attempt = async () => {
    if (!isWanted()) return;
    await start({ source: source.value, settings: settings.value }, unwanted).catch((error) => {
      if (isWanted() && workerPool) failure.value = messageOf(error);
    });
    if (isWanted()) isPreparing.value = false;
  };
  const enqueue = () => {
    queue = queue.then(attempt);
  };
  if (delay > 0) setTimeout(enqueue, delay);
  else enqueue();
}

export function startStudying(compiled: WebAssembly.Module) {
  module = compiled;
  let lastSource: unknown;
  effect(() => {
    const inputs = { source: source.value, settings: settings.value };
    deaths = 0;
    if (inputs.source !== lastSource) report.value = failure.value = undefined;
    refresh(inputs.source === lastSource ? DEBOUNCE_MS : 0);
    lastSource = inputs.source;
  });
  effect(() => {
    chosenLead.value;
    for (const backtest of [latest, pinned]) {
      const study = backtest.peek()?.study;
      if (study) backtest.value = atChosenLead(study);
    }
    const focus = latest.peek()?.id;
    if (focus !== undefined) tell((coordinator) => coordinator.focus(focus));
  });
  effect(() => {
    const own = latest.value && progress.value.get(latest.value.id);
    // The raw ensemble alone is not worth taking the old results away for.
    if (own && (own.isDone || own.finished.length > 1 || !shown.peek())) shown.value = latest.value;
  });
  effect(() => {
    // Once the cancelled work is no longer wanted, new work should not have to be resumed.
    if (isCancelled.value && !hasWork.value) setCancelled(false);
  });
  effect(() => {
    const needed = [latest.value, shown.value, pinned.value].flatMap((backtest) =>
      backtest ? backtestIds(backtest) : [],
    );
    const surplus = held.filter((id) => !needed.includes(id));
    held = needed;
    if (surplus.length > 0) tell((coordinator) => coordinator.release(surplus));
  });
}
