//! The features of one series, worked out once for all the blocks and methods that need them.

use super::backtest::Backtest;
use super::fold::Fold;
use super::specification::Specification;
use crate::methods::features::{FeatureKind, FeatureSet, Features, Predictors};

/// What features depend on, beside the series.
#[derive(PartialEq)]
struct Key {
    set: FeatureSet,
    /// Features that draw on past observations also depend on the lag, on how many observations are left out,
    /// and on the stations that are hidden.
    past: Option<(i32, usize, Option<Fold>)>,
}

#[derive(Default)]
pub(super) struct FeatureCache {
    entries: Vec<(Key, Features)>,
}

impl FeatureCache {
    /// The features of all cases. The copy shares its columns with the cache.
    pub fn get(&mut self, backtest: &Backtest, set: &FeatureSet, hidden: Option<Fold>) -> Features {
        let hidden = hidden.filter(|_| set.uses_observations());
        let past = set.uses_observations().then(|| (backtest.lag(), backtest.left_out(), hidden));
        let key = Key { set: set.clone(), past };
        if let Some((_, features)) = self.entries.iter().find(|(own, _)| *own == key) {
            return features.clone();
        }
        let summaries = match set.kind {
            FeatureKind::Summaries => Predictors::new(backtest.dataset(), &set.members),
            _ => self.get(backtest, &set.summaries(), None).predictors,
        };
        let without_fold = hidden.map(|fold| fold.hidden_in(backtest.dataset()));
        let record = without_fold.as_ref().unwrap_or(backtest.dataset());
        let features = set.of_record(record, summaries, backtest.screening_without(hidden), backtest.lag());
        self.entries.push((key, features.clone()));
        features
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// Forgets the features that none of these fits will ask for, directly or as the start of others.
    pub fn keep_for<'a>(&mut self, fits: impl Iterator<Item = &'a Specification>) {
        let mut is_needed = vec![false; self.entries.len()];
        let mut sets: Vec<&FeatureSet> = fits.flat_map(Specification::feature_sets).collect();
        // Each fit has a task for every block, and those lie side by side.
        sets.dedup_by(|a, b| std::ptr::eq(*a, *b));
        for set in sets {
            let is_cached = self.entries.iter().any(|(key, _)| key.set == *set);
            for ((key, _), is_needed) in self.entries.iter().zip(&mut is_needed) {
                let is_start = key.set.kind == FeatureKind::Summaries && key.set.members == set.members;
                *is_needed |= if is_cached { key.set == *set } else { is_start };
            }
        }
        let mut is_needed = is_needed.into_iter();
        self.entries.retain(|_| is_needed.next().unwrap_or(false));
    }
}
