//! The loop of fit and predict. It shares the stations out into training sets, and walks each set through the dates of
//! one block.

use super::block_fits::{BlockFits, Fit};
use super::clusters;
use super::data::{Target, TrainingData};
use super::estimator::{Estimator, FittedModel, Learner};
use super::latest::{LatestModels, ModelOfSet};
use super::rules::{Space, TrainingSet};
use super::summary::{Status, Summary};
use super::thinning::is_among;
use crate::data::CompactColumn;
use crate::distribution::{Blend, StoredDistribution, StoredDistributions};
use crate::math::CompactSort;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

/// Fits and forecasts each date of a block.
pub(crate) fn fit_block(estimator: &impl Estimator, data: &TrainingData) -> BlockFits {
    let mut draft = Draft::new(data);
    for (set, rows) in training_sets(data) {
        walk(estimator, data, set, rows, &mut draft);
    }
    draft.finish(data)
}

/// Makes the same fits as [`fit_block`], and keeps the models of the last date.
pub(crate) fn latest_models<E: Estimator>(estimator: &E, data: &TrainingData) -> LatestModels<E::Model> {
    let mut draft = Draft::new(data);
    let mut models = Vec::new();
    for (set, rows) in training_sets(data) {
        let mut stations = BTreeSet::new();
        if set == TrainingSet::Regional {
            // New stations will need the region's model, even if none of today's does.
            draft.reopen(data.cases.days.len() - 1);
        } else {
            stations.extend(rows.iter().map(|&row| data.cases.stations[row]));
        }
        if let Some(Current { model, status, .. }) = walk(estimator, data, set, rows, &mut draft) {
            models.push(ModelOfSet { stations, status, model });
        }
    }
    LatestModels { models, is_narrow: data.rules.space != Space::Regional }
}

/// The model of a set's last fit.
struct Current<M> {
    model: M,
    status: Status,
    /// The end of the window that it was fitted on.
    window_end: usize,
}

/// Fits one set on each date on which it has enough to learn from, and rows that no fit serves yet. Returns the model
/// that served the last date, if one did.
fn walk<E: Estimator>(
    estimator: &E,
    data: &TrainingData,
    set: TrainingSet,
    mut rows: Vec<usize>,
    draft: &mut Draft,
) -> Option<Current<E::Model>> {
    let observed = rows_to_learn_from(data, &rows);
    // Only the rows that are forecast are needed from here on, and a long record has many more.
    rows = rows.split_off(positions(&rows, &data.targets[0].rows).start);
    let mut learner = None;
    let mut current: Option<Current<E::Model>> = None;
    let mut has_served = false;
    for target in &data.targets {
        has_served = false;
        let open = draft.unserved(&rows[positions(&rows, &target.rows)]);
        if open.is_empty() {
            continue;
        }
        let learner = learner.get_or_insert_with(|| estimator.learner(data, set, &observed));
        let window = positions(&observed, &target.training);
        if set != TrainingSet::Regional && !learner.is_ample(window.clone()) {
            continue;
        }
        let serving = match current {
            Some(last) if is_fresh(data, last.window_end, &window) => last,
            stale => {
                let (model, summary) = learner.fit(window.clone(), target, stale.map(|stale| stale.model));
                let status = summary.status;
                draft.add(target, set, summary, model.blend());
                Current { model, status, window_end: window.end }
            }
        };
        draft.serve(&open, serving.model.predict_each(&data.cases, &open));
        current = Some(serving);
        has_served = true;
    }
    current.filter(|_| has_served)
}

/// Whether a fit on a window that ended at `last_end` may still stand for one on this window.
fn is_fresh(data: &TrainingData, last_end: usize, window: &Range<usize>) -> bool {
    data.rules.renewal.is_some_and(|parts| parts * (window.end - last_end) < window.len())
}

/// The rows with an observation, thinned if the rules limit their number.
fn rows_to_learn_from(data: &TrainingData, rows: &[usize]) -> Vec<usize> {
    let is_observed = |row: &usize| !data.observations[*row].is_nan();
    let first_window = &rows[positions(rows, &data.targets[0].training)];
    let known = first_window.iter().copied().filter(is_observed).count();
    let share = data.rules.most_cases.map_or(1.0, |most| most as f64 / known as f64);
    let is_taken = |&row: &usize| is_among(share, data.cases.days[row], data.cases.stations[row]);
    rows.iter().copied().filter(is_observed).filter(is_taken).collect()
}

