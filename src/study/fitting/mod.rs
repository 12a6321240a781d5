//! Fits one stage on one block of dates: shares the stations out into training sets, and walks each through the dates.

mod clusters;
mod fading;
mod models;
mod plug_in;
mod pools;
mod regression;
mod sources;

use super::column::Column;
use super::fitted::{Fit, Fitted, Outcome, Set};
use super::stage::{Kind, Stage};
use super::terms::BlockTerms;
use crate::data::{Day, Shared};
use crate::distribution::{StoredDistribution, StoredDistributions};
use crate::methods::covariates::{Covariates, is_among};
use crate::methods::emos::Predictors;
use crate::settings::Space;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

/// A run of the dataset's cases, from a block's first window to its last forecast. Rows count from its start.
#[derive(Serialize, Deserialize)]
pub(crate) struct FitJob {
    pub stage: Arc<Stage>,
    pub first_case: usize,
    pub days: Vec<Day>,
    pub stations: Vec<u32>,
    pub observations: Vec<f64>,
    /// Empty unless it forms clusters.
    pub ensemble_means: Shared,
    pub targets: Vec<Target>,
    /// The stage's own; for the plug-in pool, those of each component that is a distribution.
    pub predictors: Vec<Predictors>,
    /// Empty unless the stage learns from them.
    pub covariates: Covariates,
    /// For each of the stage's sources, the blocks that are needed of it.
    pub sources: Vec<Vec<Arc<Fitted>>>,
    /// If the stage takes terms, those of the same blocks.
    pub terms: Vec<Arc<BlockTerms>>,
}

/// A date to forecast.
#[derive(Serialize, Deserialize)]
pub(crate) struct Target {
    pub date: usize,
    pub rows: Range<usize>,
    /// The rows that it may learn from.
    pub training: Range<usize>,
}

/// Learns from one set's observed rows. A window is a range of those.
trait Learner {
    /// Whether the window is large enough to be preferred to the whole region's.
    fn is_ample(&self, window: Range<usize>) -> bool;
    fn fit(&mut self, window: Range<usize>, target: &Target) -> (Vec<String>, Outcome);
    /// The rows' own distributions under the last fit, the same number for each.
    fn distributions(&self, _rows: &[usize]) -> Vec<StoredDistribution> {
        Vec::new()
    }
}

/// Makes the learner for a set and its observed rows.
type Learners<'a> = Box<dyn Fn(Set, &[usize]) -> Box<dyn Learner + 'a> + 'a>;

impl FitJob {
    pub fn run(&self) -> Fitted {
        let learners = match &self.stage.kind {
            Kind::Regression { form, options, .. } => regression::learners(self, *form, *options),
            Kind::Model(learning) => models::learners(self, learning),
            Kind::Pool { pooling, bounds, .. } => pools::learners(self, *pooling, *bounds),
        };
        let first_row = self.targets[0].rows.start;
        let is_narrow = self.stage.training.space != Space::Regional;
        let mut draft = Draft {
            fitted: Fitted {
                first_case: self.first_case + first_row,
                is_narrow,
                distributions: StoredDistributions::new(self.stage.bounds()),
                ..Fitted::default()
            },
            first_row,
            served: vec![None; self.days.len() - first_row],
        };
        for (set, rows) in self.narrow_sets() {
            self.walk(set, rows, &learners, &mut draft);
        }
        // The region takes whatever rows the narrower sets have left.
        self.walk(Set::Regional, Vec::from_iter(0..self.days.len()), &learners, &mut draft);
        draft.in_order_of_dates()
    }

