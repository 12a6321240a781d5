//! The scale on which a variable's errors are about symmetric.

use crate::data::Variable;
use crate::distribution::StoredDistribution;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scale {
    Plain,
    Sqrt,
}

impl Scale {
    pub fn of(variable: Variable) -> Self {
        if variable.is_skewed() { Self::Sqrt } else { Self::Plain }
    }

    /// Puts a value on this scale, and leaves NaN as it is.
    pub fn apply(self, value: f64) -> f64 {
        if self == Self::Sqrt { value.clamp(0.0, f64::INFINITY).sqrt() } else { value }
    }

    /// Undoes [`Self::apply`]. A negative root gives a negative value.
    pub fn restore(self, value: f64) -> f64 {
        if self == Self::Sqrt { value * value.abs() } else { value }
    }

    /// The distribution of a variable that is logistic on this scale, and censored at its own bounds.
    pub fn logistic(self, location: f64, scale: f64) -> StoredDistribution {
        match self {
            Self::Plain => StoredDistribution::Logistic { location, scale },
            Self::Sqrt => StoredDistribution::RootLogistic { location, scale },
        }
    }
}
