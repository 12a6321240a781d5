//! Puts a column on the scale of its training rows, so that no unit, gap or stray value can make a forecast wild.

use crate::math::dot;
use crate::math::sample::average;
use serde::{Deserialize, Serialize};

/// No value counts as lying more than this many standard deviations from the mean.
const FURTHEST: f64 = 4.0;
/// A column with fewer values in the training rows says nothing.
const FEWEST: usize = 10;

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Standardised {
    centre: f64,
    /// The inverse of the standard deviation, or zero for a column that does not vary.
    per_unit: f64,
    range: [f64; 2],
}

impl Standardised {
    pub fn new(values: &[f64], rows: &[usize]) -> Self {
        let present: Vec<f64> = rows.iter().map(|&row| values[row]).filter(|value| value.is_finite()).collect();
        let centre = average(&present);
        let gaps: Vec<f64> = present.into_iter().map(|value| value - centre).collect();
        let deviation = (dot(&gaps, &gaps) / gaps.len() as f64).sqrt();
        if gaps.len() < FEWEST || !deviation.is_finite() || deviation <= 1e-9 * centre.abs() + 1e-30 {
            return Self { centre, per_unit: 0.0, range: [0.0; 2] };
        }
        let widen = |[low, high]: [f64; 2], &gap: &f64| {
            [if gap < low { gap } else { low }, if gap > high { gap } else { high }]
        };
        let range = gaps.iter().fold([0.0; 2], widen).map(|end| (end / deviation).clamp(-FURTHEST, FURTHEST));
        Self { centre, per_unit: 1.0 / deviation, range }
    }

    pub fn is_sound(&self) -> bool {
        self.range[0] <= self.range[1]
    }

    /// The standard score of a value, which may lie beyond the range of the training rows, though not without end.
    pub fn extended(&self, value: f64) -> f64 {
        ((value - self.centre) * self.per_unit).clamp(-2.0 * FURTHEST, 2.0 * FURTHEST)
    }

    /// The rows' values, held within the range of the training rows. A missing value counts as their mean.
    pub fn column(&self, values: &[f64], rows: &[usize]) -> Vec<f32> {
        let [low, high] = self.range.map(|end| end as f32);
        let mut scores: Vec<f32> =
            rows.iter().map(|&row| ((values[row] - self.centre) * self.per_unit) as f32).collect();
        scores.iter_mut().for_each(|score| *score = if score.is_nan() { 0.0 } else { score.clamp(low, high) });
        scores
    }
}
