//! BMC: a Dirichlet-process mixture of beta transforms. The forecast is the mean of the posterior CDFs.

mod chain;
mod columns;
mod labels;
mod point;
mod pooled;
mod prior;
#[cfg(test)]
mod tests;

pub(crate) use chain::Chain;
pub(crate) use prior::Prior;

use super::fit::{Pool, PoolFit};
use super::history::History;
use super::likelihood::{Evidence, Likelihood};
use crate::distribution::{Blend, Draw};
use crate::math::beta_table::{Place, Table};
use crate::math::ln;
use crate::math::random::Stream;
use crate::math::sample::{effective_size, mean};
use crate::methods::training::ChainDiagnostics;
use serde::{Deserialize, Serialize};
use std::ops::Range;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Sampling {
    pub prior: Prior,
    pub burn_in: usize,
    pub thinning: usize,
    pub draws: usize,
    /// Whether dry cases take uniform draws below each component's mass at zero, as in the paper.
    pub uses_stop_gap: bool,
}

pub(crate) struct BayesianPool {
    likelihood: Likelihood,
    sampling: Sampling,
    last: Option<(Chain, Range<usize>)>,
}

impl BayesianPool {
    pub fn new(history: History, mut sampling: Sampling) -> Self {
        sampling.prior.least_beta = history.least_beta();
        Self { likelihood: Likelihood::new(history), sampling, last: None }
    }

    /// The chain for a window: the last one, where the windows overlap, or else a new one. The number is that of the
    /// sweeps that it must discard.
    pub fn chain(&mut self, window: Range<usize>, stream: &mut Stream) -> (Chain, usize) {
        let evidence = self.likelihood.for_window(window.clone()).slice(window.clone());
        match self.last.take().filter(|(_, last)| last.contains(&window.start) && last.end <= window.end) {
            Some((mut chain, last)) => {
                chain.move_on(window.start - last.start, evidence, stream);
                (chain, self.sampling.burn_in.div_ceil(30))
            }
            None => {
                (Chain::new(evidence, self.sampling.prior, self.sampling.uses_stop_gap, stream), self.sampling.burn_in)
            }
        }
    }
}

impl Pool for BayesianPool {
    fn fit(&mut self, window: Range<usize>, stream: &mut Stream) -> PoolFit {
        let (mut chain, burn_in) = self.chain(window.clone(), stream);
        (0..burn_in).for_each(|_| chain.sweep(stream, true));
        chain.take_acceptance();
        let (mut draws, mut occupied) = (Vec::new(), Vec::new());
        for _ in 0..self.sampling.draws {
            (0..self.sampling.thinning).for_each(|_| chain.sweep(stream, false));
            draws.push(chain.draw(stream));
            occupied.push(chain.occupied() as f64);
        }
        let (component_acceptance, weight_acceptance) = chain.take_acceptance();
        let tables: Vec<Table> = draws.iter().map(|draw| Table::mixture(&draw.betas)).collect();
        let effective_size = smallest_effective_size(&draws, &tables, chain.evidence());
        let diagnostics = ChainDiagnostics { occupied, component_acceptance, weight_acceptance, effective_size };
        let blend = Blend::Calibrated(draws);
        let score = mean_log_score(&Table::mean(tables.iter()), &blend.weights(), chain.evidence());
        self.last = Some((chain, window));
        let fit = PoolFit::new(blend, score, true)
            .with("occupied", mean(diagnostics.occupied.iter().copied()))
            .with("acceptance", component_acceptance)
            .with("effective_size", effective_size);
        PoolFit { chain: Some(diagnostics), ..fit }
    }
}

fn smallest_effective_size(draws: &[Draw], tables: &[Table], evidence: &Evidence) -> f64 {
    // Below the usual chance of a dry day the data say little and the curve matters little, so look above it.
    let dry_share = mean(evidence.is_dry.iter().map(|&is_dry| f64::from(is_dry))).min(0.9);
    let curve = [0.25, 0.5, 0.75].map(|share| {
        let place = Place::of(dry_share + share * (1.0 - dry_share));
        tables.iter().map(|table| table.value(place)).collect::<Vec<_>>()
    });
    let weight = (evidence.cdfs.len() > 1).then(|| draws.iter().map(|draw| draw.weights[0]).collect());
    curve.into_iter().chain(weight).map(|chain| effective_size(&chain)).fold(f64::INFINITY, f64::min)
}

fn mean_log_score(curve: &Table, weights: &[f64], evidence: &Evidence) -> f64 {
    mean(evidence.is_dry.iter().enumerate().map(|(case, &is_dry)| {
        let [u, density] = evidence.pooled(weights, case);
        if is_dry {
            -ln(curve.value(Place::of(u)).max(1e-12))
        } else {
            -ln(curve.slope(Place::of(u)).max(1e-12) * density) - evidence.ln_scales[case]
        }
    }))
}
