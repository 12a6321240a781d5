//! The messages about duplicate and conflicting rows for one case.

use crate::read::layout::{ColumnRole, Layout};
use crate::read::remark::{Answer, Refusal};
use crate::read::words::{counted, listed, quoted};

pub(super) const COPIES: &str = "exact duplicates, which count once";
pub(super) const CONFLICTS: &str = "conflicting duplicates";
/// Only this many ignored columns are tried as keys, since each costs a pass over the sample.
const TRIED_COLUMNS: usize = 10;
/// Only this many columns are offered, since each gets an answer for every role.
const OFFERED_COLUMNS: usize = 3;

pub(super) fn most_rows_conflict(layout: &Layout, rows: usize, examples: &[String]) -> Refusal {
    let ignored = layout.find(|column| column.is_guessed(ColumnRole::Ignore) && column.profile.distinct() > 1);
    let heading = |column: usize| layout.columns[column].heading;
    let text = format!(
        "most rows conflict: {} share a date and station but differ in their values, such as {}. A column that tells \
         them apart, such as the lead time, has not been picked.",
        counted(rows, "row"),
        examples.join(" and ")
    );
    let splits = |column: &usize| layout.distinct_rows(&[*column]) > layout.distinct_rows(&[]);
    let splitting: Vec<usize> = ignored.iter().copied().take(TRIED_COLUMNS).filter(splits).collect();
    let numeric = splitting.iter().find(|&&column| layout.columns[column].profile.is_whole());
    let flag = layout.flag_for(&numeric.map_or("NAME".into(), |&column| layout.address(column)), ColumnRole::Lead);
    let mut advice = format!("Name it with {flag} (or hour, station, model, member-name, variable-name).");
    if !ignored.is_empty() {
        advice += &format!(" Ignored so far: {}.", listed(ignored.iter().map(|&column| quoted(heading(column)))));
    }
    let roles = [ColumnRole::Station, ColumnRole::Lead, ColumnRole::VariableName];
    let answer = |column: usize, role: ColumnRole| {
        Answer::new(format!("{} is the {}", heading(column), role.name()), "role", layout.rule(column, role))
    };
    let answers = splitting.into_iter().take(OFFERED_COLUMNS).flat_map(|column| roles.map(|role| answer(column, role)));
    Refusal::at(layout.name(), text).offer(advice, answers)
}
