// The npm scripts. Each sets up what it needs, so this file imports nothing from node_modules.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setUpChromium, setUpOtherBrowsers } from "./browsers.js";
import { buildLibrary } from "./build-library.js";
import { buildWasm, isWasmBuilt } from "./build-wasm.js";
import { root, run, runAlongside, runPackage, runSteps, stop } from "./shell.js";
import { checkVersions } from "./versions.js";

/** @typedef {import("./shell.js").Step} Step */
/** @typedef {import("./build-wasm.js").Build} Build */

const [task = "", ...rest] = process.argv.slice(2);
/** @type {Build} */
const requestedBuild = rest.includes("--quick") ? "quick" : "released";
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

/** The packages come first, since the engine takes the map's coasts from one. @param {Build} wasm @returns {Step[]} */
function setUp(wasm) {
  /** @type {Step[]} */
  const needed = [];
  if (!isInstalled()) needed.push(["installing the npm packages", installPackages]);
  if (!isWasmBuilt(wasm)) needed.push(["compiling the engine", () => buildWasm(wasm)]);
  return needed;
}

/** @param {Build} wasm @returns {Step[]} */
function build(wasm) {
  return [...setUp(wasm), ["bundling the page", bundle]];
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
  build: () => build(requestedBuild),
  /** The development server runs this after each change to the Rust source. */
  engine: () => setUp("incremental"),
  start: () => [...build("quick"), step("serving it", [process.execPath, "scripts/serve.js", ...passedOn])],
  dev: () => [
    ...setUp("incremental"),
    ["serving the page, and watching its source", () => runPackage("vite", "vite", passedOn)],
  ],
  /** npm runs this before it packs, and after it has installed the packages in a checkout or from git. */
  prepare() {
    if (existsSync(join(root, "node_modules/vite"))) markInstalled();
    return [...build("released"), LIBRARY];
  },
  test() {
    // The browsers come first, so that sudo does not ask for a password in the middle of a long build.
    setUpChromium();
    setUpOtherBrowsers();
    if (!isInstalled()) installPackages();
    // This also builds the command, with which the browser tests compare the page.
    const compiled = runAlongside(["cargo", "test", "--all-features", "--no-run", "--quiet"]);
    return [
      ...build(requestedBuild),
      LIBRARY,
      ["compiling the Rust tests", () => compiled],
      step("testing the engine", ["cargo", "test", "--all-features"]),
      ["testing the page", () => runPackage("@playwright/test", "playwright", ["test", ...passedOn])],
    ];
  },
  bench() {
    setUpChromium();
    return [...build(requestedBuild), COMMAND, step("timing", [process.execPath, "benches/speed.js", ...passedOn])];
  },
  skill: () => [COMMAND, step("scoring", [process.execPath, "benches/skill.js", ...passedOn])],
  lint: () => [
    // tsc needs the bindings' types, which every build has.
    ...setUp("quick"),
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
