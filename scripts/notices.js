// Gathers the licence notices of all that the page and the npm package contain.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { shippedCrates } from "./crates.js";
import { root } from "./shell.js";

export const NOTICES = "THIRD-PARTY-NOTICES.txt";

const PREFACE = `Poolcast is under the MIT or the Apache-2.0 licence, at your choice. It contains parts of Rust's standard library
(the same licences, copyright The Rust Project Contributors) and of the software below. The map's coasts and
borders are Natural Earth's, which are in the public domain, by way of the package world-atlas.`;

/** @typedef {{ name: string, version: string, license?: string, repository?: unknown, folder: string }} Part */

/** The npm packages that the page's source imports, and their dependencies. @returns {Part[]} */
function shippedPackages() {
  const files = readdirSync(join(root, "www"), { recursive: true }).filter((name) => /\.tsx?$/.test(String(name)));
  const source = files.map((name) => readFileSync(join(root, "www", String(name)), "utf8")).join("\n");
  const names = new Set([...source.matchAll(/^import [^;]* from "((?:@[\w-]+\/)?\w[\w-]*)/gm)].map(([, name]) => name));
  // The engine's build packs its coasts and borders.
  names.add("world-atlas");
  const parts = [];
  for (const name of names) {
    const folder = join(root, "node_modules", String(name));
    const manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    for (const further of Object.keys(manifest.dependencies ?? {})) names.add(further);
    parts.push({ ...manifest, folder });
  }
  return parts;
}

/** Where MIT is one of the choices, it is taken. @param {Part} part */
function licenceText({ folder, license = "", repository }) {
  const isNotice = (/** @type {string} */ name) =>
    /^(licen[cs]e|copying|copyright|notice)/i.test(name) && statSync(join(folder, name)).isFile();
  const all = readdirSync(folder).filter(isNotice).sort();
  const mit = license.includes("AND") ? [] : all.filter((name) => /mit/i.test(name));
  const texts = (mit.length > 0 ? mit : all).map((name) => readFileSync(join(folder, name), "utf8").trim());
  return texts.join("\n\n") || `The package holds no text of its licence. Its source is at ${repository}.`;
}

export function notices() {
  const crates = shippedCrates().map((crate) => ({ ...crate, folder: dirname(crate.manifest_path) }));
  /** @type {Map<string, string[]>} */
  const namesByText = new Map();
  for (const part of [...shippedPackages(), ...crates]) {
    const text = licenceText(part);
    namesByText.set(text, [...(namesByText.get(text) ?? []), `${part.name} ${part.version} (${part.license})`]);
  }
  const sections = [...namesByText].map(([text, names]) => `${names.join("\n")}\n\n${text}`);
  return `${[PREFACE, ...sections].join(`\n\n${"=".repeat(80)}\n`)}\n`;
}
