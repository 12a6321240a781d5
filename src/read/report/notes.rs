//! Words the import report as the notes that the command prints.

use super::account;
use super::files::{ColumnReport, FileKind, FileReport};
use super::parts::ImportReport;
use super::summary::ImportSummary;
use crate::read::layout::ColumnRole;
use crate::read::naming::split_number;
use crate::read::options::{DecimalMark, Delimiter};
use crate::read::words::{abridged, counted, grouped, listed};

/// Only this many rows are named for each reason, to keep the notes short.
const NAMED_ROWS: usize = 10;
/// A list of lead times, or of names that differ only in their number, is folded if it is longer than this.
const UNFOLDED: usize = 6;
/// The number of layouts whose columns are listed. Further layouts are only named.
const DETAILED_FILES: usize = 8;

/// The warnings alone, with which the notes end.
pub(crate) fn warnings(report: &ImportReport) -> Vec<String> {
    report.remarks.iter().filter(|remark| remark.is_warning).map(ToString::to_string).collect()
}

/// After a refusal, the notes go as far as reading did.
pub(crate) fn notes(report: &ImportReport) -> Vec<String> {
    let mut notes = Vec::new();
    for file in report.files.iter().take(DETAILED_FILES) {
        notes.push(format!("{}: {}; {}.", file.name, format_of(file), kind_of(file)));
        notes.extend(roles(file));
    }
    if let Some(others) = report.files.get(DETAILED_FILES..).filter(|others| !others.is_empty()) {
        let names = abridged(others.iter().map(|file| format!("{} ({})", file.name, kind_of(file))));
        notes.push(format!("With yet other columns: {names}."));
    }
    if let Some(summary) = &report.summary {
        notes.extend(table(report));
        notes.push(account::used(report, summary));
        notes.extend(contents(summary));
    }
    notes.extend(report.remarks.iter().filter(|remark| !remark.is_warning).map(ToString::to_string));
    notes.extend(warnings(report));
    notes
}

/// The members, the variable and the lead times of the table that was read.
fn table(report: &ImportReport) -> Vec<String> {
    let mut notes = Vec::new();
    let members = report.groups.iter().map(|group| group.members.len()).sum();
    let groups = report.groups.iter().map(|group| match group.members.as_slice() {
        [only] if *only == group.name => only.clone(),
        [first, _, .., last] => format!("{} ({} members, {first} … {last})", group.name, group.members.len()),
        few => format!("{} ({})", group.name, few.join(", ")),
    });
    if members > 0 {
        notes.push(format!(
            "{} in {}: {}.",
            counted(members, "member"),
            counted(report.groups.len(), "group"),
            abridged(groups)
        ));
    }
    if !report.given.is_empty() {
        notes.push(format!("{}:", counted(report.given.len(), "given forecast")));
        notes.extend(
            report.given.iter().map(|own| format!("  {}: {}, {}", own.name, own.form, counted(own.cases, "case"))),
        );
    }
    if let Some(variable) = report.variable {
        let unit = report.unit.as_ref().map_or(String::new(), |unit| format!(" in {unit}"));
        let range = match report.bounds {
            [Some(low), Some(high)] => format!(", from {low} to {high}"),
            usual if usual == variable.bounds().ends() => String::new(),
            [Some(low), None] => format!(", from {low}"),
            [None, Some(high)] => format!(", up to {high}"),
            [None, None] => ", with no bounds".into(),
        };
        notes.push(format!("Variable: {}{unit}{range}.", variable.name()));
    }
    if !report.predictors.is_empty() {
        notes.push(format!("Predictors, for seasonal, forest and auto: {}.", listed(&report.predictors)));
    }
    notes.push(match report.lead_hours[..] {
        [] => "Lead time: not stated in the files. Set it with --lead-hours.".into(),
        [hours] => format!("Lead time: {hours} hours."),
        [first, .., last] if report.lead_hours.len() > UNFOLDED => {
            format!("Lead times: {}, from {first} to {last} hours.", report.lead_hours.len())
        }
        _ => format!("Lead times: {} hours.", listed(&report.lead_hours)),
    });

    notes
}

fn kind_of(file: &FileReport) -> String {
    let kind = match file.kind {
        Some(FileKind::Forecasts) => "forecasts",
        Some(FileKind::Observations) => "observations",
        Some(FileKind::Both) | None => "forecasts and observations",
    };
    let producer = file.producer.map(|producer| format!(" in the format of {producer}"));
    let in_names = file.in_names.iter().map(|key| format!(", the {key} in the file's name"));
    [kind.to_owned()].into_iter().chain(producer).chain(in_names).collect()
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
        file.format.map(String::from),
        Some(counted(file.rows, "row")),
        file.sheets_read.first().map(|sheet| format!("sheet {sheet}")),
        file.encoding.map(String::from),
        delimiter.map(String::from),
        (file.decimal_mark == Some(DecimalMark::Comma)).then(|| "decimal commas".into()),
        file.header_row.filter(|&row| row > 1).map(|row| format!("names in row {row}")),
    ];
    listed(parts.into_iter().flatten())
}

/// One line per role and remark, naming its columns, or its dimensions and variables.
fn roles(file: &FileReport) -> Vec<String> {
    let mut lines: Vec<(&ColumnReport, Vec<String>)> = Vec::new();
    let is_netcdf = file.format.is_some_and(|format| format.starts_with("NetCDF"));
    let columns = if is_netcdf { &file.arrays } else { &file.columns };
    for (column, position) in columns.iter().zip(1..) {
        let name = if column.name.is_empty() { format!("#{position}") } else { column.name.clone() };
        match lines.iter_mut().find(|(first, _)| (first.role, &first.remark) == (column.role, &column.remark)) {
            Some((_, names)) => names.push(name),
            None => lines.push((column, vec![name])),
        }
    }
    let line = |(first, names): &(&ColumnReport, Vec<String>)| {
        let role = if first.role == ColumnRole::Ignore { "ignored" } else { first.role.name() };
        let remark = first.remark.as_ref().map_or(String::new(), |remark| format!(" ({remark})"));
        format!("  {role}{remark}: {}", abridged(folded(names)))
    };
    lines.iter().map(line).collect()
}

/// Shortens each long stretch of names such as p01, p02 and so on to its first and last.
fn folded(names: &[String]) -> Vec<String> {
    let stem = |name: &String| split_number(name).map(|(stem, _)| stem);
    let fold = |alike: &[String]| match alike {
        [first, .., last] if alike.len() > UNFOLDED => format!("{first} … {last} ({} columns)", alike.len()),
        few => few.join(", "),
    };
    names.chunk_by(|a, b| stem(a).is_some() && stem(a) == stem(b)).map(fold).collect()
}

fn contents(summary: &ImportSummary) -> Vec<String> {
    let (cases, stations) = (counted(summary.cases, "case"), counted(summary.stations, "station"));
    let dates = counted(summary.dates, "date");
    let mut notes = vec![format!("{cases} at {stations} on {dates}, {} to {}.", summary.first_date, summary.last_date)];
    if summary.placed_stations > 0 {
        notes.push(format!("Coordinates: given for {}.", counted(summary.placed_stations, "station")));
    }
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
