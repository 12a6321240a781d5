//! The report on files and their columns.

use crate::read::format::{Document, Record};
use crate::read::join::ColumnUse;
use crate::read::layout::ColumnRole::{self, Ignore, Member, Observation, Value};
use crate::read::layout::{Layout, Summary};
use crate::read::options::{DecimalMark, Delimiter};
use crate::read::remark::{Refusal, Remark};
use crate::read::words::counted;
use serde::Serialize;
use std::collections::HashMap;

const SHOWN_ROWS: usize = 8;
const SHOWN_CHARACTERS: usize = 200;

/// Files with the same columns. The format is that of the first, and is corrected by the options so named.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct FileReport {
    pub name: String,
    /// Absent for a file in which no table was found.
    pub kind: Option<FileKind>,
    /// The program whose format it has.
    pub producer: Option<&'static str>,
    /// Such as "NetCDF-4" or "Parquet"; absent for text and workbooks.
    pub format: Option<&'static str>,
    /// What the names of the files tell.
    pub in_names: Vec<&'static str>,
    /// Absent unless the file is text, as is `delimiter`.
    pub encoding: Option<&'static str>,
    pub delimiter: Option<Delimiter>,
    pub decimal_mark: Option<DecimalMark>,
    pub sheets_read: Vec<String>,
    /// All sheets of the workbook.
    pub sheets: Vec<String>,
    /// Counting from 1; absent where no row of names was found.
    pub header_row: Option<u32>,
    pub columns: Vec<ColumnReport>,
    /// The dimensions and variables of a NetCDF file, from which its columns follow. Roles are corrected here.
    pub arrays: Vec<ColumnReport>,
    /// The first rows below the header, one cell per column. Without a header, the file's first rows.
    pub first_rows: Vec<Vec<String>>,
    /// Rows below the header.
    pub rows: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
pub(crate) enum FileKind {
    Forecasts,
    Observations,
    Both,
}

/// To correct a role, append `"{selector}={role}"` to `role`. Later entries override earlier ones.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct ColumnReport {
    pub name: String,
    /// Addresses this column, and its namesakes of the same role in other files, whatever its name holds.
    pub selector: String,
    pub role: ColumnRole,
    /// Why it is ignored, or how it is read, in a few words.
    pub remark: Option<String>,
    /// What the file's preamble says of it.
    pub legend: Option<String>,
}

fn shortened(text: &str) -> String {
    text.chars().take(SHOWN_CHARACTERS).collect()
}

impl FileReport {
    pub fn unread(document: &Document) -> Self {
        let lines = document.text.lines().filter(|line| !line.trim().is_empty()).take(SHOWN_ROWS);
        Self { first_rows: lines.map(|line| vec![shortened(line)]).collect(), ..Self::of_document(document) }
    }

    fn of_document(document: &Document) -> Self {
        let (name, sheets) = (document.name.clone(), document.sheets.clone());
        let format = document.schema.as_ref().map(|schema| schema.format);
        Self { name, format, sheets, encoding: document.encoding, ..Self::default() }
    }

    fn new(layout: &Layout, used: Option<&ColumnUse>) -> Self {
        let (parts, first) = (&layout.batch.parts, layout.batch.first());
        let columns: Vec<ColumnReport> = (0..layout.columns.len()).map(|index| column(layout, index, used)).collect();
        let kind = match (layout.has_forecasts(), columns.iter().any(|column| column.role == Observation)) {
            (true, true) => FileKind::Both,
            (true, false) => FileKind::Forecasts,
            (false, _) => FileKind::Observations,
        };
        let cells = |row: &Record| (0..columns.len()).map(|at| shortened(row.cell(at))).collect();
        let in_names = [(layout.file_key.is_run, "run"), (layout.file_key.is_station, "station")];
        Self {
            name: layout.name().into(),
            kind: Some(kind),
            producer: layout.producer,
            in_names: in_names.into_iter().filter(|key| key.0).map(|key| key.1).collect(),
            delimiter: first.table.is_text().then_some(first.table.delimiter()),
            decimal_mark: Some(first.numbers.mark),
            sheets_read: parts.iter().filter_map(|part| part.table.document.sheet.clone()).collect(),
            header_row: Some(first.table.header_line()).filter(|&line| line > 0),
            first_rows: first.table.sample.iter().take(SHOWN_ROWS).map(cells).collect(),
            rows: parts.iter().map(|part| part.table.rows).sum(),
            columns,
            ..Self::of_document(first.table.document)
        }
    }
}

fn column(layout: &Layout, index: usize, used: Option<&ColumnUse>) -> ColumnReport {
    let column = &layout.columns[index];
    let how_read = used.into_iter().flat_map(|used| &used.remarks).filter(|remark| remark.0 == index);
    let how_read: Vec<&str> =
        column.remark.iter().chain(how_read.map(|remark| &remark.1)).map(String::as_str).collect();
    let (role, remark) = match (column.role, used) {
        (None | Some(Observation), Some(used)) if used.observations.contains(&index) => (Observation, String::new()),
        (None, Some(_)) => (Ignore, "not the observation".into()),
        (None, None) => (Ignore, "perhaps the observation".into()),
        (Some(Member | Value | Observation), Some(used)) if !used.forecasts.contains(&index) => {
            (Ignore, "of another variable".into())
        }
        (Some(Member), _) if column.summary == Some(Summary::Mean) => (ColumnRole::Mean, String::new()),
        (Some(Member), _) if column.summary == Some(Summary::Spread) => (ColumnRole::Spread, String::new()),
        (Some(role), _) => (role, how_read.join(", ")),
    };
    ColumnReport {
        name: column.heading.to_owned(),
        selector: layout.address(index),
        role,
        remark: Some(remark).filter(|remark| !remark.is_empty()),
        legend: column.legend.map(shortened),
    }
}

/// `used` is there once the files are joined.
pub(crate) fn files(layouts: &[&Layout], used: Option<&[ColumnUse]>) -> Vec<FileReport> {
    let report = |(index, layout): (usize, &&Layout)| FileReport::new(layout, used.map(|used| &used[index]));
    let mut files: Vec<FileReport> = layouts.iter().enumerate().map(report).collect();
    let mut roles: HashMap<String, Option<ColumnRole>> = HashMap::new();
    for column in files.iter().flat_map(|file| &file.columns) {
        let common = roles.entry(column.name.to_lowercase()).or_insert(Some(column.role));
        *common = common.filter(|&role| role == column.role);
    }
    for (file, layout) in files.iter_mut().zip(layouts).filter(|_| layouts.len() > 1) {
        let pattern = &layout.batch.pattern;
        let serves_all =
            |column: &ColumnReport| column.selector == column.name && roles[&column.name.to_lowercase()].is_some();
        for column in file.columns.iter_mut().filter(|column| !serves_all(column)) {
            column.selector = format!("{pattern}:{}", column.selector);
        }
    }
    files
}

/// One remark for all files of folders and archives that hold no table.
pub(crate) fn skipped(reasons: &[Refusal]) -> Option<Remark> {
    let first = reasons.first()?;
    let cause = first.text.split(". ").next().and_then(|sentence| sentence.split(';').next()).unwrap_or_default();
    let name = first.place.as_deref().unwrap_or_default();
    Some(Remark::new(format!(
        "Skipped: {} without a table. The first is {name}: {}.",
        counted(reasons.len(), "file"),
        cause.trim_end_matches('.')
    )))
}
