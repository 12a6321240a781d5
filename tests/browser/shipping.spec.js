// The page as it is handed out: offline after one visit, as one file from disk, and as an ES module.
import { readdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { serveSite } from "../../scripts/server.js";
import { root } from "../../scripts/shell.js";

import { button, commandScores, done, download, drop, expectSameScores, scores, show } from "./actions.js";
import { expect, test } from "./fixtures.js";

const stored = (name) => join(root, "tests/stored/v1", name);
const text = (name) => readFileSync(stored(name), "utf8");
const expected = (folder) => commandScores([stored("table.csv"), "--settings", stored("settings.json")], folder);

async function expectStoredStudy(page, folder) {
  await expect(page.locator("#scores tbody tr")).toHaveCount(Object.keys(expected(folder)).length);
  await done(page);
  expectSameScores(await scores(page), expected(folder), 1e-5);
}

const dropStoredStudy = (page) =>
  drop(page, { "table.csv": text("table.csv"), "settings.json": text("settings.json") });

test("one visit of at most 3.5 MB is enough to read any file offline", async ({ browser }, { outputDir }) => {
  let bytes = 0;
  const site = await serveSite({ path: "/another/folder/", onSend: (body) => (bytes += gzipSync(body).length) });
  const context = await browser.newContext({ serviceWorkers: "allow" });
  const first = await context.newPage();
  await first.goto(site.url);
  await done(first);
  await first.evaluate(() => navigator.serviceWorker.ready);
  site.close();
  console.log(`the first visit loaded ${bytes} bytes, counted with gzip`);
  expect(bytes).toBeLessThan(3.5e6);

  await (await context.newCDPSession(first)).send("Network.clearBrowserCache");
  await first.close();
  const page = await context.newPage();
  await page.goto(`${site.url}?workers=2`);
  await done(page);
  await dropStoredStudy(page);
  await expectStoredStudy(page, outputDir);
  await page.locator("input[type=file]").first().setInputFiles(join(root, "tests/reading/binary/long.parquet"));
  await expect(page.locator(".in-use")).toContainText(/long\.parquet.*\d cases/);
  await context.close();
});

test("the single file works from disk, with its workers, lessons and downloads", async ({ page }, { outputDir }) => {
  const requests = [];
  page.on("request", (request) => /^(data|blob):/.test(request.url()) || requests.push(request.url()));
  await page.goto(pathToFileURL(join(root, "dist/poolcast.html")).href);
  await done(page);
  await expect(page.locator(".verdict")).toContainText("Simulated temperature");
  expect(page.workers().length).toBeGreaterThan(1);
  await dropStoredStudy(page);
  await expectStoredStudy(page, outputDir);
  expect(String(await download(page, button(page, "Save report")))).toContain("table.csv");
  await show(page, "Learn");
  await expect(page.locator("main canvas").first()).toBeVisible();
  expect(requests).toHaveLength(1);
});

test("a link of format version 1 opens whole", async ({ page }) => {
  await page.goto(`./${text("link.txt").trim()}`);
  await done(page);
  await expect(page.locator("nav [aria-current]")).toHaveText("Calibration");
  await expect(page.getByLabel("Window (dates)", { exact: true })).toHaveValue("45");
  await show(page, "Scores");
  await expect(page.locator(".verdict")).toContainText("Simulated precipitation");
  expect(Object.keys(await scores(page))).toEqual(["raw", "csg", "gev", "slp"]);
  expect(new URLSearchParams(new URL(page.url()).hash.slice(1)).get("seed")).toBe("7");
});

/** Each of the state's files is stored by the function `asStored`, which runs in the page. */
async function fillStore(page, state, asStored) {
  await page.route("**/blank", (route) =>
    route.fulfill({ contentType: "text/html", body: '<link rel="icon" href="data:,">' }),
  );
  await page.goto("./blank");
  const kept = await page.evaluateHandle(asStored, [state.files.files, text("table.csv")]);
  const fill = async ([{ links, files }, kept]) => {
    const request = indexedDB.open("poolcast");
    request.onupgradeneeded = () => request.result.createObjectStore("kept");
    await new Promise((resolve) => request.addEventListener("success", resolve));
    const transaction = request.result.transaction("kept", "readwrite");
    transaction.objectStore("kept").put(links, "links");
    transaction.objectStore("kept").put({ ...files, files: kept }, "files");
    await new Promise((resolve) => transaction.addEventListener("complete", resolve));
  };
  await page.evaluate(fill, [state, kept]);
}

const FORMS = {
  files: ([names, table]) => names.map((name) => new File([table], name)),
  bytes: ([names, table]) => names.map((name) => ({ name, bytes: new TextEncoder().encode(table).buffer })),
};

for (const [form, asStored] of Object.entries(FORMS)) {
  test(`a stored state of format version 1 opens whole, with ${form}`, async ({ page }, { outputDir }) => {
    await fillStore(page, JSON.parse(text("state.json")), asStored);
    await page.goto("./");
    await expectStoredStudy(page, outputDir);
  });
}

test("a link to a lead time of a whole run opens whole", async ({ page }) => {
  await page.goto(`./${text("../v1-leads/link.txt").trim()}`);
  await done(page);
  await expect(page.locator("nav [aria-current]")).toHaveText("Leads");
  await expect(page.getByRole("radio")).toHaveCount(3);
  await expect(page.getByRole("radio", { checked: true })).toHaveAccessibleName(/^48 h/);
  await expect(page.locator('[data-figure="scenario-scores"]')).toBeVisible();
});

test("what is handed out has the licences of its parts, and no path of this computer", () => {
  const read = (file) => readFileSync(join(root, file), "latin1");
  for (const file of ["dist/THIRD-PARTY-NOTICES.txt", "lib/THIRD-PARTY-NOTICES.txt", "dist/poolcast.html"]) {
    for (const part of [/^preact \d/m, /^fflate \d/m, /^calamine \d/m, /^encoding_rs \d/m, /Permission is hereby/]) {
      expect(part.test(read(file)), `${file}: ${part}`).toBe(true);
    }
  }
  for (const name of readdirSync(join(root, "dist/assets"))) {
    const paths = [`${homedir()}/.`, root, "registry/src"];
    expect(
      paths.filter((path) => read(`dist/assets/${name}`).includes(path)),
      name,
    ).toEqual([]);
  }
});
