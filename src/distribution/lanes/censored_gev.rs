//! The censored GEV distribution in lanes, for cases that share their shape ξ.
//!
//! The plain distribution's series alternates, which loses too many digits in single precision. Here, with
//! t = −ln F(z) and u = 1 + ξz, the largest of n standard draws has E(X − z)⁺ = u e⁻ⁿᵗ Σ Bⱼ (nt)ʲ/j!, where
//! Bⱼ = (j Bⱼ₋₁ + 1)/(j − ξ) is positive.

use super::cdf::Cdf;
use super::kernel::{Kernel, stretched};
use crate::math::Jet1;
use crate::math::gev::{exp_m1_over, standard_mean};
use crate::math::lanes::*;
use std::f64::consts::LN_2;

/// Beyond this nt, all but 10⁻⁶ of the mass lies above z.
const SERIES_LIMIT: f32 = 14.0;
const TERMS: usize = 44;
/// Beyond the end of the support, u is held at this, where the CDF is 0 or 1 already.
const LEAST_U: f32 = 1e-4;
/// The series ends at a term below this share of the sum.
const SERIES_PRECISION: f32 = 2e-7;
/// Below this size of ξz, ln t and its derivatives come from power series.
const SMALL_W: f32 = 0.1;
/// An observation with a larger standard score is left to the plain kernel.
const LARGEST_SCORE: f32 = 100.0;
/// A shape this small is as good as zero, and spares Gumbel's distribution a branch of its own.
const LEAST_SHAPE: f64 = 1e-12;

/// A function of ξ with its two derivatives.
type OfShape = [f32; 3];

pub(in crate::distribution) struct Crps {
    shape: f32,
    /// The means of one standard draw, and of the larger of two.
    means: [OfShape; 2],
    /// Each Bⱼ, with 1/j.
    terms: [(OfShape, f32); TERMS],
}

/// A standard score z, with what follows from it.
#[derive(Clone, Copy)]
struct Place<S: Simd> {
    z: Lanes<S>,
    u: Lanes<S>,
    t: Lanes<S>,
    /// ln t as a function of ξ.
    ln_t: Curve<S>,
}

impl Crps {
    pub fn new(shape: f64) -> Self {
        let xi = Jet1::variable(shape, 0);
        let narrowed = |jet: Jet1| [jet.value, jet.gradient[0], jet.hessian[0]].map(|number| number as f32);
        let mean = standard_mean(xi);
        let of_larger = mean + (xi * mean + 1.0) * exp_m1_over(xi * LN_2) * LN_2;
        let mut b = Jet1::from(0.0);
        let terms = std::array::from_fn(|before| {
            let j = (before + 1) as f64;
            b = (b * j + 1.0) / (-xi + j);
            (narrowed(b), (1.0 / j) as f32)
        });
        Self { shape: shape as f32, means: [mean, of_larger].map(narrowed), terms }
    }

    #[inline(always)]
    fn place<S: Simd>(&self, z: Lanes<S>) -> Place<S> {
        let w = z * self.shape;
        let (u, per_shape) = ((w + 1.0).at_least(LEAST_U), 1.0 / self.shape);
        let (value, z_over_u) = (u.ln() * -per_shape, z / u);
        let slope = (z_over_u + value) * -per_shape;
        let curvature = (z_over_u * z_over_u - slope * 2.0) * per_shape;
        // Those differences cancel for a small w, where ln(1 + w)/w and its derivatives have short series.
        let is_small = w.abs().simd_lt(SMALL_W);
        let near = [
            w.polynomial([-1.0, 1.0 / 2.0, -1.0 / 3.0, 1.0 / 4.0, -1.0 / 5.0, 1.0 / 6.0, -1.0 / 7.0]),
            w.polynomial([1.0 / 2.0, -2.0 / 3.0, 3.0 / 4.0, -4.0 / 5.0, 5.0 / 6.0, -6.0 / 7.0]),
            w.polynomial([-2.0 / 3.0, 3.0 / 2.0, -12.0 / 5.0, 10.0 / 3.0, -30.0 / 7.0]),
        ];
        let ln_t = Curve {
            value: is_small.select(near[0] * z, value),
            slope: is_small.select(near[1] * z * z, slope),
            curvature: is_small.select(near[2] * z * z * z, curvature),
        };
        Place { z, u, t: ln_t.value.exp(), ln_t }
    }

