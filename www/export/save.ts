// Hands files to the browser's downloads.
import { exportToCanvas, exportToSvg } from "../pkg/poolcast";
import { messageOf, notify } from "../state/notices";
import { track } from "../state/status";

/** This gives about 350 dots per inch across a journal's page. */
const PNG_DENSITY = 3;
/** Browsers read the blob some time after the click. */
const BLOB_LIFE_MS = 60_000;

export async function save(name: string, make: () => Blob | Promise<Blob>) {
  try {
    const href = URL.createObjectURL(await track(Promise.resolve(make())));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), BLOB_LIFE_MS);
  } catch (error) {
    notify(`${name} could not be made. ${messageOf(error)}`);
  }
}

export function saveSvg(name: string, chart: Uint8Array) {
  return save(`poolcast-${name}.svg`, () => new Blob([exportToSvg(chart)], { type: "image/svg+xml" }));
}

export function savePng(name: string, chart: Uint8Array) {
  return save(`poolcast-${name}.png`, async () => {
    const canvas = document.createElement("canvas");
    exportToCanvas(chart, canvas, PNG_DENSITY);
    const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
    if (!png) throw new Error("The picture is too large for this browser.");
    return png;
  });
}
