// What a user does and sees, as the tests need it.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import axe from "axe-core";
import { targetFolder } from "../../scripts/shell.js";

export const status = (page, value) => expect(page.locator("html")).toHaveAttribute("data-status", value);
export const done = (page) => status(page, "done");
export const button = (scope, name) => scope.getByRole("button", { name, exact: true });
export const figure = (page, name) => page.locator(`[data-figure="${name}"]`);
export const notices = (page) => page.getByRole("region", { name: "Messages" });

/** Few methods, for tests that are not about the methods. */
export const QUICK = { methods: ["lp"] };

export function link(settings = QUICK, fields = {}) {
  return `./#${new URLSearchParams({ v: 1, example: "wind", settings: JSON.stringify(settings), ...fields })}`;
}

export async function open(page, settings, fields) {
  await page.goto(link(settings, fields));
  await done(page);
}

export async function show(page, view) {
  await button(page.getByRole("navigation"), view).click();
  await expect(page.locator("nav [aria-current]")).toHaveText(view);
  await done(page);
}

export async function set(page, label, value) {
  await page.getByLabel(label, { exact: true }).fill(String(value));
  await done(page);
}

/** Drops files, given as { name: text }, on the window. */
export async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, text] of Object.entries(files)) transfer.items.add(new File([text], name));
    return transfer;
  }, files);
  await page.dispatchEvent("main", "drop", { dataTransfer });
}

/** Each method's mean CRPS in the score table, at full precision. */
export async function scores(page) {
  const read = (rows) => rows.map((row) => [row.dataset.method, Number(row.cells[1].dataset.crps)]);
  return Object.fromEntries(await page.locator("#scores tbody tr").evaluateAll(read));
}

export async function download(page, control) {
  const [file] = await Promise.all([page.waitForEvent("download"), control.click()]);
  return readFileSync(await file.path());
}

/** Runs the command, which `npm test` has built, and returns what it prints. */
export function command(args) {
  return execFileSync(join(targetFolder, "debug/poolcast"), args, { stdio: "pipe", encoding: "utf8" });
}

/** Each method's mean CRPS by the command. */
export function commandScores(args, folder) {
  command(["run", ...args, "--out", folder]);
  return scoresOfCsv(readFileSync(join(folder, "scores.csv"), "utf8"));
}

export function scoresOfCsv(text) {
  const rows = text.trim().split("\n").slice(1);
  return Object.fromEntries(rows.map((row) => row.split(",")).map(([method, , crps]) => [method, Number(crps)]));
}

export function expectSameScores(found, expected, tolerance) {
  expect(Object.keys(found)).toEqual(Object.keys(expected));
  for (const [method, crps] of Object.entries(expected)) {
    expect(Math.abs(found[method] / crps - 1), method).toBeLessThan(tolerance);
  }
}

export async function expectAccessible(page, view) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ preload: false }));
  expect(
    violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    view,
  ).toEqual([]);
}

export function inspectCanvas(canvas) {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  return { colours: new Set(new Uint32Array(data.buffer)).size, density: canvas.width / canvas.parentNode.clientWidth };
}
