//! The slice sampler's allocation step, in lanes. It draws each case's label, the index of the atom (the beta) that
//! holds it.

use super::columns::Arrangement;
use super::point::Point;
use super::prior::{Atom, Statistics};
use crate::math::lanes::*;
use std::f64::consts::LOG2_E;
use std::ops::Range;

/// The label of a lane that is only padding.
const NO_CASE: f32 = -1.0;
/// At most this many chunks are summed in single precision, which keeps the rounding error small.
const SUMMED_CHUNKS: usize = 128;

pub(super) struct Labels {
    pub labels: Vec<Chunk>,
    /// For each atom, a list that includes every chunk with a case of that atom. Most atoms are light, and appear in
    /// few chunks.
    chunks_of_atom: Vec<Vec<u32>>,
    /// Each case's slice variable. A case can move only to an atom whose share lies above it.
    slices: Vec<Chunk>,
    /// One uniform draw per case. While labels are drawn, it is scaled by the case's total.
    uniforms: Vec<Chunk>,
    /// Each case's running total of the atoms' densities, relative to the density of the heaviest atom.
    totals: Vec<Chunk>,
    /// The smallest slice in each chunk.
    least_slices: Vec<f32>,
    /// The lanes without a case.
    padded: Vec<usize>,
    /// The chunks that are open to each atom, one atom after another. A chunk is open if it has a slice below the
    /// atom's share.
    open: Vec<u32>,
    /// For each entry of `open`, the chunk's totals before that atom's density was added.
    totals_before: Vec<Chunk>,
}

impl Labels {
    pub fn new(arrangement: &Arrangement, label: impl Fn(usize) -> usize, atoms: usize) -> Self {
        let ones = || vec![[1.0; WIDTH]; arrangement.chunks()];
        Self {
            labels: arrangement.column(NO_CASE, |case| label(case) as f64),
            chunks_of_atom: vec![(0..arrangement.chunks() as u32).collect(); atoms],
            slices: ones(),
            uniforms: ones(),
            totals: ones(),
            least_slices: vec![1.0; arrangement.chunks()],
            padded: (0..arrangement.cases.len()).filter(|&lane| arrangement.cases[lane].is_none()).collect(),
            open: Vec::new(),
            totals_before: Vec::new(),
        }
    }

    /// For each of the points, the statistics of every atom up to the last occupied one.
    pub fn statistics<const N: usize>(&self, points: [&Point; N]) -> [Vec<Statistics>; N] {
        let mut statistics = [(); N].map(|()| vec![Statistics::default(); self.chunks_of_atom.len()]);
        let labels = &self.labels[..];
        let columns = points.map(|point| [&point.ln_u[..labels.len()], &point.ln_rest[..labels.len()]]);
        in_lanes!(simd => {
            let zero = Lanes::splat(simd, 0.0);
            for (label, chunks_of_atom) in self.chunks_of_atom.iter().enumerate() {
                for some in chunks_of_atom.chunks(SUMMED_CHUNKS) {
                    let (mut count, mut sums) = (zero, [[zero; 2]; N]);
                    for &chunk in some {
                        let is_own = load(simd, &labels[chunk as usize]).simd_eq(label as f32);
                        count += zero.filled(1.0).only(is_own);
                        for (sum, column) in sums.as_flattened_mut().iter_mut().zip(columns.as_flattened()) {
                            *sum += load(simd, &column[chunk as usize]).only(is_own);
                        }
                    }
                    for (of_point, [ln_u, ln_rest]) in statistics.iter_mut().zip(sums) {
                        of_point[label].count += count.total();
                        of_point[label].ln_u += ln_u.total();
                        of_point[label].ln_rest += ln_rest.total();
                    }
                }
            }
        });
        let occupied = statistics[0].iter().rposition(|own| own.count > 0.0).map_or(0, |last| last + 1);
        statistics.iter_mut().for_each(|of_point| of_point.truncate(occupied));
        statistics
    }

    /// Fills in α and β of each case's atom, for a range of chunks. A lane without a case gets 1 for both.
    pub fn shapes(&self, atoms: &[Atom], chunks: Range<usize>, [alphas, betas]: [&mut [Chunk]; 2]) {
        let shapes: Vec<[f32; 2]> =
            atoms.iter().map(|atom| [atom.distribution.alpha as f32, atom.distribution.beta as f32]).collect();
        let lanes = alphas.as_flattened_mut().iter_mut().zip(betas.as_flattened_mut());
        for ((alpha, beta), &label) in lanes.zip(self.labels[chunks].as_flattened()) {
            [*alpha, *beta] = *shapes.get(index(label)).unwrap_or(&[1.0; 2]);
        }
    }

    /// Draws each case's slice below the share of its atom, and returns the smallest.
    pub fn draw_slices(&mut self, shares: &[f64], streams: &mut Streams) -> f64 {
        streams.fill(&mut self.uniforms);
        let shares: Vec<f32> = shares.iter().map(|&share| share as f32).collect();
        let (labels, uniforms) = (&self.labels[..], &self.uniforms[..self.labels.len()]);
        let slices = &mut self.slices[..labels.len()];
        slices.fill([f32::INFINITY; WIDTH]);
        in_lanes!(simd => {
            for (label, (chunks_of_atom, &share)) in self.chunks_of_atom.iter().zip(&shares).enumerate() {
                for k in chunks_of_atom.iter().map(|&chunk| chunk as usize) {
                    let is_own = load(simd, &labels[k]).simd_eq(label as f32);
                    replace(&mut slices[k], is_own, load(simd, &uniforms[k]) * share);
                }
            }
            for (least, slice) in self.least_slices.iter_mut().zip(&*slices) {
                *least = load(simd, slice).least();
            }
        });
        self.least_slices.iter().fold(1.0, |smallest, &own| if own < smallest { own } else { smallest }).into()
    }

