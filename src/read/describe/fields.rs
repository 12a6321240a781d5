//! Tells further fields beside an ensemble's summaries, such as parts of the day or levels aloft, from its members.

use super::member_columns::{MemberColumns, ROWS_TO_JUDGE, are_alike, largest_alike, numbered_sets};
use crate::read::layout::ColumnRole::{Ignore, Member};
use crate::read::layout::{Layout, LayoutColumn, Summary};
use crate::read::naming::Name;
use crate::read::naming::vocabulary::{CONTROL, FORECAST, MODEL};
use crate::read::remark::{Answer, Remark};
use crate::read::words::{abridged, quoted};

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
    (!fields.is_empty()).then(|| remark_on(layout, &fields))
}

/// Says which columns are set aside. That is a warning, unless the name of each one shows that it is no member.
fn remark_on(layout: &Layout, fields: &[usize]) -> Remark {
    let selector = layout.addresses(fields);
    let names = abridged(fields.iter().map(|&field| quoted(layout.columns[field].heading)));
    let text = format!("{names} seem to be other fields than the one that is summarised, and are not read.");
    let remark = Remark::at(layout.name(), text);
    let correction = Answer::new("They are members", "role", layout.rule_for(&selector, Member));
    let advice = format!("If they are members, set {}.", layout.flag_for(&selector, Member));
    if fields.iter().all(|&field| names_statistic(&layout.columns[field])) {
        return remark.offer(advice, [correction]);
    }
    let confirmation = Answer::new("They are other fields", "role", layout.rule_for(&selector, Ignore));
    let advice = format!("{advice} If they are not, confirm that with {}.", layout.flag_for(&selector, Ignore));
    remark.offer(advice, [confirmation, correction]).warning()
}

/// The middle of the ensemble in each sampled row: its mean, or the mean of its quantiles.
fn centre(layout: &Layout, set: &SummaryColumns) -> Vec<f64> {
    let central = set.iter().filter(|(summary, _)| matches!(summary, Summary::Mean | Summary::Quantile(_)));
    MemberColumns::of(layout, central.map(|&(_, column)| column).collect()).means
}

fn are_fields(layout: &Layout, set: &[(u64, usize)], centres: &[Vec<f64>]) -> bool {
    let has_gaps = set.windows(2).all(|pair| pair[0].0.abs_diff(pair[1].0) > 1);
    let columns: Vec<usize> = set.iter().map(|&(_, column)| column).collect();
    let signs = [
        has_gaps,
        names_statistic(&layout.columns[columns[0]]),
        is_unlike_all(layout, columns.clone(), centres),
        are_unrelated(layout, &columns, centres),
    ];
    signs.into_iter().filter(|&sign| sign).count() >= SIGNS_OF_FIELDS
}

/// A statistic in the variable's label, as in temperature_max_01, says nothing against a member, and does not count.
fn names_statistic(column: &LayoutColumn) -> bool {
    Name::new(&column.bare_member).is_of_statistic()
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
