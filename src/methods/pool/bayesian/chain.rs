//! The slice sampler of Walker, and of Kalli, Griffin and Walker, for a mixture of betas.
//!
//! Each beta is an atom of a Dirichlet process with concentration ψ, and a case's label names the atom that holds it.

use super::columns::Arrangement;
use super::labels::Labels;
use super::pooled::Pooled;
use super::prior::{Atom, BaseMeasure, Prior, Statistics};
use crate::distribution::Draw;
use crate::math::lanes::Streams;
use crate::math::random::Stream;
use crate::math::{exp, ln};
use crate::methods::pool::fit::equal_weights;
use crate::methods::pool::likelihood::Evidence;

/// The number of Metropolis steps that each occupied atom takes in a sweep.
const ATOM_STEPS: usize = 3;
/// Betas with less weight than this change no forecast.
const NEGLIGIBLE_WEIGHT: f64 = 1e-4;
/// A draw gets a further beta for the weight that is left over, unless that is at most this.
const NEGLIGIBLE_REST: f64 = 1e-9;
/// During burn-in, the step of the pool's weights adapts toward this acceptance rate, at this speed, up to this size.
const TARGET_ACCEPTANCE: f64 = 0.4;
const TUNING_RATE: f64 = 0.1;
const LARGEST_WEIGHT_STEP: f64 = 4.0;

/// A case's latent variables, which it keeps when the window moves on.
#[derive(Clone, Copy, Default)]
pub(super) struct Latent {
    pub label: usize,
    /// The log of the fraction v that places a dry case within the pool's mass at zero. It is 0 for a case without one.
    pub ln_fraction: f64,
}

/// The chain's state that belongs to the cases of one window.
struct Cases {
    arrangement: Arrangement,
    pooled: Pooled,
    labels: Labels,
    streams: Streams,
}

impl Cases {
    fn new(
        evidence: &Evidence,
        uses_stop_gap: bool,
        latents: &[Latent],
        (atoms, weights): (&[Atom], &[f64]),
        stream: &mut Stream,
    ) -> Self {
        let arrangement = Arrangement::new(evidence, uses_stop_gap);
        let ln_fractions = arrangement.column(0.0, |case| latents[case].ln_fraction);
        Self {
            pooled: Pooled::new(&arrangement, evidence, ln_fractions, weights),
            labels: Labels::new(&arrangement, |case| latents[case].label, atoms.len()),
            streams: Streams::new(stream),
            arrangement,
        }
    }

    /// The cases' latent variables, in order of time.
    fn latents(&self) -> Vec<Latent> {
        let mut latents = vec![Latent::default(); self.arrangement.cases.iter().flatten().count()];
        let lanes = self.labels.labels.as_flattened().iter().zip(self.pooled.ln_fractions.as_flattened());
        for (case, (&label, &ln_fraction)) in self.arrangement.cases.iter().zip(lanes) {
            case.inspect(|&case| latents[case] = Latent { label: label as usize, ln_fraction: ln_fraction.into() });
        }
        latents
    }

    fn statistics(&self) -> Vec<Statistics> {
        let [statistics] = self.labels.statistics([&self.pooled.present]);
        statistics
    }
}

pub(crate) struct Chain {
    evidence: Evidence,
    prior: Prior,
    base: BaseMeasure,
    cases: Cases,
    uses_stop_gap: bool,
    pub(super) psi: f64,
    pub(super) weights: Vec<f64>,
    pub(super) atoms: Vec<Atom>,
    pub(super) shares: Vec<f64>,
    weight_step: f64,
    /// The numbers of accepted and of tried steps, first for the atoms and then for the weights.
    acceptance: [[f64; 2]; 2],
}

