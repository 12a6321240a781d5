// Keeps the compute workers fed with the engine's jobs.
import type { Engine } from "../pkg/poolcast";

/** One job running and one waiting, so that a worker never idles while its result is taken in. */
const JOBS_PER_WORKER = 2;
/** How long a job may hold up a newer run before its worker is ended, which takes about as long. */
const GRACE_MS = 60;

type Handout = { table: number; job: number };
type Line = { port: MessagePort; handouts: Handout[] };

export class Dispatcher {
  private lines = new Map<number, Line>();
  private isPaused = false;

  constructor(
    private engine: Engine,
    private onFinish: () => void,
    private onOverdue: (worker: number) => void,
  ) {}

  /** Takes the place of any earlier worker of this number, whose jobs are handed out again. */
  attach(worker: number, port: MessagePort) {
    const former = this.lines.get(worker);
    former?.port.close();
    for (const { table, job } of former?.handouts ?? []) this.engine.abandon(table, job);
    const line: Line = { port, handouts: [] };
    port.onmessage = ({ data: output }: MessageEvent<Uint8Array>) => {
      const handout = this.lines.get(worker) === line && line.handouts.shift();
      if (!handout) return;
      this.engine.finish(handout.table, handout.job, output);
      this.feed();
      this.onFinish();
    };
    this.lines.set(worker, line);
    this.feed();
  }

  /** Drops slow work in progress, then either waits or turns to the newest run. */
  interrupt(isPaused: boolean) {
    this.isPaused = isPaused;
    const earlier = new Set([...this.lines.values()].flatMap((line) => line.handouts));
    setTimeout(() => {
      for (const [worker, { handouts }] of this.lines) {
        if (handouts.some((handout) => earlier.has(handout))) this.onOverdue(worker);
      }
    }, GRACE_MS);
    this.feed();
  }

  feed() {
    for (let depth = 0; depth < JOBS_PER_WORKER && !this.isPaused; depth++) {
      for (const { port, handouts } of this.lines.values()) {
        if (handouts.length > depth) continue;
        const ticket = this.engine.nextJob();
        if (!ticket) return;
        handouts.push({ table: ticket.table, job: ticket.job });
        const job = ticket.intoBytes();
        port.postMessage(job, [job.buffer]);
      }
    }
  }
}
