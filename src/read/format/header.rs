//! Finds a text table's delimiter and its row of column names, among titles, comments and blocks of metadata.

use super::records::{Record, Records};
use crate::data::{Unit, plain_name};
use crate::read::cell::{is_date, looks_numeric, parse_clock};
use crate::read::limits;
use crate::read::naming::Name;
use crate::read::options::Delimiter;
use std::collections::HashSet;

/// The rows that are searched for the header, which are enough to get past Open-Meteo's block of up to 1,000 locations.
const PROBED_ROWS: usize = 1200;
/// The cells of a row that are examined. Keys come early in a row, and a few dozen cells tell names from values.
const PROBED_CELLS: usize = 64;
/// A cell of this many bytes is prose and no column's name.
const LONGEST_NAME: usize = 100;
/// After this many dated rows in a row, the header has been passed.
const ENOUGH_DATED_ROWS: usize = 30;
/// Only this many lines above a given header are kept, so that a header far down is still reached.
const PREAMBLE_LINES: u32 = 100;
/// The search ends after this many bytes, since it is repeated for each delimiter.
const PROBED_BYTES: usize = 4 * limits::LINE_BYTES;
/// This many dated rows are a table whatever stands above them, since a station's history is shorter.
const ROWS_OF_A_TABLE: usize = 12;
/// This many rows below a header are searched for data, which leaves room for comments between them.
const ROWS_BELOW: usize = 60;
/// Units and further header rows may part the names from the data by this many rows.
const MOST_ROWS_BETWEEN: usize = 3;
/// This many rows of data are enough to judge a header by.
const JUDGED_ROWS: usize = 20;
/// Rows need fill only half of this many names, since a wide table may start with rows that lack most members.
const COMPARED_NAMES: usize = 6;
/// Known names count only up to this, so that a wordy line of metadata cannot outscore the header.
const ENOUGH_KNOWN_NAMES: usize = 3;

pub(super) struct Header {
    pub delimiter: Delimiter,
    /// The row of names as it stands in the file.
    pub record: Record,
    /// The name of each column, including what a second header row adds to it.
    pub names: Vec<String>,
    pub first_data_line: u32,
    pub has_data: bool,
    pub has_dates: bool,
    /// The rows above the names.
    pub preamble: Vec<Record>,
}

impl Header {
    /// Makes the header of a binary file's rows, whose names are known and do not stand in the text.
    pub fn given(names: Vec<String>, has_data: bool) -> Self {
        let (delimiter, record, preamble) = (Delimiter::Tab, Record::default(), Vec::new());
        Self { delimiter, record, names, first_data_line: 1, has_data, has_dates: has_data, preamble }
    }
}

/// How well a row would serve as the header. Scores are compared field by field, so earlier fields count more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct HeaderScore {
    has_dated_rows: bool,
    /// Whether the rows below have dates, or the names speak of a time, as they do above dates in a rarer form.
    has_dates: bool,
    covers_rows: bool,
    is_not_comment: bool,
    known_names: usize,
    matches_rows: bool,
    names: usize,
}

struct ProbedRow {
    record: Record,
    has_date: bool,
    is_data: bool,
}

pub(super) fn find(text: &str, first_line: u32, delimiter: Option<Delimiter>, line: Option<u32>) -> Option<Header> {
    // The last of equal scores wins, so the rarer a character is inside cells, the later it stands in this list.
    let all = [Delimiter::Spaces, Delimiter::Comma, Delimiter::Pipe, Delimiter::Semicolon, Delimiter::Tab];
    all.into_iter()
        .filter(|candidate| delimiter.is_none_or(|given| given == *candidate))
        .filter_map(|delimiter| {
            let rows = probe(text, first_line, delimiter, line);
            let candidates = (0..rows.len()).filter(|&row| match line {
                Some(line) => rows[row].record.line == line,
                None => !rows[row].is_data,
            });
            let candidates = candidates.filter(|&row| delimiter != Delimiter::Spaces || !is_padded(&rows[row].record));
            let (score, row) =
                candidates.filter_map(|row| Some((score(&rows, row)?, row))).rev().max_by_key(|c| c.0)?;
            Some((score, complete(&rows, row, delimiter, score.has_dates)))
        })
        .max_by_key(|(m, _)| {
            (m.has_dated_rows, m.has_dates, m.covers_rows, m.is_not_comment, m.known_names > 0, m.matches_rows)
        })
        .map(|(_, header)| header)
}

