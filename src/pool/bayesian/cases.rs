//! The chain's steps that touch every case, in lanes.
//!
//! A dry case has the probability B(u₀), where u₀ is the pool's mass at zero. That is the integral over v in (0, 1) of
//! b(v u₀) u₀, so the chain carries v, and the case then looks like a wet one with u = v u₀. No incomplete beta is needed.
//! A case on an upper bound takes the paper's stop-gap: each component's CDF is drawn within its jump.

use super::blocks::{Block, Component, Kind, Latent, Point, arrange};
use super::prior::{Atom, Statistics};
use crate::math::lanes::*;
use crate::math::random::Stream;
use crate::pool::likelihood::Evidence;

/// Single precision holds the sum of so many chunks well enough.
const SUMMED_CHUNKS: usize = 64;

pub(super) struct Cases {
    blocks: Vec<Block>,
    /// Per component, one for each block.
    components: Vec<Vec<Component>>,
    /// For each case in the order of time, its position in the blocks.
    positions: Vec<usize>,
    /// The blocks' points under the weights that were last proposed.
    proposed: Vec<Point>,
    streams: Streams,
    lucks: Vec<Chunk>,
}

/// An atom with its share of the weight, and its number in the chain.
pub(super) struct Candidate {
    pub label: usize,
    pub atom: Atom,
    pub share: f64,
}

impl Cases {
    pub fn new(evidence: &Evidence, latents: &[Latent], atoms: &[Atom], uses_stop_gap: bool, stream: &mut Stream) -> Self {
        let (blocks, components, positions) = arrange(evidence, latents, atoms, uses_stop_gap);
        let proposed = blocks.iter().map(|block| block.point).collect();
        Self { blocks, components, positions, proposed, streams: Streams::new(stream), lucks: Vec::new() }
    }

    /// In the order of time.
    pub fn latents(&self) -> impl Iterator<Item = Latent> {
        self.positions.iter().map(|position| self.blocks[position / WIDTH].latent(position % WIDTH))
    }

    pub fn count(&self) -> usize {
        self.positions.len()
    }

    fn blocks_of(&self, kind: Kind) -> std::ops::Range<usize> {
        self.blocks.partition_point(|block| block.kind < kind)..self.blocks.partition_point(|block| block.kind <= kind)
    }

    fn draw_lucks(&mut self, count: usize) {
        self.lucks.resize(count.max(self.lucks.len()), [0.0; WIDTH]);
        self.streams.fill(&mut self.lucks[..count]);
    }

    /// Works out the points of some blocks under these weights, into `proposed`.
    fn pool(&mut self, weights: &[f64], blocks: std::ops::Range<usize>) {
        let weights: Vec<f32> = weights.iter().map(|&weight| weight as f32).collect();
        in_lanes!(simd => {
            for k in blocks.clone() {
                let (block, mut mixed) = (&self.blocks[k], [Lanes::splat(simd, 0.0); 3]);
                for (component, &weight) in self.components.iter().zip(&weights) {
                    let own = &component[k];
                    mixed[0] += load(simd, &own.cdf) * weight;
                    mixed[1] += load(simd, &own.rest) * weight;
                    mixed[2] += load(simd, &own.density) * weight;
                }
                let ([cdf, rest, density], fraction) = (mixed, load(simd, &block.fraction));
                self.proposed[k] = Point {
                    cdf: cdf.to_array(),
                    rest: rest.to_array(),
                    density: density.to_array(),
                    ln_u: (cdf.ln() + load(simd, &block.ln_fraction)).to_array(),
                    ln_rest: (rest + (1.0 - fraction) * cdf).ln().to_array(),
                };
            }
        })
    }

    /// What the log-likelihood would gain under other weights.
    pub fn propose(&mut self, weights: &[f64]) -> f64 {
        self.pool(weights, 0..self.blocks.len());
        in_lanes!(simd => {
            let mut gain = Lanes::splat(simd, 0.0);
            for (block, new) in self.blocks.iter().zip(&self.proposed) {
                let old = &block.point;
                let of_u = (load(simd, &block.alpha) - 1.0) * (load(simd, &new.ln_u) - load(simd, &old.ln_u));
                let of_rest = (load(simd, &block.beta) - 1.0) * (load(simd, &new.ln_rest) - load(simd, &old.ln_rest));
                let of_density = (load(simd, &new.density) / load(simd, &old.density)).ln();
                gain += (of_u + of_rest + of_density).only(block.is_real(simd));
            }
            gain.total()
        })
    }

    pub fn accept(&mut self) {
        self.blocks.iter_mut().zip(&self.proposed).for_each(|(block, point)| block.point = *point);
    }

    /// Draws each component's CDF anew within its jump, for the cases that take the stop-gap.
    pub fn redraw_cdfs(&mut self, weights: &[f64]) {
        let blocks = self.blocks_of(Kind::Redrawn);
        for component in 0..self.components.len() {
            self.draw_lucks(blocks.len());
            self.components[component][blocks.clone()].iter_mut().zip(&self.lucks).for_each(|(own, luck)| own.redraw(luck));
        }
        self.pool(weights, blocks.clone());
        blocks.for_each(|k| self.blocks[k].point = self.proposed[k]);
    }

