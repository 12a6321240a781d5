//! The normal and the logistic distribution in lanes, censored at any bounds.

use super::cdf::Cdf;
use super::kernel::{Kernel, by_variance, stretched};
use crate::distribution::bounds::Bounds;
use crate::distribution::standard::Standard;
pub(crate) use crate::distribution::standard::{Bell, Sigmoid};
use crate::math::lanes::normal::{FRAC_1_SQRT_PI, cdf_and_density, sigmoid_and_odds};
use crate::math::lanes::*;
use std::f32::consts::SQRT_2;
use std::marker::PhantomData;

/// The functions of [`Standard`] that training and integrals need, in lanes.
pub(crate) trait StandardLanes {
    fn cdf<S: Simd>(z: Lanes<S>) -> Lanes<S>;
    fn crps<S: Simd>(z: Lanes<S>) -> Curve<S>;
    fn squared_tail<S: Simd>(z: Lanes<S>) -> Curve<S>;
}

impl StandardLanes for Bell {
    #[inline(always)]
    fn cdf<S: Simd>(z: Lanes<S>) -> Lanes<S> {
        cdf_and_density(z).0
    }

    #[inline(always)]
    fn crps<S: Simd>(z: Lanes<S>) -> Curve<S> {
        let (cdf, density) = cdf_and_density(z);
        let (slope, curvature) = (cdf * 2.0 - 1.0, density * 2.0);
        Curve { value: z * slope + curvature - FRAC_1_SQRT_PI, slope, curvature }
    }

    #[inline(always)]
    fn squared_tail<S: Simd>(z: Lanes<S>) -> Curve<S> {
        let (cdf, density) = cdf_and_density(z);
        let value = cdf * (z * cdf + density * 2.0) - cdf_and_density(z * SQRT_2).0 * FRAC_1_SQRT_PI;
        Curve { value, slope: cdf * cdf, curvature: cdf * density * 2.0 }
    }
}

/// ln(1 + eᶻ).
#[inline(always)]
fn softplus<S: Simd>(z: Lanes<S>) -> Curve<S> {
    let (cdf, odds) = sigmoid_and_odds(z);
    Curve { value: z.at_least(0.0) + (odds + 1.0).ln(), slope: cdf, curvature: cdf * (1.0 - cdf) }
}

impl StandardLanes for Sigmoid {
    #[inline(always)]
    fn cdf<S: Simd>(z: Lanes<S>) -> Lanes<S> {
        sigmoid_and_odds(z).0
    }

    #[inline(always)]
    fn crps<S: Simd>(z: Lanes<S>) -> Curve<S> {
        let twice = softplus(z) * 2.0;
        Curve { value: twice.value - z - 1.0, slope: twice.slope - 1.0, ..twice }
    }

    #[inline(always)]
    fn squared_tail<S: Simd>(z: Lanes<S>) -> Curve<S> {
        let Curve { value, slope: cdf, curvature: density } = softplus(z);
        Curve { value: value - cdf, slope: cdf * cdf, curvature: cdf * density * 2.0 }
    }
}

/// The CRPS as a function of the location and the scale, for y within the bounds.
#[inline(always)]
pub(crate) fn crps<L: StandardLanes, S: Simd>(
    [location, scale]: [Lanes<S>; 2],
    y: Lanes<S>,
    bounds: [Option<Lanes<S>>; 2],
) -> LaneJet<S> {
    let rate = 1.0 / scale;
    let z = (y - location) * rate;
    let mut score = stretched(L::crps(z), z, scale, rate);
    for (bound, side) in bounds.into_iter().zip([1.0, -1.0]) {
        let Some(bound) = bound else { continue };
        let z = (bound - location) * rate;
        let taken = L::squared_tail(z * side) * -1.0;
        score = score + stretched(Curve { slope: taken.slope * side, ..taken }, z, scale, rate);
    }
    score
}

/// The CRPS of the standard distribution `L`, censored at whichever bounds are finite.
pub(in crate::distribution) struct Crps<L>([Option<f64>; 2], PhantomData<L>);

impl<L> Crps<L> {
    pub fn new(bounds: Bounds) -> Self {
        Self(bounds.ends(), PhantomData)
    }
}

impl<L: Standard + StandardLanes> Kernel for Crps<L> {
    #[inline(always)]
    fn score<S: Simd>(&self, [mean, variance, _]: [Lanes<S>; 3], y: Lanes<S>) -> (LaneJet<S>, Mask<S>) {
        let (scale, mut bounds) = (variance.sqrt() * L::SCALE as f32, [None; 2]);
        for (bound, end) in bounds.iter_mut().zip(self.0) {
            if let Some(end) = end {
                *bound = Some(y.filled(end as f32));
            }
        }
        (by_variance(crps::<L, S>([mean, scale], y, bounds), scale, variance), variance.simd_gt(0.0))
    }
}

/// The CDF of the standard distribution `L`.
pub(in crate::distribution) struct StandardCdf<L>(pub PhantomData<L>);

impl<L: StandardLanes> Cdf for StandardCdf<L> {
    type Prepared<S: Simd> = ();

    #[inline(always)]
    fn prepare<S: Simd>(&self, _: S) {}

    #[inline(always)]
    fn at<S: Simd>((): &(), z: Lanes<S>) -> Lanes<S> {
        L::cdf(z)
    }
}
