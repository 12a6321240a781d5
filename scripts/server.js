// Serves dist/ to this computer as a plain static host would, with no special headers.
import { once } from "node:events";
import { readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, sep } from "node:path";
import { fileURLToPath } from "node:url";

const SITE = fileURLToPath(new URL("../dist", import.meta.url));

/** @type {Record<string, string>} */
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/** @param {{ port?: number, path?: string, folder?: string, onSend?: (body: Buffer) => void }} options Port 0 is any free one. */
export async function serveSite({ port = 0, path = "/", folder = SITE, onSend } = {}) {
  const names = readdirSync(folder, { recursive: true }).map((name) => String(name).replaceAll(sep, "/"));
  const server = createServer(async (request, response) => {
    const asked = (request.url ?? "").replace(/\?.*/, "").replace(/\/$/, "/index.html");
    const name = names.find((name) => asked === path + name);
    const body = name && (await readFile(join(folder, name)).catch(() => undefined));
    if (!body) return void response.writeHead(404).end();
    onSend?.(body);
    response.writeHead(200, { "content-type": TYPES[extname(name)] ?? "text/plain" }).end(body);
  });
  await once(server.listen(port, "127.0.0.1"), "listening");
  const address = /** @type {import("node:net").AddressInfo} */ (server.address());
  return { url: `http://127.0.0.1:${address.port}${path}`, close: () => server.close().closeAllConnections() };
}
