/** Whether this is the page as a host serves it, and neither the single file nor the development server. */
export const IS_SITE = import.meta.env.MODE === "production";

export function keepForOffline() {
  // A browser that allows no service worker still has the whole page while it is online.
  if (IS_SITE) navigator.serviceWorker?.register("service-worker.js").catch(() => {});
}
