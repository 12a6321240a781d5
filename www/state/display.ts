// How results are shown. Nothing here changes them.
import { signal } from "@preact/signals";
import type { Lead } from "../worker/protocol";

export const viewId = signal("scores");
/** The series that the views show. */
export const chosenLead = signal<Lead>({});
/** The ids of the series that the legends have switched off. */
export const hidden = signal<string[]>([]);

export function toggleSeries(id: string) {
  hidden.value = hidden.value.includes(id) ? hidden.value.filter((other) => other !== id) : [...hidden.value, id];
}

function media(query: string) {
  const list = matchMedia(query);
  const matches = signal(list.matches);
  list.addEventListener("change", () => {
    matches.value = list.matches;
  });
  return matches;
}

export const isDark = media("(prefers-color-scheme: dark)");
/** The width must match the breakpoint in layout.css. */
export const isNarrow = media("(max-width: 860px)");
export const pixelRatio = signal(devicePixelRatio);

function followPixelRatio() {
  pixelRatio.value = devicePixelRatio;
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", followPixelRatio, { once: true });
}
followPixelRatio();

export function showView(id: string) {
  viewId.value = id;
  scrollTo({ top: 0 });
}
