// The ES module on arrays, against known truths and against the command.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { root } from "../../scripts/shell.js";
import { commandScores } from "./actions.js";
import { cleanTable, windRows } from "./tables.js";

const table = join(root, "tests/stored/v1/table.csv");
const settings = { variable: "wind", lead_hours: 24, window: 20, methods: ["tn", "ln", "blp"] };

async function load() {
  const library = await import("poolcast");
  await library.ready();
  return library;
}

function dateOf(day) {
  return new Date(Date.UTC(2024, 0, 1 + day)).toISOString().slice(0, 10);
}

/** Wind at two stations, with members that are too strong. */
function arrays(firstDay, days) {
  const cases = Array.from({ length: 2 * days }, (_, k) => 2 * firstDay + k);
  const wind = (k) => 2 + ((k * 7) % 11);
  return {
    variable: "wind",
    leadHours: 24,
    dates: cases.map((k) => dateOf(k >> 1)),
    stations: cases.map((k) => ["north", "south"][k % 2]),
    members: Float32Array.from(cases.flatMap((k) => [wind(k) + 2 + (k % 3), wind(k) + 3, wind(k) + 2.5])),
    observations: cases.map((k) => (k === 5 ? null : wind(k) + (k % 5) / 4)),
  };
}

function refusal(action) {
  try {
    action();
  } catch (error) {
    return [error.kind, error.message];
  }
}

test("the manual's example runs, and takes the bias off", () => {
  const [, example] = /```js\n([\s\S]*?)```/.exec(readFileSync(join(root, "docs/library.md"), "utf8"));
  // A seeded generator keeps the test repeatable.
  const seeded = "let state = 1; Math.random = () => (state = (state * 48271) % 2147483647) / 2147483647;\n";
  const options = { cwd: root, input: seeded + example, encoding: "utf8" };
  const { stdout, stderr, status } = spawnSync(process.execPath, ["--input-type=module"], options);
  expect([status, stderr]).toEqual([0, ""]);
  expect(stdout).toContain("is best, with a CRPS");
  expect(Math.abs(Number(/median for 2024-07-19 is (\d+\.\d)/.exec(stdout)[1]) - 12)).toBeLessThan(0.6);
});

test("a study's rows hold the command's scores", async () => {
  const { Dataset, study } = await load();
  const dataset = Dataset.read([{ name: "table.csv", contents: readFileSync(table) }], settings);
  const rows = await study(dataset, settings);
  const flags = ["--variable", "wind", "--lead-hours", "24", "--window", "20", "--methods", "tn,ln,blp"];
  const expected = commandScores([table, ...flags], test.info().outputDir);
  expect(Object.fromEntries(rows.scores.map(({ method, crps }) => [method, crps]))).toEqual(expected);
  const own = rows.forecasts.filter(({ method, crps }) => method === "blp" && crps !== undefined);
  expect(own.reduce((sum, { crps }) => sum + crps, 0) / own.length).toBeCloseTo(expected.blp, 10);
  expect(rows.parameters[0]).toMatchObject({
    method: "tn",
    name: "training_score",
    set: "regional",
    status: "converged",
  });
  expect(rows.comparisons).toHaveLength(12);
});

test("a model that is kept as bytes forecasts what the study did", async () => {
  const { Dataset, Model, study } = await load();
  const { forecasts } = await study(Dataset.fromArrays(arrays(0, 71)), { window: 30, methods: ["auto"] });
  const fitted = await Model.fit(Dataset.fromArrays(arrays(0, 70)), "auto", { window: 30 });
  const model = Model.fromBytes(fitted.toBytes());
  const { cases, warnings } = model.predict(Dataset.fromArrays(arrays(70, 1)));
  const expected = forecasts.filter(({ method, date }) => method === "auto" && date === model.firstDate);
  expect([model.method, model.firstDate, warnings]).toEqual(["auto", dateOf(70), []]);
  expect(cases.map(({ station, distribution }) => [station, distribution.quantile(0.95)])).toEqual(
    expected.map(({ station, quantiles }) => [station, quantiles[4]]),
  );
  expect(refusal(() => model.predict(Dataset.fromArrays(arrays(69, 1))))[0]).toBe("mismatch");
  expect(refusal(() => Model.fromBytes(new Uint8Array(40)))[0]).toBe("invalid-model");
});

