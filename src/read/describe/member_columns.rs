//! Finds the columns that plainly are members of an ensemble, against which the doubtful columns are judged.

use crate::math::sample::sorted;
use crate::read::layout::Layout;
use crate::read::naming::split_number;
use crate::read::similarity::{Pairs, Size, mean_of_present};
use std::collections::BTreeMap;

/// With fewer rows, a member can be constant, out of range or unlike the others by chance.
pub(super) const ROWS_TO_JUDGE: usize = 12;
/// About this many rows are compared, which is enough for a correlation and keeps wide tables quick.
const JUDGED_ROWS: usize = 240;
/// The number of columns that are tried as the centre of a group of similar columns.
const CENTRES: usize = 12;
/// Members of one ensemble vary within this factor of one another.
const VARIATION_FACTOR: f64 = 2.0;
/// The means of two members differ by less than this share of their variation, as they forecast the same weather.
const LEVEL_SHARE: f64 = 0.6;
/// A column that is the larger in this share of the rows is a bound or another quantity, such as a gust.
const MOST_ONE_SIDEDNESS: f64 = 0.93;
/// Members follow the same weather, so they correlate above this even when they have little skill.
const LEAST_CORRELATION: f64 = 0.4;

/// A column's values in rows from all over the sample.
pub(super) fn sampled_values(layout: &Layout, column: usize) -> Vec<f64> {
    let values = &layout.columns[column].profile.values;
    values.iter().copied().step_by(values.len() / JUDGED_ROWS + 1).collect()
}

/// Whether two columns rise and fall together, at about one size, with neither always the larger.
pub(super) fn are_alike(first: &[f64], second: &[f64]) -> bool {
    let pairs = Pairs::new(first, second);
    let (own, other) = (Size::of(&pairs.first), Size::of(&pairs.second));
    let (narrow, wide) = (own.variation.min(other.variation), own.variation.max(other.variation));
    pairs.len() >= ROWS_TO_JUDGE
        && wide < VARIATION_FACTOR * narrow
        && (own.level - other.level).abs() < LEVEL_SHARE * wide
        && pairs.one_sidedness() < MOST_ONE_SIDEDNESS
        && pairs.correlation().value > LEAST_CORRELATION
}

/// The largest group of these columns that all resemble one of them. It is empty unless at least two are alike.
pub(super) fn largest_alike(layout: &Layout, columns: &[usize]) -> Vec<usize> {
    let values: Vec<Vec<f64>> = columns.iter().map(|&column| sampled_values(layout, column)).collect();
    let mut largest = Vec::new();
    for centre in (0..columns.len()).step_by(columns.len() / CENTRES + 1) {
        let is_like = |&other: &usize| other == centre || are_alike(&values[centre], &values[other]);
        let alike: Vec<usize> = (0..columns.len()).filter(is_like).map(|other| columns[other]).collect();
        if alike.len() > largest.len().max(1) {
            largest = alike;
        }
        if 2 * largest.len() > columns.len() {
            break;
        }
    }
    largest
}

/// Groups the numbered columns by their name without its number. Each column comes with its number.
pub(super) fn numbered_sets(layout: &Layout, columns: &[usize]) -> BTreeMap<String, Vec<(u64, usize)>> {
    let mut sets: BTreeMap<String, Vec<(u64, usize)>> = BTreeMap::new();
    for &column in columns {
        if let Some((stem, number)) = split_number(&layout.columns[column].member) {
            sets.entry(stem.to_lowercase()).or_default().push((number, column));
        }
    }
    sets
}

/// The columns that plainly are members of one ensemble, with their values in the sampled rows.
pub(super) struct MemberColumns {
    pub columns: Vec<usize>,
    /// Whether the columns' names also make them one ensemble, by being numbered.
    pub is_numbered: bool,
    /// The members' values in each sampled row, sorted.
    pub rows: Vec<Vec<f64>>,
    pub means: Vec<f64>,
}

impl MemberColumns {
    /// Picks the largest numbered set among the candidates, or else the largest group of similar columns.
    pub fn among(layout: &Layout, members: &[usize]) -> Option<Self> {
        let largest_set = numbered_sets(layout, members).into_values().rev().max_by_key(Vec::len).unwrap_or_default();
        let numbered: Vec<usize> = largest_set.into_iter().map(|(_, column)| column).collect();
        let alike = largest_alike(layout, if 2 * numbered.len() >= members.len() { &numbered } else { members });
        let is_numbered = numbered.len() >= 2 && 2 * numbered.len() >= alike.len();
        let columns = if is_numbered && 2 * alike.len() <= numbered.len() { numbered } else { alike };
        (!columns.is_empty()).then(|| Self { is_numbered, ..Self::of(layout, columns) })
    }

    pub fn of(layout: &Layout, columns: Vec<usize>) -> Self {
        let values: Vec<Vec<f64>> = columns.iter().map(|&column| sampled_values(layout, column)).collect();
        let row = |row: usize| sorted(values.iter().map(|column| column[row]).filter(|value| !value.is_nan()));
        let rows: Vec<Vec<f64>> = (0..values.first().map_or(0, Vec::len)).map(row).collect();
        Self { means: rows.iter().map(|row| mean_of_present(row)).collect(), rows, columns, is_numbered: false }
    }

    pub fn without(&self, layout: &Layout, column: usize) -> Self {
        let others = self.columns.iter().copied().filter(|&other| other != column).collect();
        Self { is_numbered: self.is_numbered, ..Self::of(layout, others) }
    }
}
