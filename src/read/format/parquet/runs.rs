//! Decodes Parquet's hybrid of run-length encoding and bit packing, in which levels and dictionary indices are stored.

use super::cursor::{Cursor, packed_number};

/// Decodes the first `count` numbers of `width` bits.
pub(super) fn decode(bytes: &[u8], width: u8, count: usize) -> Option<Vec<u32>> {
    let (mut cursor, mut numbers) = (Cursor(bytes), Vec::new());
    if width > 32 {
        return None;
    }
    while numbers.len() < count {
        let (header, lacking) = (cursor.count()?, count - numbers.len());
        if header & 1 == 0 {
            let number = packed_number(cursor.take(usize::from(width.div_ceil(8)))?, width, 0)?;
            numbers.extend(std::iter::repeat_n(number as u32, lacking.min(header >> 1)));
        } else {
            // Bit-packed numbers come in groups of eight. Some writers leave out the padding of the last group.
            let groups = header >> 1;
            let packed = cursor.take(groups.saturating_mul(width.into()).min(cursor.0.len()))?;
            for index in 0..lacking.min(groups.saturating_mul(8)) {
                numbers.push(packed_number(packed, width, index)? as u32);
            }
        }
    }
    Some(numbers)
}
