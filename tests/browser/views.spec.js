import { button, done, drop, expectAccessible, figure, inspectCanvas, open, scores, show } from "./actions.js";
import { expect, test } from "./fixtures.js";
import { cleanTable, windRows } from "./tables.js";

const FIGURES = {
  Scores: ["skill", "crps-by-month", "crps-by-station"],
  Forecast: ["fan", "cdf", "density"],
  Calibration: ["histograms", "intervals", "spread", "tails", "reliability", "discrimination"],
  Parameters: ["pool-parameters", "weights-auto", "coefficients", "bmc-curve", "bmc-chain"],
  Significance: ["diebold-mariano", "bootstrap", "differences"],
  Window: ["windows"],
  Data: [],
};

for (const [name, options] of Object.entries({
  "wide and light": {},
  "narrow, dark and dense": { viewport: { width: 390, height: 844 }, colorScheme: "dark", deviceScaleFactor: 2 },
})) {
  test.describe(name, () => {
    test.use(options);

    test("every view draws its figures, fits the screen and passes axe", async ({ page }) => {
      await open(page);
      const settings = JSON.stringify({ methods: ["climatology", "lp", "slp", "blp", "bmc", "auto"], window: 20 });
      await drop(page, { "wind.csv": cleanTable(), "settings.json": settings });
      for (const [view, figures] of Object.entries(FIGURES)) {
        await show(page, view);
        for (const name of figures) {
          const { colours, density } = await figure(page, name).locator("canvas").evaluate(inspectCanvas);
          expect(colours, name).toBeGreaterThan(20);
          expect(density, name).toBe(options.deviceScaleFactor ?? 1);
        }
        await expect(page.locator("body")).not.toContainText(/NaN|undefined|Infinity/);
        expect(await page.evaluate(() => document.documentElement.scrollWidth - innerWidth), view).toBe(0);
        await expectAccessible(page, view);
      }
      const closed = page.locator("details:not([open]) > summary");
      while ((await closed.count()) > 0) await closed.first().click();
      await expectAccessible(page, "all settings");
    });
  });
}

test("charts are read, switched and chosen from by pointer and by keyboard", async ({ page }) => {
  await open(page, undefined, { view: "forecast" });
  const fan = figure(page, "fan");
  await fan.locator("canvas").hover({ position: { x: 300, y: 100 } });
  const hovered = await fan.locator(".readout strong").innerText();
  await page.mouse.down();
  await page.mouse.up();
  await expect(figure(page, "cdf").locator("h2")).toContainText(hovered);
  await page.keyboard.press("ArrowRight");
  await expect(fan.locator(".readout strong")).not.toHaveText(hovered);
  const stepped = await fan.locator(".readout strong").innerText();
  expect(Date.parse(stepped)).toBeGreaterThan(Date.parse(hovered));
  await page.keyboard.press("Enter");
  await expect(figure(page, "quantiles").locator("h2")).toContainText(stepped);

  const cdf = figure(page, "cdf");
  await button(cdf, "Table").press("Enter");
  await expect(cdf.getByRole("columnheader", { name: "LN" })).toBeVisible();
  await button(cdf, "LN").press("Space");
  await expect(page.locator(".hint")).toContainText("log-normal");
  await expect(cdf.getByRole("columnheader", { name: "LN" })).toBeHidden();

  await show(page, "Significance");
  const matrix = figure(page, "bootstrap").getByRole("slider");
  for (const key of ["Home", "ArrowRight", "ArrowDown", "Enter"]) await matrix.press(key);
  await expect(figure(page, "differences").locator("h2")).toHaveText("TN against LP");
});

test("a period without observations is forecast, and nothing pretends to be scored", async ({ page }) => {
  const rows = windRows();
  for (const row of rows.slice(-4)) row.obs = "";
  await open(page);
  const settings = JSON.stringify({ methods: ["lp"], from: rows.at(-4).date });
  await drop(page, { "wind.csv": cleanTable(rows), "settings.json": settings });
  await done(page);
  await expect(page.locator(".verdict")).toContainText("nothing is scored");
  await expect(page.locator("#scores, canvas:not(.preview canvas)")).toHaveCount(0);
  await show(page, "Calibration");
  await expect(page.getByText("No forecast of this period has an observation")).toBeVisible();
  await show(page, "Forecast");
  await expect(figure(page, "outlook").locator("tbody tr")).toHaveCount(4);
});

test("a window is adopted from the Window view", async ({ page }) => {
  await open(page, undefined, { view: "window" });
  const chart = figure(page, "windows").getByRole("slider");
  await chart.press("Home");
  const [length] = (await page.locator(".readout strong").innerText()).match(/\d+/);
  await chart.press("Enter");
  await expect(page.getByLabel("Window (dates)")).toHaveValue(length);
  await show(page, "Scores");
  await expect(page.locator(".verdict")).toContainText(`window of ${length} dates`);
});

test("the paper's preset, training sets and components reach the engine", async ({ page }) => {
  await open(page);
  await page.getByText("Paper's preset and period").click();
  await page.getByLabel("Preset").selectOption("paper-aladin");
  await expect(page.locator(".verdict")).toContainText("window of 43 dates");
  await done(page);
  const before = await scores(page);

  await page.getByText("Training sets", { exact: true }).click();
  await page.getByLabel("Dates for EMOS").selectOption("expanding");
  await done(page);
  expect((await scores(page)).tn).not.toBe(before.tn);

  await page.getByText("Pools and components").click();
  await button(page, "Add a component").click();
  await page.getByRole("group", { name: "Component 3" }).getByLabel("Stations").selectOption("local");
  await done(page);
  expect(Object.keys(await scores(page))).toContain("tn:local");
  await show(page, "Parameters");
  await expect(figure(page, "weights-lp")).toContainText("TN local");
});
