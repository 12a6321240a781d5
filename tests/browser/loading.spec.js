// The page while its engine arrives, and when it does not.
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { constants, gunzipSync, gzipSync } from "node:zlib";
import { expect, test } from "@playwright/test";
import { serveSite } from "../../scripts/server.js";
import { root } from "../../scripts/shell.js";
import { button, done, drop, expectAccessible, link, status } from "./actions.js";
import { cleanTable } from "./tables.js";

const MODULE = readFileSync(join(root, "www/pkg/poolcast_bg.wasm"));
const WASM = { "content-type": "application/wasm" };
const HALF = MODULE.subarray(0, MODULE.length / 2);

/** Serves the site, but leaves each request for the module to `host.sendModule`. */
async function startHost(sendModule) {
  const site = await serveSite();
  const host = { sendModule, requests: 0 };
  const server = createServer(async ({ url }, response) => {
    if (url.endsWith(".wasm")) {
      host.requests++;
      return host.sendModule(response);
    }
    const original = await fetch(new URL(url, site.url));
    response.writeHead(original.status, { "content-type": original.headers.get("content-type") ?? "text/plain" });
    response.end(Buffer.from(await original.arrayBuffer()));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => {
    site.close();
    server.close().closeAllConnections();
  };
  return Object.assign(host, { url: `http://127.0.0.1:${server.address().port}/`, close });
}

test("the progress is true where the host compresses, and all workers share one download", async ({ page }) => {
  const packed = gzipSync(MODULE);
  const cut = Math.floor(0.6 * packed.length);
  let sendRest;
  const host = await startHost((response) => {
    response.writeHead(200, { ...WASM, "content-encoding": "gzip", "content-length": packed.length });
    response.write(packed.subarray(0, cut));
    sendRest = () => response.end(packed.subarray(cut));
  });
  const arrived = gunzipSync(packed.subarray(0, cut), { finishFlush: constants.Z_SYNC_FLUSH }).length;
  await page.goto(host.url + link());
  const bar = page.getByRole("progressbar", { name: "Loading the engine" });
  const distance = async () => Math.abs((await bar.evaluate(({ position }) => position)) - arrived / MODULE.length);
  await expect.poll(distance).toBeLessThan(0.03);
  await expect(page.locator("main")).toContainText(/Loading the engine: \d\d%/);
  await status(page, "running");
  await expectAccessible(page, "loading");
  sendRest();
  await done(page);
  await drop(page, { "table.csv": cleanTable() });
  await expect(page.locator(".in-use")).toContainText(/\d cases/);
  await expect(bar).toHaveCount(0);
  expect(host.requests).toBe(1);
  host.close();
});

test("a failed load names its cause, and a reload recovers whatever the media type", async ({ page }) => {
  const failures = [
    [(response) => response.writeHead(404).end(), "status 404"],
    [(response) => response.destroy(), "connection to the server failed"],
    [
      (response) => response.writeHead(200, WASM).write(HALF, () => response.destroy()),
      "connection to the server failed",
    ],
    [(response) => response.writeHead(200, WASM).end(HALF), "incomplete or wrong file"],
    [(response) => response.writeHead(200, WASM).end(Buffer.alloc(MODULE.length)), "WebAssembly SIMD"],
    [(response) => response.writeHead(200, { "content-type": "text/html" }).end("<p>Sign in"), "wrong file"],
  ];
  const host = await startHost();
  for (const [sendModule, cause] of failures) {
    host.sendModule = sendModule;
    await page.goto("about:blank");
    await page.goto(host.url + link());
    await status(page, "error");
    await expect(page.getByRole("alert")).toContainText(cause);
  }
  await expectAccessible(page, "failed load");
  host.sendModule = (response) => response.writeHead(200, { "content-type": "application/octet-stream" }).end(MODULE);
  await button(page, "Reload").click();
  await done(page);
  await expect(page.locator(".verdict")).toContainText("Simulated wind");
  host.close();
});
