// A whole study of files, of any number of lead times, with the command's result files.
import { Assignment, Engine } from "../pkg/poolcast.js";
import { passOn } from "../worker/pieces.js";
import { type InputFile, withReader } from "./dataset.js";
import { failure, ready, type Settings, settingsText } from "./engine.js";
import { type Work, type WorkOptions, workOff } from "./work.js";

export interface Score {
  method: string;
  /** The cases that every method forecasts and that have an observation. */
  cases: number;
  crps: number;
  /** The lead time and hour of this score, in a study of several series. Values for whole days have no hour. */
  leadHours?: number;
  validHour?: number;
}

export interface Study {
  scores: Score[];
  verdict: string;
  /** What was chosen for you, what was left out, and what speaks against trusting the verdict. */
  notes: string[];
  /** The text of each file that `poolcast run --out` writes, under its name. */
  files: Record<string, string>;
}

function open(engine: Engine, files: InputFile[], settings: string) {
  return withReader(files, (reader) => {
    const { fault } = reader.read(settings);
    if (fault) throw failure("unreadable", fault);
    passOn(reader, engine);
    return engine.open();
  });
}

function workOf(engine: Engine): Work {
  function step() {
    const ticket = engine.nextJob();
    if (!ticket) return false;
    const assignment = new Assignment();
    passOn(ticket, assignment);
    engine.finish(ticket.table, ticket.address, assignment.run());
    ticket.free();
    return true;
  }
  function progress() {
    const backtests = engine.liveBacktests();
    return backtests.reduce((sum, backtest) => sum + engine.progress(backtest).share, 0) / backtests.length;
  }
  return { step, progress };
}

function ofOneSeries(engine: Engine, backtest: number) {
  const { rows, verdict, warnings, doubts } = engine.scores(backtest);
  const scores = rows.map(({ id, cases, crps }) => ({ method: id, cases, crps }));
  return { scores, verdict, notes: [...warnings, ...(doubts ? [doubts.text] : [])] };
}

function ofLeads(engine: Engine, study: number) {
  const { series, verdict } = engine.leadScores(study);
  const scores = series.flatMap(({ rows, leadHours, validHour }) =>
    rows.map(({ id, cases, crps }) => ({ method: id, cases, crps, leadHours, validHour })),
  );
  const notes = series.flatMap(({ label, warnings }) => warnings.map((warning) => `At ${label}: ${warning}`));
  return { scores, verdict, notes };
}

function resultFiles(engine: Engine, study: number) {
  const [files, decoder]: [Study["files"], TextDecoder] = [{}, new TextDecoder()];
  engine.writeFiles(study, (name, piece) => {
    files[name] = (files[name] ?? "") + decoder.decode(piece, { stream: true });
  });
  return files;
}

/**
 * Reads the files, then fits, combines and verifies. It computes on the calling thread, so in a page call it from a
 * worker. Bad input or settings reject with an error that names the cause.
 */
export async function run(files: InputFile[], settings: Settings = {}, options: WorkOptions = {}): Promise<Study> {
  await ready();
  const json = settingsText(settings);
  const engine = new Engine();
  try {
    const { study, series, notes } = engine.start(open(engine, files, json), json);
    await workOff(workOf(engine), options);
    const results = series.length > 1 ? ofLeads(engine, study) : ofOneSeries(engine, study);
    return { ...results, notes: [...notes, ...results.notes], files: resultFiles(engine, study) };
  } finally {
    engine.free();
  }
}
