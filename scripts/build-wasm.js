// Compiles the engine to one WebAssembly module and writes it, with its bindings and types, to www/pkg.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bindgen } from "./bindgen.js";
import { shippedCrates } from "./crates.js";
import { hidingPaths, rustForWasm, TARGET } from "./rust-for-wasm.js";
import { root, run, runAlongside, targetFolder } from "./shell.js";

/**
 * `released` is the fastest module. `quick` takes least time to build from nothing, and `incremental` after an edit.
 * @typedef {"released" | "quick" | "incremental"} Build
 */

/** The profiles are those of Cargo.toml. An edit recompiles whole codegen units, so many small ones suit it. */
const CARGO_OPTIONS = {
  released: { profile: "wasm", settings: [] },
  quick: { profile: "quick", settings: [] },
  incremental: { profile: "quick", settings: ["incremental=true", "codegen-units=64"] },
};
/** The tool gives way to the engine's dependencies, and takes the core that is idle while the engine is checked. */
const SET_UP_BINDGEN = `import { constants, getPriority, setPriority } from "node:os";
  import { bindgen } from "./scripts/bindgen.js";
  setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
  bindgen();`;

const output = join(root, "www/pkg");
/** It records how the module in `output` was built, and from what. */
const stamp = join(output, "built-from.txt");
// Cargo locks its folder, and the Rust tests are compiled at the same time, perhaps by another compiler.
const wasmFolder = join(targetFolder, "wasm");

function hashOfSources() {
  const sources = readdirSync(join(root, "src"), { recursive: true }).map((file) => join("src", String(file)));
  const hash = createHash("sha256");
  for (const file of [
    ...sources.sort(),
    "build.rs",
    "build/outlines.rs",
    "Cargo.toml",
    "Cargo.lock",
    "scripts/build-wasm.js",
  ]) {
    if (statSync(join(root, file)).isFile()) hash.update(file).update(readFileSync(join(root, file)));
  }
  return hash.digest("hex");
}

/** A released module serves every purpose, and is never replaced by a slower one. @param {Build} build */
export function isWasmBuilt(build) {
  if (!existsSync(stamp)) return false;
  const [built, sources] = readFileSync(stamp, "utf8").split(" ");
  return sources === hashOfSources() && (built === "released" || build !== "released");
}

/** Returns the path of the module. @param {Build} build */
async function compile(build) {
  const { profile, settings } = CARGO_OPTIONS[build];
  const library = ["--lib", "--crate-type", "cdylib", "--no-default-features", "--features", "web"];
  const places = ["--profile", profile, "--target", TARGET, "--target-dir", wasmFolder];
  const overrides = settings.map((setting) => `--config=profile.${profile}.package.poolcast.${setting}`);
  const registries = new Set(shippedCrates().map((crate) => join(crate.manifest_path, "../..")));
  const flags = ["-Ctarget-feature=+simd128", ...hidingPaths([...registries])];
  const env = { ...rustForWasm(), CARGO_ENCODED_RUSTFLAGS: flags.join("\x1f") };
  await runAlongside(["cargo", "rustc", ...library, ...places, ...overrides], { env });
  return join(wasmFolder, TARGET, profile, "poolcast.wasm");
}

/** @param {Build} build */
export async function buildWasm(build) {
  const sources = hashOfSources();
  rmSync(stamp, { force: true });
  const tool = runAlongside([process.execPath, "--input-type=module", "--eval", SET_UP_BINDGEN]);
  const [compiled] = await Promise.all([compile(build), tool]);
  run([bindgen(), compiled, output]);
  // The page measures its download against this size, since a host that compresses states another length.
  const bytes = statSync(join(output, "poolcast_bg.wasm")).size;
  writeFileSync(join(output, "size.json"), JSON.stringify({ bytes }));
  writeFileSync(stamp, `${build} ${sources}`);
}
