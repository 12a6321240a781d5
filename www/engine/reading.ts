// Has files read in a worker that is ended afterwards, since WebAssembly never gives memory back.
import { type Briefing, load, type Read } from "../worker/protocol";
import { end, spawn } from "./spawn";

function readIn(briefing: Briefing, unwanted: AbortSignal): Promise<Read> {
  unwanted.throwIfAborted();
  let worker: Worker | undefined;
  return new Promise<Read>((resolve, reject) => {
    const onDeath = (cause: string) => resolve({ fault: `Reading stopped (${cause}). The files may be too large.` });
    worker = spawn(briefing, onDeath);
    worker.onmessage = ({ data }) => resolve(data);
    unwanted.addEventListener("abort", reject);
  }).finally(() => end(worker));
}

function loadOrExplain(file: File) {
  return load(file).catch(() => {
    throw new Error(`The browser cannot read ${file.name}. If it was changed or moved, give it to the page again.`);
  });
}

export async function read(module: WebAssembly.Module, files: File[], settings: string, unwanted: AbortSignal) {
  const result = await readIn({ role: "reader", module, files, settings }, unwanted);
  if (!result.needsBytes) return result;
  // In a page that was opened from disk, WebKit lets only the main thread read files.
  const loaded = await Promise.all(files.map(loadOrExplain));
  return readIn({ role: "reader", module, files: loaded, settings }, unwanted);
}
