//! Turns the sheets of an .xlsx workbook into tab-separated text, so that they are read like text files.

use super::header;
use super::hidden::SheetParts;
use super::merged::MergedCells;
use crate::read::limits;
use crate::read::options::{Delimiter, ReadOptions};
use crate::read::remark::{Answer, ReadResult, Refusal};
use crate::read::words::{counted, listed, printable, quoted};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use std::collections::BTreeMap;
use std::fmt::Display;
use std::io::Cursor;
use std::ops::Range;

/// A serial outside this range is no real date, whatever the cell's format says.
const DATE_SERIALS: Range<f64> = 0.0..1e6;
/// A smaller serial would fall in 1900, and so is a time of day or a lead time.
const FIRST_DATE_SERIAL: f64 = 367.0;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) struct Sheet {
    pub name: String,
    /// The cells, separated by tabs. Each row is one line, so that messages give the spreadsheet's row numbers.
    pub text: String,
    /// Sentences on how the text differs from what a spreadsheet program would show.
    pub oddities: Vec<String>,
}

/// Reads the sheet that the options name, or else every visible sheet that holds a table with dates. Also returns the
/// names of all sheets.
pub(super) fn sheets(
    file: &str,
    bytes: &[u8],
    options: &ReadOptions,
    mut budget: usize,
) -> ReadResult<(Vec<Sheet>, Vec<String>)> {
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(|cause| damaged(file, cause))?;
    let all: Vec<_> = workbook.sheets_metadata().iter().filter(|s| s.typ == SheetType::WorkSheet).cloned().collect();
    if all.len() > limits::TABLES_PER_FILE {
        return Err(limits::exceeded(file, limits::TABLES_PER_FILE, "sheets"));
    }
    let names: Vec<String> = all.iter().map(|sheet| printable(&sheet.name)).collect();
    let mut parts = SheetParts::open(bytes);
    let mut sheets = Vec::new();
    for (entry, name) in all.iter().zip(&names) {
        let is_named = |wanted: &String| printable(wanted).to_lowercase() == name.to_lowercase();
        if options.sheet.as_ref().map_or(entry.visible == SheetVisible::Visible, is_named) {
            let (text, formulas) = sheet_text(file, &mut workbook, &entry.name, budget)?;
            budget -= text.len();
            let hidden = parts.as_mut().and_then(|parts| describe_hidden(parts, &entry.name));
            let oddities = formulas.oddity().into_iter().chain(hidden).collect();
            sheets.push(Sheet { name: name.clone(), text, oddities });
        }
    }
    keep_tables(&mut sheets, options);
    if sheets.is_empty() {
        let advice = format!("Pick one of {} with --sheet.", listed(names.iter().map(|name| quoted(name))));
        let answers = names.iter().map(|name| Answer::new(name, "sheet", name.as_str()));
        return Err(Refusal::at(file, "no such sheet.").offer(advice, answers));
    }
    Ok((sheets, names))
}

fn keep_tables(sheets: &mut Vec<Sheet>, options: &ReadOptions) {
    let has_table = |sheet: &Sheet| {
        header::find(&sheet.text, 1, Some(Delimiter::Tab), options.header_row).is_some_and(|header| header.has_dates)
    };
    if sheets.iter().any(has_table) {
        sheets.retain(has_table);
    } else {
        // No sheet holds a table. The first one that is not empty is kept, to show the user what is wrong.
        let first = sheets.iter().position(|sheet| !sheet.text.is_empty()).unwrap_or(0);
        sheets.drain(..first);
        sheets.truncate(1);
    }
}

fn damaged(file: &str, cause: impl Display) -> Refusal {
    Refusal::at(file, format!("the workbook is damaged ({}).", quoted(&cause.to_string())))
}

fn describe_hidden(parts: &mut SheetParts, sheet: &str) -> Option<String> {
    let hidden = parts.hidden_in(sheet);
    let counts = [(hidden.rows, "hidden row"), (hidden.columns, "hidden column")];
    let counts: Vec<String> = counts.iter().filter(|count| count.0 > 0).map(|&(n, noun)| counted(n, noun)).collect();
    (!counts.is_empty()).then(|| format!("it has {}. What is hidden is read like the rest.", counts.join(" and ")))
}

