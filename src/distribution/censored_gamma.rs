//! The gamma distribution, shifted left and censored at zero. EMOS predicts the gamma's mean, which must be positive,
//! and its variance; the shift is a constant.

use super::bounds::Bounds;
use super::lanes::Standardising;
use super::lanes::censored_gamma::{GammaCdf, LARGEST_SHAPE};
use super::link::{Constant, Link, Restart, Spread};
use super::traits::{LANDMARK_SCORES, Landmarks, Scores, Shape};
use crate::math::gamma::{Gamma, quantile_above};
use crate::math::newton::Parameter;
use crate::math::{Jet1, Real, ln};
use serde::{Deserialize, Serialize};
use std::f64::consts::LN_2;

pub(super) const LINK: Link = Link {
    spread: Spread::Mean,
    centre_floor: 1e-3,
    constant: Some(Constant {
        name: "shift",
        is_shift: true,
        parameter: |scale, _| Parameter::new(1e-5 * scale, 10.0 * scale, 0.5 * scale),
        fallback: 0.1,
        // There are often two minima, one with next to no shift and one with a large shift and a nearly normal gamma.
        restart: Restart::EitherSide { divide: 0.2, starts: [0.002, 0.8] },
    }),
    ..Link::CENSORED_AT_ZERO
};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct CensoredGamma<T = f64> {
    shape: T,
    scale: T,
    shift: T,
}

impl<T: Real> Scores<T> for CensoredGamma<T> {
    #[inline]
    fn from_linked([mean, variance, shift]: [T; 3]) -> Self {
        let scale = variance / mean;
        Self { shape: mean / scale, scale, shift }
    }

    /// The CRPS hardly tells a chance of rain of 10⁻³ from none, so this keeps zero within three standard deviations of
    /// the mean.
    #[inline(always)]
    fn guarded([mean, variance, shift]: [T; 3]) -> [T; 3] {
        let gap = (shift.value() - mean.value()) / 3.0;
        let is_too_sure = gap > 0.0 && gap * gap > variance.value();
        [mean, if is_too_sure { ((shift - mean) * (1.0 / 3.0)).square() } else { variance }, shift]
    }

    fn crps(&self, y: f64) -> T {
        let rate = self.scale.inverse();
        let (cut, x) = (self.shift * rate, (self.shift + y.max(0.0)) * rate);
        let [uncensored, censoring] = if T::HAS_DERIVATIVES {
            standard_crps(Jet1::variable(self.shape.value(), 0), cut.value(), x.value())
        } else {
            standard_crps(self.shape.value(), cut.value(), x.value())
        };
        self.scale * (self.shape.lift_with(x, uncensored) + self.shape.lift_with(cut, censoring)) + (-y).max(0.0)
    }

    fn ln_density(&self, y: f64) -> T {
        let shifted = self.shift + y;
        if y < 0.0 || shifted.value() <= 0.0 {
            return f64::NEG_INFINITY.into();
        }
        let x = shifted / self.scale;
        Gamma::new(self.shape).ln_kernel(x, x.ln()) - shifted.ln()
    }

    fn ln_cdf(&self, y: f64) -> T {
        let shifted = self.shift + y;
        if y < 0.0 || shifted.value() <= 0.0 {
            return f64::NEG_INFINITY.into();
        }
        Gamma::new(self.shape).ln_cdf(shifted / self.scale)
    }
}

/// The CRPS at unit scale, as one term in the shape k and the shifted observation x, and one in k and the cut. Each
/// comes with its derivatives; those in x and in the cut follow from the CRPS integral, so only k needs to be carried
/// along.
///
/// It is Scheuerer and Hamill's formula, with P(k + 1, x) = P(k, x) − xᵏe⁻ˣ/Γ(k + 1) to save two incomplete gammas.
#[inline]
fn standard_crps<K: Real + Into<Jet1>>(shape: K, cut: f64, x: f64) -> [[f64; 6]; 2] {
    let (gamma, ln_cut) = (Gamma::new(shape), ln(cut));
    let (dry, dry_kernel) = gamma.cdf_and_kernel(cut, ln_cut);
    let (cdf, kernel) = if x > cut { gamma.cdf_and_kernel(x, ln(x)) } else { (dry, dry_kernel) };
    let (doubled, half_distance) = gamma.doubled_and_half_distance();
    let (both_dry, _) = doubled.cdf_and_kernel(2.0 * cut, ln_cut + LN_2);
    let uncensored = (-shape + x) * (cdf * 2.0 - 1.0) + kernel * 2.0;
    let censoring = dry * ((shape - cut) * dry - dry_kernel * 2.0) + half_distance * (both_dry - 1.0);
    let partials = |term: K, slope: K, curvature: f64| {
        let (term, slope): (Jet1, Jet1) = (term.into(), slope.into());
        [term.value, term.gradient[0], slope.value, term.hessian[0], slope.gradient[0], curvature]
    };
    [
        partials(uncensored, cdf * 2.0 - 1.0, 2.0 * kernel.value() / x),
        partials(censoring, -dry.square(), -2.0 * dry.value() * dry_kernel.value() / cut),
    ]
}

impl Shape for CensoredGamma {
    fn cdf(&self) -> impl Fn(f64) -> f64 {
        let (gamma, rate) = (Gamma::new(self.shape), 1.0 / self.scale);
        move |y| {
            let x = (y + self.shift) * rate;
            if y < 0.0 { 0.0 } else { gamma.cdf_and_kernel(x, ln(x)).0.min(1.0) }
        }
    }

    fn rough_cdf_into(&self, points: &[f64], values: &mut [f64]) {
        if self.shape > LARGEST_SHAPE.into() {
            return self.cdf_into(points, values);
        }
        let standardising = Standardising::new(-self.shift, self.scale, Bounds::NON_NEGATIVE);
        standardising.cdf_into(GammaCdf { shape: self.shape }, points, values);
    }

    fn quantile(&self, p: f64) -> f64 {
        let quantile = quantile_above(self.shift / self.scale, self.shape, p);
        quantile.map_or(0.0, |x| (self.scale * x - self.shift).max(0.0))
    }

    fn landmarks(&self) -> Landmarks {
        // This is Wilson and Hilferty's approximation. It fails below shape 1, where the exponential's breakpoints
        // serve.
        let k = self.shape.max(1.0);
        let spread = 1.0 / (3.0 * k.sqrt());
        LANDMARK_SCORES.map(|z| {
            let root = 1.0 - spread * spread + z * spread;
            (self.scale * k * root * root * root - self.shift).max(0.0)
        })
    }

    fn masses(&self) -> Bounds {
        Bounds::NON_NEGATIVE
    }

    fn scaled(&self, factor: f64) -> Self {
        Self { scale: self.scale * factor, shift: self.shift * factor, ..*self }
    }

    fn parameters(&self) -> Vec<f64> {
        vec![self.shape, self.scale, self.shift]
    }

    fn from_parameters([shape, scale, shift]: [f64; 3]) -> Self {
        Self { shape, scale, shift }
    }
}
