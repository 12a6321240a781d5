//! Recognises data frames of the R package harp as `write.csv` saves them, under its older and its newer column names.

use crate::read::layout::ColumnRole::{Date, IssueDate, Lead, Member, Observation, Station, VariableName};
use crate::read::layout::{Layout, LayoutColumn};
use crate::read::naming::labelled_variable;

/// Whether the heading is that of a member, such as MEPS_mbr003, MEPS_mbr003_lag or AROME_det.
fn is_member(column: &LayoutColumn) -> bool {
    let number = column.heading.rsplit_once("_mbr").map(|(_, number)| number);
    number.is_some_and(|number| number.starts_with(|c: char| c.is_ascii_digit())) || column.heading.ends_with("_det")
}

pub(super) fn describe(layout: &mut Layout) -> bool {
    if !layout.has_heading(&["SID"]) || !layout.columns.iter().any(is_member) {
        return false;
    }
    layout.assign_heading(Station, &["SID"]);
    layout.assign_heading(IssueDate, &["fcst_dttm", "fcdate"]);
    layout.assign_heading(Date, &["valid_dttm", "validdate"]);
    layout.assign_heading(Lead, &["lead_time", "leadtime"]);
    layout.assign_heading(VariableName, &["parameter"]);
    layout.assign_all(Member, is_member);
    // Once observations are joined to the forecasts, their column bears the parameter's name.
    let parameters = layout.first_with(VariableName).map(|column| layout.columns[column].profile);
    layout.assign_first(Observation, |column| match parameters {
        Some(parameters) => parameters.cells.iter().all(|cell| cell.eq_ignore_ascii_case(column.heading)),
        None => labelled_variable(column.heading).is_some(),
    });
    layout.ignore_unassigned("not a member in harp's format", |column| {
        column.profile.is_numeric() && !column.name.is_of_key()
    });
    true
}
