//! Two calibrated forecasters who each know half of the story, and their pool.

use super::normal;
use crate::distribution::{Blend, Draw};
use crate::distribution::{Normal, Parametric};
use crate::learn::knob::Knob;
use crate::math::beta_table::Beta;
use crate::math::normal::FRAC_1_SQRT_PI;
use crate::math::random::{Stream, tag};

pub(crate) const CASES: usize = 400;

pub(crate) const KNOBS: [Knob; 5] = [
    Knob::new("weight", "Weight ω of A", [0.0, 1.0], 0.01, 0.5),
    Knob::new("c", "Stretch c", [0.3, 1.5], 0.01, 1.0),
    Knob::new("alpha", "Beta shape α", [0.5, 4.0], 0.05, 1.0),
    Knob::new("beta", "Beta shape β", [0.5, 4.0], 0.05, 1.0),
    Knob::new("day", "Day, by disagreement", [1.0, CASES as f64], 1.0, 340.0),
];

pub(crate) const CLIMATE: f64 = 12.0;
/// Standard deviations of what only A knows, what only B knows, and what neither knows.
const SDS: [f64; 3] = [2.0, 1.7, 0.9];

pub(crate) struct Case {
    pub means: [f64; 2],
    pub observed: f64,
}

/// Each forecaster's spread covers exactly what it does not know.
fn spreads(c: f64) -> [f64; 2] {
    [SDS[1], SDS[0]].map(|unseen| c * (unseen * unseen + SDS[2] * SDS[2]).sqrt())
}

impl Case {
    /// Both forecasts, each stretched by `c` about its median.
    pub fn distributions(&self, c: f64) -> [Parametric; 2] {
        [0, 1].map(|i| normal(self.means[i], spreads(c)[i]))
    }
}

/// Simulates the cases, in rising order of the forecasters' disagreement.
pub(crate) fn simulate(seed: u32, cases: usize) -> Vec<Case> {
    let mut stream = Stream::new(seed, &[tag("pooling")]);
    // The signals' difference comes first, so that it can be sorted; A's signal is then drawn given it.
    let (own, total) = (SDS[0] * SDS[0], SDS[0] * SDS[0] + SDS[1] * SDS[1]);
    let gaps = crate::math::sample::sorted((0..cases).map(|_| total.sqrt() * stream.normal().abs()));
    let case = |size: f64| {
        let gap = size.copysign(stream.normal());
        let a = gap * own / total + SDS[0] * SDS[1] / total.sqrt() * stream.normal();
        let b = a - gap;
        Case { means: [CLIMATE + a, CLIMATE + b], observed: CLIMATE + a + b + SDS[2] * stream.normal() }
    };
    gaps.into_iter().map(case).collect()
}

pub(crate) fn blend(weight: f64, alpha: f64, beta: f64) -> Blend {
    Blend::Calibrated(vec![Draw { weights: vec![weight, 1.0 - weight], betas: vec![(1.0, Beta { alpha, beta })] }])
}

/// The spread-adjusted pool's mean CRPS at one stretch, which is a parabola in the weight.
#[derive(Clone, Copy)]
pub(crate) struct Slice {
    pub c: f64,
    /// Each forecaster's own mean CRPS.
    own: [f64; 2],
    /// The mean over the cases of ∫ (G − H)², where G and H are the two forecasters' CDFs.
    distance: f64,
}

impl Slice {
    pub fn new(cases: &[Case], c: f64) -> Self {
        let ([first, second], share) = (spreads(c), 1.0 / cases.len() as f64);
        let sd = (first * first + second * second).sqrt();
        let mut slice = Self { c, own: [0.0; 2], distance: -(first + second) * FRAC_1_SQRT_PI };
        for case in cases {
            slice
                .own
                .iter_mut()
                .zip(case.distributions(c))
                .for_each(|(own, distribution)| *own += share * distribution.crps(case.observed));
            slice.distance += share * Normal { mean: case.means[0], sd }.mean_distance(case.means[1]);
        }
        slice
    }

    /// Interpolates between two neighbouring slices.
    pub fn toward(&self, other: &Self, share: f64) -> Self {
        let mix = |from: f64, to: f64| from + share * (to - from);
        let own = [0, 1].map(|i| mix(self.own[i], other.own[i]));
        Self { c: mix(self.c, other.c), own, distance: mix(self.distance, other.distance) }
    }

    pub fn crps(&self, weight: f64) -> f64 {
        weight * self.own[0] + (1.0 - weight) * (self.own[1] - weight * self.distance)
    }

    fn vertex(&self) -> f64 {
        0.5 + (self.own[1] - self.own[0]) / (2.0 * self.distance)
    }

    pub fn best_weight(&self) -> f64 {
        self.vertex().clamp(0.0, 1.0)
    }

    /// The least and the greatest weight that score no worse than `level`. These weights may lie outside 0 to 1.
    pub fn weights_within(&self, level: f64) -> Option<[f64; 2]> {
        let square = (level - self.crps(self.vertex())) / self.distance;
        (square >= 0.0).then(|| [self.vertex() - square.sqrt(), self.vertex() + square.sqrt()])
    }
}

/// The PITs and the mean CRPS of a blend of the stretched forecasts.
pub(crate) fn verify(cases: &[Case], combiner: &crate::distribution::Combiner, c: f64) -> (Vec<f64>, f64) {
    let mut total = 0.0;
    let pit = |case: &Case| {
        let forecast = combiner.forecast(&case.distributions(c));
        total += forecast.crps(case.observed);
        forecast.cdf(case.observed)
    };
    (cases.iter().map(pit).collect(), total / cases.len() as f64)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::distribution::Combiner;
    use crate::learn::experiments::{FLAT, counts, unevenness};

    #[test]
    fn calibrated_forecasts_make_a_pool_that_is_too_wide_until_it_is_narrowed() {
        let cases = simulate(1, 3000);
        let pool = |weight, c, shape| verify(&cases, &Combiner::new(&blend(weight, shape, shape)), c);
        let [a, b, plain] = [1.0, 0.0, 0.5].map(|weight| pool(weight, 1.0, 1.0));
        assert!(unevenness(&a.0) < FLAT && unevenness(&b.0) < FLAT);
        let bars = counts(&plain.0, 10);
        assert!(bars[4] > 2.0 * bars[0].max(bars[9]), "{bars:?}");
        assert!(plain.1 < a.1.min(b.1));
        for narrowed in [pool(0.5, 0.65, 1.0), pool(0.5, 1.0, 2.0)] {
            assert!(narrowed.1 < plain.1 && unevenness(&narrowed.0) < 0.3 * unevenness(&plain.0));
        }
    }

    #[test]
    fn the_surface_agrees_with_the_integral() {
        let cases = simulate(1, 50);
        for (weight, c) in [(0.0, 0.3), (0.3, 0.7), (0.8, 1.5)] {
            let (slice, (_, integral)) =
                (Slice::new(&cases, c), verify(&cases, &Combiner::new(&blend(weight, 1.0, 1.0)), c));
            assert!((slice.crps(weight) - integral).abs() < 1e-5, "{weight} {c}");
            let ends = slice.weights_within(slice.crps(weight)).unwrap();
            assert!(ends.iter().any(|end| (end - weight).abs() < 1e-9), "{ends:?}");
        }
    }
}