/// Whether a row that was split at spaces has another delimiter, which those spaces only pad.
fn is_padded(record: &Record) -> bool {
    record.cells().any(|cell| cell.ends_with([',', ';']) || cell.matches([',', ';']).count() >= 2)
}

/// Whether a row is commented out by `#`. A station such as #12 and a spreadsheet's #N/A are not comments.
pub(super) fn is_comment(record: &Record) -> bool {
    record.cell(0).strip_prefix('#').is_some_and(|rest| {
        let is_label = rest.starts_with(|c: char| c.is_ascii_digit()) && !is_date(rest);
        !is_label && rest != "N/A"
    })
}

/// Whether a row in the middle of a table is the header of another table.
pub(super) fn starts_table(record: &Record) -> bool {
    !record.cells().take(PROBED_CELLS).any(looks_numeric)
        && record.width() >= 2
        && !has_date(record)
        && names(record).any(|name| name.is_of_time())
}

/// Whether a row that holds numbers is a header all the same: it names a time, or has names beside numbers that count
/// up from 0 or 1.
fn is_numbered_header(record: &Record) -> bool {
    let numbers: Vec<u32> = record.cells().take(PROBED_CELLS).filter_map(|cell| cell.parse().ok()).collect();
    let counts =
        numbers.len() >= 3 && numbers[0] <= 1 && numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
    names(record).any(|name| tells_time(&name) || counts && !name.words.is_empty())
}

/// Whether the name is that of a time. A lead time counts, because a file of one run has no other time.
fn tells_time(name: &Name) -> bool {
    name.is_of_time() || name.is_of_lead()
}

fn has_date(record: &Record) -> bool {
    record.cells().take(PROBED_CELLS).any(is_date)
}

fn names(record: &Record) -> impl Iterator<Item = Name> {
    record.cells().take(PROBED_CELLS).filter(|cell| cell.len() < LONGEST_NAME && !looks_numeric(cell)).map(Name::new)
}

fn probe(text: &str, first_line: u32, delimiter: Delimiter, header_line: Option<u32>) -> Vec<ProbedRow> {
    let mut records = Records::new(text, first_line, delimiter);
    let mut record = Record::default();
    let mut rows = Vec::new();
    let mut dated_run = 0;
    while rows.len() < PROBED_ROWS && dated_run < ENOUGH_DATED_ROWS && records.advance(&mut record) {
        if header_line.is_some_and(|line| record.line.saturating_add(PREAMBLE_LINES) < line) {
            continue;
        }
        let has_date = !is_comment(&record) && has_date(&record);
        let numbers = record.cells().filter(|cell| looks_numeric(cell)).count();
        // Members may be named 1, 2, 3, so numbers alone do not make a row data.
        let is_data = has_date || (numbers > 0 && !is_comment(&record) && !is_numbered_header(&record));
        dated_run =
            if has_date && numbers > 0 && header_line.is_none_or(|l| record.line > l) { dated_run + 1 } else { 0 };
        rows.push(ProbedRow { record: record.clone(), has_date, is_data });
        // The search stops where the first table ends, so that the header of a second table cannot win.
        let follows_table = !is_data && ends_in_table(&rows[..rows.len() - 1]);
        if header_line.is_none() && (follows_table || record.start > PROBED_BYTES) {
            rows.pop();
            break;
        }
    }
    rows
}

