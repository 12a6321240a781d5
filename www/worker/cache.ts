// Keeps jobs' outputs, and the tables that were read, in the browser's storage.
// Whatever goes wrong here costs time, and never a result.
import { clear, createStore, delMany, entries, getMany, setMany } from "idb-keyval";
import { discard } from "./discard";

/** When the cache grows beyond this size, the outputs used longest ago are removed. */
const MOST_BYTES = 256e6;
/** Outputs are written together, once none has come for this long or enough have gathered. */
const PAUSE_MS = 150;
const GATHERED_BYTES = 4e6;
/** A storage that does not answer must not hold up the study. */
const PATIENCE_MS = 3000;

type Label = { bytes: number; used: number };

function isLabel(value: unknown): value is Label {
  return typeof value === "object" && value !== null && "bytes" in value && Number.isFinite(value.bytes);
}

export class StoredCache {
  /** Labels have a store of their own, so listing them reads no output. They are written first and removed last. */
  private labels = createStore("poolcast-labels", "labels");
  private outputs = createStore("poolcast-outputs", "outputs");
  private known = new Map<string, Label>();
  private waiting = new Map<string, Uint8Array>();
  private waitingBytes = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** Once a call to the storage is overdue, no further call is waited for until one has been answered. */
  private isStuck = false;
  private listed = this.list();
  private lastWrite: Promise<unknown> = this.listed;

  /** Gives the outputs that are stored under these addresses. The engine verifies the checksum of each. */
  async fetch(addresses: string[]) {
    await this.orElse(() => this.listed, undefined);
    const held = addresses.filter((address) => this.known.has(address));
    if (held.length === 0) return [];
    const found = await this.orElse(() => getMany<unknown>(held, this.outputs), []);
    this.inTurn(() => this.markUsed(held.map((address) => [address, this.known.get(address)?.bytes ?? 0])));
    return held.flatMap((address, index) => {
      const output = found[index];
      return output instanceof Uint8Array ? [{ address, output }] : [];
    });
  }

  /** Queues an output for writing. Its buffer is freed afterwards, so the caller must not use it again. */
  put(address: string, output: Uint8Array) {
    this.waiting.set(address, output);
    this.waitingBytes += output.length;
    clearTimeout(this.timer);
    if (this.waitingBytes > GATHERED_BYTES) this.flush();
    else this.timer = setTimeout(() => this.flush(), PAUSE_MS);
  }

  /** Settles once all that was put has been written. */
  flush() {
    const batch = this.takeWaiting();
    this.inTurn(async () => {
      if (batch.length === 0) return;
      await this.markUsed(batch.map(([address, output]) => [address, output.length]));
      await this.trimTo(MOST_BYTES);
      // Where the browser grants less room, the older half makes way for the next time.
      await setMany(batch, this.outputs).catch(() => this.trimTo(this.bytes() / 2));
      for (const [, output] of batch) discard(output.buffer);
    });
    return this.orElse(() => this.lastWrite, undefined);
  }

  /** Only this method waits without limit and may fail, because the user is then told that nothing is left. */
  clear() {
    this.takeWaiting();
    return this.inTurn(async () => {
      this.known.clear();
      await clear(this.outputs);
      await clear(this.labels);
    });
  }

  private async list() {
    const all = await (async () => entries<string, unknown>(this.labels))().catch(() => []);
    this.known = new Map(all.map(([address, own]) => [address, isLabel(own) ? own : { bytes: 0, used: 0 }]));
  }

  private takeWaiting() {
    const batch = [...this.waiting];
    clearTimeout(this.timer);
    this.waiting.clear();
    this.waitingBytes = 0;
    return batch;
  }

  private inTurn(write: () => Promise<void>) {
    const written = this.lastWrite.then(write);
    this.lastWrite = written.catch(() => {});
    return written;
  }

  /** Gives the fallback where the storage fails or is late. */
  private async orElse<T>(attempt: () => Promise<T>, fallback: T) {
    if (this.isStuck) return fallback;
    return new Promise<T>((resolve) => {
      const settle = (answer: T, isLate = false) => {
        clearTimeout(timer);
        this.isStuck = isLate;
        resolve(answer);
      };
      const timer = setTimeout(settle, PATIENCE_MS, fallback, true);
      (async () => attempt())().then(settle, () => settle(fallback));
    });
  }

  private bytes() {
    return [...this.known.values()].reduce((sum, label) => sum + label.bytes, 0);
  }

  private markUsed(sizes: [string, number][]) {
    const labels = sizes.map(([address, bytes]): [string, Label] => [address, { bytes, used: Date.now() }]);
    for (const [address, label] of labels) this.known.set(address, label);
    return setMany(labels, this.labels);
  }

  private async trimTo(mostBytes: number) {
    if (this.bytes() <= mostBytes) return;
    let kept = 0;
    const newestFirst = [...this.known].sort(([, a], [, b]) => b.used - a.used);
    const surplus = newestFirst.flatMap(([address, { bytes }]) => {
      kept += bytes;
      return kept > mostBytes ? [address] : [];
    });
    for (const address of surplus) this.known.delete(address);
    await delMany(surplus, this.outputs);
    await delMany(surplus, this.labels);
  }
}
