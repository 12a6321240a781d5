// Keeps one build of the site, so that it opens without a network. The build declares these first.
declare const FILES: string[];
/** What a first visit does without. It is kept when it is first needed, or on the next visit. */
declare const LATER: string[];
declare const VERSION: string;

// TypeScript cannot load a service worker's types beside the page's, so these are the few that are needed.
type Lasting = { waitUntil(work: Promise<unknown>): void };
type Fetching = Lasting & { request: Request; respondWith(response: Promise<Response>): void };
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

const kept = (file: string) => caches.match(file, { cacheName, ignoreVary: true });

async function keptOrFetched(file: string) {
  const known = await kept(file);
  if (known) return known;
  const response = await fetch(file);
  // A full disk must not cost the page its file.
  if (response.ok) await (await caches.open(cacheName)).put(file, response.clone()).catch(() => {});
  return response;
}

worker.addEventListener("install", (event) => event.waitUntil(store()));
worker.addEventListener("activate", (event) => event.waitUntil(takeOver()));
worker.addEventListener("fetch", (event) => {
  const address = event.request.url.replace(/[?#].*/, "");
  const file = [...FILES, ...LATER].find((file) => address === home + file);
  if (file) event.respondWith(keptOrFetched(file));
  if (address !== home && address !== `${home}index.html`) return;
  // The page itself comes from the network where there is one, so that a new release shows at once.
  event.respondWith(fetch(event.request).catch(async () => (await kept(home)) ?? Response.error()));
  event.waitUntil(Promise.allSettled(LATER.map(keptOrFetched)));
});
