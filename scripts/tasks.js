// The npm scripts. Each sets up what it needs, so this file imports nothing from node_modules.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildWasm } from "./build-wasm.js";
import { root, run, runPackage, say, stop } from "./shell.js";

const [task = "", ...rest] = process.argv.slice(2);
const isQuick = task === "dev" || rest.includes("--quick");
const passedOn = rest.filter((argument) => argument !== "--quick");

function installPackages() {
  const lock = readFileSync(join(root, "package-lock.json"), "utf8");
  const stamp = join(root, "node_modules/.installed-lock");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === lock) return;
  say("installing the npm packages");
  const npm = process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ["npm"];
  run([...npm, "ci", "--include=dev", "--no-audit", "--no-fund"]);
  writeFileSync(stamp, lock);
}

function prepare() {
  installPackages();
  buildWasm(isQuick);
}

function build() {
  prepare();
  runPackage("vite", "vite", ["build"]);
}

/** @type {Record<string, () => void>} */
const tasks = {
  build,
  start() {
    build();
    runPackage("vite", "vite", ["preview", ...passedOn]);
  },
  dev() {
    prepare();
    runPackage("vite", "vite", passedOn);
  },
  test() {
    build();
    run(["cargo", "test", "--all-features"]);
    // The browser tests compare the page with the command.
    run(["cargo", "build", "--all-features"]);
    runPackage("@playwright/test", "playwright", ["test", ...passedOn]);
  },
  bench() {
    build();
    run(["cargo", "build", "--release"]);
    run([process.execPath, "benches/speed.js", ...passedOn]);
  },
  skill() {
    run(["cargo", "build", "--release"]);
    run([process.execPath, "benches/skill.js"]);
  },
  lint() {
    prepare();
    run(["cargo", "fmt", "--check"]);
    run(["rustfmt", "--check", "--edition", "2024", "scripts/bindgen.rs"]);
    run(["cargo", "clippy", "--all-targets", "--all-features", "--", "-D", "warnings"]);
    runPackage("@biomejs/biome", "biome", ["ci", "--error-on-warnings"]);
    runPackage("typescript", "tsc", []);
  },
};

(tasks[task] ?? stop(`the task must be one of ${Object.keys(tasks).join(", ")}`))();
