// Brings sources to the coordinator, and keeps the last few with their fits so that going back is instant.
import { transfer } from "comlink";
import { type ImportReport, readOptionNames } from "../pkg/poolcast";
import { buffersOf } from "../worker/pieces";
import { type Source, totalSize } from "../worker/protocol";
import { runErrand } from "./errand";
import type { Ask } from "./question";

const KEPT_TABLES = 3;
/** A table from larger files is kept only while a backtest needs it. */
const KEPT_BYTES = 30e6;

type Opened = { report?: ImportReport; table?: number; fault?: string };

/** The settings that reading depends on. */
function readOptions(settings: string) {
  const fields: Record<string, unknown> = JSON.parse(settings);
  return JSON.stringify(readOptionNames().map((name) => fields[name]));
}

export class Tables {
  /** The table that was used longest ago comes first. */
  private kept = new Map<string, { table: number; report?: ImportReport; bytes: number }>();

  constructor(
    private module: WebAssembly.Module,
    private ask: Ask,
  ) {}

  async open(source: Source, settings: string, unwanted: AbortSignal): Promise<Opened> {
    const bytes = source.kind === "files" ? totalSize(source.files) : 0;
    const key = JSON.stringify([source.kind === "example" ? source : source.id, readOptions(settings)]);
    const known = this.kept.get(key);
    this.kept.delete(key);
    if (!known) await this.makeRoom();
    const opened: Opened = known ?? (await this.load(source, settings, unwanted));
    if (opened.table !== undefined) this.kept.set(key, { table: opened.table, report: opened.report, bytes });
    return opened;
  }

  private async makeRoom() {
    for (const [key, { table, bytes }] of this.kept) {
      const isSurplus = this.kept.size >= KEPT_TABLES || bytes > KEPT_BYTES;
      if (isSurplus && (await this.ask((coordinator) => coordinator.close(table)))) this.kept.delete(key);
    }
  }

  private async load(source: Source, settings: string, unwanted: AbortSignal): Promise<Opened> {
    if (source.kind === "example") {
      return { table: await this.ask((coordinator) => coordinator.simulate(source.name, source.seed, settings)) };
    }
    const { address, kept } = await this.ask((coordinator) =>
      coordinator.recallTable(source.files, readOptions(settings)),
    );
    if (kept) return kept;
    const { table, report, fault } = await runErrand(
      this.module,
      { role: "reader", files: source.files, settings },
      unwanted,
    );
    if (!table) return { report, fault };
    return this.ask((coordinator) => coordinator.open(transfer(table, buffersOf(table)), report, address));
  }
}
