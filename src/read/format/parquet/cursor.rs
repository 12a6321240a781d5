//! A cursor that takes bytes and numbers from the front of a slice. Each method returns `None` past the slice's end.

pub(super) struct Cursor<'a>(pub &'a [u8]);

impl<'a> Cursor<'a> {
    pub fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        self.0.split_off(..length)
    }

    pub fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.take(N)?.try_into().ok()
    }

    pub fn byte(&mut self) -> Option<u8> {
        self.0.split_off_first().copied()
    }

    /// Takes a 32-bit length and then that many bytes.
    pub fn counted(&mut self) -> Option<&'a [u8]> {
        let length = u32::from_le_bytes(self.array()?);
        self.take(length as usize)
    }

    /// Takes an integer that is stored with seven bits to a byte, the lowest first.
    pub fn varint(&mut self) -> Option<u64> {
        let mut number = 0;
        for shift in (0..64).step_by(7) {
            let byte = self.byte()?;
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }

    pub fn count(&mut self) -> Option<usize> {
        self.varint()?.try_into().ok()
    }

    /// Takes a varint whose lowest bit is the sign.
    pub fn zigzag(&mut self) -> Option<i64> {
        self.varint().map(|number| (number >> 1) as i64 ^ -((number & 1) as i64))
    }
}

/// The number at `index` in an array that is bit-packed with `width` bits each (at most 64), the lowest bit first.
pub(super) fn packed_number(bytes: &[u8], width: u8, index: usize) -> Option<u64> {
    let first_bit = index as u64 * u64::from(width);
    let end = (first_bit + u64::from(width)).div_ceil(8);
    let own = bytes.get(usize::try_from(first_bit / 8).ok()?..usize::try_from(end).ok()?)?;
    let word = own.iter().rev().fold(0u128, |word, &byte| word << 8 | u128::from(byte));
    Some((word >> (first_bit % 8) & ((1 << width) - 1)) as u64)
}
