import { readFileSync, writeFileSync } from "node:fs";
import { button, command, done, download, drop, expectAccessible, open, set, show } from "./actions.js";
import { expect, test } from "./fixtures.js";
import { runsTable } from "./tables.js";

/** The run that started on the day of the last observation, without its column of observations. */
function newestRun() {
  const [header, ...rows] = runsTable()
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const startOf = ([date, lead]) => Date.parse(date) - 3600e3 * lead;
  const own = rows.filter((row) => startOf(row) === Date.parse("2021-03-30"));
  return [header, ...own].map((row) => row.toSpliced(5, 1).join(",")).join("\n");
}

const pick = (page, ...paths) => page.locator("input[type=file]").setInputFiles(paths);

test("a saved model is the command's, and dropping it with a run gives the command's forecast", async ({
  page,
}, info) => {
  const [history, run, saved, fitted] = ["runs.csv", "run.csv", "saved", "fitted"].map((name) => info.outputPath(name));
  writeFileSync(history, runsTable());
  writeFileSync(run, newestRun());
  await open(page);
  await drop(page, { "runs.csv": runsTable(), "settings.json": JSON.stringify({ methods: ["auto"] }) });
  await expect(page.locator('#scores [data-method="auto"]')).toBeVisible();
  await show(page, "Model");
  await page.getByLabel("Method", { exact: true }).selectOption("auto");
  writeFileSync(saved, await download(page, button(page, "Save model")));
  command(["fit", history, "--model", fitted]);
  expect(readFileSync(saved).equals(readFileSync(fitted))).toBe(true);

  await show(page, "Scores");
  await pick(page, saved, run);
  await expect(page.locator("[data-figure] canvas")).toHaveCount(1);
  await expect(page.locator("main")).toContainText("The model is auto, for wind");
  await expect(page.getByText("Warning:")).toHaveCount(0);
  await set(page, "Thresholds", "8, 10");
  await page.keyboard.press("Enter");
  await done(page);
  const table = String(await download(page, button(page, "Download the forecast")));
  expect(table).toBe(command(["predict", run, "--model", fitted, "--thresholds", "8,10"]));
  expect(table.trim().split("\n")).toHaveLength(13);
  await expectAccessible(page, "Model");

  await drop(page, { "other.csv": newestRun().replaceAll("West", "<i>East</i>") });
  await expect(page.getByRole("status").filter({ hasText: "has not seen the stations" })).toContainText("<i>East</i>");
  await show(page, "Scores");
  await expect(page.locator(".in-use")).toContainText("runs.csv");
});

test("a damaged model is refused by its cause, and the study stays", async ({ page }) => {
  await open(page);
  await drop(page, { "town.poolcast": "Poolcast model, format 1\nnot a model" });
  await expect(page.getByRole("alert")).toContainText("damaged or cut short");
  await button(page, "Close the model").click();
  await show(page, "Scores");
  await expect(page.locator('#scores [data-method="lp"]')).toBeVisible();
});
