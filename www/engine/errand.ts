// Has files read in a worker that is ended afterwards, since WebAssembly never gives memory back.
import { type Answers, type Briefing, type Errand, load, NEEDS_BYTES } from "../worker/protocol";
import { end, spawn } from "./spawn";

function answerTo<Answer>(briefing: Briefing, unwanted: AbortSignal) {
  unwanted.throwIfAborted();
  let worker: Worker | undefined;
  return new Promise<Answer | { fault: string } | typeof NEEDS_BYTES>((resolve, reject) => {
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

export async function runErrand<Own extends Errand & { files: File[] }>(
  module: WebAssembly.Module,
  errand: Own,
  unwanted: AbortSignal,
): Promise<Answers[Own["role"]]> {
  const answer = await answerTo<Answers[Own["role"]]>({ ...errand, module }, unwanted);
  if (answer !== NEEDS_BYTES) return answer;
  // In a page that was opened from disk, WebKit lets only the main thread read files.
  const files = await Promise.all(errand.files.map(loadOrExplain));
  const second = await answerTo<Answers[Own["role"]]>({ ...errand, module, files }, unwanted);
  return second === NEEDS_BYTES ? { fault: "The browser cannot read the files." } : second;
}
