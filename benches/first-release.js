// Builds the first release, which the benchmarks measure against.
import { existsSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { run } from "../scripts/shell.js";
import { benchFolder } from "./tables.js";

const COMMIT = "2c470b3";
const FOLDER = join(benchFolder, "first-release");

/** Builds a product of that commit once, and returns its path. @param {string} product @param {string[]} command */
function built(product, command) {
  if (!existsSync(join(FOLDER, "Cargo.toml"))) {
    mkdirSync(FOLDER, { recursive: true });
    run(["git", "archive", "--output", join(FOLDER, "source.tar"), COMMIT]);
    run(["tar", "-xf", "source.tar"], { cwd: FOLDER });
  }
  if (!existsSync(join(FOLDER, product))) run(command, { cwd: FOLDER });
  return join(FOLDER, product);
}

export function firstRelease() {
  return built("target/release/poolcast", ["cargo", "build", "--release", "--target-dir", "target"]);
}

export function firstSite() {
  return built("dist", [process.execPath, "scripts/tasks.js", "build"]);
}
