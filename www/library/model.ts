// A fitted model that is kept, and forecasts new cases.
import { FitHandle, type Method, ModelHandle } from "../pkg/poolcast.js";
import { type Dataset, datasets } from "./dataset.js";
import { type Distribution, wrapDistribution } from "./distribution.js";
import { requireEngine, type Settings, settingsText, toText } from "./engine.js";
import { type WorkOptions, workOff } from "./work.js";

export interface Forecast {
  date: string;
  station: string;
  distribution: Distribution;
  /** Whether something cruder stood in for the method, because there was too little to learn from. */
  isFallback: boolean;
}

export interface Forecasts {
  /** One forecast for each case, sorted by date and station. */
  cases: Forecast[];
  /** Reasons to doubt the forecasts, such as stations that the model has not seen. */
  warnings: string[];
}

/** One method, fitted to one series. It needs the training data no more. */
export interface Model {
  readonly method: Method;
  /** The first date that it forecasts: that of the last observation, plus the lead time in whole days. */
  readonly firstDate: string;
  /** Sentences on what was assumed in fitting it. */
  readonly notes: string[];
  /** Forecasts each case from its members and predictors, which are matched by name. */
  predict(dataset: Dataset): Forecasts;
  /** Only the same version of Poolcast reads these bytes back. */
  toBytes(): Uint8Array;
}

function predict(model: ModelHandle, dataset: Dataset): Forecasts {
  const forecasts = model.predict(datasets.of(dataset));
  const cases = forecasts.cases.map((handle) => {
    const { date, station, distribution, isFallback } = handle;
    handle.free();
    return { date, station, distribution: wrapDistribution(distribution), isFallback };
  });
  const { warnings } = forecasts;
  forecasts.free();
  return { cases, warnings };
}

function wrap(handle: ModelHandle): Model {
  return {
    method: handle.method(),
    firstDate: handle.firstDate(),
    notes: handle.notes(),
    predict: (dataset) => predict(handle, dataset),
    toBytes: () => handle.toBytes(),
  };
}

export const Model = {
  /** Fits a method on the calling thread, for the first date that can know all of the dataset's observations. */
  async fit(dataset: Dataset, method: Method, settings: Settings = {}, options: WorkOptions = {}): Promise<Model> {
    const fit = new FitHandle(datasets.of(dataset), toText(method, "The method"), settingsText(settings));
    try {
      await workOff(fit, options);
      return wrap(fit.model());
    } finally {
      fit.free();
    }
  },

  fromBytes(bytes: Uint8Array): Model {
    requireEngine();
    return wrap(ModelHandle.fromBytes(bytes));
  },
};
