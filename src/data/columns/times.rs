//! Finds the columns that say when: valid date, issue date, hour and lead time.

use super::vocabulary::{
    BOOKKEEPING, DAY, FORECAST, HOUR, ISSUE, LEAD, MONTH, OBSERVATION, PERHAPS_LEAD, STATION, TIME, VALID, YEAR,
};
use super::{Column, Layout};
use crate::data::LeadUnit;
use crate::data::cell::{DateFault, DateFormat, Lead, Stamp, is_date, parse_clock};
use crate::data::report::ColumnRole::{self, Date, Day, Hour, IssueDate, Month, Observation, Station, Year};
use crate::data::text::quoted;
use crate::math::Arrange;
use std::collections::HashMap;

pub(super) fn assign(layout: &mut Layout) {
    assign_dates(layout);
    let is_lead = |column: &Column| !column.is_numbered() && column.profile.mostly(|cell| Lead::parse(cell).is_some());
    let names_lead = |c: &Column| c.name.has(LEAD) && !c.name.has(OBSERVATION) && !c.name.has_word("utc");
    layout.assign_first(ColumnRole::Lead, |column| names_lead(column) && is_lead(column));
    layout.assign_first(ColumnRole::Lead, |c| {
        c.name.is(PERHAPS_LEAD) && c.series == 1 && is_lead(c) && !has_fractions(c)
    });
    assign_parts_of_date(layout);
    assign_hours(layout);
    if layout.has(IssueDate) && !layout.has(Date) {
        layout.assign_first(ColumnRole::Lead, |column| column.name.is(HOUR) && is_lead(column));
    }
    if !layout.has(IssueDate) && !layout.has(Year) {
        // Reading it will name the first cell that is no date.
        layout.assign_first(Date, |column| column.name.is_of_time() && !column.is_numbered());
    }
    layout.ignore_open("another lead time", |column| names_lead(column) && is_lead(column));
    layout.ignore_open("the date says it", |column| {
        let is_part = [YEAR, MONTH, DAY, HOUR, TIME].into_iter().any(|part| column.name.is(part));
        is_part
            && column.series == 1
            && !has_fractions(column)
            && !column.heading.ends_with(|c: char| c.is_ascii_digit())
    });
}

fn has_fractions(column: &Column) -> bool {
    column.profile.numbers().any(|number| number.fract() != 0.0)
}

fn assign_dates(layout: &mut Layout) {
    let is_named = |column: &Column| column.name.is_of_time() || column.name.has(ISSUE) || column.name.has(VALID);
    let mut dates = layout.open(|column| is_named(column) && column.profile.mostly(DateFormat::any_reads));
    // Eight bare digits may as well be a station's number.
    let bare_digits_count = dates.is_empty() && !layout.has(Date) && !layout.has(IssueDate);
    dates.extend(layout.open(|column| {
        let could_be = !column.profile.is_numeric() || bare_digits_count && !column.name.has(STATION);
        !is_named(column) && could_be && column.profile.mostly(is_date)
    }));
    let candidates: Vec<usize> = dates.iter().copied().filter(|&d| !layout.columns[d].name.has(BOOKKEEPING)).collect();
    let ends_period = candidates.iter().any(|&date| layout.columns[date].name.has_word("end"));
    let names_issue = |column: &Column| {
        column.name.has(ISSUE) && !column.name.has(VALID) && !(ends_period && column.name.has_word("start"))
    };
    let (issues, mut others): (Vec<usize>, Vec<usize>) =
        candidates.iter().partition(|&&d| names_issue(&layout.columns[d]));
    others.arrange_by_key(|&date| {
        let column = &layout.columns[date];
        (!column.name.has(VALID), !column.profile.mostly(|cell| cell.contains(':')))
    });
    let mut issue = issues.first().copied();
    let mut valid = others.first().copied();
    if let (None, &[first, second, ..]) = (issue, others.as_slice())
        && !ends_period
    {
        if precedes(&layout.columns[second], &layout.columns[first]) {
            issue = Some(second);
        } else if precedes(&layout.columns[first], &layout.columns[second]) && !layout.columns[first].name.has(VALID) {
            (issue, valid) = (Some(first), Some(second));
        }
    }
    for (role, date) in [(Date, valid), (IssueDate, issue)] {
        if let Some(date) = date.filter(|_| !layout.has(role)) {
            layout.columns[date].role = Some(role);
        }
    }
    for date in dates {
        if layout.columns[date].role.is_none() {
            layout.columns[date].ignore("another date");
        }
    }
}

