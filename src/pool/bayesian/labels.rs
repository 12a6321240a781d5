//! Which atom holds which case: the slice sampler's allocation step, in lanes.

use super::columns::Arrangement;
use super::pooled::Point;
use super::prior::{Atom, Statistics};
use crate::math::lanes::*;

/// The label of a lane that only fills up its chunk.
const NO_CASE: f32 = -1.0;
/// Single precision holds the sum of so many chunks well enough.
const SUMMED_CHUNKS: usize = 128;

pub(super) struct Labels {
    pub labels: Vec<Chunk>,
    /// Of each case's atom; 1 where there is no case, which so has no say.
    pub alpha: Vec<Chunk>,
    pub beta: Vec<Chunk>,
    /// Per atom, chunks among which are all that hold a case of it. Most atoms are light, and appear in few.
    reach: Vec<Vec<u32>>,
    slices: Vec<Chunk>,
    lucks: Vec<Chunk>,
    totals: Vec<Chunk>,
    odds: Vec<Chunk>,
}

impl Labels {
    pub fn new(arrangement: &Arrangement, label: impl Fn(usize) -> usize, atoms: &[Atom]) -> Self {
        let ones = || vec![[1.0; WIDTH]; arrangement.chunks()];
        Self {
            labels: arrangement.column(NO_CASE, |case| label(case) as f64),
            alpha: arrangement.column(1.0, |case| atoms[label(case)].law.alpha),
            beta: arrangement.column(1.0, |case| atoms[label(case)].law.beta),
            reach: vec![(0..arrangement.chunks() as u32).collect(); atoms.len()],
            slices: ones(),
            lucks: ones(),
            totals: ones(),
            odds: ones(),
        }
    }

    /// Per atom up to the last occupied one.
    pub fn statistics(&self, point: &Point) -> Vec<Statistics> {
        let mut statistics = vec![Statistics::default(); self.reach.len()];
        let count = self.labels.len();
        let (labels, ln_us, ln_rests) = (&self.labels[..count], &point.ln_u[..count], &point.ln_rest[..count]);
        in_lanes!(simd => {
            for (label, (own, reach)) in statistics.iter_mut().zip(&self.reach).enumerate() {
                for some in reach.chunks(SUMMED_CHUNKS) {
                    let [mut count, mut ln_u, mut ln_rest] = [Lanes::splat(simd, 0.0); 3];
                    for &chunk in some {
                        let is_own = load(simd, &labels[chunk as usize]).simd_eq(label as f32);
                        count += count.filled(1.0).only(is_own);
                        ln_u += load(simd, &ln_us[chunk as usize]).only(is_own);
                        ln_rest += load(simd, &ln_rests[chunk as usize]).only(is_own);
                    }
                    own.count += count.total();
                    own.ln_u += ln_u.total();
                    own.ln_rest += ln_rest.total();
                }
            }
        });
        statistics.truncate(statistics.iter().rposition(|own| own.count > 0.0).map_or(0, |last| last + 1));
        statistics
    }

    /// Draws each case's slice below the share of its atom, and returns the smallest.
    pub fn draw_slices(&mut self, shares: &[f64], streams: &mut Streams) -> f64 {
        streams.fill(&mut self.lucks);
        let count = self.labels.len();
        let (labels, slices, lucks) = (&self.labels[..count], &mut self.slices[..count], &self.lucks[..count]);
        in_lanes!(simd => {
            for (label, (&share, reach)) in shares.iter().zip(&self.reach).enumerate() {
                for &chunk in reach {
                    let is_own = load(simd, &labels[chunk as usize]).simd_eq(label as f32);
                    replace(&mut slices[chunk as usize], is_own, load(simd, &lucks[chunk as usize]) * share as f32);
                }
            }
            let mut smallest = Lanes::splat(simd, 1.0);
            for slice in slices.iter() {
                smallest = load(simd, slice).simd_lt(smallest).select(load(simd, slice), smallest);
            }
            smallest.to_array().into_iter().fold(1.0, f32::min).into()
        })
    }

