import { done, test } from "./fixtures.js";

test("the engine starts", async ({ page }) => {
  await page.goto("./");
  await done(page);
});
