//! The distribution whose quantiles are the weighted means of several distributions' quantiles.

use super::bounds::Bounds;
use super::family::Parametric;
use super::piecewise::{Knot, Piecewise};
use crate::math::normal;
use crate::math::sample::sorted;

/// A family's quantiles are averaged at normal scores that lie this far apart, up to `DENSE_SCORES` from zero.
const SPACING: f64 = 0.125;
const DENSE_SCORES: f64 = 3.0;
const OUTER_SCORES: [f64; 4] = [3.5, 4.0, 4.5, 5.0];
/// Scores that lie closer together than this make one knot.
const LEAST_SPACING: f64 = 1e-9;

/// The average is exact for given quantiles and for normal distributions, which are straight between their knots.
pub(super) fn quantile_average(distributions: &[Parametric], weights: &[f64]) -> Parametric {
    let quantile = |distribution: &Parametric, score: f64| match distribution.as_piecewise() {
        Some(piecewise) => piecewise.value_at(score),
        None => distribution.quantile(normal::cdf(score)),
    };
    let mut highest = f64::NEG_INFINITY;
    let knot = |score: f64| {
        let mean = distributions.iter().zip(weights).map(|(own, weight)| weight * quantile(own, score)).sum();
        // Rounding must not make the quantiles fall.
        highest = highest.max(mean);
        Knot { value: highest, score }
    };
    let knots: Vec<Knot> = scores(distributions).into_iter().map(knot).collect();
    Parametric::Piecewise(Piecewise::of_quantiles(knots, widest_support(distributions)))
}

/// The rising scores at which any of the distributions' quantiles bends.
fn scores(distributions: &[Parametric]) -> Vec<f64> {
    let mut scores: Vec<f64> = OUTER_SCORES.into_iter().flat_map(|score| [-score, score]).collect();
    for distribution in distributions {
        match distribution.as_piecewise() {
            Some(piecewise) => scores.extend(piecewise.bends()),
            None => scores.extend(ends_of_masses(distribution)),
        }
    }
    if distributions.iter().any(|distribution| distribution.as_piecewise().is_none()) {
        let steps = (DENSE_SCORES / SPACING) as i32;
        scores.extend((-steps..=steps).map(|step| SPACING * f64::from(step)));
    }
    let furthest = OUTER_SCORES[OUTER_SCORES.len() - 1];
    let mut scores = sorted(scores.into_iter().filter(|score| score.abs() <= furthest));
    scores.dedup_by(|next, last| *next - *last < LEAST_SPACING);
    scores
}

/// The scores at which a censored distribution's quantile leaves the lower bound, and reaches the upper.
fn ends_of_masses(distribution: &Parametric) -> impl Iterator<Item = f64> {
    let [low, high] = distribution.masses().ends();
    let levels = [low.map(|low| distribution.mass_at(low)), high.map(|high| 1.0 - distribution.mass_at(high))];
    levels.into_iter().flatten().filter(|&level| level > 0.0 && level < 1.0).map(normal::quantile)
}

fn widest_support(distributions: &[Parametric]) -> Bounds {
    let wider = |a: Bounds, b: Bounds| Bounds { low: a.low.min(b.low), high: a.high.max(b.high) };
    distributions.iter().map(Parametric::support).reduce(wider).unwrap_or(Bounds::NONE)
}