    /// Fits one set on each date on which it has enough to learn from, and rows that no fit serves yet.
    fn walk(&self, set: Set, mut rows: Vec<usize>, learners: &Learners, draft: &mut Draft) {
        let observed = self.rows_to_learn_from(&rows);
        // Only those that are forecast are needed from here on.
        rows = rows.split_off(positions(&rows, &self.targets[0].rows).start);
        let (mut learner, mut fitted_up_to) = (None, None);
        for target in &self.targets {
            let open = draft.unserved(&rows[positions(&rows, &target.rows)]);
            if open.is_empty() {
                continue;
            }
            let learner = learner.get_or_insert_with(|| learners(set, &observed));
            let window = positions(&observed, &target.training);
            if set != Set::Regional && !learner.is_ample(window.clone()) {
                continue;
            }
            let is_fresh =
                |end: usize| self.stage.training.renewal.is_some_and(|parts| parts * (window.end - end) < window.len());
            if !fitted_up_to.is_some_and(is_fresh) {
                fitted_up_to = Some(window.end);
                let (names, outcome) = learner.fit(window, target);
                draft.add(names, Fit { date: target.date, set, outcome });
            }
            draft.serve(&open, learner.distributions(&open));
        }
    }

    /// Those with an observation, or as many of them as the stage takes.
    fn rows_to_learn_from(&self, rows: &[usize]) -> Vec<usize> {
        let first_window = &rows[positions(rows, &self.targets[0].training)];
        let known = first_window.iter().filter(|&&row| !self.observations[row].is_nan()).count();
        let share = self.stage.training.most_cases.map_or(1.0, |most| most as f64 / known as f64);
        let is_taken =
            |&row: &usize| !self.observations[row].is_nan() && is_among(share, self.days[row], self.stations[row]);
        rows.iter().copied().filter(is_taken).collect()
    }

    /// The sets that are narrower than the region, each with its rows.
    fn narrow_sets(&self) -> Vec<(Set, Vec<usize>)> {
        let space = self.stage.training.space;
        if space == Space::Regional {
            return Vec::new();
        }
        let clusters = (space == Space::SemiLocal).then(|| clusters::of_stations(self));
        let mut sets: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
        for (row, station) in self.stations.iter().enumerate() {
            if let Some(&set) = clusters.as_ref().map_or(Some(station), |clusters| clusters.get(station)) {
                sets.entry(set).or_default().push(row);
            }
        }
        let name = if clusters.is_some() { Set::Cluster } else { Set::Station };
        sets.into_iter().map(|(set, rows)| (name(set), rows)).collect()
    }

    fn observations_at(&self, rows: &[usize]) -> Vec<f64> {
        rows.iter().map(|&row| self.observations[row]).collect()
    }
}

/// A block's fits, in the order in which they are made.
struct Draft {
    fitted: Fitted,
    first_row: usize,
    /// For each row from the first that is forecast: the index of its fit, and its own distributions.
    served: Vec<Option<(usize, Vec<StoredDistribution>)>>,
}

impl Draft {
    fn unserved(&self, rows: &[usize]) -> Vec<usize> {
        rows.iter().copied().filter(|row| self.served[row - self.first_row].is_none()).collect()
    }

    fn add(&mut self, names: Vec<String>, fit: Fit) {
        if names.len() > self.fitted.names.len() {
            self.fitted.names = names;
        }
        self.fitted.fits.push(fit);
    }

    /// By the last fit.
    fn serve(&mut self, rows: &[usize], distributions: Vec<StoredDistribution>) {
        let (each, mut distributions) = (distributions.len() / rows.len(), distributions.into_iter());
        for row in rows {
            self.served[row - self.first_row] =
                Some((self.fitted.fits.len() - 1, distributions.by_ref().take(each).collect()));
        }
    }

    fn in_order_of_dates(self) -> Fitted {
        let Self { mut fitted, served, .. } = self;
        let mut order: Vec<usize> = (0..fitted.fits.len()).collect();
        order.sort_by_key(|&k| fitted.fits[k].date);
        let mut place = vec![0; order.len()];
        order.iter().enumerate().for_each(|(position, &k)| place[k] = position);
        fitted.fits.sort_by_key(|fit| fit.date);
        fitted.fit_of_case = Column::new(&Vec::from_iter(served.iter().flatten().map(|(fit, _)| place[*fit] as f64)));
        served.into_iter().flatten().for_each(|(_, distributions)| fitted.distributions.push(&distributions));
        fitted.distributions.shrink_to_fit();
        fitted
    }
}

/// Where the rows of a range stand in a sorted list.
fn positions(rows: &[usize], range: &Range<usize>) -> Range<usize> {
    rows.partition_point(|&row| row < range.start)..rows.partition_point(|&row| row < range.end)
}
