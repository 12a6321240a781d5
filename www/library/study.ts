// Which forecast deserves trust: a study of Poolcast's methods, and the test of any two forecasts' scores.
import { type Comparison, compareScores, StudyHandle, type StudyRows } from "../pkg/poolcast.js";
import { type Dataset, datasets } from "./dataset.js";
import { type Numbers, requireEngine, type Settings, settingsText, toNumber, toNumbers, toTexts } from "./engine.js";
import { type WorkOptions, workOff } from "./work.js";

/** Fits, combines and verifies on the calling thread, and gives the results as rows. */
export async function study(dataset: Dataset, settings: Settings = {}, options: WorkOptions = {}): Promise<StudyRows> {
  const handle = new StudyHandle(datasets.of(dataset), settingsText(settings));
  try {
    await workOff(handle, options);
    return handle.rows();
  } finally {
    handle.free();
  }
}

/**
 * Tests whether two forecasts, issued `leadHours` ahead, score equally well. The arrays have one entry for each case,
 * in any order, and cases may share a date. Negative results favour the first forecast.
 */
export function dieboldMariano(
  first: Numbers,
  second: Numbers,
  dates: readonly string[],
  leadHours: number,
): Comparison {
  requireEngine();
  return compareScores(
    toNumbers(first, "scores"),
    toNumbers(second, "scores"),
    toTexts(dates, "dates"),
    toNumber(leadHours),
  );
}
