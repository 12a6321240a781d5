// Reads one lead time of simulated files as large as the EUMETNET benchmark's, by the command, the page and xarray.
import { spawn } from "node:child_process";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "../scripts/shell.js";
import { COMMAND } from "./native.js";
import { inBrowser, peakMegabytesOf } from "./page.js";
import { benchFolder } from "./tables.js";

const PYTHON = process.env.PYTHON ?? "python3";
const folder = join(benchFolder, "netcdf");
const files = ["forecasts.nc", "observations.nc"].map((name) => join(folder, name));

/** Measures a program until its first output, which comes once it has read the files. @param {string[]} words */
function untilOutput([program = "", ...words]) {
  const began = performance.now();
  const child = spawn(program, words, { stdio: ["ignore", "pipe", "ignore"] });
  /** @type {Promise<{ seconds: number, megabytes: number, output: string }>} */
  const measured = new Promise((resolve, reject) => {
    child.on("close", () => reject(new Error(`${program} printed nothing`)));
    child.stdout.once("data", (output) => {
      const seconds = (performance.now() - began) / 1000;
      resolve({ seconds, megabytes: peakMegabytesOf(child.pid ?? 0), output: String(output) });
      child.kill();
    });
  });
  return measured;
}

/** Measures the page from picking the files until the page says how many cases they hold. */
function pageReading() {
  return inBrowser(async (page, url, peakMegabytes) => {
    await page.goto(`${url}?workers=2`);
    await page.locator("html[data-status=done]").waitFor();
    const [settings, before] = [join(folder, "settings.json"), await peakMegabytes()];
    writeFileSync(settings, JSON.stringify({ lead_hours: 48, methods: ["raw"] }));
    const began = performance.now();
    await page
      .locator("input[type=file]")
      .first()
      .setInputFiles([...files, settings]);
    await page.locator(".in-use", { hasText: "167,170 cases" }).waitFor({ timeout: 120_000 });
    return { seconds: (performance.now() - began) / 1000, megabytes: await peakMegabytes(), before };
  });
}

export function benchmarkFiles() {
  if (![...files, join(folder, "run.nc")].every(existsSync)) {
    mkdirSync(folder, { recursive: true });
    run([PYTHON, "benches/netcdf.py", "write", folder]);
  }
  return files;
}

export async function netcdfReading() {
  benchmarkFiles();
  const xarray = await untilOutput([PYTHON, "-u", join(root, "benches/netcdf.py"), "read", folder]);
  const command = await untilOutput([COMMAND, "convert", ...files, "--lead-hours", "48"]);
  return { xarray: { ...xarray, seconds: Number(xarray.output) }, command, page: await pageReading() };
}
