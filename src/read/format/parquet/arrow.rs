//! Finds the columns of durations in a Parquet file. Parquet has no type for them, so pandas, Polars and R state their
//! unit in an embedded Arrow schema.

use base64::prelude::{BASE64_STANDARD, Engine};

pub(super) const KEY: &[u8] = b"ARROW:schema";
/// The tag of `Duration` in Arrow's union of types.
const DURATION: u8 = 18;

/// A table of a FlatBuffer, which finds its fields through a list of their offsets.
#[derive(Clone, Copy)]
struct FlatBufferTable<'a> {
    buffer: &'a [u8],
    start: usize,
}

fn bytes_at<const N: usize>(buffer: &[u8], at: usize) -> Option<[u8; N]> {
    buffer.get(at..)?.first_chunk().copied()
}

fn number_at(buffer: &[u8], at: usize) -> Option<usize> {
    bytes_at(buffer, at).map(|bytes| u32::from_le_bytes(bytes) as usize)
}

impl<'a> FlatBufferTable<'a> {
    /// The table to which the offset stored at `at` points.
    fn behind(buffer: &'a [u8], at: usize) -> Option<Self> {
        Some(Self { buffer, start: at.checked_add(number_at(buffer, at)?).filter(|&start| start < buffer.len())? })
    }

    /// The position of a field in the buffer, or `None` if the field has its default value.
    fn field(self, number: usize) -> Option<usize> {
        let back = i32::from_le_bytes(bytes_at(self.buffer, self.start)?);
        let offsets = self.buffer.get(usize::try_from(self.start as i64 - i64::from(back)).ok()?..)?;
        let entry = |at: usize| bytes_at(offsets, at).map(|bytes| usize::from(u16::from_le_bytes(bytes)));
        let place = Some(4 + 2 * number).filter(|&place| Some(place) < entry(0))?;
        entry(place).filter(|&offset| offset > 0).map(|offset| self.start + offset)
    }

    fn byte(self, number: usize) -> Option<u8> {
        self.buffer.get(self.field(number)?).copied()
    }

    fn table(self, number: usize) -> Option<Self> {
        Self::behind(self.buffer, self.field(number)?)
    }

    /// The length of a list or string, and where its items start.
    fn list(self, number: usize) -> Option<(usize, usize)> {
        let start = self.table(number)?.start;
        Some((number_at(self.buffer, start)?, start + 4))
    }
}

/// For each top-level field of the schema, its ticks per second if it is a duration.
pub(super) fn durations(encoded: &[u8]) -> Option<Vec<Option<i64>>> {
    let bytes = BASE64_STANDARD.decode(encoded).ok()?;
    // The message is preceded by its length, and since Arrow 0.15 by a continuation marker before that.
    let buffer = bytes.strip_prefix(&[0xff; 4]).unwrap_or(&bytes).get(4..)?;
    let schema = FlatBufferTable::behind(buffer, 0)?.table(2)?;
    let (fields, first) = schema.list(1)?;
    let ticks = |index: usize| {
        let field = FlatBufferTable::behind(buffer, first + 4 * index)?;
        if field.byte(2) != Some(DURATION) {
            return Some(None);
        }
        // The units 0 to 3 are seconds, milliseconds (the default), microseconds and nanoseconds.
        let unit = field.table(3)?.byte(0).unwrap_or(1);
        (unit <= 3).then(|| Some(1000i64.pow(unit.into())))
    };
    (0..fields).map(ticks).collect()
}
