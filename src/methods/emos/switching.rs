//! Regime switching: a truncated normal below a threshold of the ensemble median, and a log-normal from there on.

use super::fit::{Fitter, Options, SeparateFits};
use crate::distribution::Family;
use crate::math::sample::mean;
use crate::methods::features::Predictors;
use crate::methods::training::{Regression, Status};
use std::ops::Range;

/// A regime gets a fit of its own once it has this many cases per coefficient; until then the whole window's serves.
const CASES_PER_COEFFICIENT: usize = 25;
/// A chosen threshold leaves at least this share of the window on either side.
const SMALLEST_REGIME: f64 = 0.05;
const MOST_ROUNDS: usize = 3;

pub(crate) struct Switching {
    parts: [Fitter; 2],
    predictors: Predictors,
    threshold: Option<f64>,
}

#[derive(Debug)]
pub(crate) struct SwitchingFit {
    pub models: [Regression; 2],
    pub threshold: f64,
    pub training_score: Option<f64>,
    pub status: Status,
}

impl Switching {
    pub const FAMILIES: [Family; 2] = [Family::Tn, Family::Ln];

    pub fn new(predictors: Predictors, observations: &[f64], options: Options, threshold: Option<f64>) -> Self {
        Self {
            parts: Self::FAMILIES.map(|family| Fitter::new(family, &predictors, observations, options)),
            predictors,
            threshold,
        }
    }

    /// The index of the distribution that serves a case.
    pub fn regime(threshold: f64, median: f64) -> usize {
        usize::from(median >= threshold)
    }

    pub fn is_ample(&self, window: Range<usize>) -> bool {
        self.parts[0].is_ample(window)
    }

    pub fn fit(&mut self, window: Range<usize>, hint: f64, known: SeparateFits) -> SwitchingFit {
        let whole = Fitter::fit_both(&mut self.parts, window.clone(), hint, known);
        let moments = self.parts[0].moments(window.clone(), hint);
        let scorings = self.parts.each_ref().map(|part| part.scoring(&moments, part.options.uses_likelihood));
        let score =
            |models: &[Regression; 2], k: usize, case: usize| self.parts[k].score(&models[k], scorings[k], case);
        let (status, whole) = (whole[0].status.max(whole[1].status), whole.map(|fit| fit.model));
        let medians = &self.predictors.median;
        let mut fit = SwitchingFit { models: whole.clone(), threshold: f64::NAN, training_score: None, status };
        // The threshold is chosen for the fits, and the fits are made for the threshold, in turn.
        for _ in 0..MOST_ROUNDS {
            let gap = |case: usize| (medians[case], score(&fit.models, 0, case) - score(&fit.models, 1, case));
            let threshold = self.threshold.unwrap_or_else(|| best_threshold(window.clone().map(gap).collect()));
            if threshold == fit.threshold {
                break;
            }
            fit.threshold = threshold;
            fit.models = [0, 1].map(|k| {
                let cases: Vec<usize> =
                    window.clone().filter(|&case| Self::regime(fit.threshold, medians[case]) == k).collect();
                self.fit_regime(&self.parts[k], &cases).unwrap_or_else(|| whole[k].clone())
            });
        }
        let score = mean(window.map(|case| score(&fit.models, Self::regime(fit.threshold, medians[case]), case)));
        SwitchingFit { training_score: Some(score).filter(|score| score.is_finite()), ..fit }
    }

    fn fit_regime(&self, part: &Fitter, cases: &[usize]) -> Option<Regression> {
        if cases.len() < CASES_PER_COEFFICIENT * part.design.columns.len() {
            return None;
        }
        let observations: Vec<f64> = cases.iter().map(|&case| part.observations[case]).collect();
        let predictors = self.predictors.select(cases);
        let fit = Fitter::new(part.family, &predictors, &observations, part.options).fit(0..cases.len(), 0.0);
        (fit.status == Status::Converged).then_some(fit.model)
    }
}

/// Chooses the threshold from each case's median, and the first distribution's score less the second's.
fn best_threshold(mut cases: Vec<(f64, f64)>) -> f64 {
    cases.sort_by(|a, b| a.0.total_cmp(&b.0));
    let margin = (SMALLEST_REGIME * cases.len() as f64) as usize;
    let (mut loss, mut best) = (0.0, (f64::INFINITY, cases.get(cases.len() / 2).map_or(0.0, |case| case.0)));
    for (k, pair) in cases.windows(2).enumerate() {
        loss += pair[0].1;
        if (margin..cases.len() - margin).contains(&(k + 1)) && pair[0].0 < pair[1].0 && loss < best.0 {
            best = (loss, 0.5 * (pair[0].0 + pair[1].0));
        }
    }
    best.1
}
