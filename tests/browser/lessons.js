// What a learner does and sees, as the tests need it.
import { expect } from "@playwright/test";
import { figure } from "./actions.js";

export const knob = (page, name) => page.getByRole("slider", { name, exact: true });
export const picture = (page, name) =>
  figure(page, name)
    .locator("canvas")
    .evaluate((canvas) => canvas.toDataURL());

export async function openLesson(page, lesson, fields = {}) {
  await page.goto(`./#${new URLSearchParams({ v: 1, view: "learn", lesson, ...fields })}`);
  await expect(page.locator(".stage canvas").first()).toBeVisible();
}

export function turn(page, name, value) {
  return knob(page, name).fill(String(value));
}

export async function reading(page, label) {
  const text = await page
    .locator(".readings dl > div", { has: page.getByText(label, { exact: true }) })
    .locator("dd")
    .innerText();
  return Number.parseFloat(text.replace("−", "-"));
}
