// Keeps what was read from files on the shelf, so that a reload need not read them again.
import { addressOfFile, type Engine, type ImportReport } from "../pkg/poolcast";
import { discard } from "./discard";
import { bytesOf, handOver } from "./pieces";
import { totalSize } from "./protocol";
import type { Shelf } from "./shelf";

/** Of the files, and of their table. More would slow the first reading, and crowd out the outputs. */
const MOST_BYTES = 30e6;
const MOST_FILES = 100;

/** A table that the engine has opened. */
export type Reading = { table: number; report?: ImportReport };

export class Readings {
  constructor(
    private engine: Engine,
    private shelf: Shelf,
  ) {}

  /** None for files that are not kept, or that only the main thread can read. */
  async addressOf(files: File[], options: string) {
    if (files.length > MOST_FILES || totalSize(files) > MOST_BYTES) return undefined;
    const contents = await Promise.all(files.map((file) => file.arrayBuffer())).catch(() => undefined);
    if (!contents?.length) return undefined;
    let address = JSON.stringify([options, files.map((file) => file.name)]);
    for (const buffer of contents) {
      address = addressOfFile(address, new Uint8Array(buffer));
      discard(buffer);
    }
    return address;
  }

  async recall(address: string): Promise<Reading | undefined> {
    const [stored] = await this.shelf.fetch([address]);
    const report = stored && this.engine.receiveSealed(address, stored.output);
    return report ? { table: this.engine.open(), report: JSON.parse(report) } : undefined;
  }

  open(pieces: Uint8Array[], report?: ImportReport, address?: string): Reading {
    const isSmall = bytesOf(pieces) <= MOST_BYTES;
    handOver(pieces, this.engine);
    if (address && report && isSmall)
      this.shelf.put(address, this.engine.sealReceived(address, JSON.stringify(report)));
    return { table: this.engine.open(), report };
  }
}
