// Compiles the engine to WebAssembly and writes it, with its bindings and types, to www/pkg.
import { createHash } from "node:crypto";
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { bindgen } from "./bindgen.js";
import { shippedCrates } from "./crates.js";
import { hidingPaths, rustForWasm, TARGET } from "./rust-for-wasm.js";
import { root, run, runAlongside, targetFolder } from "./shell.js";

/** @typedef {{ name: string, feature: string, level: string }} Module */

const JOBS = { name: "jobs", feature: "web", level: "3" };
const ENGINE = { name: "poolcast", feature: "web", level: "s" };
const READER = { name: "reader", feature: "web", level: "s" };
const SET_UP_BINDGEN = 'import { bindgen } from "./scripts/bindgen.js"; bindgen();';

const output = join(root, "www/pkg");
// A folder of its own, so that two compilers do not rebuild each other's work.
const firstFolder = join(targetFolder, "wasm");
// Cargo works alone in a folder, so the module that is compiled at the same time needs another.
const secondFolder = join(targetFolder, "wasm-second");

/** Spares the bindings, which Cargo knows nothing of. @param {boolean} isQuick */
function fingerprint(isQuick) {
  const sources = readdirSync(join(root, "src"), { recursive: true }).map((file) => join("src", String(file)));
  const hash = createHash("sha256").update(String(isQuick));
  for (const file of [...sources.sort(), "build.rs", "Cargo.toml", "Cargo.lock", "scripts/build-wasm.js"]) {
    if (statSync(join(root, file)).isFile()) hash.update(file).update(readFileSync(join(root, file)));
  }
  return hash.digest("hex");
}

/** @param {string} features @param {string} profile @param {string[]} flags For this crate alone. */
async function compile(features, profile, flags = [], folder = firstFolder) {
  const library = ["--lib", "--crate-type", "cdylib", "--no-default-features", "--features", features];
  const places = ["--profile", profile, "--target", TARGET, "--target-dir", folder];
  const registries = new Set(shippedCrates().map((crate) => join(crate.manifest_path, "../..")));
  const sharedFlags = ["-Ctarget-feature=+simd128", ...hidingPaths([...registries])];
  const env = { ...rustForWasm(), CARGO_ENCODED_RUSTFLAGS: sharedFlags.join("\x1f") };
  await runAlongside(["cargo", "rustc", ...library, ...places, "--", ...flags], { env });
  return join(folder, TARGET, profile, "poolcast.wasm");
}

/** @param {string} compiled @param {string} name */
function bind(compiled, name) {
  // The bindings are named after the file.
  const named = join(firstFolder, "named", `${name}.wasm`);
  mkdirSync(dirname(named), { recursive: true });
  copyFileSync(compiled, named);
  run([bindgen(), named, output]);
}

/** One module that holds everything stands in for all three. */
async function buildQuickly() {
  bind(await compile([JOBS, ENGINE, READER].map(({ feature }) => feature).join(), "quick"), ENGINE.name);
  for (const { name } of [JOBS, READER]) {
    for (const ending of [".js", ".d.ts", "_bg.wasm"]) {
      copyFileSync(join(output, ENGINE.name + ending), join(output, name + ending));
    }
  }
}

/** Optimising a module keeps only one core busy. @param {Module} module */
function optimise({ feature, level }, folder = firstFolder) {
  return compile(feature, "wasm", [`-Copt-level=${level}`], folder);
}

async function buildJobs() {
  const tool = runAlongside([process.execPath, "--input-type=module", "--eval", SET_UP_BINDGEN]);
  const [compiled] = await Promise.all([optimise(JOBS), tool]);
  bind(compiled, JOBS.name);
}

async function buildEngineAndReader() {
  // The copy brings the compiled dependencies along.
  if (!existsSync(secondFolder)) cpSync(firstFolder, secondFolder, { recursive: true, preserveTimestamps: true });
  const [engine, reader] = await Promise.all([optimise(ENGINE), optimise(READER, secondFolder)]);
  bind(engine, ENGINE.name);
  bind(reader, READER.name);
}

/** None if nothing has changed. @param {boolean} isQuick @returns {import("./shell.js").Step[]} */
export function wasmSteps(isQuick) {
  const [stamp, sources] = [join(output, "sources.sha256"), fingerprint(isQuick)];
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === sources) return [];
  rmSync(stamp, { force: true });
  const markBuilt = () => writeFileSync(stamp, sources);
  if (isQuick) return [["compiling the engine", () => buildQuickly().then(markBuilt)]];
  return [
    ["compiling the dependencies and the fits", buildJobs],
    ["compiling the engine and the reader", () => buildEngineAndReader().then(markBuilt)],
  ];
}
