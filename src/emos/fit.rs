//! Fits one law to one window of cases after another.

use super::climate::Climate;
use super::design::Role;
use super::gram::add_scores;
use super::link::{Constant, Link, guarded};
use super::{Design, Model, Predictors};
use crate::distribution::{Family, Rule};
use crate::math::newton::{Expansion, Minimum, Parameter, Problem};
use crate::math::rolling::Tracker;
use crate::math::sample::mean;
use crate::math::{Jet, Jet2, Jet3};
use crate::pool::calm_bound;
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// Above this GEV shape a warm start may have fallen for the false minimum near 1, so a fresh one is tried too.
/// So it is where ν is large: there the cases with dry members are all but certain, and the score is flat.
const SUSPECT_SHAPE: f64 = 0.7;
/// The CSG often has two minima, one with next to no shift and one with a large shift and a nearly normal gamma. So
/// shifts below and above this share of the window's scale are searched separately.
const SHIFT_DIVIDE: f64 = 0.2;
const SHIFT_STARTS: [f64; 2] = [0.002, 0.8];
/// A search that rests on the divide, or at a large ν, starts afresh: on every date for windows up to this many cases, and less often for
/// larger ones, which change more slowly.
const RECHECKED_CASES: usize = 400;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Options {
    pub uses_likelihood: bool,
    pub has_free_slopes: bool,
    pub is_non_negative: bool,
}

/// From best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) enum Status {
    Converged,
    /// The best point found, though the search gave up.
    Unconverged,
    /// The window could not be fitted, and cautious coefficients stand in.
    Fallback,
}

impl Status {
    pub fn of_search(has_converged: bool) -> Self {
        if has_converged { Self::Converged } else { Self::Unconverged }
    }
}

#[derive(Debug)]
pub(crate) struct EmosFit {
    pub model: Model,
    /// The mean over the window of the score that is minimised; none where that is infinite.
    pub training_score: Option<f64>,
    pub status: Status,
}

pub(crate) struct Emos {
    pub(super) family: Family,
    pub(super) design: Design,
    pub(super) observations: Vec<f64>,
    pub(super) options: Options,
    means: Vec<f64>,
    members: f64,
    is_adaptive: bool,
    /// Taken off observations and members. In kelvin they would otherwise be nearly parallel to the intercept.
    offset: f64,
    trackers: [Tracker; 2],
    searches: usize,
}

/// How the cases of one window are scored.
#[derive(Clone, Copy)]
pub(super) struct Scoring {
    pub family: Family,
    pub centre_floor: f64,
    /// For likelihoods, the bound of an observed zero, if it has one; for the CRPS, none.
    pub likelihood: Option<Option<f64>>,
}

impl Scoring {
    pub fn rule(&self, y: f64) -> (Rule, f64) {
        match self.likelihood {
            None => (Rule::Crps, y),
            Some(Some(calm)) if y == 0.0 => (Rule::LogBelow, calm),
            Some(_) => (Rule::Log, y),
        }
    }

    #[inline(never)]
    pub fn jet<const N: usize, const H: usize>(&self, linked: &[f64], y: f64) -> Jet<N, H> {
        let variable = |i: usize| if i < N { Jet::variable(linked[i], i) } else { 0.0.into() };
        let (rule, y) = self.rule(y);
        self.family.score(guarded(self.family, [variable(0), variable(1), variable(2)], self.centre_floor), rule, y)
    }
}

impl Emos {
    /// For training cases, oldest first.
    pub fn new(family: Family, predictors: &Predictors, observations: &[f64], options: Options) -> Self {
        let offset = if options.is_non_negative { 0.0 } else { observations.first().copied().unwrap_or(0.0) };
        let mut design = Design::new(family, predictors);
        for column in &mut design.columns {
            if let Role::Slope(size) = column.role {
                column.values.iter_mut().for_each(|sum| *sum -= size * offset);
            }
        }
        let [observations, means] =
            [observations, &predictors.mean].map(|values| values.iter().map(|value| value - offset).collect());
        let (members, is_adaptive) =
            (predictors.groups.iter().map(|group| group.size).sum(), !predictors.adaptive.is_empty());
        Self {
            family,
            design,
            observations,
            options,
            means,
            members,
            is_adaptive,
            offset,
            trackers: Default::default(),
            searches: 0,
        }
    }

    /// Whether the window holds enough cases to prefer it to a wider training set.
    pub fn is_ample(&self, window: Range<usize>) -> bool {
        self.holds(window, (2 * self.design.columns.len()).max(12), 8)
    }

    pub(super) fn holds(&self, window: Range<usize>, cases: usize, wet_cases: usize) -> bool {
        let is_wet = |y: &&f64| **y > 0.0 || !self.options.is_non_negative;
        window.len() >= cases && self.observations[window].iter().filter(is_wet).take(wet_cases).count() == wet_cases
    }

