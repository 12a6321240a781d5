// Keeps one build of the site, so that it opens without a network. The build declares FILES and VERSION ahead of this.
declare const FILES: string[];
declare const VERSION: string;

// TypeScript cannot load a service worker's types beside the page's, so these are the few that are needed.
type Lasting = { waitUntil(work: Promise<unknown>): void };
type Fetching = { request: Request; respondWith(response: Promise<Response>): void };
type Scope = {
  registration: { scope: string };
  clients: { claim(): Promise<void> };
  addEventListener(type: "install" | "activate", listener: (event: Lasting) => void): void;
  addEventListener(type: "fetch", listener: (event: Fetching) => void): void;
};

const worker = self as unknown as Scope;
const home = worker.registration.scope;
/** Several copies of the site may share an origin. */
const cachePrefix = `poolcast ${home} `;
const cacheName = cachePrefix + VERSION;

async function store() {
  // The files' names change with their contents, so the copies that the page has just loaded will do.
  const files = FILES.map((file) => new Request(file, { cache: "force-cache" }));
  await (await caches.open(cacheName)).addAll([new Request(home, { cache: "reload" }), ...files]);
}

async function takeOver() {
  const former = (await caches.keys()).filter((name) => name.startsWith(cachePrefix) && name !== cacheName);
  await Promise.all(former.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

async function answer(request: Request) {
  const kept = (key: Request | string) => caches.match(key, { cacheName, ignoreVary: true });
  if (request.mode !== "navigate") return (await kept(request)) ?? fetch(request);
  // The page itself comes from the network where there is one, so that a new release shows at once.
  return fetch(request).catch(async () => (await kept(home)) ?? Response.error());
}

worker.addEventListener("install", (event) => event.waitUntil(store()));
worker.addEventListener("activate", (event) => event.waitUntil(takeOver()));
worker.addEventListener("fetch", (event) => {
  const path = event.request.url.replace(/[?#].*/, "").slice(home.length);
  if (["", "index.html", ...FILES].includes(path) && event.request.url.startsWith(home)) {
    event.respondWith(answer(event.request));
  }
});
