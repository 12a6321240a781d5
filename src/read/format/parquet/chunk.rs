//! Reads a Parquet column chunk, which holds the pages of one column in one row group.

use super::codec::{self, UNCOMPRESSED};
use super::column::ParquetColumn;
use super::cursor::Cursor;
use super::fault::{Decoded, Fault};
use super::fields::{column_chunk, column_metadata, data_page, data_page_v2, dictionary_page, page_header};
use super::runs;
use super::thrift::Thrift;
use super::values::{self, Encoded, PLAIN, RUNS};
use crate::read::container::Source;
use crate::read::format::typed::{Cell, TypedColumn};
use crate::read::limits;

const DATA_PAGE: i64 = 0;
const DICTIONARY_PAGE: i64 = 2;
const DATA_PAGE_V2: i64 = 3;
const BAD_PLACE: Fault = Fault::Damaged("the place of a column");
const BAD_HEADER: Fault = Fault::Damaged("the header of a page");
const BAD_LEVELS: Fault = Fault::Damaged("the marks of missing values");

/// The bytes that decoding one file may still use.
pub(super) struct Budget {
    /// The bytes left for the decoded columns.
    pub decoded: usize,
    /// The bytes left for intermediate data, which are the pages before and after decompression.
    pub intermediate: usize,
}

impl Budget {
    fn spend_intermediate(&mut self, bytes: usize) -> Decoded {
        self.intermediate =
            self.intermediate.checked_sub(bytes).filter(|_| bytes <= limits::BYTES).ok_or(Fault::TooLarge)?;
        Ok(())
    }
}

/// The decoded chunks of one column. In a column of lists, each item of a list is an entry, and so is an empty list.
#[derive(Default)]
pub(super) struct Entries {
    pub cells: TypedColumn,
    /// In a column of lists, whether each entry is the first of its row.
    pub starts_row: Vec<bool>,
}

struct Chunk<'a> {
    column: &'a ParquetColumn,
    codec: i64,
    dictionary: TypedColumn,
    entries: &'a mut Entries,
    lacking_entries: usize,
    budget: &'a mut Budget,
}

/// The encoded levels of a page, which say where rows start and which values are missing.
struct Levels<'a> {
    repetitions: &'a [u8],
    definitions: &'a [u8],
}

/// The number of entries that the footer declares for a chunk.
pub(super) fn declared_entries(chunk: &Thrift) -> Option<usize> {
    chunk.field(column_chunk::META_DATA)?.count(column_metadata::NUM_VALUES)
}

/// Decodes a column chunk of so many rows, and adds it to `entries`.
pub(super) fn read(
    source: &Source,
    chunk: &Thrift,
    column: &ParquetColumn,
    rows: usize,
    entries: &mut Entries,
    budget: &mut Budget,
) -> Decoded {
    if chunk.field(column_chunk::CRYPTO_METADATA).is_some() {
        return Err(Fault::Unsupported("encryption"));
    }
    let (start, length, codec) = place(chunk).filter(|place| place.1 as u64 <= source.len()).ok_or(BAD_PLACE)?;
    let lacking_entries = if column.list_depth > 0 { declared_entries(chunk).ok_or(BAD_PLACE)? } else { rows };
    if lacking_entries > budget.decoded / entries.cells.bytes_per_row() {
        return Err(Fault::TooLarge);
    }
    budget.spend_intermediate(length)?;
    let bytes = source.read(start, length)?;
    let mut chunk = Chunk { column, codec, dictionary: TypedColumn::default(), entries, lacking_entries, budget };
    let mut cursor = Cursor(&bytes);
    while chunk.lacking_entries > 0 {
        let header = Thrift::parse(&mut cursor).ok_or(BAD_HEADER)?;
        let packed = header.count(page_header::COMPRESSED_PAGE_SIZE).and_then(|length| cursor.take(length));
        chunk.add_page(&header, packed.ok_or(BAD_HEADER)?)?;
    }
    Ok(())
}

/// The chunk's offset in the file, its length and its codec.
fn place(chunk: &Thrift) -> Option<(u64, usize, i64)> {
    let metadata = chunk.field(column_chunk::META_DATA)?;
    let offsets = [column_metadata::DATA_PAGE_OFFSET, column_metadata::DICTIONARY_PAGE_OFFSET];
    // Some writers give the offset 0 for a dictionary that is not there.
    let start = offsets.into_iter().filter_map(|field| metadata.integer(field)).filter(|&offset| offset > 0).min()?;
    let length = metadata.count(column_metadata::TOTAL_COMPRESSED_SIZE)?;
    Some((start as u64, length, metadata.integer(column_metadata::CODEC)?))
}

/// Decodes `count` levels, which go up to `highest`. If that is 0, the file stores none.
fn levels(bytes: &[u8], highest: u8, count: usize) -> Decoded<Vec<u32>> {
    match highest.checked_ilog2() {
        Some(highest_bit) => runs::decode(bytes, highest_bit as u8 + 1, count).ok_or(BAD_LEVELS),
        None => Ok(vec![0; count]),
    }
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    crc.sum()
}

