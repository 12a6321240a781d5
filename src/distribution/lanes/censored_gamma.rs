//! The censored, shifted gamma distribution in lanes.

use super::cdf::Cdf;
use super::kernel::Kernel;
use crate::math::lanes::gamma::Gamma;
use crate::math::lanes::*;

/// Beyond this shape, the distribution is too narrow beside its mean for single precision.
pub(in crate::distribution) const LARGEST_SHAPE: f32 = 1000.0;
/// With a larger shift, the mean and the shift all but cancel. A search along that valley needs every digit of the
/// curvature.
const LARGEST_SHIFT: f32 = 2.0;

pub(in crate::distribution) struct Crps;

impl Kernel for Crps {
    #[inline(always)]
    fn score<S: Simd>(&self, [mean, variance, shift]: [Lanes<S>; 3], y: Lanes<S>) -> (LaneJet<S>, Mask<S>) {
        let variance = guarded_variance(mean, variance, shift);
        let scale = quotient(variance.value, mean, false);
        let shape = quotient(mean, scale.value, true);
        let is_trusted = shape.value.simd_lt(LARGEST_SHAPE) & shift.simd_lt(LARGEST_SHIFT);
        let jet = crps([shape.value.at_most(LARGEST_SHAPE), scale.value, shift], y);
        (jet.substituted::<0>(shape).substituted::<1>(scale).substituted::<1>(variance), is_trusted)
    }
}

/// The variance that keeps zero within three standard deviations, as the plain distribution's `guarded` does.
#[inline(always)]
fn guarded_variance<S: Simd>(mean: Lanes<S>, variance: Lanes<S>, shift: Lanes<S>) -> LaneJet<S> {
    let (gap, zero) = ((shift - mean) * (1.0 / 3.0), mean.filled(0.0));
    let is_too_sure = gap.simd_gt(0.0) & (gap * gap).simd_gt(variance);
    let (slope, curvature) = ((gap * (2.0 / 3.0)).only(is_too_sure), mean.filled(2.0 / 9.0).only(is_too_sure));
    LaneJet {
        value: is_too_sure.select(gap * gap, variance),
        gradient: [-slope, mean.filled(1.0).only(!is_too_sure), slope],
        hessian: [curvature, zero, zero, -curvature, zero, curvature],
    }
}

/// The quotient of the first two variables. `is_top_first` says which of them is the numerator.
#[inline(always)]
fn quotient<S: Simd>(top: Lanes<S>, bottom: Lanes<S>, is_top_first: bool) -> LaneJet<S> {
    let (inverse, zero) = (1.0 / bottom, top.filled(0.0));
    let value = top * inverse;
    let (by_bottom, by_both) = (-value * inverse, -inverse * inverse);
    let by_bottom_twice = by_bottom * inverse * -2.0;
    match is_top_first {
        true => LaneJet::of_two(value, [inverse, by_bottom], [zero, by_both, by_bottom_twice]),
        false => LaneJet::of_two(value, [by_bottom, inverse], [by_bottom_twice, by_both, zero]),
    }
}

/// The CRPS by the plain distribution's formula, as a function of the shape k, the scale and the shift.
#[inline(always)]
fn crps<S: Simd>([k, scale, shift]: [Lanes<S>; 3], y: Lanes<S>) -> LaneJet<S> {
    let (gamma, rate) = (Gamma::new(k), 1.0 / scale);
    let (cut, x) = (shift * rate, (shift + y) * rate);
    let ((dry, dry_kernel), (cdf, kernel)) = (gamma.cdf_and_kernel(cut), gamma.cdf_and_kernel(x));
    let (doubled, half_distance) = gamma.doubled_and_half_distance();
    let (of_double, _) = doubled.cdf_and_kernel(cut * 2.0);
    let both_dry = Curve { slope: of_double.slope * 2.0, curvature: of_double.curvature * 4.0, ..of_double };

    let (by_x, by_cut) = (cdf * 2.0 - 1.0, dry * dry * -1.0);
    let uncensored = by_x.times_variable(k - x) * -1.0 + kernel * 2.0;
    let censoring = dry * (dry.times_variable(k - cut) + dry_kernel * -2.0) + half_distance * (both_dry - 1.0);
    let f = uncensored + censoring;
    // These are the second derivatives in x and in the cut, each times its variable.
    let (bend_x, bend_cut) = (kernel.value * 2.0 * rate, dry.value * dry_kernel.value * -2.0 * rate);
    LaneJet {
        value: scale * f.value,
        gradient: [scale * f.slope, f.value - x * by_x.value - cut * by_cut.value, by_x.value + by_cut.value],
        hessian: [
            scale * f.curvature,
            f.slope - x * by_x.slope - cut * by_cut.slope,
            x * bend_x + cut * bend_cut,
            by_x.slope + by_cut.slope,
            -(bend_x + bend_cut),
            bend_x / x + bend_cut / cut,
        ],
    }
}

/// The gamma CDF of shifted values at unit scale.
pub(in crate::distribution) struct GammaCdf {
    pub shape: f64,
}

impl Cdf for GammaCdf {
    type Prepared<S: Simd> = Gamma<S>;

    #[inline(always)]
    fn prepare<S: Simd>(&self, simd: S) -> Gamma<S> {
        Gamma::new(Lanes::splat(simd, self.shape as f32))
    }

    #[inline(always)]
    fn at<S: Simd>(gamma: &Gamma<S>, x: Lanes<S>) -> Lanes<S> {
        gamma.cdf(x.at_least(0.0))
    }
}