/// Whether the last rows are the data of a table. A few dated rows do not count unless the names above them speak of a
/// time, since they may be only a station's history.
fn ends_in_table(rows: &[ProbedRow]) -> bool {
    let full = rows.iter().rev().take_while(|row| is_full(row, 3)).count();
    let has_names = || rows.iter().rev().skip(full).take(3).any(|row| names(&row.record).any(|name| tells_time(&name)));
    full >= ROWS_OF_A_TABLE || full >= 2 && has_names()
}

fn is_full(row: &ProbedRow, width: usize) -> bool {
    row.has_date && row.record.width() >= width && row.record.cells().any(looks_numeric)
}

/// The first rows of data below a row, if no more than a few other rows come between.
fn data_below(rows: &[ProbedRow], header: usize) -> Vec<&ProbedRow> {
    let below = rows[header + 1..].iter().take(ROWS_BELOW).filter(|row| !is_comment(&row.record));
    if below.clone().take_while(|row| !row.is_data).count() > MOST_ROWS_BETWEEN {
        return Vec::new();
    }
    below
        .skip_while(|row| !row.is_data)
        .take_while(|row| row.is_data || row.record.width() < 2)
        .take(JUDGED_ROWS)
        .collect()
}

fn score(rows: &[ProbedRow], row: usize) -> Option<HeaderScore> {
    let record = &rows[row].record;
    let cells = heading_cells(record);
    let named = cells.iter().filter(|cell| !cell.is_empty()).count();
    if named < 2 {
        return None;
    }
    let data = data_below(rows, row);
    let most = |test: &dyn Fn(&ProbedRow) -> bool| 2 * data.iter().filter(|row| test(row)).count() > data.len();
    let names: Vec<Name> = names(record).collect();
    Some(HeaderScore {
        has_dated_rows: data.len() >= 3 && most(&|row| row.has_date),
        has_dates: most(&|row| row.has_date) || (!data.is_empty() && names.iter().any(tells_time)),
        covers_rows: most(&|row| {
            row.record.width() <= cells.len() + 1 && 2 * row.record.width() >= named.min(COMPARED_NAMES)
        }),
        is_not_comment: !is_comment(record)
            || record.cell(0) == "#" && record.len() > 2 && most(&|r| r.record.len() == record.len()),
        known_names: names.iter().filter(|name| name.is_of_key()).count().min(ENOUGH_KNOWN_NAMES),
        matches_rows: most(&|row| row.record.len() == cells.len() || row.record.width() == cells.len()),
        names: named,
    })
}

/// The row's cells, without the `#` that numpy and others put before the names.
fn heading_cells(record: &Record) -> Vec<String> {
    let mut cells: Vec<String> = record.cells().take(record.width()).map(plain_name).collect();
    if let Some(first) = cells.first_mut().filter(|first| first.len() > 1 && is_comment(record)) {
        *first = first.trim_start_matches('#').trim_start().to_owned();
    }
    cells
}

fn complete(rows: &[ProbedRow], row: usize, delimiter: Delimiter, has_dates: bool) -> Header {
    let record = rows[row].record.clone();
    let data = data_below(rows, row);
    let mut names = heading_cells(&record);
    if delimiter == Delimiter::Spaces {
        names = attach_units(names);
    }
    let is_second_row = |other: &&ProbedRow| !other.is_data && !is_comment(&other.record) && other.record.width() > 1;
    let above = row.checked_sub(1).map(|above| &rows[above]).filter(is_second_row);
    let below = rows.get(row + 1).filter(is_second_row).filter(|_| !data.is_empty());
    if delimiter != Delimiter::Spaces {
        let above = above.filter(|above| above.record.line + 1 == record.line);
        add_second_row(&mut names, above.map(|row| &row.record), below.map(|row| &row.record));
    }
    let commented = rows.get(row + 1).map(|row| &row.record).filter(|row| is_comment(row) && row.len() == names.len());
    add_units(&mut names, commented);
    name_extra_column(&mut names, &data);
    // Unnamed columns at the right end are shown, and ignored.
    let shortest = data.iter().map(|row| row.record.width()).min().unwrap_or(0);
    if record.len() >= shortest && shortest > names.len() {
        names.resize(shortest, String::new());
    }
    let first_data_line = data.first().map_or(record.line + 1, |row| row.record.line);
    let preamble = rows[..row].iter().map(|row| row.record.clone()).collect();
    Header { delimiter, record, names, first_data_line, has_data: !data.is_empty(), has_dates, preamble }
}

