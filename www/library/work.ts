// Runs the engine's jobs on the calling thread, and pauses now and then so that the work can be watched and cancelled.

export interface WorkOptions {
  /** Is told the share of the work that is done, which ends at 1. */
  onProgress?: (share: number) => void;
  /** Aborting it stops the work after the current job, and rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface Work {
  /** Does one job. Returns false if none is left. */
  step(): boolean;
  progress(): number;
}

const MILLISECONDS_BETWEEN_PAUSES = 50;

/** Lets the event loop turn once. A timer would do, but a hidden tab may hold each timer back for a second. */
function pause() {
  return new Promise<void>((resume) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resume();
    };
    port2.postMessage(null);
  });
}

export async function workOff(work: Work, { onProgress, signal }: WorkOptions) {
  let lastPause = performance.now();
  signal?.throwIfAborted();
  while (work.step()) {
    onProgress?.(work.progress());
    if (performance.now() - lastPause > MILLISECONDS_BETWEEN_PAUSES) {
      await pause();
      lastPause = performance.now();
    }
    signal?.throwIfAborted();
  }
  onProgress?.(1);
}
