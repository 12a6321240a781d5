//! Training rows as the fit sees them, and their CRPS in lanes.

use super::{LEAST_SPREAD, UNIT_SPREAD};
use crate::distribution::lanes::censored::{Sigmoid, crps};
use crate::distribution::lanes::{CHUNKS, Column, Jets};
use crate::math::lanes::*;
use crate::math::newton::Expansion;
use crate::methods::emos::{Regressor, add_scores, gather};
use std::ops::Range;

pub(super) struct Sample {
    /// Per term.
    pub regressors: Vec<Regressor>,
    pub observed: Vec<f32>,
    /// The lower and the upper of each row, where the variable has them.
    pub bounds: [Option<Vec<f32>>; 2],
    pub worth: Vec<f32>,
}

impl Sample {
    pub fn add_crps(&self, coefficients: &[f64], total: &mut Expansion) {
        let score = &mut |batch, linked: &mut [Column], jets: &mut Jets| self.fill(batch, linked, jets);
        add_scores(&self.regressors, coefficients, 0..self.observed.len(), 1.0, total, score);
    }

    fn fill(&self, batch: Range<usize>, linked: &[Column], jets: &mut Jets) {
        let [observed, worth, low, high] = &mut [[[0.0; WIDTH]; CHUNKS]; 4];
        let (observed, worth) =
            (gather(&self.observed[batch.clone()], observed), gather(&self.worth[batch.clone()], worth));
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
                let (LaneJet { value, gradient: [a, b, _], hessian: [aa, ab, bb, ..] }, w) = (jet, load(simd, &worth[chunk]));
                jets.store(chunk, &LaneJet::of_two(value * w, [a * w, b * w], [aa * w, ab * w, bb * w]));
            }
        })
    }
}
