// The engine as an ES module, for Node and for browsers. These exports are the whole of the npm package's interface.
export { type Arrays, Dataset, type InputFile } from "./library/dataset.js";
export { Distribution } from "./library/distribution.js";
export { type Numbers, type PoolcastError, ready, type Settings } from "./library/engine.js";
export { type Forecast, type Forecasts, Model } from "./library/model.js";
export { Pool } from "./library/pool.js";
export { run, type Score, type Study } from "./library/run.js";
export { dieboldMariano, study } from "./library/study.js";
export type { WorkOptions } from "./library/work.js";
export type {
  Comparison,
  ComparisonRow,
  ErrorKind,
  ForecastRow,
  Method,
  ParameterRow,
  Score as ScoreRow,
  StudyRows,
  Test,
  Variable,
} from "./pkg/poolcast.js";
