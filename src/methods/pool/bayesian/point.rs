//! The pooled CDF of every case under one choice of the weights.

use super::columns::{AtObservations, Component};
use crate::math::lanes::*;
use std::ops::Range;

/// The parts of the cases' likelihood that depend on the pool's weights, at one set of weights.
#[derive(Clone)]
pub(super) struct Point {
    pub pool: AtObservations,
    pub ln_u: Vec<Chunk>,
    /// ln(1 − u).
    pub ln_rest: Vec<Chunk>,
}

impl Point {
    pub fn compute(
        &mut self,
        components: &[Component],
        weights: &[f64],
        fractions: [&[Chunk]; 2],
        chunks: Range<usize>,
    ) {
        let Self { pool, ln_u, ln_rest } = self;
        let [cdf, rest, density, ln_u, ln_rest] =
            [&mut pool.cdf, &mut pool.rest, &mut pool.density, ln_u, ln_rest].map(|own| &mut own[chunks.clone()]);
        let [fractions, ln_fractions] = fractions.map(|own| &own[chunks.clone()]);
        in_lanes!(simd => {
            for (index, (component, &weight)) in components.iter().zip(weights).enumerate() {
                let own = &component.at_observations;
                for (sums, column) in [(&mut *cdf, &own.cdf), (&mut *rest, &own.rest), (&mut *density, &own.density)] {
                    for (sum, value) in sums.iter_mut().zip(&column[chunks.clone()]) {
                        let term = load(simd, value) * weight as f32;
                        *sum = if index == 0 { term } else { load(simd, sum) + term }.to_array();
                    }
                }
            }
            // Where components are missing, the others share their weight.
            for k in (0..chunks.len()).take_while(|_| components[0].presence.is_some()) {
                let mut present = Lanes::splat(simd, 0.0);
                for (presence, &weight) in components.iter().filter_map(|own| own.presence.as_ref()).zip(weights) {
                    present += load(simd, &presence[chunks.start + k]) * weight as f32;
                }
                for sums in [&mut *cdf, &mut *rest, &mut *density] {
                    sums[k] = (load(simd, &sums[k]) / present).to_array();
                }
            }
            for k in 0..chunks.len() {
                ln_u[k] = (load(simd, &cdf[k]).ln() + load(simd, &ln_fractions[k])).to_array();
            }
            for k in 0..chunks.len() {
                let passed_over = (1.0 - load(simd, &fractions[k])) * load(simd, &cdf[k]);
                ln_rest[k] = (load(simd, &rest[k]) + passed_over).ln().to_array();
            }
        })
    }
}
