// Keeps what was read from files in the cache, so that a reload need not read them again.
import { addressOfFile, type Engine, type ImportReport } from "../pkg/poolcast";
import type { StoredCache } from "./cache";
import { discard } from "./discard";
import { bytesOf, handOver } from "./pieces";
import { totalSize } from "./protocol";

/** The limit for the files, and for their table. More would slow the first reading, and displace the outputs. */
const MOST_BYTES = 30e6;
const MOST_FILES = 100;

/** A table that the engine has opened. */
export type Reading = { table: number; report?: ImportReport };

export class Readings {
  constructor(
    private engine: Engine,
    private cache: StoredCache,
  ) {}

  /** Files have no address if they are too large to keep, or if only the main thread can read them. */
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
    const [stored] = await this.cache.fetch([address]);
    const report = stored && this.engine.receiveEncoded(address, stored.output);
    return report ? { table: this.engine.open(), report: JSON.parse(report) } : undefined;
  }

  open(pieces: Uint8Array[], report?: ImportReport, address?: string): Reading {
    const isSmall = bytesOf(pieces) <= MOST_BYTES;
    handOver(pieces, this.engine);
    if (address && report && isSmall)
      this.cache.put(address, this.engine.encodeReceived(address, JSON.stringify(report)));
    return { table: this.engine.open(), report };
  }
}
