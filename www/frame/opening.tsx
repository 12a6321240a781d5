// What the page shows until the engine has arrived, or when it cannot start.
import type { ReadonlySignal } from "@preact/signals";
import { DownloadError } from "../engine/module";
import { messageOf } from "../state/notices";

export function Loading({ percent }: { percent: ReadonlySignal<number> }) {
  return (
    <main class="opening">
      <h1>Opening Poolcast…</h1>
      <progress aria-label="Loading the engine" max={100} value={percent.value} />
      <p>{percent.value < 100 ? `Loading the engine: ${percent.value}%` : "Starting the engine"}</p>
    </main>
  );
}

function explain(error: unknown) {
  if (error instanceof DownloadError) {
    return `Its engine could not be loaded: ${error.message}. Check your connection, and reload the page.`;
  }
  return `It needs a browser that has WebAssembly SIMD. This browser says: ${messageOf(error)}`;
}

export function CannotStart({ error }: { error: unknown }) {
  return (
    <main class="opening">
      <h1>Poolcast could not start</h1>
      <p role="alert">{explain(error)}</p>
      <button type="button" onClick={() => location.reload()}>
        Reload
      </button>
    </main>
  );
}
