//! The values that a variable can take.

use serde::{Deserialize, Serialize};

/// The least and the largest possible value. Where there is no bound, that end is infinite.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Bounds {
    pub low: f64,
    pub high: f64,
}

impl Bounds {
    pub const NONE: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };
    pub const NON_NEGATIVE: Self = Self { low: 0.0, ..Self::NONE };

    pub fn starts_at_zero(self) -> bool {
        self.low == 0.0
    }

    /// The lower and the upper bound, each `None` if it is infinite.
    pub fn ends(self) -> [Option<f64>; 2] {
        [self.low, self.high].map(|end| end.is_finite().then_some(end))
    }

    /// Moves a value beyond a bound onto it, and leaves NaN as it is.
    pub fn clamp(self, value: f64) -> f64 {
        value.clamp(self.low, self.high)
    }

    /// Whether a value lies strictly between the ends, as a wet day does.
    pub fn surround(self, value: f64) -> bool {
        self.low < value && value < self.high
    }

    /// Whether there are at least `cases` observations, and at least `wet_cases` of them strictly between the ends.
    pub fn holds(self, observations: impl ExactSizeIterator<Item = f64>, cases: usize, wet_cases: usize) -> bool {
        observations.len() >= cases && observations.filter(|&y| self.surround(y)).take(wet_cases).count() == wet_cases
    }

    pub fn map(self, rising: impl Fn(f64) -> f64) -> Self {
        Self { low: rising(self.low), high: rising(self.high) }
    }
}
