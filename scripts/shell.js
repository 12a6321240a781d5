// What every script needs: places, and a way to run commands.
import { spawn as spawnAsync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

export const targetFolder = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");

const cache = process.env.POOLCAST_CACHE ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "poolcast");

/** @typedef {{ cwd?: string, env?: Record<string, string> }} Options */

/** @param {string} message */
export function say(message) {
  console.error(`poolcast: ${message}`);
}

/** @param {string} message @returns {never} */
export function stop(message) {
  say(message);
  process.exit(1);
}

/** @param {string[]} command @param {Options} options @param {import("node:child_process").StdioOptions} stdio */
function spawn([program = "", ...args], { cwd = root, env }, stdio) {
  return spawnSync(program, args, { cwd, env: { ...process.env, ...env }, stdio, encoding: "utf8", maxBuffer: 1e8 });
}

/** Runs a command in view, and tells whether it succeeded. @param {string[]} command @param {Options} options */
export function attempt(command, options = {}) {
  return spawn(command, options, "inherit").status === 0;
}

/** Runs a command in view, and ends the script if it fails. @param {string[]} command @param {Options} options */
export function run(command, options = {}) {
  if (!attempt(command, options)) stop(`this command failed: ${command.join(" ")}`);
}

/**
 * Starts a command that runs on beside the following ones, to keep all cores busy.
 * @param {string[]} command @param {Options} options
 * @returns {Promise<void>} Settles when it has succeeded; a failure ends the script.
 */
export function runAlongside([program = "", ...args], { cwd = root, env } = {}) {
  const child = spawnAsync(program, args, { cwd, env: { ...process.env, ...env }, stdio: "inherit" });
  process.on("exit", () => child.kill());
  const fail = () => stop(`this command failed: ${program} ${args.join(" ")}`);
  return new Promise((resolve) => child.on("error", fail).on("exit", (status) => (status === 0 ? resolve() : fail())));
}

/** @typedef {[title: string, work: () => unknown]} Step */

/** @param {Step[]} steps */
export async function runSteps(steps) {
  for (const [index, [title, work]] of steps.entries()) {
    say(`step ${index + 1} of ${steps.length}: ${title}`);
    await work();
  }
}

/** What a command prints. Ends the script if it fails. @param {string[]} command @param {Options} options */
export function output(command, options = {}) {
  const { status, stdout } = spawn(command, options, ["ignore", "pipe", "inherit"]);
  return status === 0 ? stdout.trim() : stop(`this command failed: ${command.join(" ")}`);
}

/** The full path of the first of these programs on PATH. @param {string[]} names */
export function which(...names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const files = names.flatMap((name) => [name, `${name}.exe`]);
  return files.flatMap((file) => folders.map((folder) => join(folder, file))).find(existsSync);
}

/** @param {string} name */
export function hasCached(name) {
  return existsSync(join(cache, name));
}

/**
 * A folder that all checkouts share. It is filled under another name first, so an interrupted set-up is never used.
 * @param {string} name @param {(folder: string) => void} fill
 */
export function cached(name, fill) {
  const folder = join(cache, name);
  if (hasCached(name)) return folder;
  const draft = `${folder}.${process.pid}`;
  process.on("exit", () => rmSync(draft, { recursive: true, force: true }));
  mkdirSync(draft, { recursive: true });
  say(`this is done once, and kept in ${folder}`);
  fill(draft);
  if (!existsSync(folder)) renameSync(draft, folder);
  return folder;
}

const AS_ROOT = process.getuid?.() === 0 ? [] : ["sudo"];

/** @param {string[]} args */
function aptGet(...args) {
  say(`running ${[...AS_ROOT, "apt-get", ...args].join(" ")}`);
  run([...AS_ROOT, "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "--yes", "--no-install-recommends", ...args]);
}

/** Every change to the system's packages begins here, so that the user first learns why. @param {string} reason */
export function aptUpdate(reason) {
  say(`${reason}. That needs ${[...AS_ROOT, "apt-get"].join(" ")}, which changes this system`);
  aptGet("update");
}

/** It must follow `aptUpdate`, which gives the reason. @param {string[]} packages */
export function aptInstall(packages) {
  aptGet("install", ...packages);
}

/** Runs the command of an installed npm package. @param {string} name @param {string} command @param {string[]} args */
export function runPackage(name, command, args) {
  const folder = join(root, "node_modules", name);
  const { bin } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  run([process.execPath, join(folder, bin[command]), ...args]);
}
