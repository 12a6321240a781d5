// A forecast distribution, whoever made it.
import { DistributionHandle } from "../pkg/poolcast.js";
import { Handles, type Numbers, requireEngine, toNumber, toNumbers } from "./engine.js";

export interface Distribution {
  /** The probability of `x` or less. */
  cdf(x: number): number;
  /** The quantile at a level strictly between 0 and 1. */
  quantile(level: number): number;
  /** The continuous ranked probability score, in the unit of the observation. Lower is better. */
  crps(observation: number): number;
  /**
   * The probability integral transform of an observation. Where the CDF jumps there, as it does at zero rain,
   * `randomiser` picks the place within the jump: pass a fresh uniform draw from 0 to 1 for each case.
   */
  pit(observation: number, randomiser: number): number;
}

/** @internal */
export const distributions = new Handles<Distribution, DistributionHandle>("distribution");

/** @internal */
export function wrapDistribution(handle: DistributionHandle): Distribution {
  const distribution: Distribution = {
    cdf: (x) => handle.cdf(toNumber(x)),
    quantile: (level) => handle.quantile(toNumber(level)),
    crps: (observation) => handle.crps(toNumber(observation)),
    pit: (observation, randomiser) => handle.pit(toNumber(observation), toNumber(randomiser)),
  };
  return distributions.tie(distribution, handle);
}

function make<Parameters extends number[]>(
  construct: (...parameters: Parameters) => DistributionHandle,
  ...parameters: Parameters
) {
  requireEngine();
  parameters.forEach(toNumber);
  return wrapDistribution(construct(...parameters));
}

export const Distribution = {
  normal: (mean: number, sd: number): Distribution => make(DistributionHandle.normal, mean, sd),
  logistic: (location: number, scale: number): Distribution => make(DistributionHandle.logistic, location, scale),
  /** A normal distribution, truncated to the values above zero. */
  truncatedNormal: (location: number, scale: number): Distribution =>
    make(DistributionHandle.truncatedNormal, location, scale),
  /** The distribution whose logarithm is normal with this mean and standard deviation. */
  logNormal: (logMean: number, logSd: number): Distribution => make(DistributionHandle.logNormal, logMean, logSd),
  /** A gamma distribution, moved down by `shift`, with all that then lies below zero gathered at zero. */
  censoredGamma: (shape: number, scale: number, shift: number): Distribution =>
    make(DistributionHandle.censoredGamma, shape, scale, shift),
  /** A generalised extreme value distribution, with all that lies below zero gathered at zero. */
  censoredGev: (location: number, scale: number, shape: number): Distribution =>
    make(DistributionHandle.censoredGev, location, scale, shape),
  /** The distribution through two or more quantiles at rising levels. Those that cross are sorted. */
  fromQuantiles: (levels: Numbers, quantiles: Numbers): Distribution =>
    make(() => DistributionHandle.fromQuantiles(toNumbers(levels, "levels"), toNumbers(quantiles, "quantiles"))),
  /** The empirical distribution of an ensemble. */
  fromMembers: (members: Numbers): Distribution =>
    make(() => DistributionHandle.fromMembers(toNumbers(members, "members"))),
};
