//! Decodes Parquet's delta encodings, which store each value as its difference from the one before.

use super::cursor::{Cursor, packed_number};

pub(super) fn integers(cursor: &mut Cursor, count: usize) -> Option<Vec<i64>> {
    let (block_size, miniblocks, stated_count) = (cursor.count()?, cursor.count()?, cursor.count()?);
    let per_miniblock = block_size.checked_div(miniblocks).filter(|&size| size > 0 && stated_count == count)?;
    let mut last = cursor.zigzag()?;
    let mut numbers = vec![last; count.min(1)];
    while numbers.len() < count {
        let (least, widths) = (cursor.zigzag()?, cursor.take(miniblocks)?);
        for &width in widths {
            let lacking = count - numbers.len();
            if lacking == 0 {
                break;
            }
            let packed = cursor.take(per_miniblock.checked_mul(width.into()).filter(|_| width <= 64)? / 8)?;
            for index in 0..lacking.min(per_miniblock) {
                last = last.wrapping_add(least).wrapping_add(packed_number(packed, width, index)? as i64);
                numbers.push(last);
            }
        }
    }
    Some(numbers)
}

/// Decodes strings that are stored as all their lengths followed by all their bytes.
pub(super) fn strings<'a>(cursor: &mut Cursor<'a>, count: usize) -> Option<Vec<&'a [u8]>> {
    integers(cursor, count)?.into_iter().map(|length| cursor.take(length.try_into().ok()?)).collect()
}

/// Decodes strings that each reuse a prefix of the one before, and passes them to `take`.
pub(super) fn prefixed_strings(
    cursor: &mut Cursor,
    count: usize,
    mut take: impl FnMut(&[u8]) -> Option<()>,
) -> Option<()> {
    let (prefixes, mut string) = (integers(cursor, count)?, Vec::new());
    for (prefix, suffix) in prefixes.into_iter().zip(strings(cursor, count)?) {
        string.truncate(usize::try_from(prefix).ok().filter(|&prefix| prefix <= string.len())?);
        string.extend(suffix);
        take(&string)?;
    }
    Some(())
}
