//! A job that is still to be done, and the key under which its output is kept.

use super::digest::{Digest, digest};
use super::specification::Specification;
use serde::Serialize;
use std::sync::Arc;

/// Names an output within its backtest: the digest of its settings, and its block.
pub(crate) type Key = (Digest, usize);

pub(super) struct Task {
    pub key: Key,
    /// The digest of the key and the data, which names the output anywhere.
    pub address: Digest,
    /// Outputs that must be there first.
    pub needs: Vec<Key>,
    pub work: Work,
    /// Its rough share of the time, for the progress bar.
    pub cost: f64,
    /// Among the series of a study, tasks with a lower rank go first.
    pub rank: f64,
}

pub(super) enum Work {
    Fit(Arc<Specification>),
    KeepModels(Arc<Specification>),
    /// What the linear pool of these components takes from each case. It is wanted only while a fit needs it.
    Terms(Arc<Specification>),
    /// What this linear pool loses without each of its components.
    Importance(Arc<Specification>),
    /// Measures the forecasts of the plan's entry with this index.
    Verify(usize, Measure),
}

/// What can be measured of every forecast. Only the scores always are.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) enum Measure {
    Scores,
    Exceedance,
    Dispersion,
    /// The quantiles that scenarios are made of.
    Quantiles,
    /// The quantiles from which the CRPS is split into its parts.
    Decomposition,
    /// The exceedances of the further thresholds.
    Thresholds,
}

impl Task {
    /// The fit that it makes, if it makes one.
    pub fn fit(&self) -> Option<&Specification> {
        match &self.work {
            Work::Fit(specification) | Work::KeepModels(specification) | Work::Importance(specification) => {
                Some(specification)
            }
            Work::Terms(_) | Work::Verify(..) => None,
        }
    }
}

/// Pools of the same components share their terms.
pub(super) fn terms_key(pool: &Specification) -> Digest {
    digest(&("terms", Vec::from_iter(pool.components()), pool.rules.is_winsorised))
}

pub(super) fn models_key(specification: &Specification) -> Digest {
    digest(&("models", specification))
}

pub(super) fn importance_key(pool: &Specification) -> Digest {
    digest(&("importance", pool))
}
