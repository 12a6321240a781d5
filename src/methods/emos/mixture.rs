//! Two distributions and their weight, fitted together by maximum likelihood.
//!
//! Left alone, one distribution can close in on a few cases, where the likelihood has no bound, or lose its weight and
//! drift. So each keeps some weight and spread, and is tied loosely to its own separate fit.

use super::design::Role;
use super::fit::{EmosFit, Fitter, Options, SeparateFits};
use super::gram::Regressor;
use super::moments::WindowMoments;
use super::scoring::ScaledCases;
use crate::distribution::Family;
use crate::distribution::lanes::{Column, Jets};
use crate::math::lanes::*;
use crate::math::newton::{Expansion, Parameter, Problem};
use crate::math::rolling::Tracker;
use crate::methods::features::Predictors;
use crate::methods::training::{Regression, Status};
use std::ops::Range;

const WEIGHT: Parameter = Parameter::new(0.02, 0.98, 0.25).pulled(0.5, 0.5);
/// Moving a coefficient by its scale from the separate fit costs half this much log-likelihood.
const TIE: f64 = 4.0;
/// The least base spread, as a share of the spread that is usual in the window.
const SPREAD_FLOOR: f64 = 0.02;

pub(crate) struct Mixture {
    parts: [Fitter; 2],
    /// The cases as the search sees them, which the first search works out.
    reduced: Option<ScaledCases>,
    tracker: Tracker,
}

#[derive(Debug)]
pub(crate) struct MixtureFit {
    pub models: [Regression; 2],
    /// The weight of the first distribution.
    pub weight: f64,
    /// The mean log score.
    pub training_score: Option<f64>,
    pub status: Status,
}

impl Mixture {
    /// Both families must be censored, or neither.
    pub fn new(families: [Family; 2], predictors: &Predictors, observations: &[f64], options: Options) -> Self {
        let parts = families.map(|family| Fitter::new(family, predictors, observations, options));
        Self { parts, reduced: None, tracker: Tracker::default() }
    }

    fn size(&self) -> usize {
        self.parts.iter().map(|part| part.design.columns.len()).sum::<usize>() + 1
    }

    pub fn is_ample(&self, window: Range<usize>) -> bool {
        self.parts[0].holds(window, 2 * self.size(), 10)
    }

    pub fn fit(&mut self, window: Range<usize>, hint: f64, known: SeparateFits) -> MixtureFit {
        let separate = Fitter::fit_both(&mut self.parts, window.clone(), hint, known);
        let can_fit = separate.iter().all(|fit| fit.status != Status::Fallback) && window.len() > self.size() + 3;
        can_fit.then(|| self.search(window, &separate)).flatten().unwrap_or_else(|| MixtureFit {
            models: separate.map(|fit| fit.model),
            weight: 0.5,
            training_score: None,
            status: Status::Fallback,
        })
    }

    fn search(&mut self, window: Range<usize>, separate: &[EmosFit; 2]) -> Option<MixtureFit> {
        let [first, second] = &self.parts;
        let moments = first.moments(window.clone(), 0.0);
        let scorings = [first, second].map(|part| part.scoring(&moments, true));
        let mut parameters = Vec::new();
        for (part, fit) in self.parts.iter().zip(separate) {
            let own = part.parameters(&moments).into_iter().zip(&part.design.columns).zip(&fit.model.coefficients);
            parameters.extend(own.map(|((parameter, column), &centre)| {
                let lower =
                    if column.role == Role::SpreadBase { SPREAD_FLOOR * parameter.scale } else { parameter.lower };
                Parameter { lower: lower.max(parameter.lower), ..parameter }.pulled(centre, TIE)
            }));
        }
        parameters.push(WEIGHT);
        let problem = Problem { parameters, simplices: Vec::new(), tolerance: 1e-3 };

        let reduced = self.reduced.get_or_insert_with(|| reduce(&self.parts, &moments));
        let (rules, channels) = (scorings.map(|own| own.in_units_of(reduced.unit)), first.family.link().linked());
        let sum = |point: &[f64], cases: Range<usize>, total: &mut Expansion| {
            let mut own = [Jets::new(channels), Jets::new(channels)];
            reduced.add_scores(&rules[0], point, cases, total, |linked, observed, jets| {
                for ((rules, linked), own) in rules.iter().zip(linked.chunks_mut(channels)).zip(&mut own) {
                    rules.fill(linked, observed, own);
                }
                mix(&own, &linked[2 * channels], observed.len().div_ceil(WIDTH), jets);
            })
        };
        let best =
            self.tracker.minimise(&problem, window.clone(), &sum, |_| false, || starts(&self.parts, separate))?;
        let (of_first, rest) = best.point.split_at(first.design.columns.len());
        let (weight, of_second) = rest.split_last()?;
        Some(MixtureFit {
            models: [scorings[0].model(of_first.to_vec()), scorings[1].model(of_second.to_vec())],
            weight: *weight,
            training_score: Some(problem.unpenalised(&best) / window.len() as f64),
            status: Status::of_search(best.converged),
        })
    }
}

