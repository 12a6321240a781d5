// A fitted model that is kept, and forecasts new cases.
import { FitHandle, type ForecastsHandle, type Method, ModelHandle, type Reader } from "../pkg/poolcast.js";
import { type Dataset, datasets, type InputFile, withReader } from "./dataset.js";
import { type Distribution, wrapDistribution } from "./distribution.js";
import { requireEngine, type Settings, settingsText, toText } from "./engine.js";
import { type WorkOptions, workOff } from "./work.js";

export interface Forecast {
  date: string;
  /** The hour in UTC. Values for whole days have none. */
  validHour?: number;
  leadHours: number;
  station: string;
  distribution: Distribution;
  /** Whether something cruder stood in for the method, because there was too little to learn from. */
  isFallback: boolean;
  /** Whether the model knows no observation of the station. */
  isUnobservedSite: boolean;
}

export interface Forecasts {
  /** One forecast for each case, sorted by time, lead time and station. */
  cases: Forecast[];
  /** Sentences on what was done to the new cases, such as a conversion of their unit. */
  notes: string[];
  /** Reasons to doubt the forecasts, such as stations that the model has not seen. */
  warnings: string[];
}

/** One method, fitted to one or more lead times. It needs the training data no more. */
export interface Model {
  readonly method: Method;
  /** The first date that it forecasts: that of the last observation, plus the lead time in whole days. */
  readonly firstDate: string;
  /** Sentences on what was assumed in fitting it. */
  readonly notes: string[];
  /** Forecasts each case from its members and predictors, which are matched by name. */
  predict(dataset: Dataset): Forecasts;
  /** Reads files as those of its training were read, apart from what `settings` state, and forecasts all their steps. */
  predictFiles(files: InputFile[], settings?: Settings): Forecasts;
  /** The model file, which the page, the command and every later version open. */
  toBytes(): Uint8Array;
}

function unwrap(forecasts: ForecastsHandle): Forecasts {
  const cases = forecasts.cases.map((handle) => {
    const { date, validHour, leadHours, station, distribution, isFallback, isUnobservedSite } = handle;
    handle.free();
    return {
      date,
      validHour,
      leadHours,
      station,
      distribution: wrapDistribution(distribution),
      isFallback,
      isUnobservedSite,
    };
  });
  const { notes, warnings } = forecasts;
  forecasts.free();
  return { cases, notes, warnings };
}

function wrap(handle: ModelHandle): Model {
  return {
    method: handle.method(),
    firstDate: handle.firstDate(),
    notes: handle.notes(),
    predict: (dataset) => unwrap(handle.predict(datasets.of(dataset))),
    predictFiles: (files, settings = {}) =>
      withReader(files, (reader) => unwrap(handle.predictFiles(reader, settingsText(settings)))),
    toBytes: () => handle.toBytes(),
  };
}

async function finish(fit: FitHandle, options: WorkOptions) {
  try {
    await workOff(fit, options);
    return wrap(fit.model());
  } finally {
    fit.free();
  }
}

export const Model = {
  /** Fits a method on the calling thread, for the first date that can know all of the dataset's observations. */
  async fit(dataset: Dataset, method: Method, settings: Settings = {}, options: WorkOptions = {}): Promise<Model> {
    return finish(new FitHandle(datasets.of(dataset), toText(method, "The method"), settingsText(settings)), options);
  },

  /** Reads files and fits a method to each of their lead times, as the command's `fit` does. */
  async fitFiles(
    files: InputFile[],
    method: Method,
    settings: Settings = {},
    options: WorkOptions = {},
  ): Promise<Model> {
    const start = (reader: Reader) => FitHandle.ofFiles(reader, toText(method, "The method"), settingsText(settings));
    return finish(withReader(files, start), options);
  },

  fromBytes(bytes: Uint8Array): Model {
    requireEngine();
    return wrap(ModelHandle.fromBytes(bytes));
  },
};
