// Compiles the engine to WebAssembly and writes it, with its bindings and types, to www/pkg.
import { createHash } from "node:crypto";
import { copyFileSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bindgen } from "./bindgen.js";
import { rustForWasm, TARGET } from "./rust-for-wasm.js";
import { root, run, runPackage, say } from "./shell.js";

/** Each module's name, the parts of the crate that it leaves out, and its Cargo profile. */
const MODULES = [
  { name: "poolcast", without: ["jobs", "rare_formats"], profile: "small" },
  { name: "reader", without: ["jobs", "study"], profile: "small" },
  { name: "jobs", without: ["study", "reader"], profile: "release" },
];

const output = join(root, "www/pkg");
// A folder of its own, so that two compilers do not rebuild each other's work.
const targetFolder = join(root, "target/wasm");

/** Spares the bindings and wasm-opt, which Cargo knows nothing of. @param {boolean} isQuick */
function fingerprint(isQuick) {
  const sources = readdirSync(join(root, "src"), { recursive: true }).map((file) => join("src", String(file)));
  const hash = createHash("sha256").update(String(isQuick));
  for (const file of [...sources.sort(), "Cargo.toml", "Cargo.lock", "scripts/build-wasm.js"]) {
    if (statSync(join(root, file)).isFile()) hash.update(file).update(readFileSync(join(root, file)));
  }
  return hash.digest("hex");
}

/** @param {string} profile @param {string[]} flags */
function compile(profile, flags) {
  const library = ["--lib", "--crate-type", "cdylib", "--no-default-features", "--features", "web"];
  const places = ["--profile", profile, "--target", TARGET, "--target-dir", targetFolder];
  const env = { ...rustForWasm(), CARGO_ENCODED_RUSTFLAGS: "-Ctarget-feature=+simd128" };
  run(["cargo", "rustc", ...library, ...places, "--", ...flags], { env });
  return join(targetFolder, TARGET, profile, "poolcast.wasm");
}

/** @param {string} compiled @param {string} name */
function bind(compiled, name) {
  // The bindings are named after the file.
  const named = join(targetFolder, `${name}.wasm`);
  copyFileSync(compiled, named);
  run([bindgen(), named, output]);
  return join(output, `${name}_bg.wasm`);
}

/** @param {boolean} isQuick Compiles once for all modules, with no link-time optimisation or wasm-opt. */
export function buildWasm(isQuick) {
  const [stamp, sources] = [join(output, "sources.sha256"), fingerprint(isQuick)];
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === sources) return;
  rmSync(output, { recursive: true, force: true });
  for (const { name, without, profile } of MODULES) {
    say(`compiling ${name}.wasm`);
    // What only the other modules use is dead code in this one.
    const flags = [...without.map((part) => `--cfg=wasm_without="${part}"`), "--allow=unused"];
    const wasm = bind(isQuick ? compile("quick", []) : compile(profile, flags), name);
    if (isQuick) continue;
    say("optimising it with wasm-opt");
    // Higher levels take minutes in this JavaScript build of wasm-opt.
    runPackage("binaryen", "wasm-opt", ["-O1", "--strip-debug", "--strip-producers", wasm, "-o", wasm]);
  }
  writeFileSync(stamp, sources);
}
