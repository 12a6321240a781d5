//! A bitmap has a bit for each point of the grid, and values are stored only for the points whose bit is set.

use crate::read::format::grib::fault::{Decoded, require};

const BITS_PER_BYTE: usize = u8::BITS as usize;
const FIRST_BIT: u8 = 0x80;

/// Returns the place among the stored values of each of the indices, and the number of stored values.
pub(super) fn places(bitmap: &[u8], points: usize, indices: &[usize]) -> Decoded<(Vec<Option<usize>>, usize)> {
    let length = points.div_ceil(BITS_PER_BYTE);
    require(bitmap.len() >= length, "its bitmap is too short")?;
    let mut set_before_byte = vec![0];
    for (index, byte) in bitmap[..length].iter().enumerate() {
        set_before_byte.push(set_before_byte[index] + byte.count_ones());
    }
    let set_before = |index: usize| {
        let (byte, bit) = (index / BITS_PER_BYTE, index % BITS_PER_BYTE);
        let earlier_bits = bitmap.get(byte).map_or(0, |bits| bits & !(u8::MAX >> bit));
        (set_before_byte[byte] + earlier_bits.count_ones()) as usize
    };
    let is_set = |index: usize| bitmap[index / BITS_PER_BYTE] & FIRST_BIT >> (index % BITS_PER_BYTE) != 0;
    let places = indices.iter().map(|&index| is_set(index).then(|| set_before(index))).collect();
    Ok((places, set_before(points)))
}
