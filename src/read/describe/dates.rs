//! Finds the columns that hold the valid date, the issue date and the hour.

use crate::math::CompactSort;
use crate::read::cell::{DateFormat, Lead, Stamp, is_date, parse_clock, zone_in};
use crate::read::layout::ColumnRole::{self, Date, Day, Hour, IssueDate, Month, Year};
use crate::read::layout::{Layout, LayoutColumn};
use crate::read::naming::PeriodStatistic;
use crate::read::naming::vocabulary::{
    BOOKKEEPING, DAY, EVENT, HOUR, ISSUE, MINUTE, MONTH, OBSERVATION, STATION, TIME, VALID, YEAR,
};
use crate::read::options::LeadUnit;

pub(super) const ANOTHER_DATE: &str = "another date";
pub(super) const PART_OF_DATE: &str = "the date says it";
/// A column of dates is spare if another is filled over this many times as often.
const SPARSE_FACTOR: usize = 2;
/// The number of date columns that are considered. Pairs of them are tried against each other, and no real table has
/// more.
const MOST_DATES: usize = 6;

/// The unassigned columns of dates, the likeliest valid date first. All are marked as ignored until they get a role.
fn candidates(layout: &mut Layout) -> Vec<usize> {
    let is_named = |column: &LayoutColumn| column.name.is_of_time() || column.name.has(ISSUE) || column.name.has(VALID);
    let mut dates = layout.unassigned(|column| is_named(column) && column.profile.mostly(DateFormat::any_reads));
    // Eight bare digits may as well be a station's number, so they count only if no other date is found.
    let bare_digits_count = dates.is_empty() && !layout.has(Date) && !layout.has(IssueDate);
    dates.extend(layout.unassigned(|column| {
        let could_be = !column.profile.is_numeric() || bare_digits_count && !column.name.has(STATION);
        !is_named(column) && could_be && column.profile.mostly(is_date)
    }));
    dates.iter().for_each(|&date| layout.columns[date].ignore(ANOTHER_DATE));
    dates.retain(|&date| !layout.columns[date].name.has(BOOKKEEPING));
    drop_spare(layout, &mut dates);
    dates.compact_sort_by_key(|&date| {
        let column = &layout.columns[date];
        let has_times = column.profile.mostly(|cell| cell.contains(':'));
        // A date that never changes, such as the end of a station's record, cannot tell the rows' times.
        let is_fixed = column.profile.distinct() == 1 && !column.name.is(VALID) && !column.name.is(TIME);
        (is_fixed, !column.name.has(VALID), !has_times, zone_in(column.heading).is_none())
    });
    dates.truncate(MOST_DATES);
    dates
}

/// Drops the columns that hold a date only now and then, and those that tell when something happened, such as the time
/// of the day's highest gust. The last column is never dropped.
fn drop_spare(layout: &Layout, dates: &mut Vec<usize>) {
    let filled = |date: usize| layout.columns[date].profile.stamps().iter().flatten().count();
    let most = dates.iter().map(|&date| filled(date)).max().unwrap_or(0);
    dates.retain(|&date| SPARSE_FACTOR * filled(date) >= most);
    let is_of_event = |date: &usize| {
        let column = &layout.columns[*date];
        let is_key = column.name.has(VALID) || column.name.has(ISSUE);
        !is_key && (column.name.has(EVENT) || PeriodStatistic::of(column.heading).is_some())
    };
    if !dates.iter().all(is_of_event) {
        dates.retain(|date| !is_of_event(date));
    }
}

fn give(layout: &mut Layout, role: ColumnRole, date: Option<usize>) {
    if let Some(date) = date.filter(|_| !layout.has(role)) {
        (layout.columns[date].role, layout.columns[date].remark) = (Some(role), None);
    }
}

/// Assigns the date of a station's file. Such a file has no runs, so a column that the user called the issue date, to
/// mean its namesake among the forecasts, is its date.
pub(super) fn assign_valid(layout: &mut Layout) {
    if let Some(date) = layout.first_with(IssueDate).filter(|_| !layout.has(Date)) {
        layout.columns[date].role = Some(Date);
    }
    let valid = candidates(layout).first().copied();
    give(layout, Date, valid);
    assign_parts(layout);
}

pub(super) fn assign_valid_and_issue(layout: &mut Layout) {
    let dates = candidates(layout);
    let by_names = pair_by_names(layout, &dates);
    let (issue, valid) = pair_by_lead(layout, &dates, by_names).unwrap_or(by_names);
    give(layout, Date, valid);
    give(layout, IssueDate, issue);
    assign_parts(layout);
}

/// The columns of the issue date and of the valid date.
type DatePair = (Option<usize>, Option<usize>);

fn pair_by_names(layout: &Layout, dates: &[usize]) -> DatePair {
    let ends_period = dates.iter().any(|&date| layout.columns[date].name.has_word("end"));
    let names_issue = |date: &usize| {
        let name = &layout.columns[*date].name;
        name.has(ISSUE) && !name.has(VALID) && !(ends_period && name.has_word("start"))
    };
    let (issues, others): (Vec<usize>, Vec<usize>) = dates.iter().partition(|date| names_issue(date));
    if let ([], &[first, second, ..], false) = (issues.as_slice(), others.as_slice(), ends_period) {
        if precedes(&layout.columns[second], &layout.columns[first]) {
            return (Some(second), Some(first));
        }
        if precedes(&layout.columns[first], &layout.columns[second]) && !layout.columns[first].name.has(VALID) {
            return (Some(first), Some(second));
        }
    }
    (issues.iter().min().copied(), others.first().copied())
}