impl Chunk<'_> {
    fn add_page(&mut self, header: &Thrift, packed: &[u8]) -> Decoded {
        if header.integer(page_header::CRC).is_some_and(|stated| stated as u32 != checksum(packed)) {
            return Err(Fault::Damaged("a page that fails its checksum"));
        }
        let size = header.count(page_header::UNCOMPRESSED_PAGE_SIZE).ok_or(BAD_HEADER)?;
        self.budget.spend_intermediate(size)?;
        let details = |field: i64| header.field(field).ok_or(BAD_HEADER);
        match header.integer(page_header::TYPE).ok_or(BAD_HEADER)? {
            DATA_PAGE => self
                .add_first_version(details(page_header::DATA_PAGE_HEADER)?, &codec::unpack(self.codec, packed, size)?),
            DICTIONARY_PAGE => self.set_dictionary(
                details(page_header::DICTIONARY_PAGE_HEADER)?,
                &codec::unpack(self.codec, packed, size)?,
            ),
            DATA_PAGE_V2 => self.add_second_version(details(page_header::DATA_PAGE_HEADER_V2)?, packed, size),
            _ => Ok(()),
        }
    }

    fn set_dictionary(&mut self, details: &Thrift, bytes: &[u8]) -> Decoded {
        let most = bytes.len().saturating_mul(8).min(limits::ROWS);
        let count = details.count(dictionary_page::NUM_VALUES).filter(|&count| count <= most).ok_or(BAD_HEADER)?;
        let page = Encoded { encoding: PLAIN, bytes, count };
        self.dictionary = values::decode(&page, self.column, &TypedColumn::default(), self.budget.decoded)?;
        self.budget.spend_intermediate(self.dictionary.bytes())
    }

    /// Adds a data page of version 1, whose levels are compressed together with its values.
    fn add_first_version(&mut self, details: &Thrift, bytes: &[u8]) -> Decoded {
        let mut cursor = Cursor(bytes);
        let mut take = |highest: u8, encoding: i64| match highest {
            0 => Ok(&[][..]),
            _ if details.integer(encoding) == Some(RUNS) => cursor.counted().ok_or(BAD_LEVELS),
            _ => Err(Fault::Unsupported("an outdated encoding")),
        };
        let repetitions = take(self.column.list_depth, data_page::REPETITION_LEVEL_ENCODING)?;
        let definitions = take(self.column.full_level, data_page::DEFINITION_LEVEL_ENCODING)?;
        let (count, encoding) = (details.count(data_page::NUM_VALUES), details.integer(data_page::ENCODING));
        self.add_entries(count, Levels { repetitions, definitions }, encoding, cursor.0)
    }

    fn add_second_version(&mut self, details: &Thrift, packed: &[u8], size: usize) -> Decoded {
        let mut cursor = Cursor(packed);
        let mut take = |field: i64| details.count(field).and_then(|length| cursor.take(length)).ok_or(BAD_LEVELS);
        let repetitions = take(data_page_v2::REPETITION_LEVELS_BYTE_LENGTH)?;
        let definitions = take(data_page_v2::DEFINITION_LEVELS_BYTE_LENGTH)?;
        let size = size.checked_sub(repetitions.len() + definitions.len()).ok_or(BAD_HEADER)?;
        let codec = if details.boolean(data_page_v2::IS_COMPRESSED) == Some(false) { UNCOMPRESSED } else { self.codec };
        let (count, encoding) = (details.count(data_page_v2::NUM_VALUES), details.integer(data_page_v2::ENCODING));
        self.add_entries(count, Levels { repetitions, definitions }, encoding, &codec::unpack(codec, cursor.0, size)?)
    }

    fn add_entries(&mut self, count: Option<usize>, encoded: Levels, encoding: Option<i64>, bytes: &[u8]) -> Decoded {
        let count = count.filter(|&count| count <= self.lacking_entries).ok_or(BAD_HEADER)?;
        if self.column.list_depth > 0 {
            let repetitions = levels(encoded.repetitions, self.column.list_depth, count)?;
            self.entries.starts_row.extend(repetitions.into_iter().map(|level| level == 0));
        }
        let definitions = levels(encoded.definitions, self.column.full_level, count)?;
        let full_level = u32::from(self.column.full_level);
        let present = definitions.iter().filter(|&&level| level == full_level).count();
        let page = Encoded { encoding: encoding.ok_or(BAD_HEADER)?, bytes, count: present };
        let present = values::decode(&page, self.column, &self.dictionary, self.budget.decoded)?;
        let (cells, mut present) = (&mut self.entries.cells, present.cells());
        let bytes_before = cells.bytes();
        for level in definitions {
            cells.push(if level == full_level { present.next().ok_or(BAD_LEVELS)? } else { Cell::Missing });
        }
        self.budget.decoded = self.budget.decoded.checked_sub(cells.bytes() - bytes_before).ok_or(Fault::TooLarge)?;
        self.lacking_entries -= count;
        Ok(())
    }
}