impl Chain {
    /// Starts at the plain pool, split into a low and a high beta so that the chain need not wait for a second one.
    pub(in crate::methods::pool) fn new(
        evidence: Evidence,
        prior: Prior,
        uses_stop_gap: bool,
        stream: &mut Stream,
    ) -> Self {
        let mut chain = Self {
            evidence: Evidence::default(),
            prior,
            base: BaseMeasure::new(&prior),
            cases: Cases::new(&Evidence::default(), uses_stop_gap, &[], (&[], &[]), stream),
            uses_stop_gap,
            psi: prior.psi_shape / prior.psi_rate,
            weights: equal_weights(evidence.cdfs.len()),
            atoms: vec![Atom::new(1.0, 2.0), Atom::new(2.0, 1.0)],
            shares: vec![0.5; 2],
            weight_step: 0.5,
            acceptance: [[0.0; 2]; 2],
        };
        chain.move_on(0, evidence, stream);
        chain
    }

    /// Moves to a later window. The `dropped` oldest cases leave, and `evidence` must start with the cases that remain.
    pub(in crate::methods::pool) fn move_on(&mut self, dropped: usize, evidence: Evidence, stream: &mut Stream) {
        let mut latents: Vec<Latent> = self.cases.latents().split_off(dropped);
        for case in latents.len()..evidence.is_dry.len() {
            let fraction = if evidence.is_dry[case] && !self.uses_stop_gap { stream.uniform() } else { 1.0 };
            let u = fraction * evidence.pooled(&self.weights, case)[0];
            let own = Statistics { count: 1.0, ln_u: ln(u), ln_rest: ln(1.0 - u) };
            let odds = self.atoms.iter().zip(&self.shares).map(|(atom, share)| share * exp(atom.ln_likelihood(&own)));
            let label = pick(&odds.collect::<Vec<_>>(), stream.uniform());
            latents.push(Latent { label, ln_fraction: ln(fraction) });
        }
        self.take_cases(evidence, &latents, stream);
    }

    pub(super) fn take_cases(&mut self, evidence: Evidence, latents: &[Latent], stream: &mut Stream) {
        self.cases = Cases::new(&evidence, self.uses_stop_gap, latents, (&self.atoms, &self.weights), stream);
        self.evidence = evidence;
    }

    pub(in crate::methods::pool) fn evidence(&self) -> &Evidence {
        &self.evidence
    }

    /// Updates every variable of the chain once. While `is_tuning`, the step of the pool's weights adapts, which is
    /// valid only during burn-in.
    pub fn sweep(&mut self, stream: &mut Stream, is_tuning: bool) {
        let Cases { pooled, labels, streams, .. } = &mut self.cases;
        pooled.redraw_cdfs(&self.weights, streams);
        pooled.update_fractions(labels, &self.atoms, streams);
        let statistics = match self.weights.len() {
            1 => self.cases.statistics(),
            _ => self.update_weights(stream, is_tuning),
        };
        self.update_atoms(&statistics, stream);
        let remainder = self.update_sticks(&statistics, stream);
        self.update_labels(remainder, stream);
    }

    fn update_atoms(&mut self, statistics: &[Statistics], stream: &mut Stream) {
        self.atoms.truncate(statistics.len());
        for (atom, cases) in self.atoms.iter_mut().zip(statistics) {
            if cases.count == 0.0 {
                *atom = self.base.draw_atom(stream);
                continue;
            }
            self.acceptance[0][0] += self.base.update_atom(atom, cases, ATOM_STEPS, stream);
            self.acceptance[0][1] += ATOM_STEPS as f64;
        }
    }

