// Keeps the compute workers fed with the engine's jobs.
import type { Engine } from "../pkg/poolcast";
import type { StoredCache } from "./cache";
import { discard } from "./discard";
import { buffersOf, bytesOf, piecesOf } from "./pieces";

/** Each worker has one job running and one waiting, so that it never idles while its result is taken in. */
const JOBS_PER_WORKER = 2;
/** No job is queued behind one of more bytes. The next is likely as large, and the pause is slight beside it. */
const LARGE_BYTES = 16e6;
/** How long a job may hold up a newer study before its worker is ended, which takes about as long. */
const GRACE_MS = 60;

type Handout = { table: number; address: string; isLarge: boolean };
type Connection = { port: MessagePort; handouts: Handout[] };

export class Dispatcher {
  private connections = new Map<number, Connection>();
  private isPaused = false;
  /** While stored outputs are on their way, no job is handed out. */
  private recalls = 0;
  /** Tables whose outputs must no longer be stored. */
  private forgotten = new Set<number | undefined>();

  constructor(
    private engine: Engine,
    private cache: StoredCache,
    private onFinish: () => void,
    private onOverdue: (worker: number) => void,
  ) {}

  /** Takes the place of any earlier worker of this number, whose jobs are handed out again. */
  attach(worker: number, port: MessagePort) {
    const former = this.connections.get(worker);
    former?.port.close();
    for (const { table, address } of former?.handouts ?? []) this.engine.abandon(table, address);
    const connection: Connection = { port, handouts: [] };
    port.onmessage = ({ data: output }: MessageEvent<Uint8Array>) => {
      const handout = this.connections.get(worker) === connection && connection.handouts.shift();
      if (!handout) return;
      this.engine.finish(handout.table, handout.address, output);
      this.feed();
      if (!this.forgotten.has(handout.table)) this.cache.put(handout.address, output);
      this.onFinish();
    };
    this.connections.set(worker, connection);
    this.feed();
  }

  /** Drops slow work in progress, then either waits or turns to the newest study. */
  interrupt(isPaused: boolean) {
    this.isPaused = isPaused;
    const earlier = new Set(this.handouts());
    setTimeout(() => {
      for (const [worker, { handouts }] of this.connections) {
        if (handouts.some((handout) => earlier.has(handout))) this.onOverdue(worker);
      }
    }, GRACE_MS);
    this.feed();
  }

  /** Gives the backtests what the browser has kept of them, one after another, and then hands out the rest. */
  async recall(backtests: number[]) {
    this.recalls++;
    try {
      for (const backtest of backtests) {
        const [table, stored] = [this.engine.tableOf(backtest), await this.cache.fetch(this.engine.wanted(backtest))];
        if (table === undefined || stored.length === 0) continue;
        for (const { address, output } of stored) {
          this.engine.recall(table, address, output);
          discard(output.buffer);
        }
        this.onFinish();
      }
    } finally {
      this.recalls--;
      this.feed();
      this.onFinish();
    }
  }

  /** Clears the cache, and keeps the outputs of unfinished jobs out of it. */
  forgetOutputs() {
    for (const backtest of this.engine.liveBacktests()) this.forgotten.add(this.engine.tableOf(backtest));
    for (const { table } of this.handouts()) this.forgotten.add(table);
    return this.cache.clear();
  }

  isIdle() {
    return this.recalls === 0 && this.handouts().length === 0;
  }

  private handouts() {
    return [...this.connections.values()].flatMap((connection) => connection.handouts);
  }

  feed() {
    for (let depth = 0; depth < JOBS_PER_WORKER && !this.isPaused && this.recalls === 0; depth++) {
      for (const { port, handouts } of this.connections.values()) {
        if (handouts.length > depth || handouts.some(({ isLarge }) => isLarge)) continue;
        const ticket = this.engine.nextJob();
        if (!ticket) return;
        const pieces = piecesOf(ticket);
        handouts.push({ table: ticket.table, address: ticket.address, isLarge: bytesOf(pieces) > LARGE_BYTES });
        ticket.free();
        port.postMessage(pieces, buffersOf(pieces));
      }
    }
  }
}
