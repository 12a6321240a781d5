//! Numbers that carry their exact first and second derivatives.
//!
//! A score is written once, over [`Real`]. With `f64` it gives the value; with a [`Jet`] also what Newton's method
//! needs.

use super::{exp, ln};
use std::array::from_fn;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A number with or without derivatives.
///
/// Its `exp` and `ln` are this crate's, but only in generic code: on a concrete `f64`, Rust prefers the platform's
/// methods of the same names.
pub(crate) trait Real:
    Copy
    + From<f64>
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    const HAS_DERIVATIVES: bool;

    fn value(self) -> f64;

    /// Applies a function, given as `[f, f′, f″]` at this value.
    fn lift(self, function: [f64; 3]) -> Self;

    /// Applies a function of `self` (a) and `other` (b), given as `[f, f_a, f_b, f_aa, f_ab, f_bb]`.
    fn lift_with(self, other: Self, function: [f64; 6]) -> Self;

    #[inline(always)]
    fn exp(self) -> Self {
        self.lift([exp(self.value()); 3])
    }

    #[inline(always)]
    fn ln(self) -> Self {
        let inverse = 1.0 / self.value();
        self.lift([ln(self.value()), inverse, -inverse * inverse])
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        let (sqrt, inverse) = (self.value().sqrt(), 1.0 / self.value());
        self.lift([sqrt, 0.5 * sqrt * inverse, -0.25 * sqrt * inverse * inverse])
    }

    #[inline(always)]
    fn inverse(self) -> Self {
        let inverse = 1.0 / self.value();
        self.lift([inverse, -inverse * inverse, 2.0 * inverse * inverse * inverse])
    }

    #[inline(always)]
    fn square(self) -> Self {
        self.lift([self.value() * self.value(), 2.0 * self.value(), 2.0])
    }
}

impl Real for f64 {
    const HAS_DERIVATIVES: bool = false;

    #[inline(always)]
    fn value(self) -> f64 {
        self
    }

    #[inline(always)]
    fn lift(self, function: [f64; 3]) -> Self {
        function[0]
    }

    #[inline(always)]
    fn lift_with(self, _: Self, function: [f64; 6]) -> Self {
        function[0]
    }
}

/// A value with its derivatives in `N` variables. `H` is N(N + 1)/2, the size of the Hessian's lower triangle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Jet<const N: usize, const H: usize> {
    pub value: f64,
    pub gradient: [f64; N],
    /// The lower triangle, row by row: (0, 0), (1, 0), (1, 1), (2, 0) and so on.
    pub hessian: [f64; H],
}

pub(crate) type Jet1 = Jet<1, 1>;
pub(crate) type Jet2 = Jet<2, 3>;
pub(crate) type Jet3 = Jet<3, 6>;

impl<const N: usize, const H: usize> Jet<N, H> {
    /// The row and column of each entry of `hessian`.
    pub const PAIRS: [(usize, usize); H] = {
        let mut pairs = [(0, 0); H];
        let mut entry = 1;
        while entry < H {
            let (row, column) = pairs[entry - 1];
            pairs[entry] = if column == row { (row + 1, 0) } else { (row, column + 1) };
            entry += 1;
        }
        pairs
    };

    /// The variable with this index, at a value.
    #[inline(always)]
    pub fn variable(value: f64, index: usize) -> Self {
        Self { value, gradient: from_fn(|i| f64::from(i == index)), hessian: [0.0; H] }
    }

    /// The same number in a larger set of variables, of which its own are those from `first` on.
    #[cfg(test)]
    pub fn embed<const M: usize, const G: usize>(self, first: usize) -> Jet<M, G> {
        let mut wide = Jet::from(self.value);
        wide.gradient[first..first + N].copy_from_slice(&self.gradient);
        for ((row, column), entry) in Self::PAIRS.into_iter().zip(self.hessian) {
            wide.hessian[(row + first) * (row + first + 1) / 2 + column + first] = entry;
        }
        wide
    }

    #[inline(always)]
    fn zip(self, other: Self, combine: impl Fn(f64, f64) -> f64) -> Self {
        let mut result = self;
        result.value = combine(self.value, other.value);
        for i in 0..N {
            result.gradient[i] = combine(self.gradient[i], other.gradient[i]);
        }
        for k in 0..H {
            result.hessian[k] = combine(self.hessian[k], other.hessian[k]);
        }
        result
    }

    /// Adds `left[row] · right[column]` to each entry of the Hessian.
    #[inline(always)]
    fn add_outer(&mut self, left: [f64; N], right: [f64; N]) {
        for (entry, (row, column)) in self.hessian.iter_mut().zip(Self::PAIRS) {
            *entry += left[row] * right[column];
        }
    }
}

impl<const N: usize, const H: usize> Real for Jet<N, H> {
    const HAS_DERIVATIVES: bool = true;

    #[inline(always)]
    fn value(self) -> f64 {
        self.value
    }

    #[inline(always)]
    fn lift(self, [value, slope, curvature]: [f64; 3]) -> Self {
        let mut result = Self { value, ..self * slope };
        result.add_outer((self * curvature).gradient, self.gradient);
        result
    }

    #[inline(always)]
    fn lift_with(self, other: Self, [value, f_a, f_b, f_aa, f_ab, f_bb]: [f64; 6]) -> Self {
        let mut result = Self { value, ..self * f_a + other * f_b };
        result.add_outer((self * f_aa + other * f_ab).gradient, self.gradient);
        result.add_outer((self * f_ab + other * f_bb).gradient, other.gradient);
        result
    }
}

impl<const N: usize, const H: usize> From<f64> for Jet<N, H> {
    #[inline(always)]
    fn from(value: f64) -> Self {
        Self { value, gradient: [0.0; N], hessian: [0.0; H] }
    }
}

impl<const N: usize, const H: usize> Neg for Jet<N, H> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self.zip(self, |a, _| -a)
    }
}

macro_rules! operators {
    ($($name:ident::$method:ident($a:ident, $b:ident: $other:ty) $body:block)*) => {$(
        impl<const N: usize, const H: usize> $name<$other> for Jet<N, H> {
            type Output = Self;

            #[inline(always)]
            fn $method($a, $b: $other) -> Self $body
        }
    )*};
}

operators! {
    Add::add(self, other: Jet<N, H>) { self.zip(other, f64::add) }
    Sub::sub(self, other: Jet<N, H>) { self.zip(other, f64::sub) }
    Add::add(self, constant: f64) { Self { value: self.value + constant, ..self } }
    Sub::sub(self, constant: f64) { Self { value: self.value - constant, ..self } }
    Mul::mul(self, factor: f64) { self.zip(self, |a, _| a.mul(factor)) }
    Div::div(self, other: Jet<N, H>) { self.mul(other.inverse()) }
    Mul::mul(self, other: Jet<N, H>) {
        let mut product = Self { value: self.value * other.value, ..(self * other.value).add(other * self.value) };
        product.add_outer(self.gradient, other.gradient);
        product.add_outer(other.gradient, self.gradient);
        product
    }
}
