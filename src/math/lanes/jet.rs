//! First and second derivatives in lanes.

use super::elementary::Elementary;
use super::vector::{Lanes, Mask};
use crate::math::Jet3;
use fearless_simd::prelude::*;
use std::ops::{Add, Mul, Sub};

/// The value of a function of one variable, with its first and second derivative.
#[derive(Clone, Copy)]
pub(crate) struct Curve<S: Simd> {
    pub value: Lanes<S>,
    pub slope: Lanes<S>,
    pub curvature: Lanes<S>,
}

impl<S: Simd> Curve<S> {
    /// Applies a function, given as `[f, f′, f″]` at this value.
    #[inline(always)]
    pub fn lift(self, [value, slope, curvature]: [Lanes<S>; 3]) -> Self {
        Self {
            value,
            slope: slope * self.slope,
            curvature: slope * self.curvature + curvature * self.slope * self.slope,
        }
    }

    /// Applies a polynomial, whose `terms` start with the constant.
    #[inline(always)]
    pub fn polynomial<const N: usize>(self, terms: [f32; N]) -> Self {
        let (x, zero) = (self.value, self.value.filled(0.0));
        let [mut value, mut slope, mut half_curvature] = [x.filled(terms[N - 1]), zero, zero];
        for k in (0..N - 1).rev() {
            [value, slope, half_curvature] = [value * x + terms[k], slope * x + value, half_curvature * x + slope];
        }
        self.lift([value, slope, half_curvature * 2.0])
    }

    /// Takes `self` in the lanes within the mask, and `other` in the rest.
    #[inline(always)]
    pub fn or(self, mask: Mask<S>, other: Self) -> Self {
        Self {
            value: mask.select(self.value, other.value),
            slope: mask.select(self.slope, other.slope),
            curvature: mask.select(self.curvature, other.curvature),
        }
    }

    /// Multiplies by the variable itself, or by anything that differs from it by a constant.
    #[inline(always)]
    pub fn times_variable(self, x: Lanes<S>) -> Self {
        Self {
            value: self.value * x,
            slope: self.slope * x + self.value,
            curvature: self.curvature * x + self.slope * 2.0,
        }
    }
}

impl<S: Simd> Add for Curve<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            slope: self.slope + other.slope,
            curvature: self.curvature + other.curvature,
        }
    }
}

impl<S: Simd> Sub<f32> for Curve<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, constant: f32) -> Self {
        Self { value: self.value - constant, ..self }
    }
}

impl<S: Simd> Mul<f32> for Curve<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f32) -> Self {
        Self { value: self.value * factor, slope: self.slope * factor, curvature: self.curvature * factor }
    }
}

impl<S: Simd> Mul for Curve<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            value: self.value * other.value,
            slope: self.slope * other.value + self.value * other.slope,
            curvature: self.curvature * other.value + self.slope * other.slope * 2.0 + self.value * other.curvature,
        }
    }
}

/// The value and the derivatives of a function of up to three variables, laid out as a [`Jet3`].
#[derive(Clone, Copy)]
pub(crate) struct LaneJet<S: Simd> {
    pub value: Lanes<S>,
    pub gradient: [Lanes<S>; 3],
    pub hessian: [Lanes<S>; 6],
}

/// The index of a Hessian's entry (i, j) in its packed lower triangle.
#[inline(always)]
pub(crate) const fn packed(i: usize, j: usize) -> usize {
    if i < j { j * (j + 1) / 2 + i } else { i * (i + 1) / 2 + j }
}

impl<S: Simd> LaneJet<S> {
    /// A function of the first two variables only.
    #[inline(always)]
    pub fn of_two(value: Lanes<S>, [a, b]: [Lanes<S>; 2], [aa, ab, bb]: [Lanes<S>; 3]) -> Self {
        let zero = value.filled(0.0);
        Self { value, gradient: [a, b, zero], hessian: [aa, ab, bb, zero, zero, zero] }
    }

    /// Applies the chain rule: variable `K` is a function, with this slope and curvature, of a new variable that takes
    /// its place.
    #[inline(always)]
    pub fn bent<const K: usize>(mut self, slope: Lanes<S>, curvature: Lanes<S>) -> Self {
        for other in 0..3 {
            self.hessian[packed(K, other)] *= slope;
        }
        self.hessian[packed(K, K)] = self.hessian[packed(K, K)] * slope + self.gradient[K] * curvature;
        self.gradient[K] *= slope;
        self
    }

    /// Applies the chain rule where variable `K` is the function `inner` of a new variable `K` and of the other
    /// variables.
    #[inline(always)]
    pub fn substituted<const K: usize>(self, inner: Self) -> Self {
        let (mut result, slopes) = (self, inner.gradient);
        for (i, slope) in slopes.into_iter().enumerate() {
            let through = self.gradient[K] * slope;
            result.gradient[i] = if i == K { through } else { through + self.gradient[i] };
        }
        for (entry, (i, j)) in Jet3::PAIRS.into_iter().enumerate() {
            let mut sum = self.hessian[packed(K, K)] * slopes[i] * slopes[j] + self.gradient[K] * inner.hessian[entry];
            if i != K {
                sum += self.hessian[packed(i, K)] * slopes[j];
            }
            if j != K {
                sum += self.hessian[packed(j, K)] * slopes[i];
            }
            result.hessian[entry] = if i != K && j != K { sum + self.hessian[entry] } else { sum };
        }
        result
    }
}

impl<S: Simd> Add for LaneJet<S> {
    type Output = Self;

    #[inline(always)]
    fn add(mut self, other: Self) -> Self {
        self.value += other.value;
        for i in 0..3 {
            self.gradient[i] += other.gradient[i];
        }
        for entry in 0..6 {
            self.hessian[entry] += other.hessian[entry];
        }
        self
    }
}
