import jobs from "../pkg/jobs_bg.wasm?url";
import page from "../pkg/poolcast_bg.wasm?url";

/** The engine's two parts: what the compute workers run, and all the rest. */
export type Modules = { jobs: WebAssembly.Module; page: WebAssembly.Module };

let modules: Promise<Modules> | undefined;

async function compile(address: string) {
  const response = await fetch(address);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  // Streaming needs the right media type, which not every static host sends.
  const canStream = response.headers.get("content-type") === "application/wasm";
  return canStream ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

/** Fetches and compiles the engine, once for the page and all its workers. */
export function compiled() {
  modules ??= Promise.all([compile(jobs), compile(page)]).then(([jobs, page]) => ({ jobs, page }));
  return modules;
}
