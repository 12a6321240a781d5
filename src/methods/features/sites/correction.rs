//! Moves and widens the forecast for a site that has few observations or none.

use crate::distribution::tabulated::{Tabulated, log_odds};
use crate::distribution::{Bounds, Parametric, StoredDistribution};
use crate::math::exp;
use crate::methods::features::scale::Scale;
use serde::{Deserialize, Serialize};

/// A corrected distribution is tabulated at these log odds of its part between the bounds.
const LOG_ODDS: [f64; 13] = [-7.0, -5.0, -3.5, -2.4, -1.5, -0.7, 0.0, 0.7, 1.5, 2.4, 3.5, 5.0, 7.0];
/// The table's least scale, as a share of the distance between its ends.
const LEAST_SCALE_SHARE: f64 = 0.01;

/// The correction of one case, on the variable's [`Scale`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct SiteCorrection {
    pub row: usize,
    pub shift: f64,
    /// The factor by which the distances from the median grow.
    pub stretch: f64,
}

impl SiteCorrection {
    /// Probability passes into and out of the masses on the bounds as it would in a censored distribution. A forecast
    /// that lies wholly on a bound stays as it is.
    pub fn apply(&self, stored: StoredDistribution, scale: Scale, bounds: Bounds) -> StoredDistribution {
        let distribution = stored.clone().build(bounds);
        let median = scale.apply(distribution.quantile(0.5));
        let moved = |[x, odds]: [f64; 2]| [median + self.shift + self.stretch * (x - median), odds];
        let points: Vec<[f64; 2]> = uncensored_points(&distribution, scale, bounds).into_iter().map(moved).collect();
        let points = if scale == Scale::Sqrt { with_zero(points) } else { points };
        let restored: Vec<[f64; 2]> = points.into_iter().map(|[x, odds]| [scale.restore(x), odds]).collect();
        least_scale(&restored).map_or(stored, |least_scale| StoredDistribution::table(restored, least_scale))
    }
}

/// Adds points at zero and just above it on the scale of roots. Squaring bends the CDF sharply there.
fn with_zero(points: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    const SHARES_OF_FIRST: [f64; 3] = [0.0, 0.15, 0.5];
    let Some(least_scale) = least_scale(&points) else { return points };
    let uncensored = Parametric::Tabulated(Tabulated::new(points.iter().copied(), least_scale, Bounds::NONE));
    let at = |x: f64| [x, log_odds(uncensored.cdf(x))];
    let above = &points[points.partition_point(|&[x, _]| x <= 0.0)..];
    match above.first() {
        Some(&[first, _]) => [&SHARES_OF_FIRST.map(|share| at(share * first)), above].concat(),
        // Where all points have crossed zero, they still give the tail its slope.
        None => points,
    }
}

/// Rising values on the scale, each with the log odds of the CDF there. A mass on a bound is spread out beyond it.
fn uncensored_points(distribution: &Parametric, scale: Scale, bounds: Bounds) -> Vec<[f64; 2]> {
    let [at_low, at_high] = bounds.ends().map(|end| end.map_or(0.0, |end| distribution.mass_at(end)));
    let levels = LOG_ODDS.map(|odds| at_low + (1.0 - at_low - at_high) / (1.0 + exp(-odds)));
    let quantiles = levels
        .into_iter()
        .filter(|&level| 0.0 < level && level < 1.0)
        .map(|level| [distribution.quantile(level), level]);
    let point = |[x, level]: [f64; 2]| [scale.apply(x), log_odds(level)];
    let mut points: Vec<[f64; 2]> = quantiles.filter(|&[x, _]| bounds.surround(x)).map(point).collect();
    if at_low > 0.0 {
        points.reverse();
        pass_bound(&mut points, point([bounds.low, at_low]));
        points.reverse();
    }
    if at_high > 0.0 {
        pass_bound(&mut points, point([bounds.high, 1.0 - at_high]));
    }
    points
}

/// Carries points that approach a bound on to the bound's own point, and in a straight line beyond it. Those next to the
/// bound are dropped, since a density may vanish or have a pole there.
fn pass_bound(points: &mut Vec<[f64; 2]>, end: [f64; 2]) {
    const LEAST_STEP_IN_LOG_ODDS: f64 = 0.25;
    points.retain(|[_, odds]| (odds - end[1]).abs() >= LEAST_STEP_IN_LOG_ODDS);
    let beyond = points.last().map(|inner| [0, 1].map(|k| 2.0 * end[k] - inner[k]));
    points.push(end);
    points.extend(beyond);
}

/// There is none unless the points spread out.
fn least_scale(points: &[[f64; 2]]) -> Option<f64> {
    let span = points.last()?[0] - points.first()?[0];
    (span > 0.0 && span.is_finite()).then_some(LEAST_SCALE_SHARE * span)
}

#[test]
fn a_corrected_logistic_distribution_is_the_one_with_the_moved_location_and_scale() {
    let humidity = Bounds { low: 0.0, high: 100.0 };
    let kinds = [
        (Scale::Plain, Bounds::NONE, 280.0),
        (Scale::Plain, humidity, 99.0),
        (Scale::Plain, humidity, 1.0),
        (Scale::Sqrt, Bounds::NON_NEGATIVE, 0.6),
        (Scale::Sqrt, Bounds::NON_NEGATIVE, 4.0),
    ];
    for (scale, bounds, location) in kinds {
        for shift in [-20.0, -0.8, 0.0, 0.8] {
            let correction = SiteCorrection { row: 0, shift, stretch: 1.3 };
            let corrected = correction.apply(scale.logistic(location, 0.5), scale, bounds).build(bounds);
            let expected = scale.logistic(location + shift, 0.65).build(bounds);
            for step in -8..=8 {
                let x = bounds.clamp(scale.restore(location + shift + 0.5 * f64::from(step)));
                assert!((corrected.cdf(x) - expected.cdf(x)).abs() < 0.01, "{location}, {shift}, {x}");
            }
        }
    }
}
