//! Reads a Parquet file into a document: first its footer, and then one column at a time.

use super::chunk::{self, Budget, Entries};
use super::column::{self, ParquetColumn};
use super::cursor::Cursor;
use super::fault::{Decoded, Fault};
use super::fields::{file_metadata, row_group};
use super::lists;
use super::partitions::Partition;
use super::thrift::Thrift;
use crate::data::plain_name;
use crate::read::container::{BinaryFile, Source};
use crate::read::format::typed::{Cell, TypedColumn};
use crate::read::format::{Document, Schema};
use crate::read::limits;
use crate::read::remark::{ReadResult, Remark};
use crate::read::words::{abridged, counted, quoted};

/// A footer is limited to this size, since it takes many times as much memory once it is parsed.
const FOOTER_MEGABYTES: usize = 16;
const BAD_FOOTER: Fault = Fault::Damaged("its footer");
/// Pages are freed after use, so all together may exceed the size limit, but a cap still bounds the time they take.
const INTERMEDIATE_BYTES: usize = 8 * limits::BYTES;

/// Reads the file. `budget` is how many bytes its columns may take.
pub(crate) fn document(file: &BinaryFile, budget: usize) -> ReadResult<Document<'static>> {
    read(file, budget).map_err(|fault| fault.explain(&file.name))
}

fn read(file: &BinaryFile, budget: usize) -> Decoded<Document<'static>> {
    let footer = footer_bytes(&file.source)?;
    let footer = Thrift::parse(&mut Cursor(&footer)).ok_or(BAD_FOOTER)?;
    // The first element of the schema is its root.
    if footer.list(file_metadata::SCHEMA).len() > 1 + limits::COLUMNS {
        return Err(Fault::Beyond(limits::COLUMNS, "columns"));
    }
    let columns = column::all(&footer).ok_or(Fault::Damaged("its schema"))?;
    let mut partition = Partition::of(&file.name);
    let is_part = file.is_incidental && !partition.columns.is_empty();
    partition.columns.retain(|(key, _)| columns.iter().all(|column| column.name != *key));
    let rows = declared_rows(&footer, columns.len())?;
    let name = if is_part { format!("{}*", partition.root) } else { file.name.clone() };
    let budget = Budget { decoded: budget, intermediate: INTERMEDIATE_BYTES };
    let (source, groups) = (&file.source, footer.list(file_metadata::ROW_GROUPS));
    let mut table = Reader { source, groups, rows, budget, columns: Vec::new(), notes: Vec::new() };
    for (key, value) in &partition.columns {
        table.add_constant(key, value)?;
    }
    let takes_lists = lists::may_hold_members(&columns);
    let mut unread = Vec::new();
    for (index, column) in columns.iter().enumerate() {
        if column.is_flat() {
            table.add_flat(index, column)?;
        } else if takes_lists && column.is_list_of_numbers() && table.has_short_lists(index) {
            table.add_list(index, column)?;
        } else {
            unread.push(quoted(&column.name));
        }
    }
    let (headings, typed) = table.columns.into_iter().unzip();
    let schema = Schema { format: "Parquet", headings, declared: Vec::new(), is_grid: false };
    let mut document = Document::with_schema(name, schema, typed, file.is_incidental);
    if !unread.is_empty() {
        let names = abridged(unread);
        let text =
            format!("some lists and rare types are not read ({names}). Give each value a column or a row of its own.");
        table.notes.push(Remark::new(text));
    }
    let placed = |remark: Remark| Remark { place: Some(document.name.clone()), ..remark };
    document.remarks = table.notes.into_iter().map(placed).collect();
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

/// The number of rows that the footer declares, checked against the limit before any row is read.
fn declared_rows(footer: &Thrift, columns: usize) -> Decoded<usize> {
    let mut rows = 0i64;
    for group in footer.list(file_metadata::ROW_GROUPS) {
        let is_whole = group.list(row_group::COLUMNS).len() == columns;
        let own = group.integer(row_group::NUM_ROWS).filter(|&own| own >= 0 && is_whole);
        rows = own.and_then(|own| rows.checked_add(own)).ok_or(BAD_FOOTER)?;
    }
    match rows {
        _ if columns == 0 || footer.integer(file_metadata::NUM_ROWS) != Some(rows) => Err(BAD_FOOTER),
        _ if rows > limits::ROWS as i64 => Err(Fault::Beyond(limits::ROWS, "rows")),
        _ => Ok(rows as usize),
    }
}

struct Reader<'a> {
    source: &'a Source,
    groups: &'a [Thrift<'a>],
    rows: usize,
    budget: Budget,
    /// The columns so far, each with its heading.
    columns: Vec<(String, TypedColumn)>,
    notes: Vec<Remark>,
}

impl Reader<'_> {
    fn add_constant(&mut self, heading: &str, value: &str) -> Decoded {
        let (value, mut cells) = (plain_name(value), TypedColumn::default());
        (0..self.rows).for_each(|_| cells.push(Cell::Text(&value)));
        self.budget.decoded = self.budget.decoded.checked_sub(cells.bytes()).ok_or(Fault::TooLarge)?;
        self.columns.push((heading.into(), cells));
        Ok(())
    }

    fn entries(&mut self, index: usize, column: &ParquetColumn) -> Decoded<Entries> {
        let mut entries = Entries::default();
        for group in self.groups {
            let rows = group.count(row_group::NUM_ROWS).ok_or(BAD_FOOTER)?;
            if rows > 0 {
                let chunk = &group.list(row_group::COLUMNS)[index];
                chunk::read(self.source, chunk, column, rows, &mut entries, &mut self.budget)?;
            }
        }
        Ok(entries)
    }

    fn add_flat(&mut self, index: usize, column: &ParquetColumn) -> Decoded {
        let mut cells = self.entries(index, column)?.cells;
        cells.shrink();
        self.columns.push((column.name.clone(), cells));
        if let Some(zone) = &column.unknown_zone {
            let (name, zone) = (quoted(&column.name), quoted(zone));
            let text = format!(
                "{name} is read in UTC, as its zone {zone} is not known. A local midnight may so fall on another \
                 date. To keep local times, drop the zone, as pandas' .dt.tz_localize(None) does."
            );
            self.notes.push(Remark::new(text).warning());
        }
        Ok(())
    }

    /// Whether a column's lists are on average no longer than an ensemble may be.
    fn has_short_lists(&self, index: usize) -> bool {
        let chunks = self.groups.iter().map(|group| &group.list(row_group::COLUMNS)[index]);
        let entries = chunks.filter_map(chunk::declared_entries).fold(0, usize::saturating_add);
        entries <= self.rows.saturating_mul(limits::MEMBERS)
    }

    fn add_list(&mut self, index: usize, column: &ParquetColumn) -> Decoded {
        let budget = self.budget.decoded;
        let Entries { cells, starts_row } = self.entries(index, column)?;
        let columns = lists::spread(&cells, &starts_row, self.rows, budget)?;
        self.budget.decoded = budget.saturating_sub(columns.iter().map(TypedColumn::bytes).sum());
        let (name, count) = (&column.field_name, counted(columns.len(), "column"));
        self.notes.push(Remark::new(format!("the lists in {} are read as {count}.", quoted(name))));
        self.columns.extend((1..).map(|place| format!("{name}_{place}")).zip(columns));
        if self.columns.len() > limits::COLUMNS { Err(Fault::Beyond(limits::COLUMNS, "columns")) } else { Ok(()) }
    }
}
