// Installs the committed tree in each of the four ways, outside the checkout, and uses what it gets.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { withRoundedIntervals } from "./scores.js";
import { output, root, run, runPackage, say, targetFolder } from "./shell.js";

const scratch = mkdtempSync(join(tmpdir(), "poolcast-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const repository = pathToFileURL(root).href.replace(/\/$/, "");
const [table = "", settings = ""] = ["table.csv", "settings.json"].map((name) => join(root, "tests/stored/v1", name));

/** Each check returns the scores.csv of the same study. @param {string} name @param {string[]} source */
function checkCargo(name, source) {
  const folder = join(scratch, name);
  run(["cargo", "install", "--locked", "--root", folder, "--target-dir", targetFolder, ...source], {
    cwd: scratch,
  });
  output([join(folder, "bin/poolcast"), "run", table, "--settings", settings, "--out", folder], { cwd: scratch });
  return readFileSync(join(folder, "scores.csv"), "utf8");
}

/** @param {string} folder */
async function checkServer(folder) {
  const server = spawn(join(folder, "node_modules/.bin/poolcast"), ["--port", "0"], {
    stdio: ["ignore", "pipe", "inherit"],
  });
  try {
    const [line] = await once(server.stdout, "data", { signal: AbortSignal.timeout(30_000) });
    const url = String(line).match(/http\S+/)?.[0] ?? "";
    const script = (await (await fetch(url)).text()).match(/<script[^>]* src="([^"]+)"/)?.[1] ?? "no script";
    for (const file of [script, "poolcast.html"]) assert.equal((await fetch(new URL(file, url))).status, 200);
  } finally {
    server.kill();
  }
}

/** @param {string} name @param {string} source @param {Record<string, string>} env */
async function checkNpm(name, source, env = {}) {
  const cwd = join(scratch, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  run(["npm", "install", "--no-audit", "--no-fund", source], { cwd, env: { ...env, npm_config_allow_git: "all" } });
  await checkServer(cwd);
  const [contents, given] = [table, settings].map((file) => JSON.stringify(readFileSync(file, "utf8")));
  writeFileSync(
    join(cwd, "use.js"),
    `import { run } from "poolcast";
    const study = await run([{ name: "table.csv", contents: ${contents} }], JSON.parse(${given}));
    console.log(study.files["scores.csv"]);
    // @ts-expect-error
    const unused = () => run([], { methods: ["magic"] });`,
  );
  const compilerOptions = { checkJs: true, strict: true, noEmit: true, module: "nodenext", types: [] };
  writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["use.js"] }));
  runPackage("typescript", "tsc", ["--project", cwd]);
  return `${output([process.execPath, "use.js"], { cwd, env })}\n`;
}

run(["npm", "pack", "--pack-destination", scratch]);
run(["cargo", "package", "--no-verify", "--allow-dirty"]);
run(["tar", "-xf", join(targetFolder, `package/poolcast-${version}.crate`)], { cwd: scratch });
const withoutRust = (process.env.PATH ?? "").split(delimiter).filter((folder) => !existsSync(join(folder, "cargo")));
const results = {
  "the packaged crate": checkCargo("crate", ["--path", join(scratch, `poolcast-${version}`)]),
  "cargo from git": checkCargo("cargo-git", ["--git", repository]),
  "the npm tarball": await checkNpm("tarball", join(scratch, `poolcast-${version}.tgz`), {
    PATH: withoutRust.join(delimiter),
  }),
  "npm from git": await checkNpm("npm-git", `git+${repository}`),
};
for (const [way, scores] of Object.entries(results)) {
  assert.match(scores, /^method,cases,crps.*\nraw,/, way);
  assert.deepEqual(withRoundedIntervals(scores), withRoundedIntervals(results["the packaged crate"]), way);
  say(`${way} works`);
}