    /// Draws each case's atom among those above its slice, by their densities.
    pub fn update(&mut self, atoms: &[Atom], shares: &[f64], point: &Point, streams: &mut Streams) {
        // In order of weight, the atoms above a slice are the first few.
        let mut order: Vec<usize> = (0..atoms.len()).collect();
        order.sort_by(|&a, &b| shares[b].total_cmp(&shares[a]).then(a.cmp(&b)));
        self.chunks_of_atom.resize(atoms.len(), Vec::new());
        self.give_all_to(order[0]);
        self.open.clone_from(&self.chunks_of_atom[order[0]]);
        self.totals.fill([1.0; WIDTH]);
        let mut open = 0..self.open.len();
        let mut candidates = Vec::new();
        for &label in &order[1..] {
            open = self.narrow(open, shares[label] as f32);
            self.weigh(atoms[label], atoms[order[0]], shares[label] as f32, point, open.clone());
            candidates.push((label, open.clone()));
        }
        streams.fill(&mut self.uniforms);
        for (uniform, total) in self.uniforms.as_flattened_mut().iter_mut().zip(self.totals.as_flattened()) {
            *uniform *= total;
        }
        candidates.into_iter().for_each(|(label, open)| self.hand_over(label, open));
    }

    fn give_all_to(&mut self, label: usize) {
        self.labels.fill([label as f32; WIDTH]);
        self.padded.iter().for_each(|&lane| self.labels.as_flattened_mut()[lane] = NO_CASE);
        self.chunks_of_atom[label] = (0..self.labels.len() as u32).collect();
    }

    /// Appends to `open` those chunks of its range `wider` that hold a slice below this share, and returns the range of
    /// the new entries.
    fn narrow(&mut self, wider: Range<usize>, share: f32) -> Range<usize> {
        self.open.resize(wider.end + wider.len(), 0);
        let ((earlier, own), mut kept) = (self.open.split_at_mut(wider.end), 0);
        // Which chunks are kept is random, so a branch would often be mispredicted.
        for &chunk in &earlier[wider.clone()] {
            own[kept] = chunk;
            kept += usize::from(self.least_slices[chunk as usize] < share);
        }
        self.open.truncate(wider.end + kept);
        wider.end..wider.end + kept
    }

    /// Adds the atom's density over that of the first to the totals of its open chunks.
    fn weigh(&mut self, atom: Atom, first: Atom, share: f32, point: &Point, open: Range<usize>) {
        let gaps = [
            atom.distribution.alpha - first.distribution.alpha,
            atom.distribution.beta - first.distribution.beta,
            first.ln_normaliser - atom.ln_normaliser,
        ];
        let ([of_u, of_rest, constant], count) = (gaps.map(|gap| (gap * LOG2_E) as f32), self.slices.len());
        let (slices, totals) = (&self.slices[..count], &mut self.totals[..count]);
        let (ln_u, ln_rest) = (&point.ln_u[..count], &point.ln_rest[..count]);
        self.totals_before.resize(self.totals_before.len().max(open.end), [0.0; WIDTH]);
        in_lanes!(simd => {
            for (before, &chunk) in self.totals_before[open.clone()].iter_mut().zip(&self.open[open.clone()]) {
                let k = chunk as usize;
                let odds = (load(simd, &ln_u[k]) * of_u + load(simd, &ln_rest[k]) * of_rest + constant).exp2();
                *before = totals[k];
                totals[k] = (load(simd, before) + odds.only(load(simd, &slices[k]).simd_lt(share))).to_array();
            }
        })
    }

    /// Gives this atom the cases whose total before it lies below their scaled uniform draw. Later atoms do the same,
    /// so each case ends with the atom whose part of the total holds its draw.
    fn hand_over(&mut self, label: usize, open: Range<usize>) {
        let chunks_of_atom = &mut self.chunks_of_atom[label];
        chunks_of_atom.resize(open.len(), 0);
        let reached = in_lanes!(simd => {
            let (labels, chunks_of_atom, mut reached) = (&mut self.labels[..], &mut chunks_of_atom[..], 0);
            let (uniforms, own) = (&self.uniforms[..labels.len()], Lanes::splat(simd, label as f32));
            for (before, &chunk) in self.totals_before[open.clone()].iter().zip(&self.open[open.clone()]) {
                let takes_over = load(simd, before).simd_lt(load(simd, &uniforms[chunk as usize]));
                replace(&mut labels[chunk as usize], takes_over, own);
                chunks_of_atom[reached] = chunk;
                reached += usize::from(takes_over.any_true());
            }
            reached
        });
        chunks_of_atom.truncate(reached);
    }
}

/// Turns a label into an index, which lies beyond all atoms for a lane without a case. A cast is several times slower.
#[inline(always)]
fn index(label: f32) -> usize {
    (label + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as usize
}