    /// v has a density proportional to v^(α − 1) (1 − v u₀)^(β − 1). The first factor proposes, the second accepts.
    pub fn update_fractions(&mut self) {
        let dry = self.blocks_of(Kind::Dry);
        self.draw_lucks(2 * dry.len());
        in_lanes!(simd => {
            for (block, [proposing, accepting]) in self.blocks[dry.clone()].iter_mut().zip(self.lucks.as_chunks().0) {
                let ln_fraction = load(simd, proposing).ln() / load(simd, &block.alpha);
                let (fraction, point) = (ln_fraction.exp(), &mut block.point);
                let cdf = load(simd, &point.cdf);
                let ln_rest = (load(simd, &point.rest) + (1.0 - fraction) * cdf).ln();
                let gain = (load(simd, &block.beta) - 1.0) * (ln_rest - load(simd, &point.ln_rest));
                let is_accepted = load(simd, accepting).simd_lt(gain.exp());
                replace(is_accepted, &mut point.ln_u, cdf.ln() + ln_fraction);
                replace(is_accepted, &mut point.ln_rest, ln_rest);
                replace(is_accepted, &mut block.fraction, fraction);
                replace(is_accepted, &mut block.ln_fraction, ln_fraction);
            }
        })
    }

    /// Per atom up to the last occupied one.
    pub fn statistics(&self, atoms: usize) -> Vec<Statistics> {
        let (mut statistics, mut left) = (Vec::new(), self.count() as f64);
        in_lanes!(simd => {
            while left > 0.0 && statistics.len() < atoms {
                let (label, mut own) = (statistics.len() as f32, Statistics::default());
                for some in self.blocks.chunks(SUMMED_CHUNKS) {
                    let [mut count, mut ln_u, mut ln_rest] = [Lanes::splat(simd, 0.0); 3];
                    for block in some {
                        let is_own = load(simd, &block.label).simd_eq(label);
                        count += count.filled(1.0).only(is_own);
                        ln_u += load(simd, &block.point.ln_u).only(is_own);
                        ln_rest += load(simd, &block.point.ln_rest).only(is_own);
                    }
                    own.count += count.total();
                    own.ln_u += ln_u.total();
                    own.ln_rest += ln_rest.total();
                }
                left -= own.count;
                statistics.push(own);
            }
        });
        statistics
    }

    /// Draws each case's slice below the share of its atom, and returns the smallest.
    pub fn draw_slices(&mut self, shares: &[f64]) -> f64 {
        self.draw_lucks(self.blocks.len());
        let shares: Vec<[f32; 2]> = shares.iter().enumerate().map(|(label, &share)| [label as f32, share as f32]).collect();
        in_lanes!(simd => {
            let mut smallest = Lanes::splat(simd, 1.0);
            for (block, luck) in self.blocks.iter_mut().zip(&self.lucks) {
                let (labels, mut own) = (load(simd, &block.label), smallest.filled(0.0));
                for &[label, share] in &shares {
                    own += labels.filled(share).only(labels.simd_eq(label));
                }
                let slice = block.is_real(simd).select(own * load(simd, luck), own.filled(1.0));
                block.slice = slice.to_array();
                smallest = slice.simd_lt(smallest).select(slice, smallest);
            }
            smallest.to_array().into_iter().fold(1.0, f32::min).into()
        })
    }

    /// Each atom above a case's slice in turn may take the case over, with its share of the density so far: that is one
    /// draw among them all. The candidates come in order of falling share.
    pub fn update_labels(&mut self, candidates: &[Candidate]) {
        let first = candidates[0].atom;
        let gaps = |own: &Candidate| {
            let Atom { law, ln_normaliser } = own.atom;
            let gaps = [law.alpha - first.law.alpha, law.beta - first.law.beta, first.ln_normaliser - ln_normaliser];
            (gaps.map(|gap| gap as f32), [own.label as f32, own.share as f32, law.alpha as f32, law.beta as f32])
        };
        let all: Vec<_> = candidates.iter().map(gaps).collect();
        self.draw_lucks(self.blocks.len());
        in_lanes!(simd => {
            for (block, luck) in self.blocks.iter_mut().zip(&self.lucks) {
                let (ln_u, ln_rest) = (load(simd, &block.point.ln_u), load(simd, &block.point.ln_rest));
                let (slice, [label, _, alpha, beta]) = (load(simd, &block.slice), all[0].1);
                let mut own = [slice.filled(label), slice.filled(alpha), slice.filled(beta)];
                // What is left of the luck after each choice is uniform again, so one draw serves them all.
                let (mut luck, mut total) = (load(simd, luck), slice.filled(1.0));
                for &([of_u, of_rest, constant], [label, share, alpha, beta]) in &all[1..] {
                    let is_open = slice.simd_lt(share);
                    if !is_open.any_true() {
                        break;
                    }
                    let odds = (ln_u * of_u + ln_rest * of_rest + constant).exp().only(is_open);
                    let mark = luck * (total + odds);
                    let takes_over = mark.simd_lt(odds);
                    luck = takes_over.select(mark, mark - odds) / takes_over.select(odds, total);
                    total += odds;
                    for (own, new) in own.iter_mut().zip([label, alpha, beta]) {
                        *own = takes_over.select(slice.filled(new), *own);
                    }
                }
                replace(block.is_real(simd), &mut block.label, own[0]);
                (block.alpha, block.beta) = (own[1].to_array(), own[2].to_array());
            }
        })
    }
}

#[inline(always)]
fn replace<S: Simd>(mask: Mask<S>, chunk: &mut Chunk, new: Lanes<S>) {
    *chunk = mask.select(new, load(new.simd, chunk)).to_array();
}
