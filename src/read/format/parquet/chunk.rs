//! Reads a Parquet column chunk, which holds the pages of one column in one row group.

use super::codec::{self, UNCOMPRESSED};
use super::column::ParquetColumn;
use super::cursor::Cursor;
use super::fault::{Decoded, Fault};
use super::runs;
use super::thrift::Thrift;
use super::values::{self, Encoded, PLAIN, RUNS};
use crate::read::container::Source;
use crate::read::limits;

const DATA_PAGE: i64 = 0;
const DICTIONARY_PAGE: i64 = 2;
const DATA_PAGE_V2: i64 = 3;
const BAD_PLACE: Fault = Fault::Damaged("the place of a column");
const BAD_HEADER: Fault = Fault::Damaged("the header of a page");
const BAD_LEVELS: Fault = Fault::Damaged("the marks of missing values");

/// The bytes that decoding one file may still use.
pub(super) struct Budget {
    /// The bytes left for the text of cells.
    pub text: usize,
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

struct Chunk<'a> {
    column: &'a ParquetColumn,
    codec: i64,
    dictionary: Vec<String>,
    cells: String,
    lacking_rows: usize,
    budget: &'a mut Budget,
}

/// Decodes a column chunk into one cell for each row, each ending in a tab.
pub(super) fn cells(
    source: &Source,
    entry: &Thrift,
    column: &ParquetColumn,
    rows: usize,
    budget: &mut Budget,
) -> Decoded<String> {
    if entry.field(8).is_some() {
        return Err(Fault::Unsupported("encryption"));
    }
    let (start, length, codec) = place(entry).filter(|place| place.1 as u64 <= source.len()).ok_or(BAD_PLACE)?;
    budget.spend_intermediate(length)?;
    let bytes = source.read(start, length)?;
    let mut chunk = Chunk { column, codec, dictionary: Vec::new(), cells: String::new(), lacking_rows: rows, budget };
    let mut cursor = Cursor(&bytes);
    while chunk.lacking_rows > 0 {
        let header = Thrift::parse(&mut cursor).ok_or(BAD_HEADER)?;
        chunk.add_page(&header, header.count(3).and_then(|length| cursor.take(length)).ok_or(BAD_HEADER)?)?;
    }
    Ok(chunk.cells)
}

/// The chunk's offset in the file, its length and its codec.
fn place(entry: &Thrift) -> Option<(u64, usize, i64)> {
    let metadata = entry.field(3)?;
    // Some writers give the offset 0 for a dictionary that is not there.
    let first_pages = [metadata.integer(9), metadata.integer(11)].into_iter().flatten().filter(|&offset| offset > 0);
    Some((first_pages.min()? as u64, metadata.count(7)?, metadata.integer(4)?))
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    crc.sum()
}

impl Chunk<'_> {
    fn add_page(&mut self, header: &Thrift, packed: &[u8]) -> Decoded {
        if header.integer(4).is_some_and(|stated| stated as u32 != checksum(packed)) {
            return Err(Fault::Damaged("a page that fails its checksum"));
        }
        let size = header.count(2).ok_or(BAD_HEADER)?;
        self.budget.spend_intermediate(size)?;
        let details = |field: i64| header.field(field).ok_or(BAD_HEADER);
        match header.integer(1).ok_or(BAD_HEADER)? {
            DATA_PAGE => self.add_first_version(details(5)?, &codec::unpack(self.codec, packed, size)?),
            DICTIONARY_PAGE => self.set_dictionary(details(7)?, &codec::unpack(self.codec, packed, size)?),
            DATA_PAGE_V2 => self.add_second_version(details(8)?, packed, size),
            _ => Ok(()),
        }
    }

    fn set_dictionary(&mut self, details: &Thrift, bytes: &[u8]) -> Decoded {
        let count = details.count(1).filter(|&count| count <= bytes.len().saturating_mul(8).min(limits::ROWS));
        let page = Encoded { encoding: PLAIN, bytes, count: count.ok_or(BAD_HEADER)? };
        let cells = values::decode(&page, self.column, &[], self.budget.text)?;
        self.budget.spend_intermediate(cells.len())?;
        self.dictionary = cells.split_terminator('\t').map(String::from).collect();
        Ok(())
    }

    /// Adds a data page of version 1, whose levels are compressed together with its values.
    fn add_first_version(&mut self, details: &Thrift, bytes: &[u8]) -> Decoded {
        let mut cursor = Cursor(bytes);
        let levels = match self.column.full_level {
            0 => &[],
            _ if details.integer(3) == Some(RUNS) => cursor.counted().ok_or(BAD_LEVELS)?,
            _ => return Err(Fault::Unsupported("an outdated encoding")),
        };
        self.add_rows(details.count(1), levels, details.integer(2), cursor.0)
    }

    fn add_second_version(&mut self, details: &Thrift, packed: &[u8], size: usize) -> Decoded {
        let mut cursor = Cursor(packed);
        let mut take = |field: i64| details.count(field).and_then(|length| cursor.take(length)).ok_or(BAD_LEVELS);
        let (repetitions, levels) = (take(6)?, take(5)?);
        let size = size.checked_sub(repetitions.len() + levels.len()).ok_or(BAD_HEADER)?;
        let codec = if details.integer(7) == Some(0) { UNCOMPRESSED } else { self.codec };
        self.add_rows(details.count(1), levels, details.integer(4), &codec::unpack(codec, cursor.0, size)?)
    }

    fn add_rows(&mut self, rows: Option<usize>, levels: &[u8], encoding: Option<i64>, bytes: &[u8]) -> Decoded {
        let rows = rows.filter(|&rows| rows <= self.lacking_rows).ok_or(BAD_HEADER)?;
        let full_level = u32::from(self.column.full_level);
        let levels = match full_level.checked_ilog2() {
            Some(highest_bit) => runs::decode(levels, highest_bit as u8 + 1, rows).ok_or(BAD_LEVELS)?,
            None => vec![0; rows],
        };
        let count = levels.iter().filter(|&&level| level == full_level).count();
        let page = Encoded { encoding: encoding.ok_or(BAD_HEADER)?, bytes, count };
        let present = values::decode(&page, self.column, &self.dictionary, self.budget.text)?;
        self.budget.text = self.budget.text.checked_sub(present.len() + rows - count).ok_or(Fault::TooLarge)?;
        let mut present = present.split_inclusive('\t');
        for level in levels {
            self.cells.push_str(if level == full_level { present.next().ok_or(BAD_LEVELS)? } else { "\t" });
        }
        self.lacking_rows -= rows;
        Ok(())
    }
}
