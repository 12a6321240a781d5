//! The unit of work. A job holds all that it needs, so any thread or worker can run it and be stopped at any time.

use super::fitted::Fitted;
use super::fitting::FitJob;
use super::scores::BlockScores;
use super::source::{Origin, Source};
use super::terms::{BlockTerms, TermsJob};
use crate::distribution::Prediction;
use crate::verify::dispersion::Dispersion;
use crate::verify::scenarios::even_quantiles;
use crate::verify::{CaseScore, Exceedance, Scorer};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub(crate) enum Job {
    Fit(FitJob),
    Terms(TermsJob),
    Verify(VerifyJob),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct VerifyJob {
    pub source: Source,
    /// Of the source's cases.
    pub observations: Vec<f64>,
    pub question: Question,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Question {
    /// With each case's uniform draw for ties.
    Scores {
        scorer: Scorer,
        lucks: Vec<f64>,
    },
    Crps,
    Exceedance {
        threshold: f64,
    },
    Dispersion,
    /// So many for each case, evenly spaced.
    Quantiles {
        counts: Vec<usize>,
    },
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Output {
    Fitted(Arc<Fitted>),
    Terms(Arc<BlockTerms>),
    Scores(Arc<BlockScores>),
    Exceedances(Arc<PerCase<Exceedance>>),
    Dispersions(Arc<PerCase<Option<Dispersion>>>),
    Quantiles(Arc<PerCase<Box<[f32]>>>),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct PerCase<T> {
    first_case: usize,
    values: Vec<T>,
}

impl<T> PerCase<T> {
    pub fn of(&self, cases: Range<usize>) -> &[T] {
        &self.values[cases.start - self.first_case..][..cases.len()]
    }
}

impl Job {
    pub fn run(self) -> Output {
        match self {
            Self::Fit(job) => Output::Fitted(Arc::new(job.run())),
            Self::Terms(job) => Output::Terms(Arc::new(job.run())),
            Self::Verify(job) => job.run(),
        }
    }

    /// They are the bulk of a large job, and travel to a worker apart from it, column by column.
    pub fn covariates(&mut self) -> Option<&mut Vec<crate::methods::covariates::Covariate>> {
        if let Self::Fit(job) = self { Some(&mut job.covariates.0) } else { None }
    }
}

impl VerifyJob {
    fn run(&self) -> Output {
        let first_case = self.source.cases.start;
        match &self.question {
            Question::Scores { scorer, lucks } => {
                let scores = self.each(|prediction, y, case| {
                    let score = scorer.score(prediction, y, lucks[case - first_case]);
                    CaseScore { is_fallback: self.source.is_fallback(case), ..score }
                });
                let is_raw = matches!(self.source.origin, Origin::Raw(_));
                Output::Scores(BlockScores::new(first_case, &scores.values, &self.observations, is_raw).into())
            }
            Question::Crps => {
                let crps = self.each(|prediction, y, _| if y.is_nan() { y } else { prediction.crps(y) });
                Output::Scores(BlockScores::of_crps(first_case, &crps.values).into())
            }
            Question::Exceedance { threshold } => {
                Output::Exceedances(self.each(|prediction, y, _| Exceedance::new(prediction, *threshold, y)))
            }
            Question::Dispersion => Output::Dispersions(self.each(|prediction, y, _| Dispersion::new(prediction, y))),
            Question::Quantiles { counts } => Output::Quantiles(
                self.each(|prediction, _, case| even_quantiles(prediction, counts[case - first_case]).into()),
            ),
        }
    }

    /// `measure` gets a forecast, its observation and its case.
    fn each<T>(&self, measure: impl Fn(Prediction, f64, usize) -> T) -> Arc<PerCase<T>> {
        let (cases, first_case) = (self.source.cases.clone().collect::<Vec<_>>(), self.source.cases.start);
        let values =
            self.source.map(&cases, |case, prediction| measure(prediction, self.observations[case - first_case], case));
        Arc::new(PerCase { first_case, values })
    }
}

impl Output {
    /// Roughly, in memory.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Fitted(fitted) => fitted.bytes(),
            Self::Terms(terms) => terms.bytes(),
            Self::Scores(scores) => scores.bytes(),
            Self::Exceedances(exceedances) => size_of_val(&exceedances.values[..]),
            Self::Dispersions(dispersions) => size_of_val(&dispersions.values[..]),
            Self::Quantiles(quantiles) => quantiles.values.iter().map(|own| 32 + size_of_val(&**own)).sum(),
        }
    }
}
