//! Builds the report's entries for files and their columns.

use crate::read::format::{Document, Record};
use crate::read::join::ColumnUse;
use crate::read::layout::ColumnRole::{self, Given, Ignore, Member, Observation, Value};
use crate::read::layout::{Layout, Summary};
use crate::read::options::{DecimalMark, Delimiter};
use crate::read::remark::{Refusal, Remark};
use crate::read::words::counted;
use serde::Serialize;
use std::collections::HashMap;

/// This many rows are enough for the user to recognise a file.
const SHOWN_ROWS: usize = 8;
/// A cell or a line is cut to this length, to keep the report small.
const SHOWN_CHARACTERS: usize = 200;

/// The report on files with the same columns. It gives the format of the first file, which the options of the same
/// names correct.
#[derive(Clone, Debug, Default, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct FileReport {
    pub name: String,
    /// The number of tables: one for each file or sheet, and for each set of arrays with the same dimensions.
    pub tables: usize,
    /// What the files hold. It is absent for a file in which no table was found.
    pub kind: Option<FileKind>,
    /// The program whose format the files have, if it was recognised.
    pub producer: Option<&'static str>,
    /// The binary format, such as "NetCDF-4" or "Parquet". It is absent for text and workbooks.
    pub format: Option<&'static str>,
    /// The keys that are taken from the names of the files: any of "run", "member", "model" and "station".
    pub in_names: Vec<&'static str>,
    /// The text's encoding. Like `delimiter`, it is absent unless the file is text.
    pub encoding: Option<&'static str>,
    pub delimiter: Option<Delimiter>,
    pub decimal_mark: Option<DecimalMark>,
    pub sheets_read: Vec<String>,
    /// All sheets of the workbook.
    pub sheets: Vec<String>,
    /// The row of the columns' names, counting from 1. It is absent where none was found.
    pub header_row: Option<u32>,
    pub columns: Vec<ColumnReport>,
    /// The dimensions and variables of a NetCDF file, from which its columns follow. Roles are corrected here.
    pub arrays: Vec<ColumnReport>,
    /// The first rows below the header, one cell per column. Without a header, the file's first rows.
    pub first_rows: Vec<Vec<String>>,
    /// The number of rows below the header.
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

/// The report on one column. To correct its role, append `"{selector}={role}"` to the option `role`. Later entries
/// override earlier ones.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct ColumnReport {
    pub name: String,
    /// A selector for this column, whatever characters its name holds. It also selects columns of the same name and
    /// role in other files.
    pub selector: String,
    pub role: ColumnRole,
    /// Why the column is ignored, or how it is read, in a few words.
    pub remark: Option<String>,
    /// What the lines above the table say about the column.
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
        let in_names = [
            (layout.file_key.is_run, "run"),
            (!layout.file_members.is_empty(), "member"),
            (!layout.given.file_models.is_empty(), "model"),
            (layout.file_key.is_station, "station"),
        ];
        Self {
            name: layout.name().into(),
            tables: parts.len(),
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
        (Some(Member | Value | Given | Observation), Some(used)) if !used.forecasts.contains(&index) => {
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

/// Reports on each layout. `used` says which columns were read, and is present once the files are joined.
pub(crate) fn files(layouts: &[&Layout], used: Option<&[ColumnUse]>) -> Vec<FileReport> {
    let report = |(index, layout): (usize, &&Layout)| FileReport::new(layout, used.map(|used| &used[index]));
    let mut files: Vec<FileReport> = layouts.iter().enumerate().map(report).collect();
    let mut roles: HashMap<String, Option<ColumnRole>> = HashMap::new();
    for column in files.iter().flat_map(|file| &file.columns) {
        let common = roles.entry(column.name.to_lowercase()).or_insert(Some(column.role));
        *common = common.filter(|&role| role == column.role);
    }
    for (file, layout) in files.iter_mut().zip(layouts).filter(|_| layouts.len() > 1) {
        let pattern = layout.file_selector();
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
