// Writes the engine as an ES module to lib/, with its types.
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, runPackage, stop } from "./shell.js";

/** The names that the module's declarations take from the bindings. @param {string[]} files */
function namesFromBindings(files) {
  const text = files.map((file) => readFileSync(file, "utf8")).join("\n");
  const lists = [...text.matchAll(/\{([^{}]*)\} from "\.+\/pkg\/poolcast\.js"/g)];
  return lists.flatMap(([, list = ""]) => [...list.matchAll(/(?:^|,)\s*(?:type )?(\w+)/g)].map(([, name]) => name));
}

/**
 * The declarations of these types and of all that they name. The rest of the bindings is no part of the package's
 * interface.
 * @param {(string | undefined)[]} names
 */
function declarationsOf(names) {
  const all = readFileSync(join(root, "www/pkg/poolcast.d.ts"), "utf8");
  const declarations = [...all.matchAll(/^export (?:interface (\w+)[\s\S]*?^\}|type (\w+) .*;)$/gm)];
  /** @param {string | undefined} name */
  const find = (name) => declarations.find((found) => (found[1] ?? found[2]) === name)?.[0];
  const wanted = new Set(names.map((name) => find(name) ?? stop(`The bindings declare no type ${name}.`)));
  for (const text of wanted) {
    for (const word of text.replace(/\/\*[\s\S]*?\*\//g, "").split(/\W+/)) {
      const named = find(word);
      if (named) wanted.add(named);
    }
  }
  return [...wanted].map((text) => `${text}\n`).join("\n");
}

export function buildLibrary() {
  runPackage("vite", "vite", ["build", "--mode", "library"]);
  const types = join(root, "target/types");
  rmSync(types, { recursive: true, force: true });
  const options = ["--noEmit", "false", "--declaration", "--emitDeclarationOnly", "--stripInternal"];
  runPackage("typescript", "tsc", [...options, "--rootDir", ".", "--outDir", types]);

  const [entry, folder] = [join(root, "lib/library.d.ts"), join(root, "lib/library")];
  cpSync(join(types, "www/library.d.ts"), entry);
  cpSync(join(types, "www/library"), folder, { recursive: true });
  const files = [entry, ...readdirSync(folder).map((name) => join(folder, name))];
  mkdirSync(join(root, "lib/pkg"));
  writeFileSync(join(root, "lib/pkg/poolcast.d.ts"), declarationsOf(namesFromBindings(files)));
}
