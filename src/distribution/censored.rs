//! A symmetric distribution whose probability beyond either bound rests on that bound. EMOS predicts its uncensored
//! mean and variance.

use super::bounds::Bounds;
use super::lanes::Standardising;
use super::lanes::censored::{StandardCdf, StandardLanes};
use super::standard::Standard;
use super::traits::{Landmarks, Scores, Shape};
use crate::math::Real;
use serde::{Deserialize, Serialize};
use std::marker::PhantomData;

/// The [`Standard`] distribution `S` at a location and a scale, censored at the bounds.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Censored<S, T> {
    pub location: T,
    pub scale: T,
    pub bounds: Bounds,
    standard: PhantomData<S>,
}

impl<S: Standard, T: Real> Censored<S, T> {
    pub fn new(location: T, scale: T, bounds: Bounds) -> Self {
        Self { location, scale, bounds, standard: PhantomData }
    }

    #[inline]
    fn standardised(&self, x: f64) -> T {
        (-self.location + x) / self.scale
    }

    #[inline]
    pub fn crps(&self, y: f64) -> T {
        let (Bounds { low, high }, within) = (self.bounds, self.bounds.clamp(y));
        let mut score = S::crps(self.standardised(within));
        if low.is_finite() {
            score = score - S::squared_tail(self.standardised(low));
        }
        if high.is_finite() {
            score = score - S::squared_tail(-self.standardised(high));
        }
        self.scale * score + (y - within).abs()
    }
}

impl<S: Standard, T: Real> Scores<T> for Censored<S, T> {
    #[inline]
    fn from_linked([mean, variance, _]: [T; 3]) -> Self {
        Self::new(mean, variance.sqrt() * S::SCALE, Bounds::NONE)
    }

    fn within(self, bounds: Bounds) -> Self {
        Self { bounds, ..self }
    }

    #[inline]
    fn crps(&self, y: f64) -> T {
        Censored::crps(self, y)
    }

    fn ln_density(&self, y: f64) -> T {
        if self.bounds.clamp(y) != y {
            return f64::NEG_INFINITY.into();
        }
        S::ln_density(self.standardised(y)) - self.scale.ln()
    }

    fn ln_cdf(&self, y: f64) -> T {
        match y {
            _ if y < self.bounds.low => f64::NEG_INFINITY.into(),
            _ if y >= self.bounds.high => 0.0.into(),
            _ => S::ln_cdf(self.standardised(y)),
        }
    }

    fn ln_survival(&self, y: f64) -> T {
        S::ln_cdf(-self.standardised(y))
    }
}

impl<S: Standard + StandardLanes> Shape for Censored<S, f64> {
    fn cdf(&self) -> impl Fn(f64) -> f64 {
        let rate = 1.0 / self.scale;
        move |x| match x {
            _ if x < self.bounds.low => 0.0,
            _ if x >= self.bounds.high => 1.0,
            _ => <S as Standard>::cdf((x - self.location) * rate),
        }
    }

    fn rough_cdf_into(&self, points: &[f64], values: &mut [f64]) {
        Standardising::new(self.location, self.scale, self.bounds).cdf_into(StandardCdf(self.standard), points, values);
    }

    fn quantile(&self, p: f64) -> f64 {
        self.bounds.clamp(self.location + self.scale * S::quantile(p))
    }

    fn landmarks(&self) -> Landmarks {
        S::LANDMARKS.map(|z| self.bounds.clamp(self.location + self.scale * z))
    }

    fn masses(&self) -> Bounds {
        self.bounds
    }

    fn scaled(&self, factor: f64) -> Self {
        Self::new(self.location * factor, self.scale * factor, self.bounds.map(|end| end * factor))
    }

    fn widened(&self, factor: f64) -> Self {
        Self { scale: self.scale * factor, ..*self }
    }

    fn parameters(&self) -> Vec<f64> {
        vec![self.location, self.scale]
    }

    fn from_parameters([location, scale, _]: [f64; 3]) -> Self {
        Self::new(location, scale, Bounds::NONE)
    }
}
