//! The scale on which a variable's errors are about symmetric.

use crate::Variable;
use crate::distribution::StoredDistribution;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scale {
    Plain,
    Root,
}

impl Scale {
    pub fn of(variable: Variable) -> Self {
        if variable.is_skewed() { Self::Root } else { Self::Plain }
    }

    /// Leaves NaN as it is.
    pub fn apply(self, value: f64) -> f64 {
        if self == Self::Root { value.clamp(0.0, f64::INFINITY).sqrt() } else { value }
    }

    /// The distribution of a variable that is logistic on this scale, and censored at its own bounds.
    pub fn logistic(self, location: f64, scale: f64) -> StoredDistribution {
        match self {
            Self::Plain => StoredDistribution::Logistic { location, scale },
            Self::Root => StoredDistribution::RootLogistic { location, scale },
        }
    }
}