    /// Σ Bⱼ tʲ/j!.
    #[inline(always)]
    fn series<S: Simd>(&self, t: Lanes<S>) -> Curve<S> {
        let (zero, mut power) = (t.filled(0.0), t.filled(1.0));
        let mut sum = Curve { value: zero, slope: zero, curvature: zero };
        for some in self.terms.as_chunks::<4>().0 {
            for &([value, slope, curvature], inverse) in some {
                power *= t * inverse;
                sum = sum + Curve { value: power * value, slope: power * slope, curvature: power * curvature };
            }
            let is_open = (power * some[3].0[0]).simd_gt(sum.value * SERIES_PRECISION);
            if !is_open.any_true() {
                break;
            }
            // A lane that is done must not depend on how long the others take.
            power = power.only(is_open);
        }
        sum
    }

    /// `factor` times E(X − x)⁺ for the largest of some draws, as a function of location, scale and ξ.
    #[inline(always)]
    fn excess<S: Simd>(&self, draws: usize, factor: f32, place: Place<S>, scale: Lanes<S>) -> LaneJet<S> {
        let Place { z, u, t, ln_t: Curve { value: l, slope: l_slope, curvature: l_curvature } } = place;
        let (t, mean) = (t * draws as f32, self.means[draws - 1]);
        let is_inside = t.simd_lt(SERIES_LIMIT);
        let (cdf, sum) = ((-t).exp(), self.series(t.only(is_inside)));
        let (weight, tail, fall) = (u * cdf, 1.0 - cdf, t * cdf);
        let at_fixed_t = sum * Curve { value: weight, slope: -weight * l, curvature: weight * l * l };
        let by_l = tail * u;
        let by_l_twice = u * (fall - tail * self.shape);
        let through_l = by_l * (l_curvature - l * l_slope * 2.0) + by_l_twice * l_slope * l_slope;
        let in_shape = Curve {
            value: is_inside.select(at_fixed_t.value, mean[0] - z),
            slope: is_inside.select(at_fixed_t.slope + by_l * l_slope, z.filled(mean[1])),
            curvature: is_inside.select(at_fixed_t.curvature + through_l, z.filled(mean[2])),
        } * factor;
        let in_z = Curve { value: in_shape.value, slope: tail * -factor, curvature: fall / u * factor };
        let by_both = (fall * l_slope * -factor).only(is_inside);
        let mut jet = stretched(in_z, z, scale, 1.0 / scale);
        jet.gradient[2] = scale * in_shape.slope;
        jet.hessian[3..].copy_from_slice(&[-by_both, in_shape.slope - z * by_both, scale * in_shape.curvature]);
        jet
    }
}

impl Kernel for Crps {
    /// CRPS = y + 2 E(X − y)⁺ − E max(X, X′)⁺.
    #[inline(always)]
    fn score<S: Simd>(&self, [mean, scale, _]: [Lanes<S>; 3], y: Lanes<S>) -> (LaneJet<S>, Mask<S>) {
        let ([g, g_slope, g_curvature], zero) = (self.means[0], y.filled(0.0));
        let location = LaneJet {
            value: mean - scale * g,
            gradient: [y.filled(1.0), y.filled(-g), scale * -g_slope],
            hessian: [zero, zero, zero, zero, y.filled(-g_slope), scale * -g_curvature],
        };
        let (observed, dry) = (self.place((y - location.value) / scale), self.place(-location.value / scale));
        let jet = self.excess(1, 2.0, observed, scale) + self.excess(2, -1.0, dry, scale);
        (LaneJet { value: jet.value + y, ..jet }.substituted::<0>(location), observed.z.simd_lt(LARGEST_SCORE))
    }
}

/// The CDF of the standard GEV distribution.
pub(in crate::distribution) struct GevCdf {
    pub shape: f64,
}

impl Cdf for GevCdf {
    type Prepared<S: Simd> = [f32; 2];

    #[inline(always)]
    fn prepare<S: Simd>(&self, _: S) -> [f32; 2] {
        let shape = if self.shape.abs() < LEAST_SHAPE { LEAST_SHAPE as f32 } else { self.shape as f32 };
        [shape, -1.0 / shape]
    }

    #[inline(always)]
    fn at<S: Simd>(&[shape, power]: &[f32; 2], z: Lanes<S>) -> Lanes<S> {
        let ln_t = (z * shape).at_least(f32::EPSILON - 1.0).ln_1p() * power;
        (-ln_t.exp()).exp()
    }
}