    /// Takes a random-walk step in the weights' log ratios, whose Jacobian Π ωᵢ raises each power of the prior by one.
    /// Returns the atoms' statistics under the resulting weights.
    fn update_weights(&mut self, stream: &mut Stream, is_tuning: bool) -> Vec<Statistics> {
        let mut proposal: Vec<f64> = self.weights.iter().map(|w| w * exp(self.weight_step * stream.normal())).collect();
        let sum: f64 = proposal.iter().sum();
        proposal.iter_mut().for_each(|weight| *weight /= sum);
        let ln_prior = |weights: &[f64]| self.prior.weight_shape * weights.iter().map(|&w| ln(w)).sum::<f64>();
        let Cases { pooled, labels, .. } = &mut self.cases;
        let of_density = pooled.propose(&proposal);
        let [present, proposed] = labels.statistics([&pooled.present, &pooled.proposed]);
        let of_betas = |cases: &[Statistics]| -> f64 {
            self.atoms.iter().zip(cases).map(|(atom, own)| atom.ln_likelihood(own)).sum()
        };
        let gain =
            ln_prior(&proposal) - ln_prior(&self.weights) + of_density + of_betas(&proposed) - of_betas(&present);
        let is_accepted = ln(stream.uniform()) < gain;
        if is_accepted {
            self.weights = proposal;
            pooled.accept();
        }
        self.acceptance[1][0] += f64::from(is_accepted);
        self.acceptance[1][1] += 1.0;
        if is_tuning {
            self.weight_step = (self.weight_step * exp(TUNING_RATE * (f64::from(is_accepted) - TARGET_ACCEPTANCE)))
                .min(LARGEST_WEIGHT_STEP);
        }
        if is_accepted { proposed } else { present }
    }

    /// Draws the atoms' shares by stick-breaking, up to the last occupied atom, and then ψ. Returns the mass that the
    /// shares leave over.
    fn update_sticks(&mut self, statistics: &[Statistics], stream: &mut Stream) -> f64 {
        let (mut later, mut remainder, mut ln_remainder) = (self.evidence.is_dry.len() as f64, 1.0, 0.0);
        self.shares.clear();
        for cases in statistics {
            later -= cases.count;
            let (taken, left) = (stream.gamma(1.0 + cases.count), stream.gamma(self.psi + later));
            self.shares.push(remainder * taken / (taken + left));
            remainder *= left / (taken + left);
            ln_remainder += ln(left / (taken + left));
        }
        self.psi = stream.gamma(self.prior.psi_shape + statistics.len() as f64) / (self.prior.psi_rate - ln_remainder);
        remainder
    }

    fn update_labels(&mut self, mut remainder: f64, stream: &mut Stream) {
        let Cases { pooled, labels, streams, .. } = &mut self.cases;
        let smallest = labels.draw_slices(&self.shares, streams).min(NEGLIGIBLE_WEIGHT);
        while remainder > smallest {
            let left = remainder * exp(ln(stream.uniform()) / self.psi);
            self.shares.push(remainder - left);
            self.atoms.push(self.base.draw_atom(stream));
            remainder = left;
        }
        labels.update(&self.atoms, &self.shares, &pooled.present, streams);
    }

    /// The present state as a forecast. One more beta from the prior stands for all those too light to keep.
    pub fn draw(&self, stream: &mut Stream) -> Draw {
        let heavy = self.shares.iter().zip(&self.atoms).filter(|(share, _)| **share >= NEGLIGIBLE_WEIGHT);
        let mut betas: Vec<_> = heavy.map(|(share, atom)| (*share, atom.distribution)).collect();
        let rest = 1.0 - betas.iter().map(|(share, _)| share).sum::<f64>();
        betas.extend((rest > NEGLIGIBLE_REST).then(|| (rest, self.base.draw_atom(stream).distribution)));
        Draw { weights: self.weights.clone(), betas }
    }

    pub fn occupied(&self) -> usize {
        self.cases.statistics().iter().filter(|cases| cases.count > 0.0).count()
    }

    /// The acceptance rates of the betas and of the pool's weights since the last call.
    pub fn take_acceptance(&mut self) -> (f64, Option<f64>) {
        let [atoms, weights] = std::mem::take(&mut self.acceptance);
        (atoms[0] / atoms[1].max(1.0), (weights[1] > 0.0).then(|| weights[0] / weights[1]))
    }
}

/// The index at which the running sum of `odds` passes the share `uniform` of their total.
pub(super) fn pick(odds: &[f64], uniform: f64) -> usize {
    let mut left = uniform * odds.iter().sum::<f64>();
    let passes = |odds: &f64| {
        left -= odds;
        left < 0.0
    };
    odds.iter().position(passes).unwrap_or(0)
}
