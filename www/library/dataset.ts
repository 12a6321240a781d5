// Forecasts and observations of one variable at one lead time, from arrays or from files.
import { BuilderHandle, DatasetHandle, Reader, type Variable } from "../pkg/poolcast.js";
import {
  Handles,
  type Numbers,
  requireEngine,
  type Settings,
  settingsText,
  toNumber,
  toNumbers,
  toText,
  toTexts,
} from "./engine.js";

export interface InputFile {
  name: string;
  contents: string | Uint8Array;
}

/** A case is one date at one station. The cases may come in any order. */
export interface Arrays {
  variable: Variable;
  /** The hours from issue to valid time. They decide which observations each forecast may learn from. */
  leadHours: number;
  /** The date that each case's forecast is for, such as "2024-03-31". */
  dates: readonly string[];
  /** All members of the first case, then all of the second, and so on. */
  members: Numbers;
  /** Each case's observation. Cases that are only to be forecast need none. */
  observations?: Numbers;
  /** Each case's station. Without them, all cases are of one station. */
  stations?: readonly string[];
  /** A model finds its members by these names, which are otherwise m1, m2 and so on. */
  memberNames?: readonly string[];
  /** Each member's group. Without groups, all members are exchangeable. */
  groups?: readonly string[];
  /** Further forecast quantities by name, each with one value for each case. */
  predictors?: Readonly<Record<string, Numbers>>;
  /** The unit of the members and the observations, such as "m/s". Nothing is converted. */
  unit?: string;
  /** The least and the largest possible value, in place of the variable's own. Either may be infinite. */
  bounds?: readonly [number, number];
}

export interface Dataset {
  /** The number of cases, with or without an observation. */
  readonly cases: number;
  /** Sentences on how the data were read. */
  readonly notes: string[];
}

/** @internal */
export const datasets = new Handles<Dataset, DatasetHandle>("dataset");

function wrap(handle: DatasetHandle) {
  return datasets.tie({ cases: handle.cases(), notes: handle.notes() }, handle);
}

/** @internal */
export function withReader<T>(files: InputFile[], use: (reader: Reader) => T): T {
  requireEngine();
  const reader = new Reader();
  try {
    for (const { name, contents } of files) {
      reader.add(name, typeof contents === "string" ? new TextEncoder().encode(contents) : contents);
    }
    return use(reader);
  } finally {
    reader.free();
  }
}

export const Dataset = {
  /** Checks the arrays, and refuses whatever is not valid. Nothing is guessed. */
  fromArrays(arrays: Arrays): Dataset {
    requireEngine();
    const { observations, stations, memberNames, groups, predictors = {}, unit, bounds } = arrays;
    let builder = new BuilderHandle(
      toText(arrays.variable, "The variable"),
      toNumber(arrays.leadHours),
      toTexts(arrays.dates, "dates"),
      toNumbers(arrays.members, "members"),
    );
    if (observations) builder = builder.observations(toNumbers(observations, "observations"));
    if (stations) builder = builder.stations(toTexts(stations, "stations"));
    if (memberNames) builder = builder.memberNames(toTexts(memberNames, "member names"));
    if (groups) builder = builder.groups(toTexts(groups, "groups"));
    for (const [name, values] of Object.entries(predictors))
      builder = builder.predictor(name, toNumbers(values, "predictor"));
    if (unit) builder = builder.unit(toText(unit, "The unit"));
    if (bounds) builder = builder.bounds(toNumber(bounds[0]), toNumber(bounds[1]));
    return wrap(builder.build());
  },

  /** Reads one lead time from files, as the page and the command do. */
  read(files: InputFile[], settings: Settings = {}): Dataset {
    return withReader(files, (reader) => wrap(DatasetHandle.read(reader, settingsText(settings))));
  },
};