/// Each set with its rows. The region comes last, and takes whatever rows the narrower sets have left.
fn training_sets(data: &TrainingData) -> Vec<(TrainingSet, Vec<usize>)> {
    let stations = &data.cases.stations;
    let mut sets = match data.rules.space {
        Space::Regional => Vec::new(),
        Space::Local => grouped(stations.iter().copied().map(Some), TrainingSet::Station),
        Space::SemiLocal => {
            let clusters = clusters::of_stations(data);
            grouped(stations.iter().map(|station| clusters.get(station).copied()), TrainingSet::Cluster)
        }
    };
    sets.push((TrainingSet::Regional, (0..stations.len()).collect()));
    sets
}

/// Gathers the rows that have the same number into one set.
fn grouped(numbers: impl Iterator<Item = Option<u32>>, set: fn(u32) -> TrainingSet) -> Vec<(TrainingSet, Vec<usize>)> {
    let mut rows_of: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
    for (row, number) in numbers.enumerate() {
        if let Some(number) = number {
            rows_of.entry(number).or_default().push(row);
        }
    }
    rows_of.into_iter().map(|(number, rows)| (set(number), rows)).collect()
}

/// Where the rows of a range stand in a sorted list.
fn positions(rows: &[usize], range: &Range<usize>) -> Range<usize> {
    rows.partition_point(|&row| row < range.start)..rows.partition_point(|&row| row < range.end)
}

/// A block's fits, in the order in which they are made.
struct Draft {
    names: Vec<String>,
    fits: Vec<Fit>,
    /// The first row that is forecast.
    first_row: usize,
    /// For each row from that one on, the number of its fit and its own distributions.
    served: Vec<Option<(usize, Vec<StoredDistribution>)>>,
}

impl Draft {
    fn new(data: &TrainingData) -> Self {
        let first_row = data.targets[0].rows.start;
        Self { names: Vec::new(), fits: Vec::new(), first_row, served: vec![None; data.cases.days.len() - first_row] }
    }

    fn unserved(&self, rows: &[usize]) -> Vec<usize> {
        rows.iter().copied().filter(|row| self.served[row - self.first_row].is_none()).collect()
    }

    fn reopen(&mut self, row: usize) {
        self.served[row - self.first_row] = None;
    }

    fn add(&mut self, target: &Target, set: TrainingSet, summary: Summary, blend: Blend) {
        let Summary { status, training_score, parameters, regression, chain } = summary;
        let (names, values): (Vec<String>, Vec<f64>) = parameters.into_iter().unzip();
        if names.len() > self.names.len() {
            self.names = names;
        }
        self.fits.push(Fit { date: target.date, set, status, training_score, values, blend, regression, chain });
    }

    /// Gives the rows to the last fit, each with its own distributions.
    fn serve(&mut self, rows: &[usize], distributions: Vec<Vec<StoredDistribution>>) {
        for (row, own) in rows.iter().zip(distributions) {
            self.served[row - self.first_row] = Some((self.fits.len() - 1, own));
        }
    }

    /// Puts the fits in order of date.
    fn finish(self, data: &TrainingData) -> BlockFits {
        let mut numbered: Vec<(usize, Fit)> = self.fits.into_iter().enumerate().collect();
        numbered.compact_sort_by_key(|(_, fit)| fit.date);
        let mut new_numbers = vec![0.0; numbered.len()];
        for (new, (old, _)) in numbered.iter().enumerate() {
            new_numbers[*old] = new as f64;
        }
        let mut fit_of_case = Vec::with_capacity(self.served.len());
        let mut distributions = StoredDistributions::new(data.cases.bounds);
        for (fit, own) in self.served.into_iter().flatten() {
            fit_of_case.push(new_numbers[fit]);
            distributions.push(&own);
        }
        distributions.shrink_to_fit();
        BlockFits {
            names: self.names,
            fits: numbered.into_iter().map(|(_, fit)| fit).collect(),
            first_case: data.first_case + self.first_row,
            fit_of_case: CompactColumn::new(&fit_of_case),
            is_narrow: data.rules.space != Space::Regional,
            distributions,
        }
    }
}
