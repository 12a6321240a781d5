// Fits `auto` to files as large as the EUMETNET benchmark's, and forecasts one new run with it.
import { statSync } from "node:fs";
import { dirname, join } from "node:path";
import { measure, quickestOfThree } from "./native.js";
import { benchmarkFiles } from "./netcdf.js";

export async function modelTimes() {
  const files = benchmarkFiles();
  const [model = "", run = ""] = ["auto.poolcast", "run.nc"].map((name) => join(dirname(files[0] ?? ""), name));
  const fit = await measure(["fit", ...files, "--leads=all", "--threads=2", "--model", model]);
  const [predict = 0] = await quickestOfThree([() => measure(["predict", run, "--model", model])]);
  return { fit: fit.seconds, predict, megabytes: statSync(model).size / 1e6 };
}