/// The sampled dates, in the likeliest format.
fn stamps(column: &Column) -> Vec<Option<Stamp>> {
    let readable: Vec<&str> = column.profile.cells.iter().copied().filter(|cell| DateFormat::any_reads(cell)).collect();
    let format = match DateFormat::settle(&readable, None) {
        Ok(format) | Err(DateFault::Unreadable(_, format)) => format,
        Err(DateFault::Ambiguous(orders, _)) => DateFormat::Ordered(orders[0]),
    };
    column.profile.cells.iter().map(|cell| format.parse(cell)).collect()
}

/// Whether one column is earlier than the other in the way that an issue date is, not just in another time zone.
fn precedes(earlier: &Column, later: &Column) -> bool {
    let is_zone = |column: &Column| column.name.has_word("local") || column.name.has_word("utc");
    let pairs: Vec<(Stamp, Stamp)> =
        stamps(earlier).into_iter().zip(stamps(later)).filter_map(|(a, b)| a.zip(b)).collect();
    let is_before = |(a, b): &(Stamp, Stamp)| {
        if a.has_time && b.has_time { a.in_utc().minutes < b.in_utc().minutes } else { a.day() < b.day() }
    };
    let differ_by_zone =
        is_zone(earlier) && is_zone(later) && earlier.name.has_word("local") != later.name.has_word("local");
    !differ_by_zone && pairs.iter().all(|(a, b)| a.day() <= b.day()) && pairs.iter().any(is_before)
}

fn assign_parts_of_date(layout: &mut Layout) {
    let parts = [(Year, YEAR), (Month, MONTH), (Day, DAY)];
    let has_all = parts.iter().all(|&(role, words)| layout.has(role) || !layout.open(|c| c.name.has(words)).is_empty());
    if has_all && !layout.has(Date) && !layout.has(IssueDate) {
        for (role, words) in parts {
            layout.assign_first(role, |column| column.name.has(words));
        }
    }
}

fn assign_hours(layout: &mut Layout) {
    let hours = layout.open(|column| {
        let is_named = column.name.has(HOUR) && !column.name.has(OBSERVATION) && column.series == 1;
        let is_bare_run = column.name.is(ISSUE) && column.profile.numbers().any(|hour| hour % 3.0 != 0.0);
        let all_fit =
            || column.profile.numbers().all(|hour| hour <= 24.0 || hour % 100.0 == 0.0 || column.name.has(TIME));
        let is_clock = |cell: &str| (is_named || cell.contains(':')) && parse_clock(cell).is_some();
        !is_bare_run && !has_fractions(column) && column.profile.mostly(is_clock) && all_fit()
    });
    for index in hours {
        let date = layout.date_of_hour(index);
        let is_taken = layout.with_role(Hour).iter().any(|&other| layout.date_of_hour(other) == date);
        let has_own_times = layout.with_role(date).first().is_some_and(|&date| {
            stamps(&layout.columns[date]).iter().flatten().any(|stamp| stamp.minute_of_day() != 0)
        });
        let is_of_absent_run =
            layout.columns[index].name.has(ISSUE) && !layout.has(IssueDate) && !layout.has(ColumnRole::Lead);
        if is_of_absent_run {
            layout.columns[index].ignore("the hour of issue");
        } else if !is_taken && !has_own_times {
            layout.columns[index].role = Some(Hour);
        }
    }
}