/// Undoes two effects of splitting at spaces: `obs (m/s)` loses its unit, and a leading `#` becomes a name.
fn attach_units(cells: Vec<String>) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for cell in cells.into_iter().skip_while(|cell| cell == "#") {
        match names.last_mut() {
            Some(name) if cell.starts_with(['(', '[']) => *name += &format!(" {cell}"),
            _ => names.push(cell),
        }
    }
    names
}

/// Completes the names from a second header row. Units come from the row below, and whatever tells empty or repeated
/// names apart comes from the row below or above.
fn add_second_row(names: &mut Vec<String>, above: Option<&Record>, below: Option<&Record>) {
    let named: Vec<&String> = names.iter().filter(|name| !name.is_empty()).collect();
    let repeats = named.iter().collect::<HashSet<_>>().len() < named.len();
    let has_units = below.is_some_and(|row| row.cells().any(|cell| Unit::parse(cell).is_some()));
    let below_names = below.filter(|row| !has_units && row.cells().any(|cell| cell.contains(char::is_alphanumeric)));
    let Some(other) = below_names.or(above.filter(|row| repeats || row.len() >= names.len())) else {
        return add_units(names, below);
    };
    names.resize(names.len().max(other.width()), String::new());
    let mut spanning = String::new();
    for (column, name) in names.iter_mut().enumerate() {
        let cell = plain_name(other.cell(column));
        // A merged cell stands over the columns to its right.
        if !cell.is_empty() || below_names.is_some() {
            spanning.clone_from(&cell);
        }
        if name.is_empty() && column > 0 || name.is_empty() && below_names.is_some() {
            *name = cell;
        } else if repeats && !spanning.is_empty() && spanning != *name {
            *name = if below_names.is_some() { format!("{name} {spanning}") } else { format!("{spanning} {name}") };
        }
    }
    add_units(names, below);
}

fn add_units(names: &mut [String], units: Option<&Record>) {
    for (name, cell) in names.iter_mut().zip(units.into_iter().flat_map(Record::cells)) {
        if let Some(unit) = Unit::parse(cell).filter(|_| !name.is_empty()) {
            *name += &format!(" ({})", unit.label);
        }
    }
}

/// Adds a name if the rows are one cell longer than the header. That happens where R adds row names, or where a space
/// separates date from time.
fn name_extra_column(names: &mut Vec<String>, data: &[&ProbedRow]) {
    let longer = data.iter().filter(|row| row.record.width() == names.len() + 1).count();
    let Some(first) = data.first().map(|row| &row.record).filter(|_| 2 * longer > data.len()) else { return };
    let date = first.cells().position(is_date);
    let named_date = names.iter().position(|name| Name::new(name).is_of_time());
    let is_clock = |cell: &str| cell.contains(':') && parse_clock(cell).is_some();
    match date {
        Some(date) if named_date == Some(date) && is_clock(first.cell(date + 1)) => {
            names.insert(date + 1, "time".into())
        }
        _ if date.is_some() && date == named_date => {}
        _ if data.iter().map(|row| row.record.cell(0)).collect::<HashSet<_>>().len() == data.len() => {
            names.insert(0, String::new());
        }
        _ => {}
    }
}
