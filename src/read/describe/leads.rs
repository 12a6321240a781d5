//! Finds the column of lead times by its name.

use crate::read::cell::{Lead, is_date, names_months};
use crate::read::layout::ColumnRole::{self, Date, IssueDate};
use crate::read::layout::{Layout, LayoutColumn};
use crate::read::naming::vocabulary::{HOUR, PERHAPS_LEAD};
use crate::read::options::LeadUnit;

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
