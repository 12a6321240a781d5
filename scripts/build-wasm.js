// Compiles the engine to WebAssembly and writes it, with its bindings and types, to www/pkg.
import { createHash } from "node:crypto";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bindgen } from "./bindgen.js";
import { rustForWasm, TARGET } from "./rust-for-wasm.js";
import { root, run, runPackage, say } from "./shell.js";

/** @param {boolean} isQuick Leaves out link-time optimisation and wasm-opt. */
export function buildWasm(isQuick) {
  const profile = isQuick ? "quick" : "release";
  // A folder of its own, so that two compilers do not rebuild each other's work.
  const targetFolder = join(root, "target/wasm");
  const env = { ...rustForWasm(), CARGO_ENCODED_RUSTFLAGS: "-Ctarget-feature=+simd128" };
  const library = ["--lib", "--crate-type", "cdylib", "--no-default-features", "--features", "web"];
  say("compiling the engine for the page");
  run(["cargo", "rustc", ...library, "--profile", profile, "--target", TARGET, "--target-dir", targetFolder], { env });

  const compiled = join(targetFolder, TARGET, profile, "poolcast.wasm");
  const folder = join(root, "www/pkg");
  const stamp = join(folder, "source.sha256");
  const hash = createHash("sha256").update(readFileSync(compiled)).digest("hex");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === hash) return;

  rmSync(folder, { recursive: true, force: true });
  run([bindgen(), compiled, folder]);
  if (!isQuick) {
    say("optimising it with wasm-opt");
    const wasm = join(folder, "poolcast_bg.wasm");
    runPackage("binaryen", "wasm-opt", ["-O3", "--strip-debug", "--strip-producers", wasm, "-o", wasm]);
  }
  writeFileSync(stamp, hash);
}
