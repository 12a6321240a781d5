// The scripts that set up a computer for building and testing.
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "@playwright/test";
import { installedChromium } from "../../scripts/browsers.js";
import { root } from "../../scripts/shell.js";
import { nodeFault, rustFault } from "../../scripts/versions.js";

function writeProgram(path, script = "") {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  return path;
}

/** Sets up the browsers with a PATH that holds only mocks, which print what they are asked. Returns all that is said. */
function setUpWithMocks(folder, env) {
  const mock = 'echo "mock: $*" >&2; case "$*" in *chromium*) : > "$PATH/chromium";; esac';
  for (const name of ["sudo", "env", "apt-get"]) writeProgram(join(folder, name), mock);
  const script = 'import * as all from "./scripts/browsers.js"; all.setUpChromium(); all.setUpOtherBrowsers();';
  const options = { cwd: root, env: { PATH: folder, ...env }, encoding: "utf8" };
  const { status, stderr } = spawnSync(process.execPath, ["--input-type=module", "--eval", script], options);
  expect(status, stderr).toBe(0);
  return stderr;
}

const installed = (said) => [...said.matchAll(/^mock: .* install (\S+)/gm)].map(([, first]) => first);

test.describe("on a system with apt-get and no browser", () => {
  test.skip(process.platform !== "linux", "apt-get belongs to Linux");

  test("only Chromium is installed, and the reason comes first", () => {
    const said = setUpWithMocks(test.info().outputDir, {});
    expect(installed(said)).toEqual(["chromium"]);
    expect(said.slice(0, said.indexOf("mock:"))).toMatch(/Chromium, which was not found.*needs (sudo )?apt-get/);
    expect(said).toMatch(/Firefox was not found.*skipped.*\n.*WebKit was not found.*skipped/);
  });

  test("CI installs all three browsers", () => {
    const said = setUpWithMocks(test.info().outputDir, { CI: "true" });
    expect(installed(said)).toEqual(["chromium", "firefox-esr", "webkit2gtk-driver"]);
  });

  test("nothing is installed where CHROMIUM names a browser", () => {
    expect(setUpWithMocks(test.info().outputDir, { CHROMIUM: "/opt/chrome" })).not.toContain("mock:");
  });
});

test("Chrome and Edge are found where Windows and macOS keep them", () => {
  const folder = test.info().outputDir;
  const windows = { "PROGRAMFILES(X86)": join(folder, "x86"), LOCALAPPDATA: join(folder, "local") };
  expect(installedChromium("win32", windows)).toBeUndefined();
  const edge = writeProgram(join(folder, "x86/Microsoft/Edge/Application/msedge.exe"));
  expect(installedChromium("win32", windows)).toBe(edge);
  const chrome = writeProgram(join(folder, "local/Google/Chrome/Application/chrome.exe"));
  expect(installedChromium("win32", windows)).toBe(chrome);
  const onMac = writeProgram(join(folder, "Applications/Google Chrome.app/Contents/MacOS/Google Chrome"));
  expect(installedChromium("darwin", { HOME: folder })).toBe(onMac);
});

test("tools that cannot build the page are refused by their version", () => {
  const nodes = ["18.20.4", "20.9.0", "20.19.0", "21.7.3", "22.11.0", "22.12.0", "24.1.0"];
  expect(nodes.filter((version) => !nodeFault(version))).toEqual(["20.19.0", "22.12.0", "24.1.0"]);
  expect(["1.9.0", "1.91.0", "1.92.0", "1.100.0"].filter((version) => !rustFault(version))).toEqual([
    "1.92.0",
    "1.100.0",
  ]);
});
