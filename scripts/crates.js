// The crates that end up in the page.
import { TARGET } from "./rust-for-wasm.js";
import { output } from "./shell.js";

/**
 * @typedef {{ id: string, name: string, version: string, license?: string, repository?: string, manifest_path: string,
 *   targets: { kind: string[] }[] }} Crate
 * @typedef {{ id: string, deps: { pkg: string, dep_kinds: { kind: string | null }[] }[] }} Node
 */

/** Leaves out macros and what only builds or tests use. Cargo downloads the crates if need be. @returns {Crate[]} */
export function shippedCrates() {
  const features = ["--no-default-features", "--features", "web"];
  const json = output(["cargo", "metadata", "--format-version=1", "--filter-platform", TARGET, ...features]);
  /** @type {{ packages: Crate[], resolve: { root: string, nodes: Node[] } }} */
  const { packages, resolve } = JSON.parse(json);
  const macros = packages.filter(({ targets }) => targets.some(({ kind }) => kind.includes("proc-macro")));
  const reached = new Set([resolve.root]);
  for (const id of reached) {
    for (const { pkg, dep_kinds } of resolve.nodes.find((node) => node.id === id)?.deps ?? []) {
      if (dep_kinds.some(({ kind }) => kind === null) && !macros.some((crate) => crate.id === pkg)) reached.add(pkg);
    }
  }
  return packages.filter(({ id }) => reached.has(id) && id !== resolve.root);
}
