// The messages between the main thread and the workers, apart from the calls that Comlink carries.
import type { Example, ImportReport, Prediction, Progress } from "../pkg/poolcast";

export type Source = { kind: "example"; name: Example; seed: number } | { kind: "files"; id: number; files: File[] };

/** A series by its lead time and hour, which outlast a change of data or settings. */
export type Lead = { leadHours?: number; validHour?: number };

/** A file's contents, for where a browser refuses the file itself. */
export type Loaded = { name: string; bytes: ArrayBuffer };

export async function load(file: File): Promise<Loaded> {
  return { name: file.name, bytes: await file.arrayBuffer() };
}

export function totalSize(files: File[]) {
  return files.reduce((sum, file) => sum + file.size, 0);
}

/** The files of a folder are named by their paths. */
export function isInFolder(file: { name: string }) {
  return file.name.includes("/");
}

/** The work of a worker that answers once: reading files, or forecasting them with a model. */
export type Errand = { files: (File | Loaded)[]; settings: string } & (
  | { role: "reader" }
  | { role: "predictor"; model: Uint8Array }
);

/** The first message to a worker. A compute worker gets the port on which its jobs arrive. */
export type Briefing = { module: WebAssembly.Module } & (
  | { role: "coordinator" }
  | { role: "compute"; jobs: MessagePort }
  | Errand
);

/** Each errand's answer. A reader's has a table or a fault. */
export type Answers = {
  reader: { report?: ImportReport; table?: Uint8Array[]; fault?: string };
  predictor: Partial<Prediction>;
};

/** A worker that cannot open the files asks for their bytes instead of answering. */
export const NEEDS_BYTES = "needs bytes";

export type CoordinatorEvent =
  | { event: "progress"; progress: Map<number, Progress> }
  /** The worker is busy with a job that is no longer the most urgent, and ending it is the only way to stop it. */
  | { event: "overdue"; worker: number };
