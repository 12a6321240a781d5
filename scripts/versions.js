// Refuses tools that are too old, before minutes are spent on a build that would fail.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { output, root, stop, which } from "./shell.js";

/** @param {string} version @param {string} least */
function isAtLeast(version, least) {
  return version.localeCompare(least, "en", { numeric: true }) >= 0;
}

/** Why this Node cannot build the page, if it is none of the versions that Vite accepts. @param {string} version */
export function nodeFault(version) {
  const fits = isAtLeast(version, "22.12") || (version.startsWith("20.") && isAtLeast(version, "20.19"));
  return fits ? undefined : `Node ${version} cannot build the page. Install Node 22.12 or later, or 20.19.`;
}

/** @param {string} version */
export function rustFault(version) {
  const least = readFileSync(join(root, "Cargo.toml"), "utf8").match(/^rust-version = "(.+)"/m)?.[1] ?? "";
  return isAtLeast(version, least) ? undefined : `Rust ${version} is too old. Install ${least} or later: rustup update`;
}

export function checkVersions() {
  if (!which("cargo")) stop("Rust is needed. Install it from https://rustup.rs and try again.");
  const fault = nodeFault(process.versions.node) ?? rustFault(output(["rustc", "--version"]).split(" ")[1] ?? "");
  if (fault) stop(fault);
}
