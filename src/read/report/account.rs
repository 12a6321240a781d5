//! Accounts for what the files held. A reading that drops most of it deserves a warning, whatever the reason.

use super::files::FileKind;
use super::parts::ImportReport;
use super::summary::ImportSummary;
use crate::read::layout::ColumnRole;
use crate::read::remark::Remark;
use crate::read::words::{counted, grouped};

/// Says how much was used. The notes on the columns, on skipped files and on rows that are left out say where the
/// rest went.
pub(super) fn used(report: &ImportReport, summary: &ImportSummary) -> String {
    let columns = || report.files.iter().flat_map(|file| &file.columns);
    let used = columns().filter(|column| column.role != ColumnRole::Ignore).count();
    format!(
        "Used: {} of {} in {}, with {} and {}.",
        grouped(used),
        counted(columns().count(), "column"),
        counted(report.files.iter().map(|file| file.tables).sum(), "table"),
        counted(summary.forecast_values + summary.given_values, "forecast value"),
        counted(summary.cases - summary.without_observation, "observation"),
    )
}

/// The warnings that a finished reading has lost most of its rows or most of its members.
pub(crate) fn losses(report: &ImportReport) -> Vec<Remark> {
    let Some(summary) = &report.summary else { return Vec::new() };
    [lost_rows(report, summary), lost_members(summary)].into_iter().flatten().map(Remark::warning).collect()
}

fn lost_rows(report: &ImportReport, summary: &ImportSummary) -> Option<Remark> {
    let with_forecasts = report.files.iter().filter(|file| file.kind != Some(FileKind::Observations));
    let rows: usize = with_forecasts.map(|file| file.rows).sum();
    let losses = || summary.left_out.iter().filter(|entry| entry.is_loss());
    let lost: usize = losses().map(|entry| entry.rows).sum();
    let largest = losses().max_by_key(|entry| entry.rows)?;
    // Faults are counted only at the lead times that were read.
    let wanted = rows * report.lead_hours.len().max(1) / report.choices.lead_hours.len().max(1);
    (2 * lost > wanted).then(|| {
        let (reason, lost, first) = (&largest.reason, grouped(lost), &largest.examples[0]);
        let finding = format!("Most rows are left out ({reason}): {lost}, the first being {first}.");
        Remark::new(format!("{finding} Correct them, or the roles of their columns with --role."))
    })
}

fn lost_members(summary: &ImportSummary) -> Option<Remark> {
    (summary.missing_values > summary.forecast_values).then(|| {
        Remark::new(format!(
            "Most of the members' values are missing: {} against {} that are present. If the files name the same members \
             differently, give them the same names. Leave out columns that are no members with --role 'NAMES=ignore'.",
            grouped(summary.missing_values), grouped(summary.forecast_values)
        ))
    })
}
