//! Sums the scores of training cases in single precision, with their derivatives in the coefficients.
//!
//! The coefficients give each case its linked quantities: the centre, the spread and any constant. The chain rule leads
//! from the score's derivatives in those back to the coefficients.

use crate::distribution::lanes::{BATCH, CHUNKS, Column, Jets};
use crate::math::lanes::*;
use crate::math::newton::Expansion;
use crate::math::sum;
use std::ops::Range;

/// A regressor's rescaled values are held within this size, so that their products do not overflow.
const LARGEST_VALUE: f32 = 1e12;

/// A column of a design, rescaled so that its products stay within the range of single precision.
pub(crate) struct Regressor {
    /// The index of the linked quantity that the column adds to.
    channel: usize,
    /// The usual size of its coefficient.
    size: f64,
    /// What a coefficient of that size adds to the quantity in each case. A chunk of zeros follows the last case.
    values: Vec<f32>,
}

impl Regressor {
    /// Rescales a column whose coefficient is usually about `size`, and whose linked quantity is measured in `unit`.
    pub fn new(channel: usize, values: &[f64], size: f64, unit: f64) -> Self {
        let factor = size / unit;
        let reduced = values.iter().map(|value| ((value * factor) as f32).clamp(-LARGEST_VALUE, LARGEST_VALUE));
        Self { size, ..Self::of_unit_size(channel, reduced.collect()) }
    }

    pub fn of_unit_size(channel: usize, mut values: Vec<f32>) -> Self {
        values.extend([0.0; WIDTH]);
        Self { channel, size: 1.0, values }
    }

    fn chunks(&self, cases: &Range<usize>) -> &[Chunk] {
        self.values[cases.start..][..cases.len().next_multiple_of(WIDTH)].as_chunks().0
    }
}

/// Copies the values of a batch of cases into chunks. The last value pads its chunk, so that nothing beyond the window
/// has any effect.
pub(crate) fn gather<'a>(values: &[f32], column: &'a mut Column) -> &'a [Chunk] {
    column.as_flattened_mut()[..values.len()].copy_from_slice(values);
    pad(column, values.len(), values[values.len() - 1]);
    &column[..values.len().div_ceil(WIDTH)]
}

fn pad(column: &mut Column, cases: usize, padding: f32) {
    column.as_flattened_mut()[cases..cases.next_multiple_of(WIDTH)].fill(padding);
}

/// Fills in the scores of a batch of cases, given their linked quantities.
pub(crate) type Score<'a> = &'a mut dyn FnMut(Range<usize>, &mut [Column], &mut Jets);

/// Adds `unit` times the sum of the cases' scores to `total`, with its derivatives in the coefficients.
pub(crate) fn add_scores(
    regressors: &[Regressor],
    coefficients: &[f64],
    cases: Range<usize>,
    unit: f64,
    total: &mut Expansion,
    score: Score,
) {
    let channels = regressors.iter().map(|own| own.channel + 1).max().unwrap_or(0);
    let (mut linked, mut jets) = (vec![[[0.0; WIDTH]; CHUNKS]; channels], Jets::new(channels));
    for start in cases.clone().step_by(BATCH) {
        let batch = start..(start + BATCH).min(cases.end);
        link(regressors, coefficients, &batch, &mut linked);
        score(batch.clone(), &mut linked, &mut jets);
        jets.columns().for_each(|column| pad(column, batch.len(), 0.0));
        total.value += unit * sum(&jets.values.as_flattened()[..batch.len()]);
        add_products(regressors, &batch, &jets, unit, total);
    }
}

/// Computes each case's linked quantities from the coefficients.
fn link(regressors: &[Regressor], coefficients: &[f64], batch: &Range<usize>, linked: &mut [Column]) {
    linked.iter_mut().for_each(|column| column[..batch.len().div_ceil(WIDTH)].fill([0.0; WIDTH]));
    in_lanes!(simd => {
        for (own, coefficient) in regressors.iter().zip(coefficients) {
            let coefficient = (coefficient / own.size) as f32;
            for (sum, values) in linked[own.channel].iter_mut().zip(own.chunks(batch)) {
                *sum = (load(simd, sum) + load(simd, values) * coefficient).to_array();
            }
        }
    });
    linked.iter_mut().for_each(|column| pad(column, batch.len(), column.as_flattened()[batch.len() - 1]));
}

/// Adds a batch's gradient and Hessian in the coefficients to `total`, from those in the linked quantities.
fn add_products(regressors: &[Regressor], batch: &Range<usize>, jets: &Jets, unit: f64, total: &mut Expansion) {
    let columns: Vec<(&[Chunk], f64)> = regressors.iter().map(|own| (own.chunks(batch), 1.0 / own.size)).collect();
    let mut weighted = [[0.0; WIDTH]; CHUNKS];
    in_lanes!(simd => {
        for (i, (own, &(values, per_size))) in regressors.iter().zip(&columns).enumerate() {
            let factor = unit * per_size;
            total.gradient[i] += factor * dots(simd, &jets.slopes[own.channel], [values])[0];
            let mut first = 0;
            for alike in regressors[..=i].chunk_by(|a, b| a.channel == b.channel) {
                let curvatures = &jets.curvatures[packed(own.channel, alike[0].channel)];
                for ((entry, value), curvature) in weighted.iter_mut().zip(values).zip(curvatures) {
                    *entry = (load(simd, value) * load(simd, curvature)).to_array();
                }
                // Four columns are taken at a time, so that they share the loads of the weighted column.
                let (fours, rest) = columns[first..first + alike.len()].as_chunks::<4>();
                for four in fours {
                    let sums = dots(simd, &weighted, [four[0].0, four[1].0, four[2].0, four[3].0]);
                    (0..4).for_each(|k| total.add_curvature(i, first + k, factor * four[k].1 * sums[k]));
                    first += 4;
                }
                for &(other, per_size) in rest {
                    total.add_curvature(i, first, factor * per_size * dots(simd, &weighted, [other])[0]);
                    first += 1;
                }
            }
        }
    })
}

#[inline(always)]
fn dots<S: Simd, const N: usize>(simd: S, column: &Column, others: [&[Chunk]; N]) -> [f64; N] {
    let count = others[0].len();
    let (others, mut sums) = (others.map(|other| &other[..count]), [Lanes::splat(simd, 0.0); N]);
    for (chunk, own) in column[..count].iter().enumerate() {
        let own = load(simd, own);
        for k in 0..N {
            sums[k] += own * load(simd, &others[k][chunk]);
        }
    }
    let mut totals = [0.0; N];
    for k in 0..N {
        totals[k] = sums[k].total();
    }
    totals
}