/// The separate fits lie near a saddle, so start with one distribution narrower and the other wider, both ways round.
fn starts(parts: &[Fitter; 2], separate: &[EmosFit; 2]) -> Vec<Vec<f64>> {
    let start = |factors: [f64; 2]| {
        let own = parts.iter().zip(separate).zip(factors).flat_map(|((part, fit), factor)| {
            let coefficients = part.design.columns.iter().zip(&fit.model.coefficients);
            coefficients.map(move |(column, value)| if column.role.channel() == 1 { factor * value } else { *value })
        });
        own.chain([0.5]).collect()
    };
    vec![start([0.6, 1.6]), start([1.6, 0.6])]
}

/// The first distribution's quantities, the second's, and then the weight.
fn reduce([first, second]: &[Fitter; 2], moments: &WindowMoments) -> ScaledCases {
    let channels = first.family.link().linked();
    let mut regressors = first.regressors(moments, 0);
    regressors.extend(second.regressors(moments, channels));
    regressors.push(Regressor::of_unit_size(2 * channels, vec![1.0; first.observations.len()]));
    ScaledCases::new(regressors, &first.observations, moments.scale)
}

/// −ln(ω e⁻ᵃ + (1 − ω) e⁻ᵇ), with a and b the distributions' own log scores.
fn mix(distributions: &[Jets; 2], weights: &Column, chunks: usize, mixed: &mut Jets) {
    let (channels, weight) = (distributions[0].slopes.len(), weights[0][0]);
    let (last, per_weight) = (2 * channels, [1.0 / weight, -1.0 / (1.0 - weight)]);
    in_lanes!(simd => {
        for chunk in 0..chunks {
            let (a, b) = (load(simd, &distributions[0].values[chunk]), load(simd, &distributions[1].values[chunk]));
            let low = a.simd_lt(b).select(a, b);
            let parts = [(low - a).exp() * weight, (low - b).exp() * (1.0 - weight)];
            let sum = parts[0] + parts[1];
            mixed.values[chunk] = (low - sum.ln()).to_array();
            let shares = [parts[0] / sum, parts[1] / sum];
            let by_weight = -(shares[0] * per_weight[0] + shares[1] * per_weight[1]);
            mixed.slopes[last][chunk] = by_weight.to_array();
            mixed.curvatures[packed(last, last)][chunk] = (by_weight * by_weight).to_array();
            // A distribution that all but rules the observation out has no say, and its derivatives may not be finite.
            let (mut slopes, doubt) = ([a; 6], shares[0] * shares[1]);
            for row in 0..last {
                let (distribution, i) = (usize::from(row >= channels), row % channels);
                let (has_say, side) = (shares[distribution].simd_gt(0.0), [1.0, -1.0][distribution]);
                let slope = load(simd, &distributions[distribution].slopes[i][chunk]).only(has_say);
                slopes[row] = slope * side;
                mixed.slopes[row][chunk] = (shares[distribution] * slope).to_array();
                let with_weight = doubt * slopes[row] * (per_weight[0] - per_weight[1]);
                mixed.curvatures[packed(last, row)][chunk] = with_weight.to_array();
                for column in 0..=row {
                    let mut curvature = -doubt * slopes[row] * slopes[column];
                    if let Some(j) = column.checked_sub(distribution * channels) {
                        curvature += shares[distribution] * load(simd, &distributions[distribution].curvatures[packed(i, j)][chunk]).only(has_say);
                    }
                    mixed.curvatures[packed(row, column)][chunk] = curvature.to_array();
                }
            }
        }
    })
}
