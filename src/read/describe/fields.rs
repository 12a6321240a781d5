//! Tells further fields beside an ensemble's summaries, such as parts of the day or levels aloft, from its members.

use super::member_columns::{MemberColumns, ROWS_TO_JUDGE, are_alike, largest_alike, numbered_sets};
use crate::read::layout::ColumnRole::Member;
use crate::read::layout::{Layout, LayoutColumn, Summary};
use crate::read::naming::Name;
use crate::read::naming::vocabulary::{CONTROL, FORECAST, MODEL};
use crate::read::remark::{Answer, Remark};
use crate::read::words::{listed, quoted};

/// This many other members are an ensemble of their own, as are two that are numbered. Fewer may be a control or a
/// model that stands beside a summary.
pub(super) const FEWEST_MEMBERS: usize = 3;
/// Only this many sets of summaries are compared with each set of columns.
const MOST_SUMMARY_SETS: usize = 20;
/// Members may show any one sign of being fields, so this many are needed.
const SIGNS_OF_FIELDS: usize = 2;

/// The summaries of one ensemble, each with its column.
pub(super) type SummaryColumns = Vec<(Summary, usize)>;

/// Ignores the columns that are no members of the ensemble that the summaries describe.
pub(super) fn ignore_beside(layout: &mut Layout, summaries: &[SummaryColumns]) -> Option<Remark> {
    if summaries.is_empty() {
        return None;
    }
    let centres: Vec<Vec<f64>> = summaries.iter().take(MOST_SUMMARY_SETS).map(|set| centre(layout, set)).collect();
    let mut members = layout.with_role(Member);
    members.retain(|member| summaries.iter().flatten().all(|(_, column)| column != member));
    let mut fields = Vec::new();
    for set in numbered_sets(layout, &members).into_values() {
        if set.len() >= 2 && are_fields(layout, &set, &centres) {
            fields.extend(set.iter().map(|&(_, column)| column));
        }
    }
    members.retain(|&member| layout.columns[member].set_size == 1 && !names_forecast(&layout.columns[member]));
    if are_unrelated(layout, &members, &centres) {
        fields.extend(members);
    }
    fields.sort_unstable();
    for &field in &fields {
        layout.columns[field].ignore("another field, not a member");
    }
    let selector = layout.addresses(&fields);
    let names = listed(fields.iter().map(|&field| quoted(layout.columns[field].heading)));
    let text = format!("{names} seem to be other fields than the one that is summarised, and are not read.");
    let advice = format!(
        "If they are members, set {}. The role ignore or predictor confirms that they are not.",
        layout.flag_for(&selector, Member)
    );
    let answer = Answer::new("They are members", "role", layout.rule_for(&selector, Member));
    (!fields.is_empty()).then(|| Remark::at(layout.name(), text).offer(advice, [answer]).warning())
}

/// The middle of the ensemble in each sampled row: its mean, or the mean of its quantiles.
fn centre(layout: &Layout, set: &SummaryColumns) -> Vec<f64> {
    let central = set.iter().filter(|(summary, _)| matches!(summary, Summary::Mean | Summary::Quantile(_)));
    MemberColumns::of(layout, central.map(|&(_, column)| column).collect()).means
}

fn are_fields(layout: &Layout, set: &[(u64, usize)], centres: &[Vec<f64>]) -> bool {
    let has_gaps = set.windows(2).all(|pair| pair[0].0.abs_diff(pair[1].0) > 1);
    // A statistic in the variable's label, as in temperature_max_01, says nothing against a member.
    let names_statistic = Name::new(&layout.columns[set[0].1].bare_member).is_of_statistic();
    let is_unlike = is_unlike_all(layout, set.iter().map(|&(_, column)| column).collect(), centres);
    [has_gaps, names_statistic, is_unlike].into_iter().filter(|&sign| sign).count() >= SIGNS_OF_FIELDS
}

/// Whether the name speaks of a model, or of a variable, by which the column is then sorted.
fn names_forecast(column: &LayoutColumn) -> bool {
    column.label.is_some() || [CONTROL, FORECAST, MODEL].into_iter().any(|words| column.name.has(words))
}

/// Whether enough columns to pass for an ensemble resemble neither each other nor the summaries.
fn are_unrelated(layout: &Layout, columns: &[usize], centres: &[Vec<f64>]) -> bool {
    columns.len() >= FEWEST_MEMBERS
        && largest_alike(layout, columns).is_empty()
        && is_unlike_all(layout, columns.to_vec(), centres)
}

/// Whether the mean of the columns can be seen to resemble none of the centres.
fn is_unlike_all(layout: &Layout, columns: Vec<usize>, centres: &[Vec<f64>]) -> bool {
    let means = MemberColumns::of(layout, columns).means;
    means.len() >= ROWS_TO_JUDGE && !centres.iter().any(|centre| are_alike(centre, &means))
}