    /// `hint` is the size of the members to be forecast from, which gives an all-zero window a scale.
    pub fn fit(&mut self, window: Range<usize>, hint: f64) -> EmosFit {
        let climate = self.climate(window.clone(), hint);
        let scoring = self.scoring(&climate, self.options.uses_likelihood);
        let can_fit = climate.varies && self.holds(window, self.design.columns.len() + 3, 3);
        let mut fit = can_fit
            .then(|| self.search(&climate, scoring))
            .flatten()
            .unwrap_or_else(|| self.fallback(&climate, scoring));
        let slopes = self.design.columns.iter().zip(&fit.model.coefficients);
        let total: f64 =
            slopes.map(|(column, slope)| if let Role::Slope(size) = column.role { size * slope } else { 0.0 }).sum();
        fit.model.coefficients[0] += self.offset * (1.0 - total);
        fit
    }

    pub(super) fn climate(&self, window: Range<usize>, hint: f64) -> Climate {
        Climate::new(&self.observations, &self.means, window, self.members, hint)
    }

    pub(super) fn scoring(&self, climate: &Climate, uses_likelihood: bool) -> Scoring {
        let calm = || calm_bound([self.family].into_iter(), &self.observations[climate.window.clone()]);
        Scoring {
            family: self.family,
            centre_floor: Link::of(self.family).centre_floor * climate.scale,
            likelihood: uses_likelihood.then(|| (self.family != Family::Normal).then(calm)),
        }
    }

    pub(super) fn parameters(&self, climate: &Climate) -> Vec<Parameter> {
        let link = Link::of(self.family);
        self.design.columns.iter().map(|column| climate.parameter(link, column, self.options.has_free_slopes)).collect()
    }

    fn search(&mut self, climate: &Climate, scoring: Scoring) -> Option<EmosFit> {
        let (link, window) = (Link::of(self.family), climate.window.clone());
        let unit = if self.options.uses_likelihood { 1.0 } else { 0.3 * climate.scale };
        let start =
            |shift| self.design.columns.iter().map(|column| climate.start(link, column, shift)).collect::<Vec<_>>();
        let mut parameters = self.parameters(climate);
        let mut precision = 1e-8;
        if self.is_adaptive {
            precision = 1e-6;
            super::adaptive::restrain(&mut parameters, &self.design, &start(0.0), unit);
        }
        let problem = Problem { parameters, simplices: Vec::new(), tolerance: precision * unit * window.len() as f64 };
        let (columns, observations): (Vec<_>, _) = (self.design.channelled(0).collect(), &self.observations);
        let sum = |point: &[f64], cases: Range<usize>, total: &mut Expansion| match self.family.linked() {
            2 => add_scores(&columns, point, cases, total, |linked, case| -> Jet2 {
                scoring.jet(&linked, observations[case])
            }),
            _ => add_scores(&columns, point, cases, total, |linked, case| -> Jet3 {
                scoring.jet(&linked, observations[case])
            }),
        };
        let position = |role: Role| self.design.columns.iter().position(|column| column.role == role);
        let beyond = |role: Role, limit: f64, point: &[f64]| position(role).is_some_and(|k| point[k].abs() > limit);
        let (shift, divide) =
            (position(Role::Constant(Constant::Shift)).filter(|_| !self.is_adaptive), SHIFT_DIVIDE * climate.scale);
        self.searches += 1;
        let may_recheck = self.searches.is_multiple_of(window.len().div_ceil(RECHECKED_CASES));
        let is_suspect = |point: &[f64]| {
            beyond(Role::Constant(Constant::Shape), SUSPECT_SHAPE, point)
                || (may_recheck && beyond(Role::DryShare, climate.scale, point))
                || shift.is_some_and(|shift| may_recheck && (point[shift] - divide).abs() < 1e-6 * divide)
        };
        let halves = shift.map_or_else(|| vec![problem.clone()], |shift| problem.split(shift, divide).to_vec());
        let minima = self.trackers.iter_mut().zip(&halves).zip(SHIFT_STARTS).filter_map(|((tracker, half), shift)| {
            tracker.minimise(half, window.clone(), &sum, is_suspect, || vec![start(shift)])
        });
        let best = minima.reduce(Minimum::or_lower)?;
        Some(EmosFit {
            training_score: Some(problem.unpenalised(&best) / window.len() as f64),
            status: Status::of_search(best.converged),
            model: scoring.model(best.point),
        })
    }

    fn fallback(&self, climate: &Climate, scoring: Scoring) -> EmosFit {
        let (link, columns) = (Link::of(self.family), self.design.columns.iter());
        let model =
            scoring.model(columns.map(|column| climate.fallback(link, column, self.options.is_non_negative)).collect());
        let score = mean(climate.window.clone().map(|case| self.score(&model, scoring, case)));
        EmosFit { model, training_score: Some(score).filter(|score| score.is_finite()), status: Status::Fallback }
    }

    pub(super) fn score(&self, model: &Model, scoring: Scoring, case: usize) -> f64 {
        let (rule, y) = scoring.rule(self.observations[case]);
        self.design.law(model, case).score(rule, y)
    }
}

impl Scoring {
    pub fn model(&self, coefficients: Vec<f64>) -> Model {
        Model { family: self.family, coefficients, centre_floor: self.centre_floor }
    }
}
