// Finds or makes a Rust compiler that can build for WebAssembly.
import { copyFileSync, existsSync, mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join } from "node:path";
import { aptInstall, aptUpdate, attempt, cached, hasCached, output, run, say, stop, which } from "./shell.js";

export const TARGET = "wasm32-unknown-unknown";
const DEBIAN_RUST = "debian-rust-web";

/** The environment in which `cargo` can build for WebAssembly. @returns {Record<string, string>} */
export function rustForWasm() {
  if (existsSync(output(["rustc", "--print", "target-libdir", "--target", TARGET]))) return {};
  if (!hasCached(DEBIAN_RUST) && which("rustup")) {
    say(`adding Rust's ${TARGET} target with rustup`);
    if (attempt(["rustup", "target", "add", TARGET])) return {};
  }
  if (!which("apt-get")) stop(`Rust's ${TARGET} target is needed. Install it with rustup or your package manager.`);
  return environment(cached(DEBIAN_RUST, unpackDebianRust));
}

/** Flags that keep the home folder and the given folders out of the messages of panics. @param {string[]} folders */
export function hidingPaths(folders) {
  return [homedir(), ...folders].map((folder) => `--remap-path-prefix=${folder}=.`);
}

/** @param {string} folder */
function environment(folder) {
  const libraries = join(folder, "usr/lib");
  const hostTools = join(output(["rustc", "--print", "target-libdir"]), "../bin");
  return {
    RUSTC: join(folder, "usr/bin/rustc"),
    LD_LIBRARY_PATH: readdirSync(libraries)
      .map((name) => join(libraries, name))
      .join(":"),
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER: join(hostTools, "rust-lld"),
  };
}

/** The first dependency of a Debian package that matches. @param {string} name @param {RegExp} pattern */
function dependency(name, pattern) {
  return output(["apt-cache", "depends", name]).match(pattern)?.[0] ?? stop(`Debian's ${name} was not found.`);
}

/** @param {string} folder */
function unpackDebianRust(folder) {
  aptUpdate(
    `rustup cannot add Rust's ${TARGET} target, so Debian's rustc-web (115 MB) will be unpacked beside your own ` +
      "Rust, and the LLVM library that it uses will be installed",
  );
  const runtime = dependency("libstd-rust-web-dev", /libstd-rust-web-[\d.]+/);
  aptInstall([dependency(runtime, /libllvm\d+/)]);
  run(["apt-get", "download", "rustc-web", "libstd-rust-web-dev", runtime, "rust-web-src"], { cwd: folder });
  for (const archive of readdirSync(folder)) {
    run(["dpkg", "-x", archive, "."], { cwd: folder });
    rmSync(join(folder, archive));
  }
  installStandardLibrary(folder);
}

/** Debian ships no wasm library for this compiler. Installing one spares every checkout `-Zbuild-std`. @param {string} folder */
function installStandardLibrary(folder) {
  say("compiling Rust's standard library for WebAssembly (about two minutes)");
  const crate = join(folder, "empty-crate");
  mkdirSync(join(crate, "src"), { recursive: true });
  writeFileSync(join(crate, "src/lib.rs"), "");
  writeFileSync(join(crate, "Cargo.toml"), '[package]\nname = "empty"\nedition = "2024"\n[workspace]\n');
  // Link-time optimisation needs the bitcode, and the page should not tell where it was built.
  const flags = ["-Cembed-bitcode=yes", ...hidingPaths([folder])].join("\x1f");
  const messages = output(
    ["cargo", "build", "--release", "--target", TARGET, "-Zbuild-std=std,panic_abort", "--message-format=json"],
    { cwd: crate, env: { ...environment(folder), RUSTC_BOOTSTRAP: "1", CARGO_ENCODED_RUSTFLAGS: flags } },
  );
  const libraries = join(folder, "usr/lib/rustlib", TARGET, "lib");
  mkdirSync(libraries, { recursive: true });
  /** @type {string[]} */
  const files = messages.split("\n").flatMap((line) => JSON.parse(line).filenames ?? []);
  for (const file of files.filter((file) => file.includes(TARGET) && file.endsWith(".rlib"))) {
    copyFileSync(file, join(libraries, basename(file)));
  }
  rmSync(crate, { recursive: true });
}
