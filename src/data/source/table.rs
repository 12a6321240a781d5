//! A header and the rows below it. The rows stay text, and are split anew on each pass.

use super::Source;
use super::header::{self, Header};
use super::records::{Record, Records};
use super::sample::Sample;
use crate::Error;
use crate::data::report::{FileReport, ImportReport};
use crate::data::text::{counted, quoted};
use crate::data::{Delimiter, ReadOptions, limits};

const SHOWN_ROWS: usize = 8;
/// Wide tables, or very many files, get fewer rows each.
const SAMPLED_CELLS: usize = 600_000;

pub(in crate::data) struct Table<'a> {
    pub name: String,
    /// Its entry in the report's files.
    pub index: usize,
    pub is_sheet: bool,
    /// Rows in the file's order for guessing roles, among them one with a value for each column that has any.
    pub sample: Vec<Record>,
    text: &'a str,
    first_line: u32,
    header: Header,
}

impl<'a> Table<'a> {
    /// The tables of all sources, each with an entry in the report. A new header inside a file starts a new table.
    pub fn find_all(
        sources: &'a [Source],
        options: &ReadOptions,
        report: &mut ImportReport,
    ) -> Result<Vec<Self>, Error> {
        let mut tables = Vec::new();
        for source in sources {
            let mut rest = Some((&*source.text, 1));
            let mut found = 0;
            while let Some((text, first_line)) = rest {
                found += 1;
                if found > limits::TABLES_PER_FILE {
                    return Err(limits::exceeded(&source.origin.name, limits::TABLES_PER_FILE, "tables"));
                }
                let mut table = Self::new(&source.origin, text, first_line, options, report)?;
                rest = table.survey(SAMPLED_CELLS / sources.len() / found, report)?;
                if report.files[table.index].rows > 0 {
                    tables.push(table);
                } else if found == 1 && rest.is_none() {
                    return Err(Error::new(format!("{}: there are no rows below the names.", table.name)));
                }
            }
        }
        Ok(tables)
    }

    fn new(
        origin: &FileReport,
        text: &'a str,
        first_line: u32,
        options: &ReadOptions,
        report: &mut ImportReport,
    ) -> Result<Self, Error> {
        let mut file = origin.clone();
        let is_sheet = file.sheet.is_some();
        let delimiter = if is_sheet { Some(Delimiter::Tab) } else { options.delimiter };
        let header_line = if first_line == 1 { options.header_row } else { Some(first_line) };
        let Some(header) = header::find(text, first_line, delimiter, header_line) else {
            let lines = text.lines().filter(|line| !line.trim().is_empty()).take(SHOWN_ROWS);
            file.first_rows = lines.map(|line| vec![line.chars().take(200).collect()]).collect();
            let cause = match file.first_rows.first() {
                None => "the file is empty.".into(),
                Some(row) => format!(
                    "no row of column names, such as date,station,obs,m1,m2, was found; the file starts with {}. \
                     Add one, or point to it with --header-row and --delimiter.",
                    quoted(&row[0])
                ),
            };
            let error = Error::new(format!("{}: {cause}", file.name));
            report.files.push(file);
            return Err(error);
        };
        if header.names.len() > limits::COLUMNS {
            return Err(limits::exceeded(&file.name, limits::COLUMNS, "columns"));
        }
        if first_line > 1 {
            file.name += "[continued]";
        }
        file.delimiter = (!is_sheet).then_some(header.delimiter);
        file.header_row = Some(header.record.line);
        let (name, index) = (file.name.clone(), report.files.len());
        report.files.push(file);
        Ok(Self { name, index, is_sheet, sample: Vec::new(), text, first_line, header })
    }

    pub fn headings(&self) -> &[String] {
        &self.header.names
    }

    pub fn delimiter(&self) -> Delimiter {
        self.header.delimiter
    }

    /// Titles, comments and metadata above the header.
    pub fn preamble(&self) -> &[Record] {
        &self.header.preamble
    }

    /// Local time minus UTC in minutes, which Open-Meteo states in its block about the location.
    pub fn stated_utc_offset(&self) -> Option<i32> {
        self.preamble().windows(2).find_map(|rows| {
            let column = rows[0].cells().position(|cell| cell.eq_ignore_ascii_case("utc_offset_seconds"))?;
            let seconds: f64 = rows[1].cell(column).parse().ok()?;
            (seconds.abs() < 86_400.0).then_some(seconds as i32 / 60)
        })
    }

    pub fn fault(&self, line: u32, cause: impl AsRef<str>) -> Error {
        Error::new(format!("{} row {line}: {}", self.name, cause.as_ref()))
    }

    /// Visits each row of data until `visit` returns false.
    pub fn scan(&self, mut visit: impl FnMut(&Record) -> Result<bool, Error>) -> Result<(), Error> {
        self.scan_with_comments(|record| if header::is_comment(record) { Ok(true) } else { visit(record) })
    }

    fn scan_with_comments(&self, mut visit: impl FnMut(&Record) -> Result<bool, Error>) -> Result<(), Error> {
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

    /// A cell may hold a line break, but one that also holds a row's worth of delimiters comes from a stray quote.
    fn has_swallowed_rows(&self, record: &Record) -> bool {
        let delimiters = |cell: &str| cell.bytes().filter(|&byte| Some(byte) == self.header.delimiter.byte()).count();
        record.cells().any(|cell| cell.contains('\n') && delimiters(cell) + 1 >= self.header.names.len())
    }

    /// Counts and samples the rows. Returns the text and line of a further table, at which this one now ends.
    fn survey(&mut self, sampled_cells: usize, report: &mut ImportReport) -> Result<Option<(&'a str, u32)>, Error> {
        let room = limits::ROWS - report.files.iter().map(|file| file.rows).sum::<usize>();
        let width = self.header.names.len();
        let mut sample = Sample::new(sampled_cells, width);
        let (mut rows, mut next_table, mut last_line) = (0, None, 0);
        let first_rows = &mut report.files[self.index].first_rows;
        let mut commented_rows = Vec::new();
        self.scan_with_comments(|record| {
            if header::is_comment(record) {
                commented_rows.extend((record.len() == width).then_some(record.line));
                return Ok(true);
            }
            let stands_out = record.line > last_line + 1 || 2 * record.width() > width;
            if rows > 0 && stands_out && header::starts_table(record) {
                next_table = Some((record.start, record.line));
                return Ok(false);
            }
            if rows < SHOWN_ROWS {
                first_rows.push((0..width).map(|column| record.cell(column).chars().take(200).collect()).collect());
            }
            sample.offer(rows, record);
            (rows, last_line) = (rows + 1, record.line);
            if rows > room { Err(limits::exceeded(&self.name, limits::ROWS, "rows")) } else { Ok(true) }
        })?;
        report.files[self.index].rows = rows;
        if let Some(first) = commented_rows.first() {
            let rows = counted(commented_rows.len(), "full row");
            report.warnings.push(format!("{}: skipped {rows} with # in front, first row {first}.", self.name));
        }
        self.sample = sample.into_rows();
        Ok(next_table.map(|(start, line)| {
            let (text, rest) = self.text.split_at(start);
            self.text = text;
            (rest, line)
        }))
    }
}
