import { existsSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/shell.js";
import { button, done, drop, expectAccessible, figure, open, scores, show } from "./actions.js";
import { expect, test } from "./fixtures.js";
import { twoForecastsTable } from "./tables.js";

test("a file of two forecasts leads to their test and their pool, with nothing typed", async ({ page }) => {
  await open(page);
  await drop(page, { "two.csv": twoForecastsTable() });
  await expect(page.locator('#scores [data-method="given:nn"]')).toBeVisible();
  await done(page);
  const crps = await scores(page);
  expect(crps["given:nn"]).toBeLessThan(0.8 * crps["given:emos"]);
  expect(crps.lp).toBeLessThan(crps.raw);

  await show(page, "Significance");
  const matrix = figure(page, "diebold-mariano");
  await button(matrix, "Table").click();
  const pair = matrix.getByRole("row").filter({ hasText: /^\s*nn\s*emos/ });
  await expect(pair).toContainText(/−\d/);

  await show(page, "Calibration");
  await expect(figure(page, "quantile-reliability")).toContainText("emos");
  await show(page, "Data");
  await expectAccessible(page, "Data");
});

test("five centres' ensembles lead to the models' weights in one click", async ({ page }) => {
  const file = join(root, "../shared/data/temperature-toulouse-models.csv.gz");
  test.skip(!existsSync(file), "../shared/data is absent");
  await open(page);
  await page.locator("input[type=file]").setInputFiles(file);
  await button(page, "Compare the models").click();
  const models = figure(page, "models");
  await expect(models).toContainText(/The best single model is .*Pooling all 5 \(LP\) lowers its CRPS/);
  await done(page);
  await button(models, "Table").click();
  const column = (await models.locator("thead th").allTextContents()).findIndex((name) => /weight/i.test(name));
  const read = (rows, column) => rows.map((row) => Number.parseFloat(row.cells[column].textContent));
  const weights = await models.locator("tbody tr").evaluateAll(read, column);
  expect(weights).toHaveLength(5);
  expect(Math.abs(weights.reduce((sum, weight) => sum + weight) - 100)).toBeLessThan(3);
});
