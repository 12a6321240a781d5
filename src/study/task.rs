//! A job that is still to be done, and the key under which its output is kept.

use super::digest::Digest;
use super::stage::Stage;
use serde::Serialize;
use std::sync::Arc;

/// Names an output within its run: the digest of its settings, and its block.
pub(crate) type Key = (Digest, usize);

pub(super) struct Task {
    pub key: Key,
    /// Names it anywhere: the key with the data.
    pub address: Digest,
    /// Outputs that must be there first.
    pub needs: Vec<Key>,
    pub work: Work,
    /// Its rough share of the time, for the progress bar.
    pub cost: f64,
    /// Among the series of a study, tasks with a lower turn go first.
    pub turn: f64,
}

pub(super) enum Work {
    Fit(Arc<Stage>),
    /// What the linear pool of this stage's components takes from each case. It is wanted only while a fit needs it.
    Terms(Arc<Stage>),
    /// With the index of the plan's entry.
    Verify(usize, Measure),
}

/// What can be measured of every forecast. Only the scores always are.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) enum Measure {
    Scores,
    Exceedance,
    Dispersion,
    /// Those that scenarios are made of.
    Quantiles,
}

impl Task {
    pub fn fitted_stage(&self) -> Option<&Stage> {
        if let Work::Fit(stage) = &self.work { Some(stage) } else { None }
    }
}
