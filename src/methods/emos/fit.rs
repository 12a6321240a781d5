//! Fits one distribution to one window of cases after another.

use super::design::Design;
use super::design::{Column, Role};
use super::gram::Regressor;
use super::moments::WindowMoments;
use super::restarts::Restarts;
use super::scoring::{ScaledCases, Scoring};
use crate::distribution::link::Support;
use crate::distribution::{Bounds, Family};
use crate::math::newton::{Expansion, Minimum, Parameter, Problem};
use crate::math::rolling::Tracker;
use crate::math::sample::mean;
use crate::methods::calm::calm_bound;
use crate::methods::features::{Effect, Predictors};
use crate::methods::training::{Regression, Status};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The costlier checks of a warm start are made on every date for windows up to this many cases, and less often for
/// larger ones, which change more slowly.
const RECHECKED_CASES: usize = 400;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Options {
    pub uses_likelihood: bool,
    pub has_free_slopes: bool,
    pub bounds: Bounds,
}

#[derive(Debug)]
pub(crate) struct EmosFit {
    pub model: Regression,
    /// The mean over the window of the score that is minimised; none where that is infinite.
    pub training_score: Option<f64>,
    pub status: Status,
}

/// The separate fits of two distributions, where they have been made already.
pub(crate) type SeparateFits = Option<[EmosFit; 2]>;

/// Holds the training cases of one distribution, and where its last search ended.
pub(crate) struct Fitter {
    pub(super) family: Family,
    pub(super) design: Design,
    pub(super) observations: Vec<f64>,
    pub(super) options: Options,
    means: Vec<f64>,
    members: f64,
    is_adaptive: bool,
    /// This is taken off the observations and the members. In kelvin they would otherwise be nearly parallel to the intercept.
    offset: f64,
    /// The cases as the search sees them, which the first search works out.
    reduced: Option<ScaledCases>,
    trackers: [Tracker; 2],
    searches: usize,
}

