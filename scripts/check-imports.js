// Fails if Rust files import each other in a circle, or a module imports one that docs/architecture.md lists after it.
// An import counts towards the file that defines the item, whichever `mod.rs` passes it on. Tests may import anything.
import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { root, stop } from "./shell.js";

/** @typedef {{ file: string, code: string, imports: Map<string, string[]>, globs: string[][] }} Module */

const USE = /(pub(?:\([^)]*\))? )?use ([^;]+);/g;

/** @param {string} source */
function withoutTestsOrText(source) {
  const [beforeTests = ""] = source.split(/^#\[test\]|^#\[cfg\(test\)\]\n(?!(?:pub\S* )?(?:mod \w+;|use ))/m);
  return beforeTests.replace(/#\[cfg\(test\)\]\s+[^;{]*;|\/\/.*|'\\?"'|"(?:[^"\\]|\\[\s\S])*"/g, "");
}

/** The paths in a tree such as `a::{b, c::{d, e}}`. @param {string} tree @returns {string[][]} */
function pathsOf(tree) {
  let list = tree.replace(/\s+as\s+\w+|\s/g, "");
  const innermost = /([\w:]*)\{([^{}]*)\}/;
  while (innermost.test(list)) {
    list = list.replace(innermost, (_, prefix, items) => items.replace(/[^,]+/g, `${prefix}$&`));
  }
  const paths = list.split(",").filter(Boolean);
  return paths.map((path) => path.replace(/::self$/, "").split("::"));
}

/** By their paths from the crate's root, such as `crate::math::jet`. @returns {Map<string, Module>} */
function readModules() {
  const modules = new Map();
  for (const entry of readdirSync(join(root, "src"), { recursive: true })) {
    const file = String(entry).replaceAll(sep, "/");
    if (!file.endsWith(".rs") || /tests\.rs$|^main\.rs$/.test(file)) continue;
    const source = withoutTestsOrText(readFileSync(join(root, "src", file), "utf8"));
    const paths = [...source.matchAll(USE)].flatMap(([, , tree = ""]) => pathsOf(tree));
    const name = `crate/${file}`.replace(/(\/mod|\/lib)?\.rs$/, "").replaceAll("/", "::");
    modules.set(name, {
      file,
      code: source.replace(USE, "").replace(/\bmod \w+;|pub\([^)]*\)/g, ""),
      imports: new Map(paths.map((path) => [path.at(-1), path])),
      globs: paths.filter((path) => path.at(-1) === "*"),
    });
  }
  return modules;
}

const modules = readModules();

/** The module that defines what a path names; none outside the crate. @param {string} from @param {string[]} path @returns {string | undefined} */
function definer(from, [first, ...rest], isInsideCrate = false) {
  if (first === undefined) return from;
  if (first === "crate") return definer("crate", rest, true);
  if (first === "super") return definer(from.replace(/::\w+$/, ""), rest, true);
  if (modules.has(`${from}::${first}`)) return definer(`${from}::${first}`, rest, true);
  const imported = first === "*" ? undefined : modules.get(from)?.imports.get(first);
  if (imported && imported[0] !== first) return definer(from, [...imported, ...rest]);
  return isInsideCrate ? from : undefined;
}

/** @param {string} name @param {Module} module */
function dependenciesOf(name, { code, globs }) {
  const mentions = new Set(code.match(/(?<![\w.]|::)\w+(?:::\w+)*/g));
  const paths = [...[...mentions].map((mention) => mention.split("::")), ...globs];
  // A lone word that is also the name of a module is a variable.
  const isVariable = (/** @type {string[]} */ path) => path.length === 1 && modules.has(`${name}::${path[0]}`);
  const found = paths.filter((path) => !isVariable(path)).map((path) => definer(name, path));
  return new Set(found.filter((other) => other !== undefined).filter((other) => other !== name));
}

const dependencies = new Map([...modules].map(([name, module]) => [name, dependenciesOf(name, module)]));
const fileOf = (/** @type {string} */ name) => modules.get(name)?.file;

/** The shortest chain of imports that leads from a module back to it. @param {string} start */
function circleThrough(start) {
  const chains = new Map([[start, [start]]]);
  for (const [name, chain] of chains) {
    for (const next of dependencies.get(name) ?? []) {
      if (next === start) return chain;
      if (!chains.has(next)) chains.set(next, [...chain, next]);
    }
  }
  return [];
}

function circles() {
  const all = [...modules.keys()].map(circleThrough).filter((circle) => circle.length > 0);
  const distinct = new Map(all.map((circle) => [circle.toSorted().join(), circle]));
  return [...distinct.values()].map((circle) => `a circle: ${circle.map(fileOf).join(" -> ")}`);
}

function upwardImports() {
  const [layout = ""] = readFileSync(join(root, "docs/architecture.md"), "utf8").split("\n## ");
  const order = [...layout.matchAll(/^\| `(\w+)(?:\/|\.rs)` \|/gm)].map(([, name]) => name);
  const layer = (/** @type {string} */ name) => order.indexOf(name.split("::")[1]);
  const faults = [];
  for (const [name, others] of dependencies) {
    if (name === "crate") continue;
    if (layer(name) < 0) faults.push(`${fileOf(name)} is in no module of docs/architecture.md`);
    const later = [...others].filter((other) => layer(other) > layer(name));
    faults.push(...later.map((other) => `${fileOf(name)} imports ${fileOf(other)}, which is listed after it`));
  }
  return faults;
}

const faults = [...circles(), ...upwardImports()];
if (faults.length > 0) stop(faults.join("\n"));
