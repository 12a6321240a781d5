//! The report in sentences, for the command.

use super::report::{ColumnReport, ColumnRole, FileReport, ImportReport, ImportSummary};
use super::text::{counted, grouped, listed};
use super::{DecimalMark, Delimiter};

const NAMED_ROWS: usize = 10;

pub(super) fn notes(report: &ImportReport) -> Vec<String> {
    let mut notes = Vec::new();
    let mut previous = Vec::new();
    for file in report.files.iter().filter(|file| file.rows > 0) {
        let roles = roles(file);
        if roles == previous {
            notes.push(format!("{}: {}, the same columns.", file.name, format_of(file)));
        } else {
            notes.push(format!("{}: {}.", file.name, format_of(file)));
            notes.extend_from_slice(&roles);
            previous = roles;
        }
    }
    let members = report.groups.iter().map(|group| group.members.len()).sum();
    let groups = report.groups.iter().map(|group| match group.members.as_slice() {
        [only] if *only == group.name => only.clone(),
        [first, _, .., last] => format!("{} ({} members, {first} … {last})", group.name, group.members.len()),
        few => format!("{} ({})", group.name, few.join(", ")),
    });
    notes.push(format!(
        "{} in {}: {}.",
        counted(members, "member"),
        counted(report.groups.len(), "group"),
        listed(groups)
    ));
    if let Some(variable) = report.variable {
        let unit = report.unit.as_ref().map_or(String::new(), |unit| format!(" in {unit}"));
        notes.push(format!("Variable: {}{unit}.", variable.name()));
    }
    notes.push(match report.lead_hours {
        Some(hours) => format!("Lead time: {hours} hours."),
        None => "Lead time: not stated in the files. Set it with --lead-hours.".into(),
    });
    if let Some(summary) = &report.summary {
        notes.extend(contents(summary));
    }
    notes.extend(report.warnings.iter().cloned());
    notes
}

fn format_of(file: &FileReport) -> String {
    let delimiter = file.delimiter.map(|delimiter| match delimiter {
        Delimiter::Comma => "comma-separated",
        Delimiter::Semicolon => "semicolon-separated",
        Delimiter::Tab => "tab-separated",
        Delimiter::Pipe => "pipe-separated",
        Delimiter::Spaces => "space-separated",
    });
    let parts = [
        Some(counted(file.rows, "row")),
        file.sheet.as_ref().map(|sheet| format!("sheet {sheet}")),
        file.encoding.clone(),
        delimiter.map(String::from),
        (file.decimal_mark == Some(DecimalMark::Comma)).then(|| "decimal commas".into()),
        file.header_row.filter(|&row| row > 1).map(|row| format!("names in row {row}")),
    ];
    listed(parts.into_iter().flatten())
}

/// One line per role and remark, naming every column.
fn roles(file: &FileReport) -> Vec<String> {
    let mut lines: Vec<(&ColumnReport, Vec<&str>)> = Vec::new();
    for column in &file.columns {
        let name = if column.name.is_empty() { &column.selector } else { &column.name };
        match lines.iter_mut().find(|(first, _)| (first.role, &first.remark) == (column.role, &column.remark)) {
            Some((_, names)) => names.push(name),
            None => lines.push((column, vec![name])),
        }
    }
    let line = |(first, names): &(&ColumnReport, Vec<&str>)| {
        let role = if first.role == ColumnRole::Ignore { "ignored" } else { first.role.name() };
        let remark = first.remark.as_ref().map_or(String::new(), |remark| format!(" ({remark})"));
        format!("  {role}{remark}: {}", names.join(", "))
    };
    lines.iter().map(line).collect()
}

fn contents(summary: &ImportSummary) -> Vec<String> {
    let (cases, stations) = (counted(summary.cases, "case"), counted(summary.stations, "station"));
    let dates = counted(summary.dates, "date");
    let mut notes = vec![format!("{cases} at {stations} on {dates}, {} to {}.", summary.first_date, summary.last_date)];
    if let Some(gap) = summary.gaps.first() {
        let days = counted(summary.missing_dates, "day");
        notes.push(format!("Gaps: {days} without a case; the longest run is {} to {}.", gap.first, gap.last));
    }
    if summary.without_observation > 0 {
        notes.push(format!(
            "Without an observation, so forecast but not scored: {}.",
            counted(summary.without_observation, "case")
        ));
    }
    if summary.incomplete_cases > 0 {
        let (values, cases) = (counted(summary.missing_values, "value"), counted(summary.incomplete_cases, "case"));
        notes.push(format!("Missing members: {values} in {cases}."));
    }
    if summary.filled_in_cases > 0 {
        let cases = counted(summary.filled_in_cases, "case");
        notes.push(format!("Filled in: {cases}, where the others' mean stands in for a missing member or group."));
    }
    for entry in &summary.left_out {
        notes.push(format!("Left out: {} ({}).", counted(entry.rows, "row"), entry.reason));
        notes.extend(entry.examples.iter().take(NAMED_ROWS).map(|row| format!("  {row}")));
        if !entry.examples.is_empty() && entry.rows > NAMED_ROWS {
            notes.push(format!("  and {} more", grouped(entry.rows - NAMED_ROWS)));
        }
    }
    notes
}
