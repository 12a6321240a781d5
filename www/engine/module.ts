import wasmUrl from "../pkg/poolcast_bg.wasm?url";

/** Fetches and compiles the engine, once for the page and all its workers. */
export async function compileEngine(): Promise<WebAssembly.Module> {
  const response = await fetch(wasmUrl);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Streaming needs the right media type, which not every static host sends.
  const canStream = response.headers.get("content-type") === "application/wasm";
  return canStream ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}
