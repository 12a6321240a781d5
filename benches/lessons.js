// Times each lesson from a slider's input to its drawn figures.
import { inBrowser } from "./page.js";

/** Sweeps each slider in turn and leaves it at its top, where the lesson has most to compute. */
async function timeSliders() {
  const times = [];
  for (const slider of /** @type {HTMLInputElement[]} */ ([...document.querySelectorAll(".desk input")]).reverse()) {
    for (let step = 0; step <= 20; step++) {
      await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
      const before = slider.value;
      slider.valueAsNumber = Number(slider.min) + ((Number(slider.max) - Number(slider.min)) * step) / 20;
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

/** Each lesson's sorted times, in milliseconds. */
export function lessonTimes() {
  return inBrowser(async (page, url) => {
    await page.goto(`${url}#v=1&view=learn&lesson=ranks`);
    await page.waitForSelector('html[data-status="done"]', { timeout: 0 });
    const lessons = [];
    for (const lesson of await page.locator(".lesson-list button").all()) {
      await lesson.click();
      lessons.push({ name: await lesson.getAttribute("aria-label"), times: await page.evaluate(timeSliders) });
    }
    return lessons;
  });
}
