// Not a test: prints how long each lesson of dist/ takes from a slider's input to its drawn figures.
import { chromium } from "@playwright/test";
import { chromiumPath } from "../../scripts/chromium.js";
import { serveSite } from "./site.js";

/** Sweeps each slider in turn and leaves it at its top, where the lesson has most to compute. */
async function timeSliders() {
  const times = [];
  for (const slider of [...document.querySelectorAll(".desk input")].reverse()) {
    for (let step = 0; step <= 20; step++) {
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      const before = slider.value;
      slider.value = Number(slider.min) + ((slider.max - slider.min) * step) / 20;
      if (slider.value === before) continue;
      const start = performance.now();
      slider.dispatchEvent(new Event("input", { bubbles: true }));
      // Rendering and drawing are microtasks, so they are over when the next task starts.
      await scheduler.postTask(() => {}, { priority: "user-blocking" });
      times.push(performance.now() - start);
    }
  }
  return times.sort((a, b) => a - b);
}

const site = await serveSite();
const browser = await chromium.launch({ executablePath: chromiumPath() });
const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
await page.goto(`${site.url}#v=1&view=learn&lesson=ranks`);
await page.waitForSelector('html[data-status="done"]', { timeout: 0 });
// Processor time includes layout and painting, and holds up on a busy machine.
const tools = await page.context().newCDPSession(page);
await tools.send("Performance.enable", { timeDomain: "threadTicks" });
const busy = async () =>
  (await tools.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration").value;
for (const lesson of await page.locator(".lesson-list button").all()) {
  await lesson.click();
  const before = await busy();
  const times = await page.evaluate(timeSliders);
  const processor = ((1000 * ((await busy()) - before)) / times.length).toFixed(1);
  const [median, slow] = [0.5, 0.95].map((share) => times[Math.floor(share * times.length)].toFixed(1));
  console.log(
    `${await lesson.getAttribute("aria-label")}: median ${median} ms, 95% within ${slow} ms, processor ${processor} ms`,
  );
}
await browser.close();
site.close();
