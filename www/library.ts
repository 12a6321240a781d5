// The engine as an ES module, for Node and for browsers. This file is the whole of the npm package's interface.
import { loadModule } from "./engine/module.js";
import init, { type Settings as AllSettings, Assignment, Engine, Reader } from "./pkg/poolcast.js";
import { passOn } from "./worker/pieces.js";

/** The keys of a `settings.json`. Whatever is left out takes its default. */
export type Settings = Partial<AllSettings>;

export interface InputFile {
  name: string;
  contents: string | Uint8Array;
}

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

let ready: Promise<unknown> | undefined;

function open(engine: Engine, files: InputFile[], settings: string) {
  const reader = new Reader();
  try {
    for (const { name, contents } of files) {
      reader.add(name, typeof contents === "string" ? new TextEncoder().encode(contents) : contents);
    }
    const { fault } = reader.read(settings);
    if (fault) throw new Error(fault);
    passOn(reader, engine);
    return engine.open();
  } finally {
    reader.free();
  }
}

function runJobs(engine: Engine) {
  for (let ticket = engine.nextJob(); ticket; ticket = engine.nextJob()) {
    const assignment = new Assignment();
    passOn(ticket, assignment);
    engine.finish(ticket.table, ticket.address, assignment.run());
    ticket.free();
  }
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
export async function run(files: InputFile[], settings: Settings = {}): Promise<Study> {
  ready ??= init({ module_or_path: loadModule() });
  await ready;
  const [engine, json] = [new Engine(), JSON.stringify(settings)];
  try {
    const { study, series, notes } = engine.start(open(engine, files, json), json);
    runJobs(engine);
    const results = series.length > 1 ? ofLeads(engine, study) : ofOneSeries(engine, study);
    return { ...results, notes: [...notes, ...results.notes], files: resultFiles(engine, study) };
  } finally {
    engine.free();
  }
}
