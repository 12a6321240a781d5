//! Finds a node's split. A case's covariates lie side by side, so all of them are tried at once, in lanes.

use crate::math::lanes::*;
use crate::math::random::Stream;

/// The data that the trees are grown on. Covariates and targets are rounded to whole steps, so their sums do not depend
/// on the unit.
pub(super) struct Training {
    pub rows: Rows,
    pub targets: Vec<f32>,
    pub fewest_in_leaf: usize,
    /// The number of covariates that each split tries.
    pub tried: usize,
    /// The factor by which each covariate's gains are multiplied when cuts are compared.
    pub trust: Vec<f32>,
}

/// One row of covariates per case, padded to whole chunks.
pub(super) struct Rows {
    values: Vec<f32>,
    width: usize,
}

impl Rows {
    pub fn new(columns: &[Vec<f32>]) -> Self {
        let width = columns.len().next_multiple_of(WIDTH);
        let mut values = vec![0.0; width * columns[0].len()];
        for (case, row) in values.chunks_mut(width).enumerate() {
            row.iter_mut().zip(columns).for_each(|(entry, column)| *entry = column[case]);
        }
        Self { values, width }
    }

    #[inline(always)]
    pub fn at(&self, case: u32, column: u32) -> f32 {
        self.values[case as usize * self.width + column as usize]
    }
}

#[derive(Clone, Copy)]
pub(super) struct Split {
    pub column: u32,
    /// Cases with a value up to and including this go to the lower side.
    pub cut: f32,
}

pub(super) struct Splitter<'a> {
    pub training: &'a Training,
    /// The indices of all covariates, shuffled so that those which a node tries come first.
    candidates: Vec<usize>,
    cuts: Vec<Chunk>,
    gains: Vec<Chunk>,
}

impl<'a> Splitter<'a> {
    pub fn new(training: &'a Training) -> Self {
        let zeros = vec![[0.0; WIDTH]; training.rows.width / WIDTH];
        Self { training, candidates: (0..training.trust.len()).collect(), cuts: zeros.clone(), gains: zeros }
    }

    /// Cuts some covariates at random, each between two of its values, and keeps the cut that gains most.
    pub fn best(&mut self, cases: &[u32], stream: &mut Stream) -> Option<(Split, f32)> {
        if cases.len() < 2 * self.training.fewest_in_leaf {
            return None;
        }
        self.draw_cuts(cases, stream);
        self.measure_gains(cases);
        let (mut best, mut most) = (0, 0.0);
        for &column in &self.candidates[..self.training.tried] {
            let gain = self.training.trust[column] * self.gains.as_flattened()[column];
            (best, most) = std::hint::select_unpredictable(gain > most, (column, gain), (best, most));
        }
        (most > 0.0).then(|| (Split { column: best as u32, cut: self.cuts.as_flattened()[best] }, most))
    }

    fn draw_cuts(&mut self, cases: &[u32], stream: &mut Stream) {
        for slot in 0..self.training.tried {
            let [further, a, b] = stream.three_below([self.candidates.len() - slot, cases.len(), cases.len()]);
            self.candidates.swap(slot, slot + further);
            let column = self.candidates[slot];
            let value = |position: usize| self.training.rows.at(cases[position], column as u32);
            self.cuts.as_flattened_mut()[column] = 0.5 * (value(a) + value(b));
        }
    }

    /// Computes the fall in the sum of squares that each cut brings. It is zero for a cut that leaves too few cases on
    /// one side.
    fn measure_gains(&mut self, cases: &[u32]) {
        let Training { rows, targets, fewest_in_leaf, .. } = self.training;
        let (chunks, count, fewest) = (rows.values.as_chunks().0, cases.len() as f32, *fewest_in_leaf as f32);
        let (stride, first) = (self.cuts.len(), targets[cases[0] as usize]);
        in_lanes!(simd => {
            for (chunk, (cuts, gains)) in self.cuts.iter().zip(&mut self.gains).enumerate() {
                let (cuts, zero) = (load(simd, cuts), Lanes::splat(simd, 0.0));
                let (mut lower_sum, mut lower_count, mut total) = (zero, zero, zero);
                for &case in cases {
                    let is_lower = load(simd, &chunks[case as usize * stride + chunk]).simd_le(cuts);
                    // Targets are measured from the first one, so that equal targets gain exactly nothing.
                    let target = zero.filled(targets[case as usize] - first);
                    lower_sum += target.only(is_lower);
                    lower_count += zero.filled(1.0).only(is_lower);
                    total += target;
                }
                let (excess, upper_count) = (lower_sum - total * lower_count / count, count - lower_count);
                let is_allowed = lower_count.simd_ge(fewest) & upper_count.simd_ge(fewest);
                *gains = (excess * excess * count / (lower_count * upper_count)).only(is_allowed).to_array();
            }
        })
    }
}
