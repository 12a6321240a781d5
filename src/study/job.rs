//! The unit of work. A job holds all that it needs, so any thread or worker can run it and be stopped at any time.

use super::fitted::{Fitted, Forecasts};
use super::fitting::FitJob;
use crate::pool::Forecast;
use crate::verify::{CaseScore, Ensemble, Exceedance, Scorer};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

#[derive(Serialize, Deserialize)]
pub(crate) enum Job {
    Fit(FitJob),
    Verify(VerifyJob),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct VerifyJob {
    pub first_case: usize,
    pub observations: Vec<f64>,
    pub source: Source,
    pub question: Question,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Source {
    /// One row of members per case.
    Raw(Vec<f64>),
    Fitted(Forecasts),
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Question {
    /// With each case's uniform draw for ties.
    Scores {
        scorer: Scorer,
        lucks: Vec<f64>,
    },
    Exceedance {
        threshold: f64,
    },
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) enum Output {
    Fitted(Arc<Fitted>),
    Scores(Arc<PerCase<CaseScore>>),
    Exceedances(Arc<PerCase<Exceedance>>),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct PerCase<T> {
    pub first_case: usize,
    pub values: Vec<T>,
}

impl Job {
    pub fn run(self) -> Output {
        match self {
            Self::Fit(job) => Output::Fitted(Arc::new(job.run())),
            Self::Verify(job) => match &job.question {
                Question::Scores { scorer, lucks } => Output::Scores(job.each(
                    |ensemble, y, k| scorer.ensemble(ensemble, y, lucks[k]),
                    |forecast, y, k| scorer.forecast(forecast, y, lucks[k]),
                )),
                &Question::Exceedance { threshold } => Output::Exceedances(job.each(
                    |ensemble, y, _| Exceedance::of_ensemble(ensemble, threshold, y),
                    |forecast, y, _| Exceedance::of_forecast(forecast, threshold, y),
                )),
            },
        }
    }
}

impl VerifyJob {
    /// The functions get a forecast, its observation and its position in the job.
    fn each<T>(
        &self,
        of_ensemble: impl Fn(&Ensemble, f64, usize) -> T,
        of_forecast: impl Fn(&Forecast, f64, usize) -> T,
    ) -> Arc<PerCase<T>> {
        let (ys, first_case) = (&self.observations, self.first_case);
        let values = match &self.source {
            Source::Raw(members) => {
                let rows = members.chunks(members.len() / ys.len()).enumerate();
                rows.map(|(k, row)| of_ensemble(&Ensemble::new(row.iter().copied()), ys[k], k)).collect()
            }
            Source::Fitted(forecasts) => {
                let cases: Vec<usize> = (first_case..first_case + ys.len()).collect();
                forecasts.map(&cases, |case, forecast| of_forecast(forecast, ys[case - first_case], case - first_case))
            }
        };
        Arc::new(PerCase { first_case, values })
    }
}

impl Output {
    /// Roughly, in memory.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Fitted(fitted) => fitted.bytes(),
            Self::Scores(scores) => 2 * size_of_val(&scores.values[..]),
            Self::Exceedances(exceedances) => size_of_val(&exceedances.values[..]),
        }
    }
}
