// Tables and outputs that the browser keeps between visits.
import { button, done, drop, open, scores, set, show } from "./actions.js";
import { expect, test } from "./fixtures.js";

const METHODS = { methods: ["slp", "auto"] };

/** Runs in the page: applies a change to each kept output, and returns their addresses. */
async function inCache(change) {
  const request = indexedDB.open("poolcast-outputs");
  await new Promise((resolve) => request.addEventListener("success", resolve));
  const transaction = request.result.transaction("outputs", "readwrite");
  const [addresses, walk] = [[], transaction.objectStore("outputs").openCursor()];
  walk.onsuccess = () => {
    const cursor = walk.result;
    if (!cursor) return;
    const damages = [cursor.value.slice(0, 9), cursor.value.with(5, cursor.value[5] ^ 1), "nothing"];
    if (change === "damage") cursor.update(damages[addresses.length % 3]);
    addresses.push(cursor.key);
    cursor.continue();
  };
  await new Promise((resolve) => transaction.addEventListener("complete", resolve));
  request.result.close();
  return addresses;
}

/** Runs in the page: begins a transaction that never ends. */
async function occupyLabels() {
  const request = indexedDB.open("poolcast-labels");
  await new Promise((resolve) => request.addEventListener("success", resolve));
  const labels = request.result.transaction("labels", "readwrite").objectStore("labels");
  const goOn = () => labels.count().addEventListener("success", goOn);
  goOn();
}

/** Runs in the page: from now on, workers of this role are never told what to do. */
function withhold(role) {
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (message, transfer) {
    if (message?.role !== role) post.call(this, message, transfer);
  };
}

function table(days) {
  const row = (day) => {
    const [date, level] = [new Date(Date.UTC(2021, 0, 1 + day)).toISOString().slice(0, 10), 6 + 3 * Math.sin(day)];
    return [date, ...[1.1, 2.3, 3.7, 5.9].map((pace) => (level + Math.sin(pace * day * day)).toFixed(2))].join();
  };
  return ["date,obs,m1,m2,m3", ...Array.from({ length: days }, (_, day) => row(day))].join("\n");
}

async function dropTable(page, days) {
  const settings = JSON.stringify({ ...METHODS, variable: "wind", lead_hours: 24, window: 30 });
  await drop(page, { "table.csv": table(days), "settings.json": settings });
  await expect(page.locator(".in-use")).toContainText(`${days} cases`);
  await done(page);
}

test("a reload needs no job, and damaged outputs are computed again", async ({ page }) => {
  await open(page, METHODS);
  const before = await scores(page);
  await page.evaluate(inCache, "damage");
  await page.reload();
  await done(page);
  expect(await scores(page)).toEqual(before);
  await page.addInitScript(withhold, "compute");
  await page.reload();
  await done(page);
  expect(await scores(page)).toEqual(before);
});

test("a reload reads no file again, unless its table is damaged or its contents differ", async ({ page }) => {
  const dataView = async () => {
    await done(page);
    return page.locator("main").innerText();
  };
  await open(page, { methods: ["raw"] });
  await dropTable(page, 100);
  await dropTable(page, 101);
  await show(page, "Data");
  const before = await dataView();
  await page.evaluate(inCache, "damage");
  await page.reload();
  expect(await dataView()).toEqual(before);
  await page.addInitScript(withhold, "reader");
  await page.reload();
  expect(await dataView()).toEqual(before);
});

test("one more date adds few outputs, and forgetting removes them all", async ({ page }) => {
  await open(page, { methods: ["raw"] });
  const ofExample = await page.evaluate(inCache);
  await dropTable(page, 300);
  const yesterday = await page.evaluate(inCache);
  await dropTable(page, 301);
  const today = await page.evaluate(inCache);
  expect(today.length).toBeGreaterThan(yesterday.length);
  expect(5 * (today.length - yesterday.length)).toBeLessThan(yesterday.length - ofExample.length);
  await button(page, "Forget my files and settings").click();
  await expect(page.locator(".verdict")).toContainText("Simulated");
  await done(page);
  expect((await page.evaluate(inCache)).filter((address) => today.includes(address))).toEqual([]);
});

test("a storage that never answers costs no result", async ({ page }) => {
  await open(page, METHODS);
  const before = await scores(page);
  await page.evaluate(occupyLabels);
  const second = await page.context().newPage();
  await second.goto(page.url());
  await done(second);
  expect(await scores(second)).toEqual(before);
});

test("a storage that refuses everything costs no result", async ({ page }) => {
  await open(page, METHODS);
  const session = await page.context().newCDPSession(page);
  await session.send("Storage.overrideQuotaForOrigin", { origin: new URL(page.url()).origin, quotaSize: 1 });
  const before = await scores(page);
  await set(page, "Window (dates)", 21);
  const changed = await scores(page);
  expect(changed.auto).not.toBe(before.auto);
  await page.reload();
  await done(page);
  expect(await scores(page)).toEqual(changed);
});
