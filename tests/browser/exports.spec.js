import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { strFromU8, unzipSync } from "fflate";
import { root } from "../../scripts/shell.js";
import * as user from "./actions.js";
import { button, done, download, drop, figure, open, QUICK, show } from "./actions.js";
import { expect, test } from "./fixtures.js";
import { cleanTable, windRows } from "./tables.js";

const SIX_DIGITS = 5e-7;
/** Half a unit in the sixth digit, to which the table rounds. */
const AS_SHOWN = 5.5e-6;

async function results(page) {
  const files = unzipSync(await download(page, button(page, "Download results")));
  return Object.fromEntries(Object.entries(files).map(([name, bytes]) => [name, strFromU8(bytes)]));
}

test("the exported settings give the command the same scores", async ({ page }, info) => {
  await open(page);
  await drop(page, { "wind.csv": cleanTable() });
  await user.set(page, "Window (dates)", 25);
  const files = await results(page);
  expect(Object.keys(files).sort().join()).toBe(
    "comparisons.csv,forecasts.csv,parameters.csv,scores.csv,settings.json",
  );
  expect(JSON.parse(files["settings.json"])).toMatchObject({ version: 1, window: 25 });

  writeFileSync(info.outputPath("wind.csv"), cleanTable());
  writeFileSync(info.outputPath("settings.json"), files["settings.json"]);
  const args = [info.outputPath("wind.csv"), "--settings", info.outputPath("settings.json")];
  const expected = user.commandScores(args, info.outputPath("out"));
  user.expectSameScores(user.scoresOfCsv(files["scores.csv"]), expected, SIX_DIGITS);
  user.expectSameScores(await user.scores(page), expected, AS_SHOWN);
});

test("real wind data give the command's scores to six digits", async ({ page }, info) => {
  const file = join(root, "../shared/data/wind-ireland.csv");
  test.skip(!existsSync(file), "../shared/data is absent");
  await open(page);
  await page.locator("input[type=file]").setInputFiles(file);
  await page.getByLabel("Lead time (hours)").fill("48");
  await user.set(page, "Window (dates)", 60);
  const expected = user.commandScores([file, "--lead-hours", "48", "--window", "60"], info.outputPath("out"));
  user.expectSameScores(user.scoresOfCsv((await results(page))["scores.csv"]), expected, SIX_DIGITS);
  user.expectSameScores(await user.scores(page), expected, AS_SHOWN);
});

test("names stay text in the page, pictures, tables and a report that needs nothing else", async ({ page }, info) => {
  const [markup, formula] = ["<i>A&B</i>", "=1+1"];
  const rows = windRows({ stations: [markup, formula] });
  for (const row of rows.slice(-2)) row.obs = "";
  await open(page);
  await drop(page, { "<u>.csv": cleanTable(rows), "settings.json": JSON.stringify(QUICK) });
  await done(page);

  const stations = figure(page, "crps-by-station");
  await button(stations, "Table").click();
  await expect(stations.getByRole("rowheader", { name: markup })).toBeVisible();
  const svg = String(await download(page, stations.getByRole("button", { name: "SVG" })));
  const textOf = (svg) => new DOMParser().parseFromString(svg, "image/svg+xml").documentElement.textContent;
  expect(await page.evaluate(textOf, svg)).toContain(markup);
  const png = await download(page, stations.getByRole("button", { name: "PNG" }));
  expect([png.toString("latin1", 1, 4), png.readUInt32BE(16)]).toEqual(["PNG", 2580]);
  expect((await results(page))["forecasts.csv"]).toContain(`,'${formula},`);

  await show(page, "Forecast");
  await expect(figure(page, "outlook").locator("tbody tr")).toHaveCount(2);
  const outlook = String(await download(page, button(page, "Download these for all methods")));
  expect(outlook).toContain(`${rows.at(-1).date},'${formula},lp,`);

  await show(page, "Scores");
  const onPage = await user.scores(page);
  writeFileSync(info.outputPath("report.html"), await download(page, button(page, "Save report")));
  await page.goto(pathToFileURL(info.outputPath("report.html")).href);
  expect(await user.scores(page)).toEqual(onPage);
  await expect(page.locator("h1")).toContainText("<u>.csv");
  await expect(page.locator("main")).toContainText(markup);
  await expect(page.locator("i, u, script, link")).toHaveCount(0);
  const widths = await page.locator(".picture").evaluateAll((images) => images.map((image) => image.naturalWidth));
  expect(widths.length).toBeGreaterThan(10);
  expect(new Set(widths)).toEqual(new Set([860]));
});
