//! Finds the tables in a document. A table is a header and the rows below it, which stay in the document and are
//! read anew on each pass.

use super::document::Document;
use super::header::{self, Header};
use super::records::{Record, Records, scan_typed};
use super::sample::Sample;
use super::schema::Declared;
use super::typed::NumberRows;
use crate::read::cell::looks_numeric;
use crate::read::limits;
use crate::read::options::{Delimiter, ReadOptions};
use crate::read::remark::{ReadResult, Refusal, Remark};
use crate::read::words::{counted, quoted};

/// The cells that are sampled from all documents together. Wide tables, or very many files, get fewer rows each.
const SAMPLED_CELLS: usize = 600_000;

/// The rows that may still be read, and the number of documents that share the sampled cells.
#[derive(Clone, Copy)]
struct Allowance {
    rows: usize,
    documents: usize,
}

/// A header and the rows below it, as they stand in a document.
pub(crate) struct InputTable<'a> {
    pub name: String,
    pub document: &'a Document<'a>,
    /// The number of rows below the header.
    pub rows: usize,
    /// The rows from which roles are guessed, in the file's order: the first ones, some from all over, and one with a
    /// value for each column that has any.
    pub sample: Vec<Record>,
    remark: Option<Remark>,
    text: &'a str,
    first_line: u32,
    header: Header,
}

