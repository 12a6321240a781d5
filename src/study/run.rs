//! One study under way: its plan, the outputs that have come in, and ways to read them.

use super::calendar::{Calendar, blocks, overlap};
use super::fitted::{Fit, Fitted, Forecasts};
use super::job::Output;
use super::plan::Plan;
use super::tasks::{Key, Task, fingerprint};
use crate::Dataset;
use crate::verify::{CaseScore, Exceedance, Verified};
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

/// Methods are named by their index in the plan's entries.
pub(crate) struct Run {
    pub dataset: Arc<Dataset>,
    pub calendar: Arc<Calendar>,
    pub plan: Plan,
    pub(super) keys: Vec<Keys>,
    pub(super) pending: Vec<Task>,
    pub(super) outputs: HashMap<Key, Output>,
    pub(super) total_cost: f64,
    pub(super) wants_threshold_scores: bool,
}

/// The fingerprints under which one method's outputs are kept.
pub(super) struct Keys {
    /// Its own stage's, and then its components'. Empty for the raw ensemble.
    pub fits: Vec<u64>,
    pub scores: u64,
    pub exceedances: u64,
}

impl Run {
    pub(super) fn new(dataset: Arc<Dataset>, calendar: Arc<Calendar>, plan: Plan) -> Self {
        let keys = plan.entries.iter().map(|entry| {
            let components = entry.stage.iter().flat_map(|stage| stage.components()).map(|(_, component)| component);
            let fits: Vec<u64> = entry.stage.iter().chain(components).map(fingerprint).collect();
            let scores = fingerprint(&(&fits, plan.scorer, plan.settings.seed));
            Keys { exceedances: fingerprint(&(&fits, plan.threshold)), fits, scores }
        });
        let keys = keys.collect();
        Self {
            dataset,
            calendar,
            plan,
            keys,
            pending: Vec::new(),
            outputs: HashMap::new(),
            total_cost: 0.0,
            wants_threshold_scores: false,
        }
    }

    pub fn is_done(&self) -> bool {
        self.pending.is_empty()
    }

    /// From 0 to 1.
    pub fn progress(&self) -> f64 {
        (1.0 - self.pending.iter().map(|task| task.cost).sum::<f64>() / self.total_cost).clamp(0.0, 1.0)
    }

    fn has_all(&self, key: u64) -> bool {
        blocks(self.plan.dates.clone()).all(|block| self.outputs.contains_key(&(key, block)))
    }

    /// The methods whose fits and scores are all there.
    pub fn finished(&self) -> Vec<usize> {
        let is_finished = |keys: &Keys| self.has_all(keys.scores) && keys.fits.iter().all(|&key| self.has_all(key));
        (0..self.keys.len()).filter(|&method| is_finished(&self.keys[method])).collect()
    }

    pub fn has_threshold_scores(&self) -> bool {
        self.wants_threshold_scores && self.keys.iter().all(|keys| self.has_all(keys.exceedances))
    }

    pub fn id(&self, method: usize) -> String {
        self.plan.entries[method].id.clone()
    }

    /// The cases that every method forecasts.
    pub fn cases(&self) -> Range<usize> {
        self.calendar.cases(self.plan.dates.clone())
    }

    /// Those of them that have an observation.
    pub fn scored_cases(&self) -> impl Iterator<Item = usize> + Clone {
        self.cases().filter(|&case| !self.dataset.observations[case].is_nan())
    }

    pub fn station(&self, case: usize) -> &str {
        &self.dataset.station_names[self.dataset.stations[case] as usize]
    }

    pub fn observation(&self, case: usize) -> Option<f64> {
        Some(self.dataset.observations[case]).filter(|y| !y.is_nan())
    }

    /// The blocks of the common dates, each with its common cases.
    pub fn blocks(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        let cases = |block| overlap(self.calendar.cases(self.calendar.block_dates(block)), self.cases());
        blocks(self.plan.dates.clone()).map(move |block| (block, cases(block)))
    }

    pub(super) fn fitted(&self, key: Key) -> Option<&Arc<Fitted>> {
        if let Output::Fitted(fitted) = self.outputs.get(&key)? { Some(fitted) } else { None }
    }

    /// None for the raw ensemble.
    pub fn forecasts(&self, method: usize, block: usize) -> Option<Forecasts> {
        let mut fitted = self.keys[method].fits.iter().map(|&key| self.fitted((key, block)).cloned());
        Some(Forecasts { own: fitted.next()??, components: fitted.collect::<Option<_>>()? })
    }

    /// A method's fits for the given dates, each with its block.
    pub fn fits(&self, method: usize, dates: Range<usize>) -> impl Iterator<Item = (&Fitted, &Fit)> {
        let own = self.keys[method].fits.first();
        let fitted = blocks(dates.clone()).filter_map(move |block| self.fitted((*own?, block)));
        fitted
            .flat_map(|fitted| fitted.fits.iter().map(move |fit| (&**fitted, fit)))
            .filter(move |(_, fit)| dates.contains(&fit.date))
    }

    /// One per common case, for a finished method.
    pub fn scores(&self, method: usize) -> impl Iterator<Item = &CaseScore> {
        self.blocks().flat_map(move |(block, cases)| match self.outputs.get(&(self.keys[method].scores, block)) {
            Some(Output::Scores(scores)) => &scores.values[cases.start - scores.first_case..][..cases.len()],
            _ => &[],
        })
    }

    /// One per scored case, for a finished method.
    pub fn verified(&self, method: usize) -> impl Iterator<Item = &Verified> {
        self.scores(method).filter_map(|score| score.verified.as_ref())
    }

    /// One per common case, once there are threshold scores.
    pub fn exceedances(&self, method: usize) -> impl Iterator<Item = &Exceedance> {
        self.blocks().flat_map(move |(block, cases)| match self.outputs.get(&(self.keys[method].exceedances, block)) {
            Some(Output::Exceedances(all)) => &all.values[cases.start - all.first_case..][..cases.len()],
            _ => &[],
        })
    }
}
