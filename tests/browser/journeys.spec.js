import { rmSync, writeFileSync } from "node:fs";
import { button, done, download, drop, figure, link, notices, open, QUICK, scores, set, show } from "./actions.js";
import { expect, test } from "./fixtures.js";
import { cleanTable, windRows } from "./tables.js";

/** A sampler that would take many minutes. */
const ENDLESS = { methods: ["lp", "bmc"], bmc_burn_in: 100000, bmc_thinning: 1000 };

test("a first visit shows the verdict and a figure, whole on a small laptop", async ({ page }) => {
  // What a browser's own bars leave of 1366 × 768.
  await page.setViewportSize({ width: 1366, height: 650 });
  await page.goto("./");
  await done(page);
  await expect(page.locator(".verdict")).toContainText("Simulated temperature");
  await expect(page.locator(".verdict")).toBeInViewport({ ratio: 1 });
  await expect(figure(page, "preview").locator("canvas").first()).toBeInViewport({ ratio: 1 });
  await expect(figure(page, "preview").locator(".legend")).toContainText(/Raw members.*5 to 95%.*Observed/);
  const shown = await page.locator("#scores [data-crps]").allInnerTexts();
  const [best, second] = shown.map(Number).sort((a, b) => a - b);
  expect(best).toBeLessThan(second);
  expect(Math.max(...shown.map((text) => text.length))).toBeLessThan(7);
  await expect(page.locator(".notes li").first()).toBeHidden();
});