/// Finds two date columns that are the lead time apart. The pair that the names suggest is tried first.
fn pair_by_lead(layout: &Layout, dates: &[usize], by_names: DatePair) -> Option<DatePair> {
    let leads = &layout.columns[layout.first_with(ColumnRole::Lead)?].profile.cells;
    let options = |role: ColumnRole| layout.first_with(role).map_or(dates.to_vec(), |given| vec![given]);
    let (issues, valids) = (options(IssueDate), options(Date));
    let pairs = issues.iter().flat_map(|&issue| valids.iter().map(move |&valid| (issue, valid)));
    let mut pairs = by_names.0.zip(by_names.1).into_iter().chain(pairs).filter(|(issue, valid)| issue != valid);
    let fits = |&(issue, valid): &(usize, usize)| {
        let (issues, valids) = (layout.columns[issue].profile.stamps(), layout.columns[valid].profile.stamps());
        let row = |row: usize| Some((Lead::parse(leads[row])?, issues[row]?, valids[row]?));
        let rows: Vec<(Lead, Stamp, Stamp)> = (0..leads.len()).filter_map(row).collect();
        let all_span = |unit| rows.iter().all(|&(lead, issue, valid)| lead.spans(unit, issue, valid));
        !rows.is_empty() && [LeadUnit::Hours, LeadUnit::Days, LeadUnit::Weeks].into_iter().any(all_span)
    };
    pairs.find(fits).map(|(issue, valid)| (Some(issue), Some(valid)))
}

/// Whether one column is earlier than the other in the way that an issue date is, not just in another time zone.
fn precedes(earlier: &LayoutColumn, later: &LayoutColumn) -> bool {
    let is_zone = |column: &LayoutColumn| column.name.has_word("local") || column.name.has_word("utc");
    let pairs: Vec<(Stamp, Stamp)> =
        earlier.profile.stamps().into_iter().zip(later.profile.stamps()).filter_map(|(a, b)| a.zip(b)).collect();
    let is_before = |(a, b): &(Stamp, Stamp)| {
        if a.has_time && b.has_time { a.in_utc().minutes < b.in_utc().minutes } else { a.day() < b.day() }
    };
    let differ_by_zone =
        is_zone(earlier) && is_zone(later) && earlier.name.has_word("local") != later.name.has_word("local");
    !differ_by_zone && pairs.iter().all(|(a, b)| a.day() <= b.day()) && pairs.iter().any(is_before)
}

fn assign_parts(layout: &mut Layout) {
    let parts = [(Year, YEAR), (Month, MONTH), (Day, DAY)];
    let has_all =
        parts.iter().all(|&(role, words)| layout.has(role) || !layout.unassigned(|c| c.name.has(words)).is_empty());
    if has_all && !layout.has(Date) && !layout.has(IssueDate) {
        for (role, words) in parts {
            layout.assign_first(role, |column| column.name.has(words));
        }
    }
    assign_hours(layout);
}

fn assign_hours(layout: &mut Layout) {
    let hours = layout.unassigned(|column| {
        let is_named = column.name.has(HOUR) && !column.name.has(OBSERVATION) && column.set_size == 1;
        let is_bare_run = column.name.is(ISSUE) && column.profile.numbers().any(|hour| hour % 3.0 != 0.0);
        let all_fit =
            || column.profile.numbers().all(|hour| hour <= 24.0 || hour % 100.0 == 0.0 || column.name.has(TIME));
        let is_clock = |cell: &str| (is_named || cell.contains(':')) && parse_clock(cell).is_some();
        !is_bare_run && !column.profile.has_fractions() && column.profile.mostly(is_clock) && all_fit()
    });
    for index in hours {
        let date = layout.date_of_hour(index);
        let is_taken = layout.with_role(Hour).iter().any(|&other| layout.date_of_hour(other) == date);
        let has_own_times = layout.first_with(date).is_some_and(|date| {
            layout.columns[date].profile.stamps().iter().flatten().any(|stamp| stamp.minute_of_day() != 0)
        });
        let is_of_absent_run =
            layout.columns[index].name.has(ISSUE) && !layout.has(IssueDate) && !layout.has(ColumnRole::Lead);
        if is_of_absent_run {
            layout.columns[index].ignore("the hour of issue");
        } else if !is_taken && !has_own_times {
            layout.columns[index].role = Some(Hour);
            assign_minutes(layout, index);
        }
    }
}

/// Assigns a column of minutes, which must stand right after the column of hours.
fn assign_minutes(layout: &mut Layout, hour: usize) {
    let is_bare_hour = layout.columns[hour].profile.range().is_some_and(|(_, last)| last <= 24.0);
    let Some(next) = layout.columns.get_mut(hour + 1).filter(|next| next.role.is_none() && is_bare_hour) else {
        return;
    };
    let fits = next.profile.is_whole() && next.profile.range().is_some_and(|(low, high)| low >= 0.0 && high < 60.0);
    if next.name.is(MINUTE) && fits {
        (next.role, next.remark) = (Some(Hour), Some("minutes".into()));
    }
}

/// Sets aside the columns that only repeat the date.
pub(super) fn finish(layout: &mut Layout) {
    if !layout.has(IssueDate) && !layout.has(Year) && !layout.file_key.is_run {
        // A column that is named as a time gets the role even if its cells are no dates, so that reading names the
        // first bad cell.
        layout.assign_first(Date, |column| column.name.is_of_time() && !column.is_numbered());
    }
    layout.ignore_unassigned(PART_OF_DATE, |column| {
        let is_part = [YEAR, MONTH, DAY, HOUR, TIME].into_iter().any(|part| column.name.is(part));
        let is_plain = column.set_size == 1 && !column.heading.ends_with(|c: char| c.is_ascii_digit());
        is_part && is_plain && !column.profile.has_fractions()
    });
}
