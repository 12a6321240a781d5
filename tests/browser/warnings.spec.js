// A reading that is in doubt gets a warning, and no verdict.

import { button, done, download, drop, expectAccessible, open } from "./actions.js";
import { expect, test } from "./fixtures.js";
import { cleanTable } from "./tables.js";

/** The clean table with its observations a day late. */
function shiftedTable() {
  const [header, ...rows] = cleanTable()
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  const stations = new Set(rows.map((row) => row[1])).size;
  const shifted = rows.slice(stations).map((row, index) => row.with(2, rows[index][2]));
  return [header, ...shifted].map((row) => row.join(",")).join("\n");
}

test("the verdict is withheld while a warning stands, also in the report, and comes with its remedy", async ({
  page,
}) => {
  await open(page);
  await drop(page, { "wind.csv": shiftedTable(), "settings.json": JSON.stringify({ methods: ["tn"], window: 30 }) });
  const [warning, sentence] = [page.locator(".banner.doubt"), page.locator(".verdict .sentence")];
  await expect(warning).toContainText("Warning: The forecasts fit the observations 1 day later");
  await expect(sentence).toContainText("No verdict yet");
  expect((await warning.boundingBox()).y).toBeLessThan((await sentence.boundingBox()).y);
  await expectAccessible(page);
  const report = String(await download(page, button(page, "Save report")));
  expect(report).toMatch(/fit the observations 1 day later.*No verdict yet/s);

  await button(page, "Move the observations by -24 h").click();
  await done(page);
  await expect(warning).toHaveCount(0);
  await expect(sentence).toContainText("is best");
});
