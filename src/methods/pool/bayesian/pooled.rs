//! The chain's steps that change u, the pool's CDF at each observation: those of the pool's weights, of the fractions
//! and of the stop-gap.
//!
//! A dry case has the probability B(u₀), where u₀ is the pool's mass at zero. That is the integral over v in (0, 1) of
//! b(v u₀) u₀, so the chain carries v, and the case then looks like a wet one with u = v u₀. No incomplete beta is
//! needed. A case on an upper bound takes the paper's stop-gap: each component's CDF is drawn within its jump.
//!
//! The work is split into short loops over all chunks, since the processor can overlap the iterations of a short loop
//! only.

use super::columns::{Arrangement, AtObservations, Component};
use super::labels::Labels;
use super::point::Point;
use super::prior::Atom;
use crate::math::lanes::*;
use crate::methods::pool::likelihood::Evidence;
use std::ops::Range;

pub(super) struct Pooled {
    components: Vec<Component>,
    dry: Range<usize>,
    redrawn: Range<usize>,
    /// Each case's fraction v and its logarithm, which are 1 and 0 for a case without one.
    fractions: Vec<Chunk>,
    pub ln_fractions: Vec<Chunk>,
    pub present: Point,
    pub proposed: Point,
    scratch: [Vec<Chunk>; 6],
}

impl Pooled {
    pub fn new(arrangement: &Arrangement, evidence: &Evidence, ln_fractions: Vec<Chunk>, weights: &[f64]) -> Self {
        let zeros = || vec![[0.0; WIDTH]; arrangement.chunks()];
        let pool = AtObservations { cdf: zeros(), rest: zeros(), density: zeros() };
        let point = Point { pool, ln_u: zeros(), ln_rest: zeros() };
        let mut pooled = Self {
            components: (0..evidence.cdfs.len()).map(|index| Component::new(arrangement, evidence, index)).collect(),
            dry: arrangement.dry.clone(),
            redrawn: arrangement.redrawn.clone(),
            fractions: ln_fractions.clone(),
            ln_fractions,
            present: point.clone(),
            proposed: point,
            scratch: [(); 6].map(|()| zeros()),
        };
        exp_all(&mut pooled.fractions);
        pooled.take_weights(weights, 0..arrangement.chunks());
        pooled
    }

    fn take_weights(&mut self, weights: &[f64], chunks: Range<usize>) {
        self.present.compute(&self.components, weights, [&self.fractions, &self.ln_fractions], chunks);
    }

    /// Computes the proposed point for these weights, and returns the change in the summed log of the pool's density.
    pub fn propose(&mut self, weights: &[f64]) -> f64 {
        let (count, fractions) = (self.fractions.len(), [&self.fractions[..], &self.ln_fractions]);
        self.proposed.compute(&self.components, weights, fractions, 0..count);
        let [old, new] = [&self.present, &self.proposed].map(|point| point.pool.density.chunks(2));
        in_lanes!(simd => {
            let mut gain = Lanes::splat(simd, 0.0);
            // A density changes by no larger a factor than a weight does, so the product of two ratios stays in range
            // and needs only one logarithm.
            for (old, new) in old.clone().zip(new.clone()) {
                let mut ratio = gain.filled(1.0);
                for (old, new) in old.iter().zip(new) {
                    ratio *= load(simd, new) / load(simd, old);
                }
                gain += ratio.ln();
            }
            gain.total()
        })
    }

    pub fn accept(&mut self) {
        std::mem::swap(&mut self.present, &mut self.proposed);
    }

    pub fn redraw_cdfs(&mut self, weights: &[f64], streams: &mut Streams) {
        if self.redrawn.is_empty() {
            return;
        }
        for component in &mut self.components {
            let uniforms = &mut self.scratch[0][self.redrawn.clone()];
            streams.fill(uniforms);
            component.redraw(uniforms);
        }
        self.take_weights(weights, self.redrawn.clone());
    }

    /// Takes a Metropolis step for each fraction v, whose density is proportional to v^(α − 1) (1 − v u₀)^(β − 1). The
    /// proposal is drawn from the first factor, and the second decides whether it is accepted.
    pub fn update_fractions(&mut self, labels: &Labels, atoms: &[Atom], streams: &mut Streams) {
        let Self { dry, fractions, ln_fractions, present: Point { pool, ln_u, ln_rest }, scratch, .. } = self;
        let [cdf, rest] = [&pool.cdf, &pool.rest].map(|own| &own[dry.clone()]);
        let [fractions, ln_fractions, ln_u, ln_rest] =
            [fractions, ln_fractions, ln_u, ln_rest].map(|own| &mut own[dry.clone()]);
        let [alpha, beta, new, ln_new, new_rest, ln_uniform] = scratch.each_mut().map(|own| &mut own[dry.clone()]);
        labels.shapes(atoms, dry.clone(), [&mut *alpha, &mut *beta]);
        for uniforms in [&mut *ln_new, &mut *ln_uniform] {
            streams.fill(uniforms);
            ln_all(uniforms);
        }
        in_lanes!(simd => {
            for k in 0..dry.len() {
                ln_new[k] = (load(simd, &ln_new[k]) / load(simd, &alpha[k])).to_array();
            }
            new.copy_from_slice(ln_new);
            exp_all(new);
            for k in 0..dry.len() {
                new_rest[k] = (load(simd, &rest[k]) + (1.0 - load(simd, &new[k])) * load(simd, &cdf[k])).to_array();
            }
            ln_all(new_rest);
            for k in 0..dry.len() {
                let gain = (load(simd, &beta[k]) - 1.0) * (load(simd, &new_rest[k]) - load(simd, &ln_rest[k]));
                let (is_accepted, ln_new) = (load(simd, &ln_uniform[k]).simd_lt(gain), load(simd, &ln_new[k]));
                let new_u = load(simd, &ln_u[k]) - load(simd, &ln_fractions[k]) + ln_new;
                replace(&mut ln_u[k], is_accepted, new_u);
                replace(&mut ln_rest[k], is_accepted, load(simd, &new_rest[k]));
                replace(&mut fractions[k], is_accepted, load(simd, &new[k]));
                replace(&mut ln_fractions[k], is_accepted, ln_new);
            }
        })
    }
}