impl Fitter {
    /// Takes the training cases, oldest first.
    pub fn new(family: Family, predictors: &Predictors, observations: &[f64], options: Options) -> Self {
        let offset =
            if options.bounds.starts_at_zero() { 0.0 } else { predictors.mean.first().copied().unwrap_or(0.0) };
        let mut design = Design::new(family, predictors);
        for column in &mut design.columns {
            if let Role::Slope(size) = column.role {
                column.values = column.values.iter().map(|sum| sum - size * offset).collect();
            }
        }
        let [observations, means] =
            [observations, &predictors.mean[..]].map(|values| values.iter().map(|value| value - offset).collect());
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
            reduced: None,
            trackers: Default::default(),
            searches: 0,
        }
    }

    /// Whether the window holds enough cases to prefer it to a wider training set.
    pub fn is_ample(&self, window: Range<usize>) -> bool {
        self.holds(window, (2 * self.design.columns.len()).max(12), 8)
    }

    pub(super) fn holds(&self, window: Range<usize>, cases: usize, wet_cases: usize) -> bool {
        self.bounds().holds(self.observations[window].iter().copied(), cases, wet_cases)
    }

    /// The bounds on the scale of the fit.
    fn bounds(&self) -> Bounds {
        self.options.bounds.map(|end| end - self.offset)
    }

    /// `hint` is the size of the members to be forecast from, which gives an all-zero window a scale.
    pub fn fit(&mut self, window: Range<usize>, hint: f64) -> EmosFit {
        let moments = self.moments(window.clone(), hint);
        let scoring = self.scoring(&moments, self.options.uses_likelihood);
        let can_fit = moments.varies && self.holds(window, self.design.columns.len() + 3, 3);
        let mut fit = can_fit
            .then(|| self.search(&moments, scoring))
            .flatten()
            .unwrap_or_else(|| self.fallback(&moments, scoring));
        let slopes = self.design.columns.iter().zip(&fit.model.coefficients);
        let total: f64 =
            slopes.map(|(column, slope)| if let Role::Slope(size) = column.role { size * slope } else { 0.0 }).sum();
        fit.model.coefficients[0] += self.offset * (1.0 - total);
        fit.model.bounds = self.options.bounds;
        fit
    }

    /// Fits both distributions, unless their fits to this window are `known`.
    pub(super) fn fit_both(
        parts: &mut [Self; 2],
        window: Range<usize>,
        hint: f64,
        known: SeparateFits,
    ) -> [EmosFit; 2] {
        known.unwrap_or_else(|| parts.each_mut().map(|part| part.fit(window.clone(), hint)))
    }

    pub(super) fn moments(&self, window: Range<usize>, hint: f64) -> WindowMoments {
        WindowMoments::new(&self.observations, &self.means, window, self.members, hint)
    }

    pub(super) fn scoring(&self, moments: &WindowMoments, uses_likelihood: bool) -> Scoring {
        let (link, bounds) = (self.family.link(), self.bounds());
        let calm = || calm_bound(self.family.is_censored(), bounds, &self.observations[moments.window.clone()]);
        Scoring {
            family: self.family,
            centre_floor: link.centre_floor * moments.scale,
            bounds,
            likelihood: uses_likelihood.then(|| (link.support != Support::Everywhere).then(calm)),
        }
    }

    pub(super) fn parameters(&self, moments: &WindowMoments) -> Vec<Parameter> {
        let link = self.family.link();
        self.design.columns.iter().map(|column| moments.parameter(link, column, self.options.has_free_slopes)).collect()
    }

    fn start(&self, moments: &WindowMoments, constant: f64) -> Vec<f64> {
        self.design.columns.iter().map(|column| moments.start(self.family.link(), column, constant)).collect()
    }

    fn problem(&self, moments: &WindowMoments) -> Problem {
        let score_per_case = if self.options.uses_likelihood { 1.0 } else { 0.3 * moments.scale };
        let mut parameters = self.parameters(moments);
        if self.is_adaptive {
            restrain(&mut parameters, &self.design, &self.start(moments, 0.0), score_per_case);
        }
        let precision = if self.is_adaptive { 1e-6 } else { 1e-8 };
        Problem {
            parameters,
            simplices: Vec::new(),
            tolerance: precision * score_per_case * moments.window.len() as f64,
        }
    }

    /// The columns in units of the window's scale, with channels counted from `first`.
    pub(super) fn regressors(&self, moments: &WindowMoments, first: usize) -> Vec<Regressor> {
        let units = self.family.link().units(moments.scale);
        let regressor = |(column, parameter): (&Column, Parameter)| {
            let channel = column.role.channel();
            Regressor::new(first + channel, &column.values, parameter.scale, units[channel])
        };
        self.design.columns.iter().zip(self.parameters(moments)).map(regressor).collect()
    }

    fn search(&mut self, moments: &WindowMoments, scoring: Scoring) -> Option<EmosFit> {
        let (window, problem) = (&moments.window, self.problem(moments));
        self.searches += 1;
        let may_recheck = self.searches.is_multiple_of(window.len().div_ceil(RECHECKED_CASES));
        let restarts = Restarts::new(self.family.link(), &self.design, moments.scale, may_recheck, !self.is_adaptive);
        let reduce = |this: &Self| ScaledCases::new(this.regressors(moments, 0), &this.observations, moments.scale);
        let reduced = self.reduced.take().unwrap_or_else(|| reduce(self));
        let rules = scoring.in_units_of(reduced.unit);
        let sum = |point: &[f64], cases: Range<usize>, total: &mut Expansion| {
            reduced.add_scores(&rules, point, cases, total, |linked, observed, jets| rules.fill(linked, observed, jets))
        };
        let (mut trackers, mut minima) = (std::mem::take(&mut self.trackers), Vec::new());
        for (tracker, (part, constant)) in trackers.iter_mut().zip(restarts.searches(&problem)) {
            minima.extend(tracker.minimise(
                &part,
                window.clone(),
                &sum,
                |point| restarts.is_suspect(point),
                || vec![self.start(moments, constant)],
            ));
        }
        (self.trackers, self.reduced) = (trackers, Some(reduced));
        let best = minima.into_iter().reduce(Minimum::or_lower)?;
        Some(EmosFit {
            training_score: Some(problem.unpenalised(&best) / window.len() as f64),
            status: Status::of_search(best.converged),
            model: scoring.model(best.point),
        })
    }

    fn fallback(&self, moments: &WindowMoments, scoring: Scoring) -> EmosFit {
        let (link, columns) = (self.family.link(), self.design.columns.iter());
        let model = scoring.model(
            columns.map(|column| moments.fallback(link, column, self.options.bounds.starts_at_zero())).collect(),
        );
        let score = mean(moments.window.clone().map(|case| self.score(&model, scoring, case)));
        EmosFit { model, training_score: Some(score).filter(|score| score.is_finite()), status: Status::Fallback }
    }

    pub(super) fn score(&self, model: &Regression, scoring: Scoring, case: usize) -> f64 {
        let (rule, y) = scoring.rule(self.observations[case]);
        self.design.distribution(model, case).score(rule, y)
    }
}

/// With so many predictors a short window overfits, so each coefficient is pulled toward a plain value by a few cases'
/// worth of the score, whose size per case is `unit`.
fn restrain(parameters: &mut [Parameter], design: &Design, start: &[f64], unit: f64) {
    for ((parameter, column), &start) in parameters.iter_mut().zip(&design.columns).zip(start) {
        let (centre, cases) = match column.role {
            Role::Slope(_) => (start, 10.0),
            Role::Adaptive(Effect::Station) => (0.7, 10.0),
            Role::Adaptive(Effect::Recent) => (0.0, 10.0),
            Role::Adaptive(_) | Role::DryShare => (0.0, 2.0),
            _ => continue,
        };
        *parameter = parameter.pulled(centre, cases * unit);
    }
}