impl Layout<'_> {
    /// Whether an hour's column goes with the valid date or with the issue date.
    pub fn date_of_hour(&self, hour: usize) -> ColumnRole {
        let has_valid = self.has(Date) || self.has(Year);
        if self.has(IssueDate) && (!has_valid || self.columns[hour].name.has(ISSUE)) { IssueDate } else { Date }
    }

    /// The unit that the lead time's heading states.
    pub fn stated_lead_unit(&self) -> Option<LeadUnit> {
        let name = &self.columns[*self.with_role(ColumnRole::Lead).first()?].name;
        let in_days = name.words.iter().any(|word| word.starts_with("leadday")).then_some(LeadUnit::Days);
        name.words.iter().chain([&name.bracket]).rev().find_map(|word| LeadUnit::parse(word)).or(in_days)
    }
}

/// A lone date beside a lead time may be the valid date or the issue date. Rows for one valid time share their
/// observation, which settles it; failing that, the habits of the format do, and the user is told.
pub(super) fn check_meaning_of_date(layout: &mut Layout, warnings: &mut Vec<String>) {
    let &[date] = layout.with_role(Date).as_slice() else { return };
    let column = &layout.columns[date];
    if layout.has(IssueDate) || column.is_set_by_user || column.name.has(VALID) || column.name.has(OBSERVATION) {
        return;
    }
    let Some(&lead) = layout.with_role(ColumnRole::Lead).first() else {
        return warnings.extend(column.name.has(FORECAST).then(|| assumption(layout, column, false)));
    };
    let is_from_grib = column.heading == "time" && layout.columns[lead].heading == "step";
    let has_run_hour = layout.with_role(Hour).iter().any(|&hour| layout.columns[hour].name.has(ISSUE));
    let by_habit = layout.is_verif || is_from_grib || has_run_hour || column.name.has(FORECAST);
    let by_observations = match (agreement(layout, date, lead, false), agreement(layout, date, lead, true)) {
        (Some(true), Some(false) | None) => Some(false),
        (Some(false) | None, Some(true)) => Some(true),
        _ => None,
    };
    let is_issue = by_observations.unwrap_or(by_habit);
    if by_observations.is_none() && !layout.is_verif {
        warnings.push(assumption(layout, column, is_issue));
    }
    if is_issue {
        layout.columns[date].role = Some(IssueDate);
    }
}

fn assumption(layout: &Layout, date: &Column, is_issue: bool) -> String {
    let (taken, other) = if is_issue { ("issue", Date.name()) } else { ("valid", IssueDate.name()) };
    let (table, heading) = (&layout.table.name, date.heading);
    format!("{table}: {} is taken as the {taken} date. If it is not, set --role '{heading}={other}'.", quoted(heading))
}

/// Whether rows of different lead times that fall on one valid time agree in their observation.
fn agreement(layout: &Layout, date: usize, lead: usize, is_issue: bool) -> Option<bool> {
    let observations = &layout.columns[*layout.with_role(Observation).first()?].profile.values;
    let keys = [layout.with_role(Station), layout.with_role(Hour), layout.with_role(ColumnRole::VariableName)].concat();
    let unit = layout.stated_lead_unit().unwrap_or(LeadUnit::Hours);
    let mut seen = HashMap::new();
    let (mut pairs, mut equal) = (0, 0);
    for (row, stamp) in stamps(&layout.columns[date]).into_iter().enumerate() {
        let (Some(stamp), Some(lead)) = (stamp, Lead::parse(layout.columns[lead].profile.cells[row])) else { continue };
        // Dry days agree under either reading.
        if observations[row].is_nan() || observations[row] == 0.0 {
            continue;
        }
        let minute = f64::from(stamp.minutes) + if is_issue { lead.hours(unit) * 60.0 } else { 0.0 };
        let first = *seen.entry((minute as i64, layout.sampled(row, &keys))).or_insert((lead, observations[row]));
        pairs += usize::from(first.0 != lead);
        equal += usize::from(first.0 != lead && first.1 == observations[row]);
    }
    (pairs >= 3).then_some(10 * equal >= 9 * pairs)
}
