// Fetches and compiles the engine. The page does so once, and hands the compiled module to each of its workers.
import address from "../pkg/poolcast_bg.wasm?url";
import size from "../pkg/size.json";

/** The module did not arrive whole. Any other failure is the browser's. */
export class DownloadError extends Error {}

type OnProgress = (share: number) => void;

function failConnection(): never {
  throw new DownloadError("the connection to the server failed");
}

/**
 * Reads a response to its end, and returns its length. The stream gives bytes as they are after decompression, so they
 * are compared with the size that the build has recorded and not with Content-Length.
 */
async function countBytes(response: Response, onProgress: OnProgress) {
  const reader = response.body?.getReader();
  let received = 0;
  for (;;) {
    const chunk = await reader?.read().catch(failConnection);
    if (!chunk?.value) return received;
    received += chunk.value.length;
    onProgress(Math.min(1, received / size.bytes));
  }
}

async function compile(response: Response) {
  // Streaming needs the right media type, which not every static host sends.
  const canStream = response.headers.get("content-type") === "application/wasm";
  return canStream ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

/** `onProgress` is told the share of the module that has arrived, and `onCopy` gets a copy of the response to keep. */
export async function loadModule(
  onProgress: OnProgress = () => {},
  onCopy?: (copy: Response) => void,
): Promise<WebAssembly.Module> {
  const response = await fetch(address).catch(failConnection);
  if (!response.ok) throw new DownloadError(`the server answered with status ${response.status}`);
  onCopy?.(response.clone());
  // A copy is counted and the original compiled, since browsers cache machine code only for a fetched response.
  const [counted, compiled] = await Promise.allSettled([countBytes(response.clone(), onProgress), compile(response)]);
  if (compiled.status === "fulfilled") return compiled.value;
  if (counted.status === "rejected") throw counted.reason;
  if (counted.value !== size.bytes) throw new DownloadError("the server sent an incomplete or wrong file");
  throw compiled.reason;
}
