//! A minimisation problem: a function's expansion near one point, and the limits of its parameters.

use std::ops::Range;

/// A function's value, gradient and Hessian at a point. Only the Hessian's lower triangle is used.
#[derive(Clone, Debug)]
pub(crate) struct Expansion {
    pub value: f64,
    pub gradient: Vec<f64>,
    hessian: Vec<f64>,
}

impl Expansion {
    pub fn zero(size: usize) -> Self {
        Self { value: 0.0, gradient: vec![0.0; size], hessian: vec![0.0; size * size] }
    }

    pub fn curvature(&self, i: usize, j: usize) -> f64 {
        self.hessian[i.max(j) * self.gradient.len() + i.min(j)]
    }

    #[inline]
    pub fn add_curvature(&mut self, i: usize, j: usize, amount: f64) {
        self.hessian[i.max(j) * self.gradient.len() + i.min(j)] += amount;
    }

    /// Adds `factor` times the Gram matrix of the columns to the Hessian.
    pub fn add_gram(&mut self, columns: &[Vec<f64>], factor: f64) {
        for (i, column) in columns.iter().enumerate() {
            for (j, other) in columns[..=i].iter().enumerate() {
                self.add_curvature(i, j, factor * super::dot(column, other));
            }
        }
    }

    pub fn subtract(&mut self, other: &Self) {
        self.value -= other.value;
        let own = self.gradient.iter_mut().chain(&mut self.hessian);
        own.zip(other.gradient.iter().chain(&other.hessian)).for_each(|(own, other)| *own -= other);
    }

    /// The value that the quadratic model predicts after a change of the point.
    pub fn value_after(&self, change: &[f64]) -> f64 {
        let mean_slope = |i: usize| {
            self.gradient[i] + 0.5 * change.iter().enumerate().map(|(j, x)| self.curvature(i, j) * x).sum::<f64>()
        };
        self.value + change.iter().enumerate().map(|(i, x)| mean_slope(i) * x).sum::<f64>()
    }

    pub fn is_finite(&self) -> bool {
        self.value.is_finite() && self.gradient.iter().chain(&self.hessian).all(|entry| entry.is_finite())
    }
}

/// One parameter's bounds, scale and penalty.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameter {
    pub lower: f64,
    pub upper: f64,
    /// A large but plausible change. It limits steps, and makes the search independent of units.
    pub scale: f64,
    /// A penalty of ½ · strength · ((x − centre)/scale)², as `(centre, strength)`.
    pub pull: (f64, f64),
}

impl Parameter {
    pub const WEIGHT: Self = Self::new(0.0, 1.0, 1.0);

    pub const fn new(lower: f64, upper: f64, scale: f64) -> Self {
        Self { lower, upper, scale, pull: (0.0, 0.0) }
    }

    /// The length over which the function bends at x. In a parameter that must stay positive, it bends ever more
    /// sharply toward zero.
    pub fn scale_at(&self, x: f64) -> f64 {
        if self.lower > 0.0 { self.scale.min(x) } else { self.scale }
    }

    /// Adds a quadratic penalty that pulls the parameter toward `centre`.
    pub const fn pulled(self, centre: f64, strength: f64) -> Self {
        Self { pull: (centre, strength), ..self }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub parameters: Vec<Parameter>,
    /// The ranges of parameters that must sum to one.
    pub simplices: Vec<Range<usize>>,
    /// The search has converged once less than this is left to gain.
    pub tolerance: f64,
}