test("a model of files forecasts the next run's file, and quantiles give a distribution", async () => {
  const { Distribution, Model } = await load();
  const rows = windRows();
  const file = (rows) => [{ name: "wind.csv", contents: cleanTable(rows) }];
  const model = await Model.fitFiles(file(rows.slice(0, -2)), "tn", { variable: "wind", lead_hours: 24 });
  const { cases } = Model.fromBytes(model.toBytes()).predictFiles(file(rows.slice(-2)));
  expect(cases.map(({ date, leadHours, station }) => [date, leadHours, station])).toEqual(
    rows.slice(-2).map(({ date, station }) => [date, 24, station]),
  );
  expect(Math.abs(cases[0].distribution.quantile(0.5) - rows.at(-2).members[0] / 1.2)).toBeLessThan(1);

  const normal = Distribution.normal(3, 2);
  const through = Distribution.fromQuantiles([0.2, 0.7], [normal.quantile(0.2), normal.quantile(0.7)]);
  expect(through.crps(9)).toBeCloseTo(normal.crps(9), 9);
});

test("distributions of one's own are scored, pooled and tested", async () => {
  const { Distribution, Pool, dieboldMariano } = await load();
  const standard = Distribution.normal(0, 1);
  expect(standard.crps(0)).toBeCloseTo((Math.SQRT2 - 1) / Math.sqrt(Math.PI), 10);
  expect(Distribution.censoredGev(0, 1, 0).pit(0, 0.5)).toBeCloseTo(0.5 / Math.E, 10);
  expect(
    Pool.linear([1, 3])
      .combine([standard, Distribution.logistic(50, 1)])
      .cdf(10),
  ).toBeCloseTo(0.25, 10);

  // The observations are the quantiles of the standard normal distribution, shuffled.
  const observed = Float64Array.from({ length: 200 }, (_, k) => standard.quantile((((k * 77) % 200) + 0.5) / 200));
  const narrow = Distribution.normal(0, 0.25);
  const pool = Pool.fit("slp", [Array(200).fill(narrow)], observed);
  expect(pool.parameters.c).toBeGreaterThan(2);
  const scores = [pool.combine([narrow]), narrow].map((forecast) => observed.map((y) => forecast.crps(y)));
  const comparison = dieboldMariano(
    ...scores,
    Array.from(observed, (_, day) => dateOf(day)),
    24,
  );
  expect(comparison.interval[1]).toBeLessThan(0);
  expect(comparison.robust.pValue).toBeLessThan(0.001);
});

test("work reports its progress, and can be cancelled", async () => {
  const { Dataset, Model, run, study } = await load();
  const dataset = Dataset.fromArrays(arrays(0, 400));
  const files = [{ name: "table.csv", contents: readFileSync(table) }];
  const kinds = [
    (options) => study(dataset, {}, options),
    (options) => Model.fit(dataset, "auto", {}, options),
    (options) => run(files, settings, options),
  ];
  for (const start of kinds) {
    const shares = [];
    await start({ onProgress: (share) => shares.push(share) });
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
    expect([shares[0] < 0.5, shares.at(-1)]).toEqual([true, 1]);

    const controller = new AbortController();
    let jobs = 0;
    const onProgress = () => ++jobs === 2 && controller.abort();
    await expect(start({ onProgress, signal: controller.signal })).rejects.toMatchObject({ name: "AbortError" });
    expect(jobs).toBe(2);
  }
  // A timer fires only if the work lets the event loop turn.
  const long = Dataset.fromArrays(arrays(0, 5000));
  await expect(study(long, {}, { signal: AbortSignal.timeout(1) })).rejects.toMatchObject({ name: "TimeoutError" });
});

test("bad input is refused with its kind, and nothing is turned into a number", async () => {
  const { Dataset, Distribution, run, study } = await load();
  const good = arrays(0, 2);
  for (const [change, words] of [
    [{ observations: [1, "", 3, 4] }, "A number is needed"],
    [{ members: [1, 2, 3, 4, 5] }, "5 member values"],
    [{ members: [[1], [2], [3], [4]] }, "A number is needed"],
    [{ dates: good.dates.map((date) => new Date(date)) }, "must be a string"],
    [{ dates: undefined }, "must be an array"],
    [{ dates: [] }, "among 0 dates"],
    [{ variable: "snow" }, "snow"],
    [{ leadHours: undefined }, "A number is needed"],
  ]) {
    expect(refusal(() => Dataset.fromArrays({ ...good, ...change }))).toEqual([
      "invalid-input",
      expect.stringContaining(words),
    ]);
  }
  expect(refusal(() => Distribution.normal(null, 1))[0]).toBe("invalid-input");
  await expect(study(good)).rejects.toMatchObject({ kind: "invalid-input" });
  await expect(study(Dataset.fromArrays(good), { window: Number.NaN })).rejects.toMatchObject({
    kind: "invalid-settings",
  });
  await expect(study(Dataset.fromArrays(good), { window: 9 })).rejects.toMatchObject({ kind: "too-few-data" });
  await expect(run([{ name: "empty.csv", contents: "" }])).rejects.toMatchObject({ kind: "unreadable" });
});
