//! The pools that learn from what their components forecast in the past.

use super::bayesian::{BayesianPool, Sampling};
use super::beta::BetaPool;
use super::beta_mixture::BetaMixture;
use super::fit::{AMPLE, Pool, PoolFit, equal_weights};
use super::history::History;
use super::linear::Terms;
use super::quantiles::QuantileAverage;
use super::spread::SpreadPool;
use crate::data::Day;
use crate::distribution::{Blend, Gaps};
use crate::methods::training::{Estimator, Learner, Status, Summary, Target, TrainingData, TrainingSet};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// With fewer cases, or fewer between the bounds, a pool that reshapes its components falls back to their plain mean.
const FEWEST: [usize; 2] = [12, 3];

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) enum Pooling {
    Linear,
    Spread { shrinkage: f64 },
    Beta { shrinkage: f64 },
    BetaMixture { betas: usize },
    Bayesian { sampling: Sampling, seed: u32 },
    Quantiles,
}

impl Pooling {
    /// Fits all of a history at once. There is no fit if the history is too short for this way of pooling.
    pub fn fit_all(self, history: &History) -> Option<PoolFit> {
        let mut pool = self.pool(|| history.clone(), || Terms::new(history));
        let [cases, between_bounds] = if pool.neutral_parameters().is_some() { FEWEST } else { [1, 0] };
        let is_enough = history.bounds.holds(history.observations.iter().copied(), cases, between_bounds);
        let stream = &mut TrainingSet::Regional.stream(self.seed(), Day(0));
        is_enough.then(|| pool.fit(0..history.observations.len(), stream))
    }

    /// Each way of pooling asks only for what it learns from, since either takes time to gather.
    fn pool(self, history: impl FnOnce() -> History, terms: impl FnOnce() -> Terms) -> Box<dyn Pool> {
        match self {
            Self::Linear => Box::new(terms()),
            Self::Spread { shrinkage } => Box::new(SpreadPool::new(history(), terms(), shrinkage)),
            Self::Beta { shrinkage } => Box::new(BetaPool::new(&history(), shrinkage)),
            Self::BetaMixture { betas } => Box::new(BetaMixture::new(history(), betas)),
            Self::Bayesian { sampling, .. } => Box::new(BayesianPool::new(history(), sampling)),
            Self::Quantiles => Box::new(QuantileAverage::new(&history())),
        }
    }

    fn seed(self) -> u32 {
        if let Self::Bayesian { seed, .. } = self { seed } else { 0 }
    }
}

impl Estimator for Pooling {
    type Model = Blend;

    fn learner<'a>(
        &'a self,
        data: &'a TrainingData,
        set: TrainingSet,
        rows: &'a [usize],
    ) -> impl Learner<Model = Blend> {
        let components = data.sources.len();
        let history = || {
            let mut history = History::new(components, data.cases.bounds);
            for &row in rows {
                // A row that no component forecasts has no observation here.
                let (distributions, gaps) =
                    Gaps::fill((0..components).map(|own| data.issued(own, row))).unwrap_or_default();
                history.push(distributions, gaps, data.observations[row]);
            }
            history
        };
        let terms = || {
            let values = rows.iter().flat_map(|&row| data.terms_of(row).0).map(|&term| term.into());
            Terms::known(components, values.collect(), rows.iter().map(|&row| data.terms_of(row).1).collect())
        };
        PoolLearner { data, set, rows, pool: self.pool(history, terms), pooling: *self }
    }
}

struct PoolLearner<'a> {
    data: &'a TrainingData,
    set: TrainingSet,
    rows: &'a [usize],
    pool: Box<dyn Pool>,
    pooling: Pooling,
}

impl PoolLearner<'_> {
    /// Gives the components equal weights.
    fn plain_mean(&self, parameters: Vec<(String, f64)>, status: Status) -> (Blend, Summary) {
        let weights = equal_weights(self.data.sources.len());
        let blend =
            if matches!(self.pooling, Pooling::Quantiles) { Blend::Quantiles(weights) } else { Blend::linear(weights) };
        let fit = PoolFit { blend, training_score: None, converged: true, parameters, chain: None };
        let (blend, summary) = fit.into_model(self.data, false);
        (blend, Summary { status, ..summary })
    }
}

impl Learner for PoolLearner<'_> {
    type Model = Blend;

    fn is_ample(&self, window: Range<usize>) -> bool {
        self.data.holds(&self.rows[window], AMPLE)
    }

    fn fit(&mut self, window: Range<usize>, target: &Target, _: Option<Blend>) -> (Blend, Summary) {
        let neutral = self.pool.neutral_parameters();
        if self.data.rules.is_early && !self.is_ample(window.clone()) {
            return self.plain_mean(neutral.unwrap_or_default(), Status::Converged);
        }
        if window.is_empty() {
            return self.plain_mean(neutral.unwrap_or_default(), Status::Fallback);
        }
        if let Some(parameters) = neutral
            && !self.data.holds(&self.rows[window.clone()], FEWEST)
        {
            return self.plain_mean(parameters, Status::Fallback);
        }
        self.pool.fit(window, &mut self.set.stream(self.pooling.seed(), target.day)).into_model(self.data, false)
    }
}
