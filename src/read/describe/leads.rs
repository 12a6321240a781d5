//! Finds the column of lead times by its name, and decides whether a lone date beside it is the valid or the issue
//! date.

use crate::read::cell::{Lead, is_date, names_months};
use crate::read::layout::ColumnRole::{self, Date, Hour, IssueDate, Observation, Station, VariableName};
use crate::read::layout::{Layout, LayoutColumn};
use crate::read::naming::vocabulary::{FORECAST, HOUR, ISSUE, OBSERVATION, PERHAPS_LEAD, VALID};
use crate::read::options::LeadUnit;
use crate::read::remark::{Answer, Remark};
use crate::read::words::quoted;
use std::collections::HashMap;

/// Fewer pairs of observations than this can agree by chance.
const PAIRS_TO_JUDGE: usize = 3;
/// Not all pairs need agree, since an observation may have been corrected between two runs.
const AGREEING_PERCENT: usize = 90;

fn holds_leads(column: &LayoutColumn) -> bool {
    !column.is_numbered() && column.profile.mostly(|cell| Lead::parse(cell).is_some() || names_months(cell))
}

fn names_lead(column: &LayoutColumn) -> bool {
    column.name.is_of_lead() && holds_leads(column)
}

pub(super) fn assign_named(layout: &mut Layout) {
    layout.assign_first(ColumnRole::Lead, |column| names_lead(column) && !column.profile.mostly(is_date));
}

/// Assigns a lead time with a vague name such as "hours". This runs after the dates are found, since such a column may
/// be a date or a time of day.
pub(super) fn assign_beside_dates(layout: &mut Layout) {
    layout.assign_first(ColumnRole::Lead, |column| {
        column.name.is(PERHAPS_LEAD) && column.set_size == 1 && holds_leads(column) && !column.profile.has_fractions()
    });
    if layout.has(IssueDate) && !layout.has(Date) {
        layout.assign_first(ColumnRole::Lead, |column| column.name.is(HOUR) && holds_leads(column));
    }
    layout.ignore_unassigned("another lead time", names_lead);
    if let Some(lead) = layout.first_with(ColumnRole::Lead) {
        layout.lead_unit = layout.lead_unit.or_else(|| unit_in_heading(&layout.columns[lead]));
    }
}

fn unit_in_heading(lead: &LayoutColumn) -> Option<LeadUnit> {
    let words = lead.name.words.iter().chain([&lead.name.bracket]);
    words.rev().find_map(|word| LeadUnit::parse(word.strip_prefix("lead").unwrap_or(word)))
}

/// Decides whether a lone date beside a lead time is the valid date or the issue date. Rows for one valid time share
/// their observation, which settles it. Failing that, the format's convention decides, and the user is told.
pub(super) fn settle_lone_date(layout: &mut Layout) -> Option<Remark> {
    let &[date] = layout.with_role(Date).as_slice() else { return None };
    let column = &layout.columns[date];
    let is_stated = column.is_set_by_user || column.name.has(VALID) || column.name.has(OBSERVATION);
    if layout.has(IssueDate) || layout.file_key.is_run || is_stated {
        return None;
    }
    let Some(lead) = layout.first_with(ColumnRole::Lead) else {
        return column.name.has(FORECAST).then(|| assumption(layout, date, Date));
    };
    let is_from_grib = column.heading == "time" && layout.columns[lead].heading == "step";
    let has_run_hour = layout.with_role(Hour).iter().any(|&hour| layout.columns[hour].name.has(ISSUE));
    let by_convention = if is_from_grib || has_run_hour || column.name.has(FORECAST) { IssueDate } else { Date };
    let unit = layout.lead_unit.unwrap_or(LeadUnit::Hours);
    let by_observations = match [Date, IssueDate].map(|role| agreement(layout, lead, role, unit)) {
        [Some(true), Some(false) | None] => Some(Date),
        [Some(false) | None, Some(true)] => Some(IssueDate),
        _ => None,
    };
    let known = by_observations.or(layout.lone_date);
    layout.columns[date].role = Some(known.unwrap_or(by_convention));
    known.is_none().then(|| assumption(layout, date, by_convention))
}

fn assumption(layout: &Layout, date: usize, taken: ColumnRole) -> Remark {
    let (own, other, other_role) = if taken == Date { ("valid", "issue", IssueDate) } else { ("issue", "valid", Date) };
    let heading = layout.columns[date].heading;
    Remark::at(layout.name(), format!("{} is taken as the {own} date.", quoted(heading))).offer(
        format!("If it is not, set --role '{heading}={}'.", other_role.name()),
        [Answer::new(format!("It is the {other} date"), "role", layout.rule(date, other_role))],
    )
}

/// Whether rows of different lead times that fall on one valid time agree in their observation, if the date has `role`.
pub(super) fn agreement(layout: &Layout, lead: usize, role: ColumnRole, unit: LeadUnit) -> Option<bool> {
    let observations = &layout.columns[layout.first_with(Observation)?].profile.values;
    let keys = [layout.with_role(Station), layout.with_role(Hour), layout.with_role(VariableName)].concat();
    let mut seen = HashMap::new();
    let (mut pairs, mut equal) = (0, 0);
    for (row, stamp) in layout.columns[layout.first_with(Date)?].profile.stamps().into_iter().enumerate() {
        let (Some(stamp), Some(lead)) = (stamp, Lead::parse(layout.columns[lead].profile.cells[row])) else { continue };
        // Dry days are left out, because they agree under either reading.
        if observations[row].is_nan() || observations[row] == 0.0 {
            continue;
        }
        let minute = f64::from(stamp.minutes) + if role == IssueDate { lead.hours(unit) * 60.0 } else { 0.0 };
        let case = (layout.batch.sample[row].0, minute as i64, layout.sampled(row, &keys));
        let first = *seen.entry(case).or_insert((lead, observations[row]));
        pairs += usize::from(first.0 != lead);
        equal += usize::from(first.0 != lead && first.1 == observations[row]);
    }
    (pairs >= PAIRS_TO_JUDGE).then_some(100 * equal >= AGREEING_PERCENT * pairs)
}
