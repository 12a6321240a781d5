// Writes the engine as an ES module to lib/, with its types.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, runPackage, stop } from "./shell.js";

/** The declarations of `Settings` and the types that it names. The rest of the bindings is no part of the package's interface. */
function settingsTypes() {
  const all = readFileSync(join(root, "www/pkg/poolcast.d.ts"), "utf8");
  const declarations = [...all.matchAll(/^export (?:interface (\w+)[\s\S]*?^\}|type (\w+) .*;)$/gm)];
  const wanted = new Set(declarations.filter((found) => found[1] === "Settings"));
  if (wanted.size === 0) stop("The bindings declare no Settings.");
  for (const [text] of wanted) {
    const words = text.replace(/\/\*[\s\S]*?\*\//g, "").split(/\W+/);
    for (const other of declarations) if (words.includes(other[1] ?? other[2] ?? "")) wanted.add(other);
  }
  return [...wanted].map(([text]) => `${text}\n`).join("\n");
}

export function buildLibrary() {
  runPackage("vite", "vite", ["build", "--mode", "library"]);
  const types = join(root, "target/types");
  runPackage("typescript", "tsc", [
    "--noEmit",
    "false",
    "--declaration",
    "--emitDeclarationOnly",
    "--rootDir",
    ".",
    "--outDir",
    types,
  ]);
  copyFileSync(join(types, "www/library.d.ts"), join(root, "lib/library.d.ts"));
  mkdirSync(join(root, "lib/pkg"));
  writeFileSync(join(root, "lib/pkg/poolcast.d.ts"), settingsTypes());
}
