// Studies of whole runs.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { withRoundedIntervals } from "../../scripts/scores.js";
import { root } from "../../scripts/shell.js";
import {
  button,
  commandScores,
  done,
  download,
  drop,
  expectAccessible,
  figure,
  inspectCanvas,
  open,
  scores,
  show,
} from "./actions.js";
import { expect, test } from "./fixtures.js";
import { cleanTable, runsTable } from "./tables.js";

const SETTINGS = { variable: "wind", methods: ["climatology", "tn"], window: 20 };

const lead = (page, name) => page.getByRole("radio", { name, exact: true });
const title = (page, name) => figure(page, name).locator("h2");

async function openRuns(page, settings = SETTINGS) {
  await open(page);
  await drop(page, { "runs.csv": runsTable(), "settings.json": JSON.stringify(settings) });
  await expect(lead(page, "24 h")).toBeChecked();
  await done(page);
}

async function rowsOf(card) {
  await button(card, "Table").click();
  return card
    .locator("tbody tr")
    .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
}

test("a real file of runs leads to the meteogram, a period's chance and the Leads view", async ({ page }) => {
  const path = join(root, "../shared/data/tmax-ireland-leads.csv.gz");
  test.skip(!existsSync(path), "there is no folder ../shared");
  await open(page);
  await page.locator("input[type=file]").first().setInputFiles(path);
  await expect(page.getByRole("radio")).toHaveCount(10);
  await show(page, "Forecast");
  const runs = page.getByLabel("Run", { exact: true }).locator("option");
  await expect(title(page, "meteogram")).toContainText(await runs.last().innerText());
  expect(await rowsOf(figure(page, "meteogram"))).toHaveLength(10);

  const period = figure(page, "period");
  await period.getByLabel("Chance that the", { exact: true }).selectOption("lowest");
  await period.getByLabel("this amount").fill("-20");
  await expect(title(page, "period")).toContainText(/^Under 5% chance that the lowest value .* is below −20/);
  await period.getByLabel("this amount").fill("50");
  await expect(title(page, "period")).toContainText("Over 95% chance");

  await show(page, "Leads");
  await expect(page.locator("#leads-verdict")).toContainText(/Auto beats climatology (up to \d+ h|on every day)/);
  await expect(figure(page, "winners").locator("tbody tr")).toHaveCount(10);
});

test("the strip switches the views, the link keeps the lead, and the download is the command's", async ({ page }, {
  outputDir,
}) => {
  await openRuns(page);
  const first = await scores(page);
  await lead(page, "72 h").check();
  await expect(page.locator(".verdict")).toContainText("lead time 72 h");
  const third = await scores(page);
  expect(third.tn).not.toBe(first.tn);
  await page.reload();
  await expect(lead(page, "72 h")).toBeChecked();
  await show(page, "Window");
  await expect(figure(page, "windows")).toBeVisible();

  await show(page, "Leads");
  await button(page, "Verify the scenarios of TN").click();
  await expect(figure(page, "scenario-scores").locator("tbody tr")).toHaveCount(6);
  await done(page);
  const files = unzipSync(await download(page, button(page, "Download results")));
  const [table, settings] = ["runs.csv", "given.json"].map((name) => test.info().outputPath(name));
  writeFileSync(table, runsTable());
  writeFileSync(settings, files["settings.json"]);
  commandScores([table, "--settings", settings], outputDir);
  const both = (name) => [strFromU8(files[name]), readFileSync(join(outputDir, name), "utf8")];
  const [scenarios, scenariosOfCommand] = both("scenarios.csv");
  expect(scenarios === scenariosOfCommand).toBe(true);
  const [rows, rowsOfCommand] = both("scores.csv").map(withRoundedIntervals);
  expect(rows).toEqual(rowsOfCommand);
  expect(commandScores([table, "--settings", settings, "--lead-hours", "72"], outputDir).tn).toBeCloseTo(third.tn, 5);
  const report = String(await download(page, button(page, "Save report")));
  for (const part of ["Over all lead times", "TN forecast for North", "Scenarios of TN", "At 72 h"]) {
    expect(report).toContain(part);
  }
});

for (const [name, options] of Object.entries({
  "wide and light": {},
  "narrow and dark": { viewport: { width: 390, height: 844 }, colorScheme: "dark" },
})) {
  test.describe(name, () => {
    test.use(options);

    test("the map picks a station, and the views of runs are drawn, fit and pass axe", async ({ page }) => {
      await openRuns(page);
      for (const key of ["End", "Enter"]) await figure(page, "map").getByRole("slider").press(key);
      await expect(title(page, "meteogram")).toContainText("West, run from 2021-03-31");
      for (const [view, figures] of Object.entries({ Forecast: ["meteogram", "period", "map"], Leads: ["leads"] })) {
        await show(page, view);
        for (const name of figures) {
          expect((await figure(page, name).locator("canvas").evaluate(inspectCanvas)).colours, name).toBeGreaterThan(
            20,
          );
        }
        await expect(page.locator("body")).not.toContainText(/NaN|undefined|Infinity/);
        expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth), view).toBe(0);
        await expectAccessible(page, view);
      }
    });
  });
}

test("a long wait of the pools is ended with one click", async ({ page }) => {
  await open(page);
  await drop(page, { "wind.csv": cleanTable(), "settings.json": JSON.stringify({ methods: ["lp"], window: 30 }) });
  await expect(page.locator(".verdict")).toContainText("100 cases");
  await button(page, "Begin the pools early").click();
  await expect(page.locator(".verdict")).toContainText("160 cases");
  await expect(button(page, "Begin the pools early")).toBeHidden();
});

test("one lead time of the example scores as it does among all", async ({ page }) => {
  await open(page, { methods: ["normal"] }, { example: "ten-days", lead: 48, hour: 0 });
  const amongAll = await scores(page);
  await page.getByLabel("Lead time (hours)", { exact: true }).fill("48");
  await expect(page.getByRole("radio")).toHaveCount(0);
  await done(page);
  expect(await scores(page)).toEqual(amongAll);
  await page.getByLabel("Lead time (hours)", { exact: true }).fill("50");
  await expect(page.getByRole("alert")).toContainText("no forecast has a lead time of 50 hours");
});
