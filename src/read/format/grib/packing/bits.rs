//! Reads whole numbers of any width from packed data, the highest bit first.

use crate::read::format::grib::fault::{Decoded, require};

const BITS_PER_BYTE: u64 = u8::BITS as u64;
/// A number of up to this many bits lies within eight bytes, wherever it starts.
const WIDEST: u32 = 56;

pub(super) struct Bits<'a> {
    bytes: &'a [u8],
    position: u64,
}

impl<'a> Bits<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    pub fn check_holds(&self, bits: u64) -> Decoded<()> {
        require(bits <= self.bytes.len() as u64 * BITS_PER_BYTE, "it has too few values")
    }

    /// The number of `width` bits that starts at the bit `start`.
    pub fn at(&self, start: u64, width: u32) -> Decoded<u64> {
        require(width <= WIDEST, "its values have too many bits")?;
        let end = start + u64::from(width);
        self.check_holds(end)?;
        let bytes = &self.bytes[(start / BITS_PER_BYTE) as usize..end.div_ceil(BITS_PER_BYTE) as usize];
        let joined = bytes.iter().fold(0, |joined, &byte| joined << u8::BITS | u64::from(byte));
        let spare_bits = end.next_multiple_of(BITS_PER_BYTE) - end;
        Ok(joined >> spare_bits & all_ones(width))
    }

    pub fn read(&mut self, width: u32) -> Decoded<u64> {
        let number = self.at(self.position, width)?;
        self.position += u64::from(width);
        Ok(number)
    }
}

pub(super) fn all_ones(width: u32) -> u64 {
    1u64.checked_shl(width).map_or(u64::MAX, |power| power - 1)
}