test("scores by month and CDFs can be shown as differences from a chosen method", async ({ page }) => {
  await open(page);
  const months = figure(page, "crps-by-month");
  await months.getByLabel("Compare with").selectOption("tn");
  await done(page);
  await button(months, "Table").click();
  const cells = await months.locator("tbody tr").first().locator("td").allInnerTexts();
  const [raw, tn] = cells.slice(1, 3).map((cell) => Number.parseFloat(cell));
  const skill = Number(cells[1].match(/\((.*)%/)[1].replace("−", "-"));
  expect(cells[2]).not.toContain("%");
  expect(Math.abs(skill - 100 * (1 - raw / tn))).toBeLessThan(1);
  await show(page, "Forecast");
  await page.getByLabel("Show the differences from").check();
  await done(page);
  expect(String(await download(page, figure(page, "cdf").getByRole("button", { name: /^SVG/ })))).toContain(
    "Minus the CDF of",
  );
});

test("the wind example ends in a verdict, and is called simulated", async ({ page }) => {
  await open(page, {});
  const { raw, climatology, ...calibrated } = await scores(page);
  expect(Object.keys(calibrated)).toEqual(expect.arrayContaining(["tn", "ln", "lp", "lp-pi", "slp", "blp", "bmc"]));
  expect(Math.max(...Object.values(calibrated))).toBeLessThan(Math.min(raw, climatology));
  const best = page.locator("#scores .best");
  expect(calibrated[await best.getAttribute("data-method")]).toBe(Math.min(...Object.values(calibrated)));
  await expect(page.locator(".verdict")).toContainText(await best.locator(".method").innerText(), { ignoreCase: true });
  await expect(page.locator(".verdict")).toContainText("Simulated wind");
  await expect(page.locator("meta[http-equiv]")).toHaveAttribute("content", /default-src 'none'.*connect-src 'self';/);
});

test("drop a file, change the window, compare with the pinned study and go back", async ({ page }) => {
  await open(page);
  await drop(page, { "wind.csv": cleanTable(), "settings.json": JSON.stringify({ ...QUICK, window: 20 }) });
  await expect(page.getByRole("status").getByText("24 hours is assumed")).toBeVisible();
  await set(page, "Lead time (hours)", 48);
  await expect(page.getByRole("status").getByText("24 hours is assumed")).toBeHidden();
  const before = await scores(page);

  await button(page, "Pin this study").click();
  await set(page, "Window (dates)", 30);
  const after = await scores(page);
  expect(after.tn).not.toBe(before.tn);
  await expect(page.locator("#pinned")).toContainText("Window: 20 → 30");
  const [pinned, now] = await page.locator("#pinned tr", { hasText: "TN" }).locator("td").allInnerTexts();
  expect(Number(now)).toBeCloseTo(after.tn, 4);
  expect(pinned).not.toBe(now);

  await button(page, "Go back to it").click();
  await expect(page.getByLabel("Window (dates)")).toHaveValue("20");
  await done(page);
  expect(await scores(page)).toEqual(before);
});

test("a doubtful observation is named, left out with one click, and put back", async ({ page }) => {
  const rows = windRows();
  rows.at(-20).obs = 250;
  await open(page);
  await drop(page, { "wind.csv": cleanTable(rows), "settings.json": JSON.stringify({ ...QUICK, window: 20 }) });
  const doubts = page.locator("#doubts");
  await expect(doubts).toContainText(/1 doubtful observation is kept: 250 .* makes up \d\d\.\d%/);
  await done(page);
  const kept = await scores(page);
  await button(doubts, "Leave out").click();
  await expect(doubts).toContainText("is left out");
  await done(page);
  expect((await scores(page)).lp).toBeLessThan(0.7 * kept.lp);
  await button(doubts, "Put back").click();
  await expect(doubts).toContainText("is kept");
  await done(page);
  expect(await scores(page)).toEqual(kept);
});

test("BMC holds up nothing, and cancelling keeps what has finished", async ({ page }) => {
  await page.goto(link(ENDLESS));
  await expect(page.locator("[data-method=lp] [data-crps]")).toBeVisible();
  await expect(page.getByRole("progressbar")).toBeVisible();
  const busy = page.workers();
  await button(page, "Cancel").click();
  await done(page);
  await expect.poll(() => page.workers().filter((worker) => busy.includes(worker)).length).toBeLessThan(busy.length);
  await expect(page.getByText(/Cancelled at \d+%/)).toBeVisible();
  await expect(page.locator("[data-method=bmc]")).toContainText("not finished");
  const { lp } = await scores(page);

  await button(page, "Resume").click();
  await expect(page.getByText(/Computing/)).toBeVisible();
  await button(page.getByRole("group", { name: "Methods" }), "BMC").click();
  await done(page);
  expect(await scores(page)).toMatchObject({ lp });
  await expect(page.locator("[data-method=bmc]")).toHaveCount(0);
});

test("a link gives another person the same example, settings and view", async ({ page, context, browser }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await open(page);
  await button(page, "Draw another").click();
  await set(page, "Window (dates)", 25);
  const mine = await scores(page);
  await show(page, "Significance");
  await button(page, "Copy link").click();
  await expect(notices(page)).toContainText("copied");

  const other = await browser.newPage();
  await other.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await expect(figure(other, "diebold-mariano")).toBeVisible();
  await show(other, "Scores");
  expect(await scores(other)).toEqual(mine);
  await other.close();
});

test("a link to a file says that the file is not in it, and waits for it", async ({ page, browser }) => {
  await open(page);
  await drop(page, { "wind.csv": cleanTable(), "s.json": JSON.stringify({ ...QUICK, window: 22, lead_hours: 72 }) });
  await done(page);
  await button(page, "Copy link").click();
  await expect(notices(page)).toContainText("not the files");

  const other = await browser.newPage();
  await other.goto(page.url());
  await expect(other.getByText("This link was made with wind.csv")).toBeVisible();
  await drop(other, { "wind.csv": cleanTable() });
  await done(other);
  expect(await scores(other)).toEqual(await scores(page));
  await other.close();
});

test("a reload restores the file and settings until they are forgotten", async ({ page }, info) => {
  await open(page);
  await drop(page, { "settings.json": JSON.stringify(QUICK) });
  await expect(notices(page)).toContainText("were applied");
  writeFileSync(info.outputPath("wind.csv"), cleanTable());
  await page.locator("input[type=file]").setInputFiles(info.outputPath("wind.csv"));
  await set(page, "Window (dates)", 18);
  const [before, address] = [await scores(page), page.url()];
  expect(Object.keys(before)).toEqual(["raw", "tn", "ln", "lp"]);
  rmSync(info.outputPath("wind.csv"));
  const afterAnExample = async () => {
    await page.goto("about:blank");
    await open(page);
    await button(page, "Back to wind.csv").click();
  };
  for (const comeBack of [() => page.reload(), () => page.goto("./"), afterAnExample]) {
    await comeBack();
    await done(page);
    await expect(page.getByLabel("Window (dates)")).toHaveValue("18");
    expect(await scores(page)).toEqual(before);
  }

  await button(page, "Forget my files and settings").click();
  await expect(notices(page)).toContainText("removed");
  await page.goto("about:blank");
  await page.goto(address);
  await expect(page.getByText("This link was made with wind.csv")).toBeVisible();
});

test("the figures start on a station with a record worth looking at", async ({ page }) => {
  const rows = windRows();
  await open(page);
  const table = cleanTable([...rows, { ...rows.at(-1), station: "A single day" }]);
  await drop(page, { "wind.csv": table, "settings.json": JSON.stringify(QUICK) });
  await expect(page.locator(".verdict")).toContainText("at 3 stations");
  await show(page, "Forecast");
  await expect(page.getByLabel("Station", { exact: true })).toHaveValue("North");
});
