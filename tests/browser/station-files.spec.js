// Runs from one place and observations from another: folders, archives, questions and doubts.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/shell.js";
import { button, done, drop, expectAccessible, figure, inspectCanvas, open, QUICK, scores, show } from "./actions.js";
import { expect, test } from "./fixtures.js";
import { cleanTable, lines, MEMBERS, windRows } from "./tables.js";

const rows = windRows({ days: 130, stations: ["North"] });
const settings = { "settings.json": JSON.stringify(QUICK) };
const forecasts = lines([
  ["date", ...MEMBERS.map((name) => `wind_${name}`)],
  ...rows.map((row) => [row.date, ...row.members]),
]);
const alert = (page) => page.getByRole("alert");

async function rawScore(page) {
  await done(page);
  await show(page, "Scores");
  return (await scores(page)).raw;
}

async function cleanScore(page) {
  await drop(page, { "clean.csv": cleanTable(rows), ...settings });
  await expect(page.locator(".in-use")).toContainText("clean.csv");
  return rawScore(page);
}

/** Drops as the desktop does, so that the page is handed real folders. */
async function dropPaths(page, files) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"]) {
    await session.send("Input.dispatchDragEvent", { type, x: 700, y: 400, data });
  }
}

test.beforeEach(({ page }) => open(page));

test("a station's file is asked about, and its unit is put right, with one click each", async ({ page }) => {
  const expected = await cleanScore(page);
  const cells = rows.map(({ date, obs }, day) => [
    date,
    (obs * 3.6).toFixed(2),
    (obs * 6 + (day % 3)).toFixed(0),
    day % 7,
  ]);
  const station = `wdsp: - Mean wind speed\nhg: - Highest gust <b>\n\n${lines([["date", "wdsp", "hg", "sun"], ...cells])}`;
  await drop(page, { "runs.csv": forecasts, "station.csv": station, ...settings });
  await expect(alert(page)).toContainText("station.csv: which column is the observation?");
  await expect(alert(page)).not.toContainText("--");
  await expect(button(alert(page), "hg: Highest gust <b>")).toBeVisible();
  await button(alert(page), "wdsp: Mean wind speed").click();

  await button(page, "See the plot").click();
  await expect(page.locator(".kind")).toHaveText(["Forecasts", "Observations"]);
  const canvas = figure(page, "agreement").locator("canvas");
  await expect.poll(async () => (await canvas.evaluate(inspectCanvas)).colours).toBeGreaterThan(20);
  await expectAccessible(page, "Data");
  await button(page, "Forecasts in m/s, observations in km/h").click();
  await expect(page.getByLabel("Unit of observations")).toHaveValue("km/h");
  await expect(page.getByText("not in the same unit")).toHaveCount(0);
  expect(await rawScore(page)).toBe(expected);
});

test("observations that are a day late are moved with one click", async ({ page }) => {
  const expected = await cleanScore(page);
  const nextDay = (date) => new Date(Date.parse(date) + 864e5).toISOString().slice(0, 10);
  const late = lines([["date", "obs"], ...rows.map(({ date, obs }) => [nextDay(date), obs])]);
  await drop(page, { "runs.csv": forecasts, "late.csv": late, ...settings });
  await button(page, "Move the observations by -24 h").click();
  await expect(page.getByText("clearly better")).toHaveCount(0);
  expect(await rawScore(page)).toBe(expected);
});

test("a folder of runs is one entry with one summary, and outlasts a reload", async ({ page }, { outputDir }) => {
  const expected = await cleanScore(page);
  const folder = join(outputDir, "runs");
  mkdirSync(join(folder, "2021"), { recursive: true });
  for (const { date, members } of rows) {
    const issued = new Date(Date.parse(date) - 864e5).toISOString().slice(0, 10);
    writeFileSync(
      join(folder, "2021", `${issued}.csv`),
      lines([
        ["step", ...MEMBERS],
        [24, ...members],
      ]),
    );
  }
  writeFileSync(join(folder, "about.json"), '{"by": "us"}');
  await dropPaths(page, [folder]);
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), button(page, "Add a station's file").click()]);
  const observed = lines([["date", "obs"], ...rows.map(({ date, obs }) => [date, obs])]);
  await chooser.setFiles({ name: "observed.csv", mimeType: "text/csv", buffer: Buffer.from(observed) });
  expect(await rawScore(page)).toBe(expected);

  await page.reload();
  await show(page, "Data");
  await expect(page.locator(".in-use strong")).toHaveText("runs/, observed.csv");
  await expect(page.locator("h2:has(.kind)").first()).toContainText("Forecasts 130 files");
  await expect(page.locator("#import")).toContainText("Skipped: 1 file");
});

test.describe("real runs", () => {
  const shared = (...names) => names.map((name) => join(root, "../shared/inputs/runs", name));
  test.skip(!existsSync(shared("")[0]), "there is no folder ../shared");
  const plotted = async (page) => {
    await button(figure(page, "agreement"), "Table").click();
    const cells = (rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent));
    return figure(page, "agreement").locator("tbody tr").evaluateAll(cells);
  };

  test("ICON for Berlin", async ({ page }) => {
    await dropPaths(page, shared("icon-berlin.zip", "berlin-wind.csv"));
    await expect(page.getByRole("radio", { name: "36 h", exact: true })).toBeVisible();
    await drop(page, { "settings.json": JSON.stringify({ methods: ["raw"], lead_hours: 36 }) });
    await expect(page.getByRole("radio")).toHaveCount(0);
    expect(await rawScore(page)).toBeCloseTo(3.179497, 2);
    await show(page, "Data");
    await expect(page.locator("#import")).toContainText(/Cases\s*77.*From 2021-11-10/s);
    await expect(page.locator("#groups h2")).toHaveText("40 members in 1 group");
  });

  test("GEFS against Met Éireann", async ({ page }) => {
    await dropPaths(page, shared("gefs.zip", "dly2375.csv"));
    await button(alert(page), "ugrd10m+vgrd10m (wind)").click();
    await button(alert(page), "hm: Highest ten minute mean wind speed (knot)").click();
    await button(page, "Daily max").click();
    await page.getByLabel("Lead time (hours)", { exact: true }).fill("48");
    await expect(page.getByText("one row a day")).toHaveCount(0);
    await button(page.getByRole("navigation"), "Data").click();
    await expect(page.locator("#import")).toContainText(/Cases\s*45.*From 2019-05-02 to 2019-06-15/s);
    const table = readFileSync(join(root, "../shared/data/wind-ireland.csv"), "utf8").split("\n");
    const cases = await plotted(page);
    expect(new Set(cases.map(([date]) => date)).size).toBe(45);
    for (const [date, , mean, observed] of cases) {
      const [obs, ...members] = table
        .find((line) => line.startsWith(`${date},Belmullet`))
        .split(",")
        .slice(2)
        .map(Number);
      expect(Math.abs(observed - obs)).toBeLessThan(0.011);
      expect(Math.abs(mean - members.reduce((sum, member) => sum + member) / members.length)).toBeLessThan(0.011);
    }
  });
});