    /// Each atom above a case's slice in turn may take the case over, with its share of the density so far: that is one
    /// draw among them all.
    pub fn update(&mut self, atoms: &[Atom], shares: &[f64], point: &Point, streams: &mut Streams) {
        // In order of weight, the atoms above a slice are the first few.
        let mut order: Vec<usize> = (0..atoms.len()).collect();
        order.sort_unstable_by(|&a, &b| shares[b].total_cmp(&shares[a]).then(a.cmp(&b)));
        streams.fill(&mut self.lucks);
        self.totals.fill([1.0; WIDTH]);
        self.reach.resize(atoms.len(), Vec::new());
        let mut open: Vec<u32> = (0..self.labels.len() as u32).collect();
        self.give_all_to(order[0], atoms[order[0]]);
        self.reach[order[0]].clone_from(&open);
        for &label in &order[1..] {
            self.keep_below(shares[label] as f32, &mut open);
            self.weigh(atoms[label], atoms[order[0]], shares[label] as f32, point, &open);
            self.offer(label, atoms[label], &open);
        }
    }

    fn give_all_to(&mut self, label: usize, atom: Atom) {
        in_lanes!(simd => {
            for ((labels, alpha), beta) in self.labels.iter_mut().zip(&mut self.alpha).zip(&mut self.beta) {
                let is_case = load(simd, labels).simd_gt(NO_CASE);
                hand_over(simd, is_case, [labels, alpha, beta], label, atom);
            }
        })
    }

    /// Keeps the chunks that hold a slice below this share. Which do is random, so a branch would often be mispredicted.
    fn keep_below(&self, share: f32, open: &mut Vec<u32>) {
        let mut kept = 0;
        in_lanes!(simd => {
            for k in 0..open.len() {
                open[kept] = open[k];
                kept += usize::from(load(simd, &self.slices[open[k] as usize]).simd_lt(share).any_true());
            }
        });
        open.truncate(kept);
    }

    /// For the open chunks, the atom's density over that of the first.
    fn weigh(&mut self, atom: Atom, first: Atom, share: f32, point: &Point, open: &[u32]) {
        let gaps = [
            atom.law.alpha - first.law.alpha,
            atom.law.beta - first.law.beta,
            first.ln_normaliser - atom.ln_normaliser,
        ];
        let ([of_u, of_rest, constant], count) = (gaps.map(|gap| gap as f32), self.slices.len());
        let (slices, ln_u, ln_rest) = (&self.slices[..count], &point.ln_u[..count], &point.ln_rest[..count]);
        in_lanes!(simd => {
            for (odds, &chunk) in self.odds.iter_mut().zip(open) {
                let ln_odds = load(simd, &ln_u[chunk as usize]) * of_u + load(simd, &ln_rest[chunk as usize]) * of_rest;
                *odds = (ln_odds + constant).exp().only(load(simd, &slices[chunk as usize]).simd_lt(share)).to_array();
            }
        })
    }

    fn offer(&mut self, label: usize, atom: Atom, open: &[u32]) {
        let (count, reach, mut reached) = (self.labels.len(), &mut self.reach[label], 0);
        reach.resize(open.len(), 0);
        let [labels, alpha, beta, lucks, totals] =
            [&mut self.labels, &mut self.alpha, &mut self.beta, &mut self.lucks, &mut self.totals]
                .map(|own| &mut own[..count]);
        in_lanes!(simd => {
            for (odds, &chunk) in self.odds.iter().zip(open) {
                let (k, odds) = (chunk as usize, load(simd, odds));
                let total = load(simd, &totals[k]);
                let mark = load(simd, &lucks[k]) * (total + odds);
                let takes_over = mark.simd_lt(odds);
                // What is left of the luck after each choice is uniform again, so one draw serves them all.
                lucks[k] = (takes_over.select(mark, mark - odds) / takes_over.select(odds, total)).to_array();
                totals[k] = (total + odds).to_array();
                hand_over(simd, takes_over, [&mut labels[k], &mut alpha[k], &mut beta[k]], label, atom);
                reach[reached] = chunk;
                reached += usize::from(takes_over.any_true());
            }
        });
        reach.truncate(reached);
    }
}

#[inline(always)]
fn hand_over<S: Simd>(simd: S, cases: Mask<S>, [labels, alpha, beta]: [&mut Chunk; 3], label: usize, atom: Atom) {
    replace(labels, cases, Lanes::splat(simd, label as f32));
    replace(alpha, cases, Lanes::splat(simd, atom.law.alpha as f32));
    replace(beta, cases, Lanes::splat(simd, atom.law.beta as f32));
}
