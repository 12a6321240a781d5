//! A blend with its beta transforms tabulated, so that it can be applied to many cases.

use super::blend::{Blend, Draw};
use super::gaps::Gaps;
use crate::math::beta_table::Table;
use crate::math::ln;
use crate::math::sample::mean;

/// Draws form one group if their weights round to the same multiples of 1/`WEIGHT_STEPS`.
const WEIGHT_STEPS: f64 = 8.0;

/// A blend with its tables worked out, ready for many cases.
pub(crate) struct Combiner {
    pub(super) blend: Blend,
    /// The tabulated beta transform of each draw.
    pub(super) tables: Vec<Table>,
    /// For each beta of every draw, the log of its weight over its normaliser.
    pub(super) ln_factors: Vec<f64>,
    pub(super) groups: Vec<Group>,
}

/// Draws with nearly the same weights, which are replaced by the mean of their transforms at the mean of their weights.
/// That changes the CDF by far less than another seed would, and leaves a few tables to read in place of fifty.
pub(super) struct Group {
    /// The group's share of all draws.
    pub share: f64,
    pub weights: Vec<f64>,
    pub curve: Table,
}

fn groups(draws: &[Draw], tables: &[Table]) -> Vec<Group> {
    let mut alike: Vec<(Vec<u8>, Vec<usize>)> = Vec::new();
    for (k, draw) in draws.iter().enumerate() {
        let steps: Vec<u8> = draw.weights.iter().map(|weight| (WEIGHT_STEPS * weight + 0.5) as u8).collect();
        match alike.iter_mut().find(|(own, _)| *own == steps) {
            Some((_, members)) => members.push(k),
            None => alike.push((steps, vec![k])),
        }
    }
    let group = |(steps, members): (Vec<u8>, Vec<usize>)| Group {
        share: members.len() as f64 / draws.len() as f64,
        weights: (0..steps.len()).map(|i| mean(members.iter().map(|&k| draws[k].weights[i]))).collect(),
        curve: Table::mean(members.iter().map(|&k| &tables[k])),
    };
    alike.into_iter().map(group).collect()
}

impl Combiner {
    pub fn weights(&self) -> Vec<f64> {
        self.blend.weights()
    }

    /// The combiner of a case in which some components are missing.
    pub fn sharing(&self, gaps: Gaps) -> Self {
        let blend = self.blend.sharing(gaps);
        let groups = groups(blend.draws(), &self.tables);
        Self { blend, groups, tables: self.tables.clone(), ln_factors: self.ln_factors.clone() }
    }

    pub fn new(blend: &Blend) -> Self {
        let draws = blend.draws();
        let tables: Vec<Table> = draws.iter().map(|draw| Table::mixture(&draw.betas)).collect();
        let betas = draws.iter().flat_map(|draw| &draw.betas);
        let ln_factors = betas.map(|(weight, distribution)| ln(*weight) - distribution.ln_beta()).collect();
        Self { blend: blend.clone(), groups: groups(draws, &tables), tables, ln_factors }
    }
}
