// What all lessons share: layout, links and the presentation mode.
import { button, done, download, drop, expectAccessible, inspectCanvas, notices, open, show } from "./actions.js";
import { expect, test } from "./fixtures.js";
import { knob, openLesson, picture, turn } from "./lessons.js";
import { cleanTable } from "./tables.js";

const lessonButtons = (page) => page.getByRole("list", { name: "Lessons" }).getByRole("button");
const pictures = (page) => page.locator(".stage canvas").evaluateAll((all) => all.map((one) => one.toDataURL()).join());

async function eachLesson(page, check) {
  await expect(lessonButtons(page)).toHaveCount(9);
  for (const lesson of await lessonButtons(page).all()) {
    await lesson.press("Enter");
    await expect(lesson).toHaveAttribute("aria-current", "step");
    await check(await lesson.getAttribute("aria-label"));
  }
}

for (const [name, options] of Object.entries({
  "1440 px and light": {},
  "390 px and dark": { viewport: { width: 390, height: 844 }, colorScheme: "dark" },
})) {
  test.describe(name, () => {
    test.use(options);

    for (const present of [0, 1]) {
      test(`every lesson is drawn, fits and passes axe${present ? " in a presentation" : ""}`, async ({ page }) => {
        await openLesson(page, "ranks", { present });
        await eachLesson(page, async (lesson) => {
          await expect(page.getByText("Simulated data")).toBeVisible();
          await expect(page.locator(".try")).toContainText("?");
          expect(await page.locator(".stage canvas").count()).toBeGreaterThan(1);
          for (const canvas of await page.locator(".stage canvas").all()) {
            expect((await canvas.evaluate(inspectCanvas)).colours, lesson).toBeGreaterThan(20);
          }
          const { scrollWidth, scrollHeight } = await page.evaluate(() => {
            const { scrollWidth, scrollHeight } = document.documentElement;
            return { scrollWidth, scrollHeight };
          });
          expect(scrollWidth, lesson).toBe(page.viewportSize().width);
          if (present && !options.viewport) expect(scrollHeight, lesson).toBe(page.viewportSize().height);
          await expectAccessible(page, lesson);
        });
      });
    }
  });
}

test("keys take every slider to both ends, and the figures follow", async ({ page }) => {
  await openLesson(page, "ranks");
  await eachLesson(page, async (lesson) => {
    for (const slider of await page.locator(".desk input").all()) {
      await slider.press("Home");
      const before = await pictures(page);
      await slider.press("End");
      expect((await pictures(page)) === before, lesson).toBe(false);
      await expect(page.locator(".learn")).not.toContainText(/NaN|undefined|Infinity|–/);
    }
  });
});

test("a lesson's link gives the same figures in another window", async ({ page, context }) => {
  await open(page);
  await show(page, "Learn");
  const entries = await page.evaluate(() => history.length);
  await eachLesson(page, async (lesson) => {
    const first = await pictures(page);
    await button(page, "New sample").click();
    expect((await pictures(page)) === first, lesson).toBe(false);
    await page.locator(".desk input").first().press("ArrowLeft");
    await done(page);
    const other = await context.newPage();
    await other.goto(page.url());
    await expect(other.locator(".learn > header h2")).toHaveText(await page.locator(".learn > header h2").innerText());
    const expected = await pictures(page);
    await expect.poll(async () => (await pictures(other)) === expected, lesson).toBe(true);
    await other.close();
  });
  expect(await page.evaluate(() => history.length)).toBe(entries);
});

test("a damaged link is explained, and opens the lesson at its start", async ({ page }) => {
  for (const [fields, cause] of [
    [{ days: "1e9" }, "“days” must be a whole number from 1 to 1000."],
    [{ members: "2.5" }, "“members” must be a whole number from 2 to 20."],
    [{ bias: "" }, "“bias” must be a number from −4 to 4."],
    [{ spread: "NaN" }, "“spread” must be a number from 0.2 to 2.5."],
    [{ seed: "-1" }, "seed must be a whole number"],
    [{ v: "2" }, "not of format version 1"],
    [{ lesson: "constructor" }, "There is no such lesson."],
  ]) {
    await openLesson(page, "ranks", { days: 50, ...fields });
    await expect(notices(page)).toContainText(cause);
    await expect(knob(page, "Days")).toHaveValue("1");
  }
});

test("a presentation enlarges type and charts, hides the rest, and is in the link", async ({ page }) => {
  await openLesson(page, "ranks");
  await turn(page, "Days", 30);
  const heights = () =>
    Promise.all(
      [".learn > header h2", ".stage canvas"].map((part) =>
        page
          .locator(part)
          .first()
          .evaluate((one) => one.clientHeight),
      ),
    );
  const [before, drawn] = [await heights(), await picture(page, "rank-histogram")];
  await button(page, "Present").press("Enter");
  for (const hidden of [page.getByRole("navigation"), knob(page, "Members"), button(page, "Table").first()]) {
    await expect(hidden).toBeHidden();
  }
  await expect.poll(async () => (await heights()).every((height, part) => height > 1.3 * before[part])).toBe(true);
  await expect(page).toHaveURL(/lesson=ranks&days=30&present=1$/);
  await button(page, "Add a day").focus();
  await page.keyboard.press("Escape");
  await expect(button(page, "Present")).toBeFocused();
  await expect.poll(async () => (await picture(page, "rank-histogram")) === drawn).toBe(true);
});

test("an exported figure says that its data are simulated", async ({ page }) => {
  await openLesson(page, "dry");
  expect(String(await download(page, button(page, "SVG of Plain PIT")))).toContain("Plain PIT (simulated data)");
});

test("the study outlasts a reload in a lesson, and a dropped file leaves the lesson", async ({ page }) => {
  await open(page, { methods: ["lp"], window: 21 });
  await show(page, "Learn");
  await expect(page).toHaveURL(/lesson=ranks$/);
  await page.reload();
  await show(page, "Scores");
  await expect(page.getByLabel("Window (dates)")).toHaveValue("21");
  await expect(page).not.toHaveURL(/lesson/);
  await show(page, "Learn");
  await drop(page, { "wind.csv": cleanTable() });
  await expect(page.locator("nav [aria-current]")).toHaveText("Scores");
});
