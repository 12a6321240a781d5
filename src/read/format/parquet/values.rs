//! Decodes the values of one Parquet page into a typed column.

use super::column::{ParquetColumn, Physical};
use super::cursor::{Cursor, packed_number};
use super::fault::{Decoded, Fault};
use super::logical_type::Stored;
use super::{delta, runs};
use crate::read::format::typed::TypedColumn;

pub(super) const PLAIN: i64 = 0;
const PLAIN_DICTIONARY: i64 = 2;
pub(super) const RUNS: i64 = 3;
const DELTA_INTEGERS: i64 = 5;
const DELTA_STRINGS: i64 = 6;
const PREFIXED_STRINGS: i64 = 7;
const DICTIONARY: i64 = 8;
const SPLIT_BYTES: i64 = 9;

/// The encoded values of a page, which leave out the missing ones.
pub(super) struct Encoded<'a> {
    pub encoding: i64,
    pub bytes: &'a [u8],
    pub count: usize,
}

struct Cells<'a> {
    column: &'a ParquetColumn,
    decoded: TypedColumn,
    budget: usize,
}

/// Decodes a page. A few bytes can stand for many cells, so decoding fails beyond `budget` bytes.
pub(super) fn decode(
    page: &Encoded,
    column: &ParquetColumn,
    dictionary: &TypedColumn,
    budget: usize,
) -> Decoded<TypedColumn> {
    let mut cells = Cells { column, decoded: TypedColumn::default(), budget };
    let (cursor, count) = (&mut Cursor(page.bytes), page.count);
    let outcome = match page.encoding {
        _ if count == 0 => Some(()),
        PLAIN => cells.add_plain(cursor, count),
        PLAIN_DICTIONARY | DICTIONARY => cells.add_entries(cursor, count, dictionary),
        RUNS => cells.add_booleans(cursor, count),
        DELTA_INTEGERS => cells.add_differences(cursor, count),
        DELTA_STRINGS => cells.add_strings(cursor, count),
        PREFIXED_STRINGS => delta::prefixed_strings(cursor, count, |bytes| cells.add(Stored::Bytes(bytes))),
        SPLIT_BYTES => cells.add_split(page.bytes, count),
        _ => return Err(Fault::Unsupported("a rare encoding")),
    };
    match outcome {
        Some(()) => Ok(cells.decoded),
        None if cells.decoded.bytes() > budget => Err(Fault::TooLarge),
        None => Err(Fault::Damaged("the values of a page")),
    }
}

impl Cells<'_> {
    fn add(&mut self, value: Stored) -> Option<()> {
        self.column.logical_type.push(&mut self.decoded, value)?;
        self.check_budget()
    }

    fn check_budget(&self) -> Option<()> {
        (self.decoded.bytes() <= self.budget).then_some(())
    }

    fn add_plain(&mut self, cursor: &mut Cursor, count: usize) -> Option<()> {
        for index in 0..count {
            self.add(match self.column.physical {
                Physical::Boolean => Stored::Boolean(packed_number(cursor.0, 1, index)? == 1),
                Physical::Int32 => Stored::Integer(i32::from_le_bytes(cursor.array()?).into(), 32),
                Physical::Int64 => Stored::Integer(i64::from_le_bytes(cursor.array()?), 64),
                Physical::Float => Stored::Float(f32::from_le_bytes(cursor.array()?)),
                Physical::Double => Stored::Double(f64::from_le_bytes(cursor.array()?)),
                Physical::Bytes => Stored::Bytes(cursor.counted()?),
                Physical::FixedBytes(length) => Stored::Bytes(cursor.take(length)?),
            })?;
        }
        Some(())
    }

    fn add_entries(&mut self, cursor: &mut Cursor, count: usize, dictionary: &TypedColumn) -> Option<()> {
        let width = cursor.byte()?;
        for index in runs::decode(cursor.0, width, count)? {
            let entry = Some(index as usize).filter(|&entry| entry < dictionary.len())?;
            self.decoded.push(dictionary.cell(entry));
            self.check_budget()?;
        }
        Some(())
    }

    fn add_booleans(&mut self, cursor: &mut Cursor, count: usize) -> Option<()> {
        runs::decode(cursor.counted()?, 1, count)?.into_iter().try_for_each(|bit| self.add(Stored::Boolean(bit == 1)))
    }

    fn add_differences(&mut self, cursor: &mut Cursor, count: usize) -> Option<()> {
        let is_short = self.column.physical == Physical::Int32;
        // Sums wrap around at the column's own width.
        let stored = |number: i64| {
            if is_short { Stored::Integer((number as i32).into(), 32) } else { Stored::Integer(number, 64) }
        };
        delta::integers(cursor, count)?.into_iter().try_for_each(|number| self.add(stored(number)))
    }

    fn add_strings(&mut self, cursor: &mut Cursor, count: usize) -> Option<()> {
        delta::strings(cursor, count)?.into_iter().try_for_each(|bytes| self.add(Stored::Bytes(bytes)))
    }

    /// Decodes BYTE_STREAM_SPLIT, which stores the first bytes of all values, then all second bytes, and so on.
    fn add_split(&mut self, bytes: &[u8], count: usize) -> Option<()> {
        let width = Some(bytes.len() / count).filter(|_| bytes.len().is_multiple_of(count))?;
        let joined: Vec<u8> = (0..bytes.len()).map(|at| bytes[at % width * count + at / width]).collect();
        self.add_plain(&mut Cursor(&joined), count)
    }
}