impl<'a> InputTable<'a> {
    /// Finds the tables of each document in turn, within the limit on the rows of all.
    pub fn find_in_each(
        documents: &'a [Document<'a>],
        options: &ReadOptions,
    ) -> impl Iterator<Item = (&'a Document<'a>, ReadResult<Vec<Self>>)> {
        let mut allowance = Allowance { rows: limits::ROWS, documents: documents.len() };
        documents.iter().map(move |document| {
            let found = Self::find_all(document, options, allowance);
            allowance.rows -= found.iter().flatten().map(|table| table.rows).sum::<usize>();
            (document, found)
        })
    }

    /// Finds the document's tables that have rows. A new header inside a document starts a new table.
    fn find_all(document: &'a Document, options: &ReadOptions, mut allowance: Allowance) -> ReadResult<Vec<Self>> {
        let mut tables = Vec::new();
        let mut rest = Some((&*document.text, 1));
        for number in 1..=limits::TABLES_PER_FILE {
            let Some((text, first_line)) = rest else { break };
            let mut table = Self::new(document, text, first_line, options)?;
            rest = table.count_and_sample(SAMPLED_CELLS / allowance.documents / number, allowance.rows)?;
            allowance.rows -= table.rows;
            tables.extend(Some(table).filter(|table| table.rows > 0));
        }
        match rest {
            Some(_) => Err(limits::exceeded(&document.name, limits::TABLES_PER_FILE, "tables")),
            None if tables.is_empty() => Err(Refusal::at(&document.name, "there are no rows below the names.")),
            None => Ok(tables),
        }
    }

    /// Whether the document starts with a table at all, however faulty its rows.
    pub fn is_in(document: &Document, options: &ReadOptions) -> bool {
        InputTable::new(document, &document.text, 1, options).is_ok_and(|table| table.header.has_data)
    }

    fn new(document: &'a Document, text: &'a str, first_line: u32, options: &ReadOptions) -> ReadResult<Self> {
        let delimiter = if document.sheet.is_some() { Some(Delimiter::Tab) } else { options.delimiter };
        let header_line = if first_line == 1 { options.header_row } else { Some(first_line) };
        let header = match &document.schema {
            Some(schema) => Header::given(schema.headings.clone(), document.typed_rows() > 0),
            None => header::find(text, first_line, delimiter, header_line).ok_or_else(|| no_header(document, text))?,
        };
        if header.names.len() > limits::COLUMNS {
            return Err(limits::exceeded(&document.name, limits::COLUMNS, "columns"));
        }
        let name = format!("{}{}", document.name, if first_line > 1 { "[continued]" } else { "" });
        Ok(Self { name, document, rows: 0, sample: Vec::new(), remark: None, text, first_line, header })
    }

    /// The remarks on the table and on its document.
    pub fn remarks(&self) -> impl Iterator<Item = &Remark> {
        self.document.remarks.iter().chain(&self.remark)
    }

    /// Whether the file itself is text, with its own delimiter and decimal mark.
    pub fn is_text(&self) -> bool {
        self.document.encoding.is_some()
    }

    /// What the file declares for each column. The list is empty unless the file declares that.
    pub fn declared(&self) -> &'a [Declared] {
        self.document.schema.as_ref().map_or(&[], |schema| &schema.declared)
    }

    /// A quick reader of these columns, if a binary file stores them all as numbers.
    pub fn number_rows(&self, columns: &[usize]) -> Option<NumberRows<'a>> {
        NumberRows::new(columns.iter().map(|&column| self.document.columns.get(column)).collect::<Option<_>>()?)
    }

    fn is_comment(&self, record: &Record) -> bool {
        self.document.schema.is_none() && header::is_comment(record)
    }

    pub fn header_line(&self) -> u32 {
        self.header.record.line
    }

    pub fn headings(&self) -> &[String] {
        &self.header.names
    }

    pub fn delimiter(&self) -> Delimiter {
        self.header.delimiter
    }

    /// The rows above the header, which hold titles, comments and metadata.
    pub fn preamble(&self) -> &[Record] {
        &self.header.preamble
    }

    /// The lines above the header, as they stand in the file.
    pub fn preamble_text(&self) -> &str {
        &self.text[..self.header.record.start]
    }

    pub fn fault(&self, line: u32, cause: impl Into<String>) -> Refusal {
        Refusal::at(&format!("{} row {line}", self.name), cause)
    }

    /// Visits each row of data until `visit` returns false.
    pub fn scan(&self, mut visit: impl FnMut(&Record) -> ReadResult<bool>) -> ReadResult {
        self.scan_with_comments(|record| if self.is_comment(record) { Ok(true) } else { visit(record) })
    }

    fn scan_with_comments(&self, mut visit: impl FnMut(&Record) -> ReadResult<bool>) -> ReadResult {
        if self.document.schema.is_some() {
            return scan_typed(&self.document.columns, visit);
        }
        let mut records = Records::new(self.text, self.first_line, self.header.delimiter);
        let mut record = Record::default();
        let width = self.header.names.len();
        while records.advance(&mut record) {
            if record.line <= self.header.record.line
                || record.line < self.header.first_data_line && !header::is_comment(&record)
            {
                continue;
            }
            if record.spans_lines() && self.has_swallowed_rows(&record) {
                return Err(self.fault(record.line, "a quote (\") opens here and is not closed in this row."));
            }
            if record.cells().eq(self.header.record.cells()) {
                continue;
            }
            if self.header.delimiter == Delimiter::Spaces && record.len() > width {
                record.join_words(width);
            }
            if !visit(&record)? {
                break;
            }
        }
        Ok(())
    }

    /// Whether an unclosed quote has swallowed further rows. A cell may hold a line break, but not also a whole row's
    /// delimiters.
    fn has_swallowed_rows(&self, record: &Record) -> bool {
        let delimiters = |cell: &str| cell.bytes().filter(|&byte| Some(byte) == self.header.delimiter.byte()).count();
        record.cells().any(|cell| cell.contains('\n') && delimiters(cell) + 1 >= self.header.names.len())
    }

    /// Counts and samples the rows. If a further table follows, this table is cut off there, and that table's text and
    /// first line are returned.
    fn count_and_sample(&mut self, sampled_cells: usize, budget: usize) -> ReadResult<Option<(&'a str, u32)>> {
        let width = self.header.names.len();
        let mut sample = Sample::new(sampled_cells, width);
        let (mut rows, mut next_table, mut last_line) = (0, None, 0);
        let mut commented_rows = Vec::new();
        self.scan_with_comments(|record| {
            if self.is_comment(record) {
                let is_data = record.len() == width && record.cells().any(looks_numeric);
                commented_rows.extend(is_data.then_some(record.line));
                return Ok(true);
            }
            let stands_out = || record.line > last_line + 1 || 2 * record.width() > width;
            if rows > 0 && self.document.schema.is_none() && stands_out() && header::starts_table(record) {
                next_table = Some((record.start, record.line));
                return Ok(false);
            }
            sample.offer(rows, record);
            (rows, last_line) = (rows + 1, record.line);
            if rows > budget { Err(limits::exceeded(&self.name, limits::ROWS, "rows")) } else { Ok(true) }
        })?;
        self.rows = rows;
        if let Some(first) = commented_rows.first() {
            let rows = counted(commented_rows.len(), "full row");
            self.remark = Some(Remark::at(&self.name, format!("skipped {rows} with # in front, first row {first}.")));
        }
        self.sample = sample.into_rows();
        Ok(next_table.map(|(start, line)| {
            let (text, rest) = self.text.split_at(start);
            self.text = text;
            (rest, line)
        }))
    }
}

fn no_header(document: &Document, text: &str) -> Refusal {
    let Some(first) = text.lines().find(|line| !line.trim().is_empty()) else {
        return Refusal::at(&document.name, "the file is empty.");
    };
    let cause = format!(
        "no row of column names, such as date,station,obs,m1,m2, was found; the file starts with {}. Add one, or point \
         to it with --header-row and --delimiter.",
        quoted(first)
    );
    Refusal::at(&document.name, cause)
}
