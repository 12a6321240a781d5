// The pools, on distributions of the caller's own.
import { PoolHandle } from "../pkg/poolcast.js";
import { type Distribution, distributions, wrapDistribution } from "./distribution.js";
import { type Numbers, requireEngine, type Settings, settingsText, toNumbers, toText } from "./engine.js";

/** A way to combine forecasts of one case. Each must be one smooth distribution, and no ensemble or pool. */
export interface Pool {
  /** The components' weights, which sum to 1. */
  readonly weights: Float64Array;
  /** The other coefficients: `c` for SLP, `alpha` and `beta` for BLP. */
  readonly parameters: Record<string, number>;
  /** Whether the search found a minimum. If it gave up, the pool has the best coefficients that it found. */
  readonly hasConverged: boolean;
  combine(forecasts: readonly Distribution[]): Distribution;
}

function copies(forecasts: readonly Distribution[]) {
  return forecasts.map((forecast) => distributions.of(forecast).copy());
}

function wrap(handle: PoolHandle): Pool {
  return {
    weights: handle.weights(),
    parameters: Object.fromEntries(handle.parameters()),
    hasConverged: handle.hasConverged(),
    combine: (forecasts) => wrapDistribution(handle.combine(copies(forecasts))),
  };
}

export const Pool = {
  /** The linear pool with these weights, which are scaled to sum to 1. */
  linear(weights: Numbers): Pool {
    requireEngine();
    return wrap(PoolHandle.linear(toNumbers(weights, "weights")));
  },

  /** Fits a pool to past cases. `components` holds each component's forecasts, one for each observation. */
  fit(
    method: "lp" | "slp" | "blp" | "bm" | "bmc",
    components: readonly (readonly Distribution[])[],
    observations: Numbers,
    settings: Settings = {},
  ): Pool {
    requireEngine();
    const lengths = Uint32Array.from(components, (forecasts) => forecasts.length);
    const observed = toNumbers(observations, "observations");
    const id = toText(method, "The method");
    return wrap(PoolHandle.fit(id, copies(components.flat()), lengths, observed, settingsText(settings)));
  },
};
