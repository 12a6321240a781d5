//! Training rows as the fit sees them, and their CRPS in lanes.

use crate::distribution::lanes::censored::{Sigmoid, crps};
use crate::distribution::lanes::{CHUNKS, Column, Jets};
use crate::math::exp;
use crate::math::lanes::*;
use crate::math::newton::Expansion;
use crate::methods::emos::{Regressor, add_scores, gather};
use std::ops::Range;

/// A logistic distribution of this scale has about unit variance.
const UNIT_SPREAD: f64 = 0.5;
/// The least scale of a forecast, in the fit's unit.
const LEAST_SPREAD: f64 = 0.05;

/// The scale of the logistic distribution in the fit's unit, from the linked log spread.
pub(super) fn spread(ln_spread: f64) -> f64 {
    exp(ln_spread) * UNIT_SPREAD + LEAST_SPREAD
}

pub(super) struct Sample {
    /// There is one regressor per term.
    pub regressors: Vec<Regressor>,
    pub observed: Vec<f32>,
    /// The lower and the upper bound of each row, where the variable has them.
    pub bounds: [Option<Vec<f32>>; 2],
    pub weights: Vec<f32>,
}

impl Sample {
    pub fn add_crps(&self, coefficients: &[f64], total: &mut Expansion) {
        let score = &mut |batch, linked: &mut [Column], jets: &mut Jets| self.fill(batch, linked, jets);
        add_scores(&self.regressors, coefficients, 0..self.observed.len(), 1.0, total, score);
    }

    fn fill(&self, batch: Range<usize>, linked: &[Column], jets: &mut Jets) {
        let [observed, weights, low, high] = &mut [[[0.0; WIDTH]; CHUNKS]; 4];
        let (observed, weights) =
            (gather(&self.observed[batch.clone()], observed), gather(&self.weights[batch.clone()], weights));
        let bounds = [(&self.bounds[0], low), (&self.bounds[1], high)]
            .map(|(values, column)| values.as_ref().map(|values| gather(&values[batch.clone()], column)));
        in_lanes!(simd => {
            for (chunk, y) in observed.iter().enumerate() {
                let mut ends = [None; 2];
                for (end, column) in ends.iter_mut().zip(bounds) {
                    if let Some(column) = column {
                        *end = Some(load(simd, &column[chunk]));
                    }
                }
                let free = load(simd, &linked[1][chunk]).exp() * UNIT_SPREAD as f32;
                let distribution = [load(simd, &linked[0][chunk]), free + LEAST_SPREAD as f32];
                let jet = crps::<Sigmoid, _>(distribution, load(simd, y), ends).bent::<1>(free, free);
                let (LaneJet { value, gradient: [a, b, _], hessian: [aa, ab, bb, ..] }, w) = (jet, load(simd, &weights[chunk]));
                jets.store(chunk, &LaneJet::of_two(value * w, [a * w, b * w], [aa * w, ab * w, bb * w]));
            }
        })
    }
}
