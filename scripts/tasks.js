// The npm scripts. Each sets up what it needs, so this file imports nothing from node_modules.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildLibrary } from "./build-library.js";
import { wasmSteps } from "./build-wasm.js";
import { root, run, runAlongside, runPackage, runSteps, stop } from "./shell.js";
import { checkVersions } from "./versions.js";

const [task = "", ...rest] = process.argv.slice(2);
const isQuick = task === "dev" || rest.includes("--quick");
const passedOn = rest.filter((argument) => argument !== "--quick");

const stamp = join(root, "node_modules/.installed-lock");
const lock = readFileSync(join(root, "package-lock.json"), "utf8");

function markInstalled() {
  writeFileSync(stamp, lock);
}

function isInstalled() {
  return existsSync(stamp) && readFileSync(stamp, "utf8") === lock;
}

function installPackages() {
  const npm = process.env.npm_execpath ? [process.execPath, process.env.npm_execpath] : ["npm"];
  run([...npm, "ci", "--include=dev", "--no-audit", "--no-fund", "--ignore-scripts"]);
  markInstalled();
}

function bundle() {
  runPackage("vite", "vite", ["build"]);
  runPackage("vite", "vite", ["build", "--mode", "single-file"]);
}

/** @typedef {import("./shell.js").Step} Step */

/** @returns {Step[]} */
function setUp() {
  /** @type {Step[]} */
  const installing = isInstalled() ? [] : [["installing the npm packages", installPackages]];
  return [...installing, ...wasmSteps(isQuick)];
}

/** @returns {Step[]} */
function build() {
  return [...setUp(), ["bundling the page", bundle]];
}

/** @param {string} title @param {string[]} command @returns {Step} */
function step(title, command) {
  return [title, () => run(command)];
}

/** @type {Step} */
const LIBRARY = ["bundling the ES module", buildLibrary];
const COMMAND = step("compiling the command", ["cargo", "build", "--release"]);
const CLIPPY = ["--", "-D", "warnings"];

/** @type {Record<string, () => Step[]>} */
const tasks = {
  build,
  engine: setUp,
  start: () => [...build(), step("serving it", [process.execPath, "scripts/serve.js", ...passedOn])],
  dev: () => [...setUp(), ["serving the page, and watching its source", () => runPackage("vite", "vite", passedOn)]],
  /** npm runs this before it packs, and after it has installed the packages in a checkout or from git. */
  prepare() {
    if (existsSync(join(root, "node_modules/vite"))) markInstalled();
    return [...build(), LIBRARY];
  },
  test() {
    // This also builds the command, with which the browser tests compare the page.
    const compiled = runAlongside(["cargo", "test", "--all-features", "--no-run", "--quiet"]);
    return [
      ...build(),
      LIBRARY,
      ["compiling the Rust tests", () => compiled],
      step("testing the engine", ["cargo", "test", "--all-features"]),
      ["testing the page", () => runPackage("@playwright/test", "playwright", ["test", ...passedOn])],
    ];
  },
  bench: () => [...build(), COMMAND, step("timing", [process.execPath, "benches/speed.js", ...passedOn])],
  skill: () => [COMMAND, step("scoring", [process.execPath, "benches/skill.js", ...passedOn])],
  lint: () => [
    ...setUp(),
    step("rustfmt", ["cargo", "fmt", "--check", "--", "scripts/bindgen.rs"]),
    step("clippy", ["cargo", "clippy", "--all-targets", "--all-features", ...CLIPPY]),
    step("clippy without the page", ["cargo", "clippy", ...CLIPPY]),
    step("the imports", [process.execPath, "scripts/check-imports.js"]),
    ["Biome", () => runPackage("@biomejs/biome", "biome", ["ci", "--error-on-warnings"])],
    ["tsc", () => runPackage("typescript", "tsc", [])],
  ],
};

checkVersions();
await runSteps((tasks[task] ?? stop(`the task must be one of ${Object.keys(tasks).join(", ")}`))());
