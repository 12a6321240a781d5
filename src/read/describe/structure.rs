//! Finds key columns by their effect and not their name: they tell apart rows that are otherwise for the same case.

use super::dates::PART_OF_DATE;
use super::lone_date::agreement;
use crate::math::CompactSort;
use crate::math::sample::sorted;
use crate::read::format::Record;
use crate::read::layout::ColumnRole::{self, Date, Given, IssueDate, Lead, Member, MemberName, Station};
use crate::read::layout::{Layout, LayoutColumn};
use crate::read::naming::vocabulary::{CONTROL, FORECAST, MODEL, VALUE};
use crate::read::options::LeadUnit;
use crate::read::remark::{Answer, Remark};
use crate::read::words::quoted;
use std::collections::{BTreeMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

/// About this many rows are examined, as whole cases.
const EXAMINED_ROWS: usize = 3000;
/// Only this many columns are tried as keys, since each step of the search tries them all.
const MOST_CANDIDATES: usize = 12;
/// Numbers that reach this are more likely stations' ids than lead times in hours.
const LONGEST_LEAD_HOURS: f64 = 1200.0;
/// Runs start a multiple of this many hours apart.
const RUN_INTERVAL_HOURS: f64 = 3.0;
/// Fewer differences than this can all be such multiples by chance.
const FEWEST_STEPS: usize = 6;
/// A key must raise the distinct rows to this percentage, since any column tells a few stray duplicates apart.
const SPLIT_PERCENT: usize = 130;
/// The scan stops at this many rows, since a table whose keys are still unknown may have very large cases.
const MOST_KEPT_ROWS: usize = 10 * EXAMINED_ROWS;

/// Assigns the roles of lead time, member and station to key columns, whatever they are called.
pub(super) fn assign_keys(layout: &mut Layout) -> Vec<Remark> {
    // A column that is called "hour" beside dates with their own times may be the lead time.
    let keys = find(layout, |column| column.role.is_none() || column.remark.as_deref() == Some(PART_OF_DATE));
    let mut remarks = Vec::new();
    for &(column, spacing) in &keys {
        let is_last_count = keys.iter().rfind(|key| key.1 == Spacing::Counting).is_some_and(|key| key.0 == column);
        let holds_one_member =
            !layout.columns.iter().any(|c| c.is(Member) || c.is(Given) || c.role.is_none() && c.set_size > 1);
        let roles: &[ColumnRole] = match spacing {
            Spacing::Counting if holds_one_member && is_last_count => &[MemberName, Lead, Station],
            Spacing::Counting if !observations_allow_lead(layout, column) => &[Station],
            Spacing::Counting | Spacing::Hours => &[Lead, Station],
            Spacing::Uneven => &[Station],
        };
        let is_free = |role: &&ColumnRole| !(layout.has(**role) || **role == Lead && has_both_dates(layout));
        if let Some(&role) = roles.iter().find(is_free) {
            (layout.columns[column].role, layout.columns[column].remark) = (Some(role), None);
            remarks.push(explain(layout, column, role, holds_one_member));
        }
    }
    remarks
}

pub(super) fn assign_station(layout: &mut Layout) {
    if !layout.has(Station)
        && let Some(&(column, _)) = find(layout, |column| column.role.is_none()).first()
    {
        layout.columns[column].role = Some(Station);
    }
}

fn has_both_dates(layout: &Layout) -> bool {
    layout.has(Date) && (layout.has(IssueDate) || layout.file_key.is_run)
}

/// Whether the observations allow the column to be a lead time. Lead times share the observation of a valid time, while
/// numbered stations each have their own.
fn observations_allow_lead(layout: &Layout, column: usize) -> bool {
    let readings = [(Date, LeadUnit::Hours), (IssueDate, LeadUnit::Hours), (IssueDate, LeadUnit::Days)];
    let verdicts: Vec<bool> =
        readings.iter().filter_map(|&(role, unit)| agreement(layout, column, role, unit)).collect();
    verdicts.is_empty() || verdicts.contains(&true)
}

fn explain(layout: &Layout, column: usize, role: ColumnRole, may_name_members: bool) -> Remark {
    let roles = [(Lead, "lead time"), (MemberName, "member"), (Station, "station")];
    let (taken, mut others): (Vec<_>, Vec<_>) = roles.into_iter().partition(|known| known.0 == role);
    others.retain(|&(other, _)| other != MemberName || may_name_members);
    let heading = quoted(layout.columns[column].heading);
    let flags = others.iter().map(|&(role, noun)| format!("{} for the {noun}", layout.flag(column, role)));
    let advice = format!("If it is not, set {}.", flags.collect::<Vec<_>>().join(", or "));
    let answer = |(role, noun)| Answer::new(format!("It is the {noun}"), "role", layout.rule(column, role));
    Remark::at(layout.name(), format!("{heading} tells rows of one date apart, and is taken as the {}.", taken[0].1))
        .offer(advice, others.into_iter().map(answer))
}

#[derive(Clone, Copy, PartialEq)]
enum Spacing {
    /// The values count up by one, from 0 or 1.
    Counting,
    /// The values are evenly spaced, or multiples of three, as lead times in hours are.
    Hours,
    Uneven,
}

impl Spacing {
    fn of(values: &[f64]) -> Self {
        let steps: Vec<f64> = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
        let is_even = steps.iter().all(|&step| step == steps[0]);
        let is_hourly_at_first = values[0] <= 1.0 && steps.iter().all(|&step| step == 1.0 || step % 3.0 == 0.0);
        match values[values.len() - 1] {
            _ if is_even && steps[0] == 1.0 && values[0] <= 1.0 => Self::Counting,
            LONGEST_LEAD_HOURS.. => Self::Uneven,
            _ if is_even && values[0] % steps[0] == 0.0 && steps[0] > 1.0 || is_hourly_at_first => Self::Hours,
            _ if values.iter().all(|value| value % 3.0 == 0.0) => Self::Hours,
            _ => Self::Uneven,
        }
    }
}

/// Finds the fewest columns of whole numbers that tell the rows of a case apart, in the table's order.
fn find(layout: &Layout, is_free: fn(&LayoutColumn) -> bool) -> Vec<(usize, Spacing)> {
    let could_be_key = |column: &LayoutColumn| {
        let is_count =
            column.profile.is_whole() && column.profile.range().is_some_and(|(low, high)| 0.0 <= low && low < high);
        is_count
            && !column.is_numbered()
            && ![CONTROL, FORECAST, MODEL, VALUE].into_iter().any(|words| column.name.is(words))
    };
    let mut candidates = layout.find(|column| is_free(column) && could_be_key(column));
    candidates.truncate(MOST_CANDIDATES);
    if candidates.is_empty() || layout.keys().is_empty() || layout.distinct_rows(&[]) == layout.batch.sample.len() {
        return Vec::new();
    }
    let cases = whole_cases(layout);
    let largest = cases.iter().map(Vec::len).max().unwrap_or(0);
    let distinct = |columns: &[usize]| -> usize {
        cases.iter().map(|case| case.iter().map(|row| row.pick(columns)).collect::<HashSet<_>>().len()).sum()
    };
    // A forecast in whole numbers tells rows apart too, but takes other values in each case.
    let values = |column: usize| {
        let mut values = sorted(cases.iter().flatten().filter_map(|row| row.cell(column).parse().ok()));
        values.dedup();
        values
    };
    let recurs = |column: usize| (2..=largest + largest / 4).contains(&values(column).len());
    candidates.retain(|&column| recurs(column) || steps_like_runs(&cases, column));
    let mut keys: Vec<usize> = Vec::new();
    while let Some(best) = candidates.iter().copied().rev().max_by_key(|&next| distinct(&[&keys[..], &[next]].concat()))
    {
        if 100 * distinct(&[&keys[..], &[best]].concat()) < SPLIT_PERCENT * distinct(&keys) {
            break;
        }
        keys.push(best);
    }
    keys.compact_sort();
    let spacing = |column: usize| if recurs(column) { Spacing::of(&values(column)) } else { Spacing::Hours };
    keys.into_iter().map(|column| (column, spacing(column))).collect()
}

/// Whether the numbers within each case lie whole intervals between runs apart. Lead times do, even where each hour of
/// the day has other ones.
fn steps_like_runs(cases: &[Vec<Record>], column: usize) -> bool {
    let mut steps = Vec::new();
    for case in cases {
        let hours = sorted(case.iter().filter_map(|row| row.cell(column).parse().ok()));
        if hours.last().is_some_and(|&longest| longest >= LONGEST_LEAD_HOURS) {
            return false;
        }
        steps.extend(hours.windows(2).map(|pair| pair[1] - pair[0]).filter(|&step| step > 0.0));
    }
    steps.len() >= FEWEST_STEPS && steps.iter().all(|step| step % RUN_INTERVAL_HOURS == 0.0)
}

/// Collects all rows of some cases of the first file. A sample of single rows would seldom hold two of one case.
fn whole_cases(layout: &Layout) -> Vec<Vec<Record>> {
    let (table, keys) = (layout.batch.first().table, layout.keys());
    let one_in = table.rows.div_ceil(EXAMINED_ROWS) as u64;
    let mut cases: BTreeMap<u64, Vec<Record>> = BTreeMap::new();
    let (mut first_case, mut kept) = (None, 0);
    // The table was read through before, so this pass cannot fail.
    let _ = table.scan(|row| {
        let mut hasher = DefaultHasher::new();
        row.pick(&keys).hash(&mut hasher);
        let case = hasher.finish();
        if case.is_multiple_of(one_in) || case == *first_case.get_or_insert(case) {
            cases.entry(case).or_default().push(row.clone());
            kept += 1;
        }
        Ok(kept < MOST_KEPT_ROWS)
    });
    cases.into_values().collect()
}
