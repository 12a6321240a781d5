//! Finds a column that tells which summary of an ensemble each row holds: the mean, the spread or a quantile.

use super::long::is_wide;
use super::summaries::names_quantiles;
use crate::data::distinct;
use crate::math::CompactSort;
use crate::read::layout::ColumnRole::MemberName;
use crate::read::layout::{Layout, LayoutColumn, Summary, SummaryRows};
use crate::read::naming::vocabulary::{CONTROL, LABEL, QUANTILE};
use crate::read::naming::{Name, split_level};

/// A column with more different cells than this holds values, since even whole percentiles are fewer.
const MOST_SUMMARIES: usize = 110;

pub(super) fn assign(layout: &mut Layout) {
    if layout.has_one_member_per_row() || is_wide(layout) {
        return;
    }
    for index in layout.unassigned(|column| (2..=MOST_SUMMARIES).contains(&column.profile.distinct())) {
        let column = &layout.columns[index];
        let names = Vec::from_iter(distinct(column.profile.cells.iter().copied().filter(|cell| !cell.is_empty())));
        let rows = match column.profile.is_numeric() {
            true => of_levels(layout, column),
            false => of_quantiles(&names).or_else(|| of_mean_and_spread(&names).filter(|_| is_normal(layout))),
        };
        if rows.is_some() && layout.distinct_rows(&[index]) > layout.distinct_rows(&[]) {
            layout.summary_rows = rows;
            layout.columns[index].role = Some(MemberName);
            layout.columns[index].remark = Some("summaries of the ensemble".into());
            return;
        }
    }
}

fn quantiles_up_to(highest: f64) -> SummaryRows {
    SummaryRows::Quantiles { whole: if highest <= 1.0 { 1.0 } else { 100.0 } }
}

/// Recognises a column of bare levels, by its heading or by another column that says "quantile" in every row.
fn of_levels(layout: &Layout, column: &LayoutColumn) -> Option<SummaryRows> {
    let (lowest, highest) = column.profile.range().filter(|&(lowest, highest)| lowest >= 0.0 && highest <= 100.0)?;
    let is_of_level =
        |word: &String| QUANTILE.contains(word) || LABEL.contains(word) || ["level", "q"].contains(&&**word);
    let is_named = column.name.has(QUANTILE) && column.name.words.iter().all(is_of_level);
    let is_announced = || {
        let says_quantile = |other: &LayoutColumn| other.profile.cells.iter().all(|cell| QUANTILE.contains(cell));
        column.name.has(LABEL) && layout.columns.iter().any(says_quantile)
    };
    // A bare q may be a discharge, and a probability may be a forecast, but neither recurs in every case.
    let recurs = || 2 * column.profile.distinct() <= column.profile.cells.len() && lowest > 0.0 && highest < 1.0;
    let is_hinted = matches!(&*column.name.words.concat(), "q" | "p" | "prob" | "probability" | "level" | "alpha");
    (is_named || is_announced() || is_hinted && recurs()).then(|| quantiles_up_to(highest))
}

/// Whether a name may stand beside summaries without being a member of an ensemble.
fn is_no_member(text: &str) -> bool {
    let name = Name::new(text);
    name.is_of_statistic() || name.is_of_observation() || name.has(CONTROL)
}

/// Recognises names such as q10, p50 and 90%.
fn of_quantiles(names: &[&str]) -> Option<SummaryRows> {
    let level = |name: &str| {
        let (stem, digits) = split_level(name);
        Some((stem, digits.parse::<f64>().ok()?))
    };
    let mut levels: Vec<(String, f64)> = names.iter().filter_map(|name| level(name)).collect();
    levels.compact_sort_by(|a, b| a.1.total_cmp(&b.1));
    let numbers: Vec<f64> = levels.iter().map(|(_, number)| *number).collect();
    let (stem, highest) = levels.last().filter(|_| levels.len() >= 2)?;
    let are_alone = levels.iter().all(|(own, _)| own == stem)
        && names.iter().all(|name| level(name).is_some() || is_no_member(name));
    (are_alone && names_quantiles(&Name::new(stem), &numbers, true)).then(|| quantiles_up_to(*highest))
}

/// Recognises one mean and one spread, such as mu and sigma.
fn of_mean_and_spread(names: &[&str]) -> Option<SummaryRows> {
    let rows = SummaryRows::MeanAndSpread;
    let summaries: Vec<Summary> = names.iter().filter_map(|name| rows.summary(name)).collect();
    let means = summaries.iter().filter(|&&summary| summary == Summary::Mean).count();
    let are_alone = names.iter().all(|name| rows.summary(name).is_some() || is_no_member(name));
    (means == 1 && summaries.len() == 2 && are_alone).then_some(rows)
}

/// Whether no column names another distribution than the normal. A lognormal's mu and sigma are those of the logarithm.
fn is_normal(layout: &Layout) -> bool {
    let names_family =
        |column: &&LayoutColumn| ["family", "distribution"].iter().any(|word| column.name.has_word(word));
    let mut families = layout.columns.iter().filter(names_family).flat_map(|column| &column.profile.cells);
    families.all(|family| ["normal", "norm", "gaussian", ""].contains(&&*family.to_lowercase()))
}
