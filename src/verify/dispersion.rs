//! Whether one forecast was wide enough: in its bulk, and far out in its tails.

use crate::distribution::Prediction;
use serde::{Deserialize, Serialize};

/// The levels of the tail quantiles. An observation passes the first by lying below it, and the others by lying above.
pub(crate) const TAIL_LEVELS: [f64; 3] = [0.01, 0.99, 0.999];

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Dispersion {
    /// The absolute error that the forecast expects of its median, and the one that it made.
    pub spread: f64,
    pub error: f64,
    /// For each of [`TAIL_LEVELS`], whether the observation passed that quantile, and the forecast's own chance of it.
    pub is_passed: [bool; 3],
    pub chances: [f64; 3],
}

impl Dispersion {
    /// Returns `None` if the observation `y` is missing.
    pub fn new(prediction: Prediction, y: f64) -> Option<Self> {
        if y.is_nan() {
            return None;
        }
        let [lower, upper, uppermost] = TAIL_LEVELS;
        let [median, low, high, highest] = prediction.quantiles([0.5, lower, upper, uppermost]);
        let beyond = |level, quantile| prediction.chances_beyond(level, quantile, y);
        Some(Self {
            spread: prediction.expected_error(median),
            error: (y - median).abs(),
            is_passed: [y < low, y > high, y > highest],
            chances: [beyond(lower, low)[0], beyond(upper, high)[1], beyond(uppermost, highest)[1]],
        })
    }
}
