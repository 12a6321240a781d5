//! The rows of a table, and the splitting of delimited text into them.

use super::typed::{TypedColumn, TypedRow};
use crate::read::options::Delimiter;
use crate::read::remark::ReadResult;
use csv::StringRecord;
use std::rc::Rc;

/// One row of a file.
#[derive(Clone, Default)]
pub(crate) struct Record {
    /// The row's line number, counting from 1 as an editor does.
    pub line: u32,
    /// The byte offset at which the row starts in the text.
    pub(super) start: usize,
    cells: StringRecord,
    /// The row of a binary file, which takes the place of `cells`.
    typed: Option<TypedRow>,
}

impl Record {
    /// The trimmed text of a cell, which is empty beyond the row's end.
    pub fn cell(&self, column: usize) -> &str {
        trim(match &self.typed {
            Some(row) => row.text(column),
            None => self.cells.get(column).unwrap_or(""),
        })
    }

    /// The number in a cell that a binary file stores as one, or NaN if it is missing. Returns `None` for text.
    #[inline]
    pub fn number(&self, column: usize) -> Option<f64> {
        self.typed.as_ref()?.number(column)
    }

    /// The row's index in the typed columns of a binary file.
    pub fn typed_index(&self) -> usize {
        self.line as usize - 1
    }

    pub fn is_blank(&self, column: usize) -> bool {
        self.number(column).map_or_else(|| self.cell(column).is_empty(), f64::is_nan)
    }

    pub fn cells(&self) -> impl DoubleEndedIterator<Item = &str> {
        (0..self.len()).map(|column| self.cell(column))
    }

    pub fn pick(&self, columns: &[usize]) -> Vec<&str> {
        columns.iter().map(|&column| self.cell(column)).collect()
    }

    pub fn len(&self) -> usize {
        self.typed.as_ref().map_or(self.cells.len(), TypedRow::len)
    }

    /// The number of cells up to the last one that is not empty.
    pub fn width(&self) -> usize {
        (0..self.len()).rfind(|&column| !self.is_blank(column)).map_or(0, |last| last + 1)
    }

    pub(super) fn spans_lines(&self) -> bool {
        self.cells.as_slice().contains('\n')
    }

    /// Rejoins names such as Mace Head in a row that was split at spaces, if that gives the row `width` cells.
    pub(super) fn join_words(&mut self, width: usize) {
        let is_word = |cell: &str| cell.starts_with(char::is_alphabetic) && !matches!(cell, "NA" | "NaN" | "nan");
        let mut joined: Vec<String> = Vec::new();
        for cell in &self.cells {
            match joined.last_mut() {
                Some(last) if is_word(last) && is_word(cell) => *last += &format!(" {cell}"),
                _ => joined.push(cell.to_owned()),
            }
        }
        if joined.len() == width {
            self.cells = joined.into();
        }
    }
}

fn trim(cell: &str) -> &str {
    let is_plain = |byte: Option<&u8>| byte.is_some_and(u8::is_ascii_graphic);
    if is_plain(cell.as_bytes().first()) && is_plain(cell.as_bytes().last()) {
        return cell;
    }
    let trimmed =
        cell.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\x1a' | '\0'));
    // After `, ` a quote is not the cell's first character, so the CSV parser has left it in.
    let unquoted = trimmed.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    unquoted.filter(|_| !cell.starts_with('"')).map_or(trimmed, str::trim)
}

/// Visits each row of typed columns that is not blank, until `visit` returns false.
pub(super) fn scan_typed(
    columns: &Rc<Vec<TypedColumn>>,
    mut visit: impl FnMut(&Record) -> ReadResult<bool>,
) -> ReadResult {
    let mut record = Record::default();
    for row in 0..columns.first().map_or(0, TypedColumn::len) {
        record.line = row as u32 + 1;
        record.typed.get_or_insert_with(|| TypedRow::first(columns)).go_to(row);
        let is_blank = (0..record.len()).all(|column| record.is_blank(column));
        if !is_blank && !visit(&record)? {
            break;
        }
    }
    Ok(())
}

/// A reader of the rows of a text, which skips blank ones.
pub(super) struct Records<'a> {
    text: &'a str,
    delimiter: Delimiter,
    /// The CSV parser, or `None` where runs of spaces separate the cells.
    csv: Option<csv::Reader<&'a [u8]>>,
    csv_start: usize,
    next_start: usize,
    last_start: usize,
    line: u32,
}

impl<'a> Records<'a> {
    pub fn new(text: &'a str, first_line: u32, delimiter: Delimiter) -> Self {
        Self {
            text,
            delimiter,
            csv: parser(text, delimiter),
            csv_start: 0,
            next_start: 0,
            last_start: 0,
            line: first_line,
        }
    }

    /// Fills `record` with the next row. Returns false at the end of the text.
    pub fn advance(&mut self, record: &mut Record) -> bool {
        loop {
            let bytes = self.text.as_bytes();
            let start = self.next_start + bytes[self.next_start..].iter().take_while(|b| b"\r\n".contains(b)).count();
            if let Some(csv) = &mut self.csv {
                // Valid UTF-8 in memory with rows of any length leaves the parser no way to fail.
                if !csv.read_record(&mut record.cells).unwrap_or(false) {
                    return false;
                }
                self.next_start = self.csv_start + csv.position().byte() as usize;
                // A quote in a comment does not open a quoted cell, so parsing starts afresh on the next line.
                if bytes.get(start) == Some(&b'#') && record.spans_lines() {
                    self.next_start = self.text[start..].find('\n').map_or(bytes.len(), |end| start + end);
                    (self.csv, self.csv_start) =
                        (parser(&self.text[self.next_start..], self.delimiter), self.next_start);
                    record.cells = vec![&self.text[start..self.next_start]].into();
                }
            } else {
                let Some(line) = self.text[start..].split_inclusive('\n').next() else { return false };
                split_at_spaces(line, &mut record.cells);
                self.next_start = start + line.len();
            }
            // The parser's own line count is off after blank lines and CRLF.
            self.line += bytes[self.last_start..start].iter().filter(|&&byte| byte == b'\n').count() as u32;
            self.last_start = start;
            (record.line, record.start) = (self.line, start);
            if record.width() > 0 {
                return true;
            }
        }
    }
}

fn parser(text: &str, delimiter: Delimiter) -> Option<csv::Reader<&[u8]>> {
    Some(
        csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter.byte()?)
            .from_reader(text.as_bytes()),
    )
}

fn split_at_spaces(line: &str, cells: &mut StringRecord) {
    cells.clear();
    let mut rest = line.trim_ascii();
    while !rest.is_empty() {
        let quoted = rest.strip_prefix('"').and_then(|inside| inside.split_once('"'));
        let (cell, after) = quoted.or_else(|| rest.split_once(|c: char| c.is_ascii_whitespace())).unwrap_or((rest, ""));
        cells.push_field(cell);
        rest = after.trim_ascii_start();
    }
}

impl Delimiter {
    pub(super) fn byte(self) -> Option<u8> {
        match self {
            Self::Comma => Some(b','),
            Self::Semicolon => Some(b';'),
            Self::Tab => Some(b'\t'),
            Self::Pipe => Some(b'|'),
            Self::Spaces => None,
        }
    }
}
