//! Turns the sheets of an .xlsx workbook into text, so that one reader serves both.

use super::unpack::not_a_table;
use super::{Source, header};
use crate::Error;
use crate::data::report::FileReport;
use crate::data::text::{listed, quoted};
use crate::data::{Delimiter, ReadOptions, limits};
use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};
use std::fmt::Display;
use std::io::{self, Cursor, Read};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(super) fn is_archive(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
}

/// The sheet that the options name, or else every visible one that holds a table with dates.
pub(super) fn sheets(
    file: &str,
    bytes: &[u8],
    options: &ReadOptions,
    room: &mut usize,
) -> Result<Vec<Source<'static>>, Error> {
    let mut text_room = *room;
    *room -= unpacked_size(file, bytes, *room)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(|cause| damaged(file, cause))?;
    let all: Vec<_> = workbook.sheets_metadata().iter().filter(|s| s.typ == SheetType::WorkSheet).cloned().collect();
    if all.len() > limits::TABLES_PER_FILE {
        return Err(limits::exceeded(file, limits::TABLES_PER_FILE, "sheets"));
    }
    let names: Vec<String> = all.iter().map(|sheet| sheet.name.clone()).collect();
    let mut sources = Vec::new();
    for sheet in all {
        let is_named = |wanted: &String| wanted.to_lowercase() == sheet.name.to_lowercase();
        if !options.sheet.as_ref().map_or(sheet.visible == SheetVisible::Visible, is_named) {
            continue;
        }
        let text = sheet_text(file, &mut workbook, &sheet.name, text_room)?;
        text_room = text_room.saturating_sub(text.len());
        let name = if names.len() > 1 { format!("{file}[{}]", sheet.name) } else { file.to_owned() };
        let origin = FileReport { name, sheet: Some(sheet.name), sheets: names.clone(), ..FileReport::default() };
        sources.push(Source { text: text.into(), origin });
    }
    let has_table = |source: &Source| {
        header::find(&source.text, 1, Some(Delimiter::Tab), options.header_row).is_some_and(|header| header.has_dates)
    };
    if sources.iter().any(has_table) {
        sources.retain(has_table);
    } else {
        // The first one that is not empty shows the user what is wrong.
        sources.sort_by_key(|source| source.text.is_empty());
        sources.truncate(1);
    }
    if sources.is_empty() {
        let names = listed(names.iter().map(|name| quoted(name)));
        return Err(Error::new(format!("{file}: no such sheet. Pick one of {names} with --sheet.")));
    }
    Ok(sources)
}

fn damaged(file: &str, cause: impl Display) -> Error {
    Error::new(format!("{file}: the workbook is damaged ({}).", quoted(&cause.to_string())))
}

/// Measured by unpacking, since the sizes that an archive declares can be wrong.
fn unpacked_size(file: &str, bytes: &[u8], room: usize) -> Result<usize, Error> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|cause| damaged(file, cause))?;
    if archive.index_for_name("[Content_Types].xml").is_none() && archive.index_for_name("xl/workbook.xml").is_none() {
        return Err(not_a_table(file, "a zip archive or an OpenDocument file"));
    }
    let mut size = 0;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(|cause| damaged(file, cause))?;
        let mut part = part.take((room - size) as u64 + 1);
        size += io::copy(&mut part, &mut io::sink()).map_err(|cause| damaged(file, cause))? as usize;
        if size > room {
            return Err(limits::too_large(file));
        }
    }
    Ok(size)
}

/// Tab-separated, with one line per row so that messages give the spreadsheet's row numbers.
fn sheet_text(file: &str, workbook: &mut Workbook, sheet: &str, room: usize) -> Result<String, Error> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(|cause| damaged(file, cause))?;
    let mut text = String::new();
    let (mut row, mut column) = (0, 0);
    while let Some(cell) = cells.next_cell().map_err(|cause| damaged(file, cause))? {
        let Some(value) = cell_text(cell.get_value()) else { continue };
        let (next_row, next_column) = cell.get_position();
        if next_row as usize >= limits::ROWS {
            return Err(limits::exceeded(file, limits::ROWS, "rows"));
        }
        if next_column as usize >= limits::COLUMNS {
            return Err(limits::exceeded(file, limits::COLUMNS, "columns"));
        }
        if !text.is_empty() && (next_row, next_column) <= (row, column) {
            return Err(damaged(file, "its cells are out of order"));
        }
        if next_row > row {
            text.extend((row..next_row).map(|_| '\n'));
            column = 0;
        }
        text.extend((column..next_column).map(|_| '\t'));
        text.push_str(&value);
        (row, column) = (next_row, next_column);
        if text.len() > room {
            return Err(limits::too_large(file));
        }
    }
    Ok(text)
}

fn cell_text(value: &DataRef) -> Option<String> {
    let escaped = |text: &str| format!("\"{}\"", text.replace('"', "\"\"").replace(['\n', '\r'], " "));
    Some(match value {
        DataRef::Empty => return None,
        DataRef::Int(number) => number.to_string(),
        DataRef::Float(number) => number.to_string(),
        DataRef::Bool(truth) => truth.to_string(),
        DataRef::Error(_) => "#N/A".into(),
        DataRef::SharedString(text) => escaped(text),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => escaped(text),
        DataRef::DateTime(time) if !(0.0..1e6).contains(&time.as_f64()) => time.as_f64().to_string(),
        // Times of day and lead times are stored as fractions of a day.
        DataRef::DateTime(time) if time.is_duration() || time.as_f64() < 367.0 => {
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
