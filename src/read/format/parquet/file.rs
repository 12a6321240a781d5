//! Reads a Parquet file into a document: first its footer, and then one row group at a time.

use super::chunk::{self, Budget};
use super::column::{self, ParquetColumn};
use super::cursor::Cursor;
use super::fault::{Decoded, Fault};
use super::partitions::Partition;
use super::thrift::Thrift;
use crate::read::container::{BinaryFile, Source};
use crate::read::format::cells::push_text;
use crate::read::format::{Document, Schema};
use crate::read::limits;
use crate::read::remark::{ReadResult, Remark};
use crate::read::words::{listed, quoted};

/// A footer is limited to this size, since it takes many times as much memory once it is parsed.
const FOOTER_MEGABYTES: usize = 16;
const BAD_FOOTER: Fault = Fault::Damaged("its footer");
/// Pages are freed after use, so all together may exceed the size limit, but a cap still bounds the time they take.
const INTERMEDIATE_BYTES: usize = 8 * limits::BYTES;

/// Reads the file. `budget` is how many bytes of text it may turn into.
pub(crate) fn document(file: &BinaryFile, budget: usize) -> ReadResult<Document<'static>> {
    read(file, budget).map_err(|fault| fault.explain(&file.name))
}

fn read(file: &BinaryFile, budget: usize) -> Decoded<Document<'static>> {
    let footer = footer_bytes(&file.source)?;
    let footer = Thrift::parse(&mut Cursor(&footer)).ok_or(BAD_FOOTER)?;
    // The first element of the schema is its root.
    if footer.list(2).len() > 1 + limits::COLUMNS {
        return Err(Fault::Beyond(limits::COLUMNS, "columns"));
    }
    let columns = column::all(&footer).ok_or(Fault::Damaged("its schema"))?;
    let mut partition = Partition::of(&file.name);
    let is_part = file.is_incidental && !partition.columns.is_empty();
    partition.columns.retain(|(key, _)| columns.iter().all(|column| column.name != *key));
    let rows = rows(&file.source, &footer, &columns, &partition, budget)?;

    let (readable, unread): (Vec<&ParquetColumn>, Vec<&ParquetColumn>) =
        columns.iter().partition(|column| column.is_readable());
    let keys = partition.columns.iter().map(|(key, _)| key.clone());
    let headings = keys.chain(readable.iter().map(|column| column.name.clone())).collect();
    let name = if is_part { format!("{}*", partition.root) } else { file.name.clone() };
    let schema = Schema { format: "Parquet", headings, declared: Vec::new(), is_grid: false };
    let mut document = Document::with_schema(name, schema, rows, file.is_incidental);
    if !unread.is_empty() {
        let names = listed(unread.iter().map(|column| quoted(&column.name)));
        let text =
            format!("lists and rare types are not read ({names}). Give each value a column or a row of its own.");
        document.remarks.push(Remark::at(&document.name, text));
    }
    Ok(document)
}

/// Reads the footer. The file ends with its footer, the footer's length, and its signature again.
fn footer_bytes(source: &Source) -> Decoded<Vec<u8>> {
    let end = source.len().checked_sub(8).ok_or(BAD_FOOTER)?;
    let tail = source.read(end, 8)?;
    let length = tail.strip_suffix(b"PAR1").and_then(|length| Cursor(length).array()).map(u32::from_le_bytes);
    match length.filter(|&length| u64::from(length) <= end).ok_or(BAD_FOOTER)? as usize {
        length if length > FOOTER_MEGABYTES * 1_000_000 => Err(Fault::Beyond(FOOTER_MEGABYTES, "MB of footer")),
        length => Ok(source.read(end - length as u64, length)?),
    }
}

fn rows(
    source: &Source,
    footer: &Thrift,
    columns: &[ParquetColumn],
    partition: &Partition,
    budget: usize,
) -> Decoded<String> {
    let mut row_start = String::new();
    for (_, value) in &partition.columns {
        push_text(&mut row_start, value);
        row_start.push('\t');
    }
    let rows = declared_rows(footer, columns.len())?;
    let text = budget.checked_sub(rows.saturating_mul(row_start.len())).filter(|&text| text / columns.len() >= rows);
    let mut budget = Budget { text: text.ok_or(Fault::TooLarge)?, intermediate: INTERMEDIATE_BYTES };
    let mut text = String::new();
    for group in footer.list(4) {
        let rows = group.count(3).ok_or(BAD_FOOTER)?;
        let chunks = group.list(1).iter().zip(columns).filter(|(_, column)| rows > 0 && column.is_readable());
        let cells = chunks.map(|(entry, column)| chunk::cells(source, entry, column, rows, &mut budget));
        add_rows(&mut text, &row_start, &cells.collect::<Decoded<Vec<String>>>()?, rows);
    }
    Ok(text)
}

/// The number of rows that the footer declares, checked against the limit before any row is read.
fn declared_rows(footer: &Thrift, columns: usize) -> Decoded<usize> {
    let add = |sum: i64, group: &Thrift| sum.checked_add(group.integer(3).filter(|_| group.list(1).len() == columns)?);
    let rows = footer.list(4).iter().try_fold(0, add).filter(|&rows| Some(rows) == footer.integer(3));
    match rows.filter(|_| columns > 0 && footer.list(4).iter().all(|group| group.integer(3) >= Some(0))) {
        None => Err(BAD_FOOTER),
        Some(rows) if rows > limits::ROWS as i64 => Err(Fault::Beyond(limits::ROWS, "rows")),
        Some(rows) => Ok(rows as usize),
    }
}

fn add_rows(text: &mut String, row_start: &str, columns: &[String], rows: usize) {
    text.reserve(columns.iter().map(String::len).sum::<usize>() + rows * row_start.len());
    let mut columns: Vec<_> = columns.iter().map(|cells| cells.split_inclusive('\t')).collect();
    for _ in 0..rows {
        text.push_str(row_start);
        text.extend(columns.iter_mut().filter_map(Iterator::next));
        text.pop();
        text.push('\n');
    }
}