/// Counts of a sheet's formulas. Libraries write formulas without computing them, and store nothing or 0 as the result.
#[derive(Default)]
struct Formulas {
    all: usize,
    empty: usize,
    zero: usize,
}

impl Formulas {
    fn count(&mut self, result: &DataRef) {
        self.all += 1;
        self.empty += usize::from(*result == DataRef::Empty);
        self.zero += usize::from(matches!(result, DataRef::Float(0.0) | DataRef::Int(0)));
    }

    fn oddity(&self) -> Option<String> {
        let finding = if self.empty > 0 {
            format!("no value is stored for {}, so those cells count as missing", counted(self.empty, "formula"))
        } else if self.zero == self.all && self.all > 1 {
            format!("all {} have the value 0, as if they were never computed", counted(self.all, "formula"))
        } else {
            return None;
        };
        Some(format!("{finding}. Open the workbook in a spreadsheet and save it again."))
    }
}

fn sheet_text(file: &str, workbook: &mut Workbook, sheet: &str, budget: usize) -> ReadResult<(String, Formulas)> {
    let regions = workbook.merge_cells_by_sheet_name(sheet).map_err(|cause| damaged(file, cause))?;
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(|cause| damaged(file, cause))?;
    let mut lines = Lines { merged: MergedCells::new(&regions), text: String::new(), row: 0, cells: BTreeMap::new() };
    let (mut formulas, mut size) = (Formulas::default(), 0);
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(|cause| damaged(file, cause))? {
        cell.formula.iter().for_each(|_| formulas.count(&cell.value));
        let Some(value) = cell_text(&cell.value) else { continue };
        let (row, column) = cell.pos;
        if row as usize >= limits::ROWS {
            return Err(limits::exceeded(file, limits::ROWS, "rows"));
        }
        if column as usize >= limits::COLUMNS {
            return Err(limits::exceeded(file, limits::COLUMNS, "columns"));
        }
        if row < lines.row {
            return Err(damaged(file, "its cells are out of order"));
        }
        lines.advance_to(row);
        // One shared string can fill a row many times over, so the size is checked before the row is complete.
        size += value.len();
        lines.cells.insert(column, value);
        if size.max(lines.text.len()) > budget {
            return Err(limits::too_large(file));
        }
    }
    lines.end_row();
    if lines.text.len() > budget { Err(limits::too_large(file)) } else { Ok((lines.text, formulas)) }
}

/// The text so far, and the cells of the row that is being read.
struct Lines {
    merged: MergedCells,
    text: String,
    row: u32,
    cells: BTreeMap<u32, String>,
}

impl Lines {
    fn advance_to(&mut self, row: u32) {
        if row > self.row {
            self.end_row();
            self.text.extend((self.row..row).map(|_| '\n'));
            self.row = row;
        }
    }

    fn end_row(&mut self) {
        self.merged.fill(self.row, &mut self.cells);
        let mut reached = 0;
        for (column, value) in std::mem::take(&mut self.cells) {
            self.text.extend((reached..column).map(|_| '\t'));
            self.text.push_str(&value);
            reached = column;
        }
    }
}

fn cell_text(value: &DataRef) -> Option<String> {
    let escaped = |text: &str| format!("\"{}\"", text.replace('"', "\"\"").replace(['\n', '\r'], " "));
    Some(match value {
        DataRef::Empty => return None,
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(boolean) => boolean.to_string(),
        DataRef::Error(_) => "#N/A".into(),
        DataRef::SharedString(text) => escaped(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => escaped(text),
        DataRef::DateTime(time) if !DATE_SERIALS.contains(&time.as_f64()) => time.as_f64().to_string(),
        // Times of day and lead times are stored as fractions of a day.
        DataRef::DateTime(time) if time.is_duration() || time.as_f64() < FIRST_DATE_SERIAL => {
            let minutes = (time.as_f64() * 1440.0).round() as u64;
            format!("{:02}:{:02}", minutes / 60, minutes % 60)
        }
        DataRef::DateTime(time) => match time.to_ymd_hms_milli() {
            (year, month, day, 0, 0, 0, _) => format!("{year}-{month:02}-{day:02}"),
            (year, month, day, hour, minute, second, milli) => {
                format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}.{milli:03}")
            }
        },
    })
}
