// The hosted page when its host fails or takes a new release, and the promise that no data leave it.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { serveSite } from "../../scripts/server.js";
import { root } from "../../scripts/shell.js";
import { done, drop, link } from "./actions.js";

const TABLE = readFileSync(join(root, "tests/stored/v1/table.csv"), "utf8");
const ASSET = /\b(poolcast_bg|index)-(?=[\w-]{8}\.)/g;

test.use({ serviceWorkers: "allow" });

async function listening(answer) {
  const server = createServer(answer);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${server.address().port}/`, close: () => server.close().closeAllConnections() };
}

/** Serves the site with `release` in the names of its files, as a host does that keeps only the newest. */
async function startHost() {
  const [site, state] = [await serveSite(), { release: "one", failure: 0 }];
  const host = await listening(async ({ url }, response) => {
    const isFormer = /(_bg|index)-/.test(url) && !url.includes(`-${state.release}-`);
    if (state.failure || isFormer) return void response.writeHead(state.failure || 404).end("The host is down.");
    const original = await fetch(new URL(url.replace(`-${state.release}-`, "-"), site.url));
    const [type, bytes] = [original.headers.get("content-type") ?? "", Buffer.from(await original.arrayBuffer())];
    const renamed = () =>
      String(bytes).replace(ASSET, `$1-${state.release}-`).replace('"VERSION":"', `$&${state.release}`);
    const headers = { "content-type": type, "cache-control": "no-store" };
    response.writeHead(original.status, headers).end(type.startsWith("text") ? renamed() : bytes);
  });
  return Object.assign(state, { url: host.url, close: () => [host, site].map((server) => server.close()) });
}

async function visit(page, host) {
  await page.goto(host.url + link());
  await done(page);
  const isKept = async (release) => {
    const { active, installing, waiting } = await navigator.serviceWorker.ready;
    const isInCharge = active.state === "activated" && !installing && !waiting && navigator.serviceWorker.controller;
    return !!isInCharge && (await caches.keys()).at(-1).includes(` ${release}`);
  };
  await expect.poll(() => page.evaluate(isKept, host.release)).toBe(true);
}

test("a new release works offline at once, and when the host fails", async ({ context }) => {
  const [host, former, page] = [await startHost(), await context.newPage(), await context.newPage()];
  await visit(former, host);
  host.release = "two";
  await visit(page, host);
  host.failure = 503;
  await page.reload();
  await expect(page.locator("script[src]")).toHaveAttribute("src", /index-two-/);
  host.close();
  for (const tab of [page, former]) {
    await done(tab);
    await drop(tab, { "table.csv": TABLE });
    await expect(tab.locator(".in-use")).toContainText(/\d cases/);
  }
});

test("a tab that outlives its release still reads every format", async ({ page }) => {
  const host = await startHost();
  await visit(page, host);
  host.release = "two";
  const buffer = Buffer.from(`\ufeff${TABLE}`, "utf16le");
  await page.locator("input[type=file]").first().setInputFiles({ name: "table.csv", mimeType: "text/plain", buffer });
  await expect(page.locator(".in-use")).toContainText(/\d cases/);
  await done(page);
  host.close();
});

test("neither the page nor its workers can reach another origin", async ({ page }) => {
  const asked = [];
  const [site, other] = [
    await serveSite(),
    await listening(({ url }, response) => response.end(String(asked.push(url)))),
  ];
  const send = (address) =>
    fetch(address, { mode: "no-cors" })
      .catch(() => {})
      .then(() => {});
  await page.goto(`${site.url}THIRD-PARTY-NOTICES.txt`);
  await page.evaluate(send, `${other.url}without-a-policy`);
  await page.goto(site.url + link());
  await done(page);
  expect(page.workers().length).toBeGreaterThan(1);
  for (const scope of [page, ...page.workers()]) await scope.evaluate(send, `${other.url}data`);
  expect(asked).toEqual(["/without-a-policy"]);
  for (const server of [site, other]) server.close();
});
