//! The log-normal distribution in lanes, by way of its mean m and the variance q = s² of its logarithm.

use super::cdf::Cdf;
use super::kernel::{Kernel, by_variance};
use crate::math::lanes::normal::{LN_SQRT_2PI, cdf_and_density};
use crate::math::lanes::*;
use std::f32::consts::{FRAC_1_SQRT_2, SQRT_2};

/// Below this s, the distribution is too narrow beside its mean for single precision.
pub(in crate::distribution) const LEAST_LOG_SD: f32 = 0.03;
/// An observation is raised to this before its logarithm is taken.
const LEAST_OBSERVATION: f32 = 1e-30;
/// The log score squares the observation, which could underflow below this.
const LEAST_SQUARABLE: f32 = 1e-10;

/// The variance q of the logarithm, as a function of the mean and the variance.
#[inline(always)]
fn log_variance<S: Simd>(mean: Lanes<S>, variance: Lanes<S>) -> LaneJet<S> {
    let (per_mean, r) = (1.0 / mean, 1.0 / (mean * mean + variance));
    let by_mean = variance * r * per_mean * -2.0;
    let by_mean_twice = -by_mean * r * (mean * 3.0 + variance * per_mean);
    let value = (variance * per_mean * per_mean).ln_1p();
    LaneJet::of_two(value, [by_mean, r], [by_mean_twice, mean * r * r * -2.0, -r * r])
}

pub(in crate::distribution) struct Crps;

impl Kernel for Crps {
    #[inline(always)]
    fn score<S: Simd>(&self, [mean, variance, _]: [Lanes<S>; 3], y: Lanes<S>) -> (LaneJet<S>, Mask<S>) {
        let q = log_variance(mean, variance);
        let s = q.value.sqrt();
        let rate = 1.0 / s;
        let z = y.at_least(LEAST_OBSERVATION).ln_over(mean) * rate + s * 0.5;
        let (w, cdf) = (z - s, cdf_and_density(z).0);
        let (share_below, density) = cdf_and_density(w);
        let (lesser_share, pair_density) = cdf_and_density(s * -FRAC_1_SQRT_2);
        let (by_mean, own, pairs) = ((lesser_share - share_below) * 2.0, density * 2.0, pair_density * SQRT_2);
        let jet = LaneJet::of_two(
            y * (cdf * 2.0 - 1.0) + mean * by_mean,
            [by_mean, mean * (own - pairs)],
            [own * rate / mean, own * z * rate - pairs, mean * (own * w * z * rate + pairs * s * 0.5)],
        );
        (by_variance(jet, s, q.value).substituted::<1>(q), s.simd_gt(LEAST_LOG_SD))
    }
}

pub(in crate::distribution) struct LogScore;

impl Kernel for LogScore {
    #[inline(always)]
    fn score<S: Simd>(&self, [mean, variance, _]: [Lanes<S>; 3], y: Lanes<S>) -> (LaneJet<S>, Mask<S>) {
        let q = log_variance(mean, variance);
        let (precision, per_mean) = (1.0 / q.value, 1.0 / mean);
        let gap = y.at_least(LEAST_OBSERVATION).ln_over(mean) + q.value * 0.5;
        let pull = gap * precision;
        let off_centre = pull - 0.5;
        let jet = LaneJet::of_two(
            (gap * pull + (q.value * y * y).ln()) * 0.5 + LN_SQRT_2PI,
            [-pull * per_mean, (precision + pull - pull * pull) * 0.5],
            [
                (precision + pull) * per_mean * per_mean,
                off_centre * precision * per_mean,
                (off_centre * off_centre - precision * 0.5) * precision,
            ],
        );
        (jet.substituted::<1>(q), q.value.simd_gt(LEAST_LOG_SD * LEAST_LOG_SD) & y.simd_gt(LEAST_SQUARABLE))
    }
}

/// The log-normal CDF of multiples of the median.
pub(in crate::distribution) struct LogNormalCdf {
    pub log_sd: f64,
}

impl Cdf for LogNormalCdf {
    type Prepared<S: Simd> = f32;

    #[inline(always)]
    fn prepare<S: Simd>(&self, _: S) -> f32 {
        (1.0 / self.log_sd) as f32
    }

    #[inline(always)]
    fn at<S: Simd>(&rate: &f32, x: Lanes<S>) -> Lanes<S> {
        cdf_and_density(x.ln() * rate).0.only(x.simd_gt(0.0))
    }
}
