// Keeps one build of the site, so that it opens without a network. The build puts these two constants first.
declare const FILES: string[];
declare const VERSION: string;

// TypeScript cannot load a service worker's types beside the page's, so these are the few that are needed.
type Lasting = { waitUntil(work: Promise<unknown>): void };
type Fetching = Lasting & { request: Request; respondWith(response: Promise<Response>): void };
type Scope = {
  registration: { scope: string };
  skipWaiting(): Promise<void>;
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
  const cache = await caches.open(cacheName);
  // The files' names change with their contents, so any copy that is kept, or that the page has just loaded, will do.
  async function keep(file: string) {
    const kept = await caches.match(file, { ignoreVary: true });
    await (kept ? cache.put(file, kept) : cache.add(new Request(file, { cache: "force-cache" })));
  }
  await Promise.all([cache.add(new Request(home, { cache: "reload" })), ...FILES.map(keep)]);
  // The page that brought this release is open now, and the former worker knows none of its files.
  await worker.skipWaiting();
}

/** A tab that still shows a former release has loaded all of it, so only this release is kept. */
async function takeOver() {
  const former = (await caches.keys()).filter((name) => name.startsWith(cachePrefix) && name !== cacheName);
  await Promise.all(former.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** A file's name changes with its contents, so a kept copy is never out of date. */
async function keptOrFetched(address: string) {
  return (await caches.match(address, { ignoreVary: true })) ?? fetch(address);
}

/** The page comes from the network where that works, so that a new release shows at once. */
async function page(request: Request) {
  const response = await fetch(request).catch(() => Response.error());
  if (response.type !== "error" && response.status < 500) return response;
  return (await caches.match(home, { cacheName, ignoreVary: true })) ?? response;
}

worker.addEventListener("install", (event) => event.waitUntil(store()));
worker.addEventListener("activate", (event) => event.waitUntil(takeOver()));
worker.addEventListener("fetch", (event) => {
  const address = event.request.url.replace(/[?#].*/, "");
  if (address.startsWith(`${home}assets/`)) event.respondWith(keptOrFetched(address));
  if (address === home || address === `${home}index.html`) event.respondWith(page(event.request));
});
