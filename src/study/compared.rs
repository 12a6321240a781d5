//! The cases on which methods are compared, where some methods have gaps.

use super::specification::Specification;
use crate::Dataset;
use crate::data::distinct;
use crate::math::CompactSort;
use std::ops::Range;

/// Leaving models out is offered only if it multiplies the cases by at least this.
const WORTHWHILE_GAIN: f64 = 1.1;

/// The observed cases that every method forecasts.
pub(crate) struct Compared {
    /// The rows that take part. A model that forecasts none of the cases, as one with a shorter range, does not.
    pub rows: Vec<usize>,
    /// The observed cases that some of those rows lack, in rising order.
    incomplete: Vec<usize>,
    pub patchy: Option<Patchy>,
}

/// The rows whose gaps cost the comparison many cases.
pub(crate) struct Patchy {
    pub rows: Vec<usize>,
    /// The cases that are compared now, and those that would be without these rows.
    pub cases: [usize; 2],
}

impl Compared {
    /// Takes the fit of each row, which a reference lacks.
    pub fn new(dataset: &Dataset, cases: Range<usize>, fits: &[Option<&Specification>]) -> Self {
        let observed: Vec<usize> = cases.clone().filter(|&case| !dataset.observations[case].is_nan()).collect();
        let relevant = if observed.is_empty() { cases.collect() } else { observed.clone() };
        let gaps_of = |fit: &Option<&Specification>| match fit.filter(|fit| fit.may_have_gaps()) {
            Some(fit) => relevant.iter().copied().filter(|&case| !fit.forecasts(dataset, case)).collect(),
            None => Vec::new(),
        };
        let gaps: Vec<Vec<usize>> = fits.iter().map(gaps_of).collect();
        let rows: Vec<usize> = (0..fits.len()).filter(|&row| gaps[row].len() < relevant.len()).collect();
        if observed.is_empty() {
            return Self { rows, incomplete: Vec::new(), patchy: None };
        }
        let is_single = |row: &usize| fits[*row].is_some_and(|fit| fit.components().next().is_none());
        let singles: Vec<usize> = rows.iter().copied().filter(is_single).collect();
        let patchy = patchy(&gaps, singles, rows.len(), observed.len());
        Self { incomplete: union(&gaps, &rows), rows, patchy }
    }

    pub fn is_incomplete(&self, case: usize) -> bool {
        self.incomplete.binary_search(&case).is_ok()
    }

    pub fn incomplete_cases(&self) -> usize {
        self.incomplete.len()
    }
}

fn union(gaps: &[Vec<usize>], rows: &[usize]) -> Vec<usize> {
    Vec::from_iter(distinct(rows.iter().flat_map(|&row| &gaps[row]).copied()))
}

/// Drops the rows with the most gaps first, and stops where the table holds the most scores. A pool is never at fault,
/// since it has a gap only where all its components do.
fn patchy(gaps: &[Vec<usize>], mut singles: Vec<usize>, rows: usize, observed: usize) -> Option<Patchy> {
    singles.compact_sort_by_key(|&row| std::cmp::Reverse(gaps[row].len()));
    let cases: Vec<usize> =
        (0..singles.len()).map(|dropped| observed - union(gaps, &singles[dropped..]).len()).collect();
    let dropped = (0..cases.len()).rev().max_by_key(|&dropped| (rows - dropped) * cases[dropped])?;
    let is_worthwhile = dropped > 0 && cases[dropped] as f64 >= WORTHWHILE_GAIN * cases[0] as f64;
    is_worthwhile.then(|| Patchy { rows: singles[..dropped].to_vec(), cases: [cases[0], cases[dropped]] })
}
