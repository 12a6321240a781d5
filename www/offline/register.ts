/** Whether this is the page as a host serves it, and neither the single file nor the development server. */
export const IS_SITE = import.meta.env.MODE === "production";

/**
 * Leaves the module where the service worker finds it. A private window's HTTP cache does not hold so large a file,
 * and the worker would download it a second time. The worker deletes this cache once it has its own.
 */
async function handOver(module: Response) {
  const cache = await caches.open(`poolcast ${new URL(".", location.href)} first visit`);
  await cache.put(module.url, module);
}

/** `module` is the response from which the engine was compiled. */
export async function keepForOffline(module: Response | undefined) {
  // A browser that allows no service worker still has the whole page while it is online.
  if (!IS_SITE || !navigator.serviceWorker) return;
  if (module && !navigator.serviceWorker.controller) await handOver(module).catch(() => {});
  await navigator.serviceWorker.register("service-worker.js").catch(() => {});
}
