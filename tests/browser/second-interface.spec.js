// A program against all that the second release added to the JavaScript interface. It must pass unedited in every
// later one.
import { expect, test } from "@playwright/test";
import { runsTable } from "./tables.js";

test("the ES module runs every lead time", async () => {
  const { run } = await import("poolcast");
  const settings = { variable: "wind", methods: ["climatology", "tn"], window: 20, scenarios: "tn", leads: "all" };
  const study = await run([{ name: "runs.csv", contents: runsTable() }], settings);
  const own = study.scores.filter(({ method }) => method === "tn");
  expect(own.map(({ leadHours }) => leadHours)).toEqual([24, 48, 72, 96]);
  expect(Object.keys(own[0])).toEqual(["method", "cases", "crps", "leadHours", "validHour"]);
  expect(study.verdict).toContain("TN beats climatology");
  expect(study.notes.join()).toContain("4 series");
  expect(study.files["scores.csv"]).toMatch(/^method,.*,lead_hours,valid_hour/);
  expect(study.files["scenarios.csv"]).toMatch(/^time,lead_hours,station,obs,ctrl,p1/);
});
