//! Complex packing, in which the values are cut into groups, each with its own least value and its own width in bits.
//! The values may be differences between neighbours, so all must be read in order.

use super::bits::{Bits, all_ones};
use crate::read::format::grib::fault::{Decoded, require};
use crate::read::format::grib::octets::Octets;

const HIGHEST_ORDER: usize = 2;
const MOST_MISSING_MARKERS: u8 = 2;
const MOST_DESCRIPTOR_OCTETS: usize = 4;
const WRONG_LENGTHS: &str = "the lengths of its groups do not add up";

pub(in crate::read::format::grib) struct Complex {
    /// How many of the highest numbers of each width stand for a missing value.
    pub missing_markers: u8,
    pub groups: u32,
    pub least_width: u8,
    pub width_bits: u8,
    pub least_length: u32,
    pub length_increment: u8,
    pub last_length: u32,
    pub length_bits: u8,
    /// This is 0 if the values themselves are packed.
    pub order_of_differences: u8,
    /// The octets of each of the first values, and of the least difference.
    pub descriptor_octets: u8,
}

/// Sums differences back into values.
#[derive(Default)]
struct Differences {
    first_values: Vec<i64>,
    least: i64,
    seen: usize,
    last: i64,
    before_last: i64,
}

impl Differences {
    fn read(octets: &mut Octets, order: usize, width: usize) -> Decoded<Self> {
        if order == 0 {
            return Ok(Self::default());
        }
        let is_sound = order <= HIGHEST_ORDER && (1..=MOST_DESCRIPTOR_OCTETS).contains(&width);
        require(is_sound, "its differences are of no known kind")?;
        let first_values = (0..order).map(|_| octets.unsigned(width).map(i64::from)).collect::<Decoded<_>>()?;
        Ok(Self { first_values, least: octets.signed(width)?.into(), ..Self::default() })
    }

    /// The next value. The sums wrap, because those of a damaged field can overflow.
    fn next(&mut self, packed: i64) -> i64 {
        let expected = match self.first_values.len() {
            0 => 0,
            1 => self.last,
            _ => self.last.wrapping_mul(2).wrapping_sub(self.before_last),
        };
        let value = self.first_values.get(self.seen).copied().unwrap_or(expected.wrapping_add(packed + self.least));
        self.seen += 1;
        self.before_last = std::mem::replace(&mut self.last, value);
        value
    }
}

impl Complex {
    /// Encoders write a constant field with no groups, or with one group that they do not spell out in full.
    pub(super) fn is_constant(&self, data: &[u8], least_value_bits: u32) -> bool {
        let has_no_bits = least_value_bits == 0 && self.least_width == 0 && self.missing_markers == 0;
        self.groups == 0 || self.groups == 1 && has_no_bits && data.iter().all(|&byte| byte == 0)
    }

    /// The integers at the places `wanted`, which rise and lie below `count`. A missing one is `None`.
    pub(super) fn unpack(
        &self,
        data: &[u8],
        least_value_bits: u32,
        count: usize,
        wanted: &[usize],
    ) -> Decoded<Vec<Option<f64>>> {
        require(self.missing_markers <= MOST_MISSING_MARKERS, "its missing values are of no known kind")?;
        require(self.groups as usize <= count, WRONG_LENGTHS)?;
        let mut octets = Octets::new(data);
        let mut differences =
            Differences::read(&mut octets, self.order_of_differences.into(), self.descriptor_octets.into())?;
        let mut least_values = self.list(&mut octets, least_value_bits)?;
        let mut widths = self.list(&mut octets, self.width_bits.into())?;
        let mut lengths = self.list(&mut octets, self.length_bits.into())?;
        let mut values = Bits::new(octets.rest());

        let mut found = Vec::with_capacity(wanted.len());
        let mut start = 0;
        for group in 1..=self.groups {
            let least = least_values.read(least_value_bits)?;
            let width = u64::from(self.least_width) + widths.read(self.width_bits.into())?;
            let width = u32::try_from(width).unwrap_or(u32::MAX);
            let length = self.length(group, lengths.read(self.length_bits.into())?);
            require(length <= (count - start) as u64, WRONG_LENGTHS)?;
            for place in start..start + length as usize {
                let above_least = values.read(width)?;
                // A group of no width is missing as a whole, or not at all.
                let is_missing = if width == 0 {
                    self.is_marker(least, least_value_bits)
                } else {
                    self.is_marker(above_least, width)
                };
                let value = (!is_missing).then(|| differences.next((least + above_least) as i64));
                if wanted.get(found.len()) == Some(&place) {
                    found.push(value.map(|value| value as f64));
                }
            }
            start += length as usize;
        }
        require(start == count, WRONG_LENGTHS)?;
        Ok(found)
    }

    /// Takes a list with a number for each group. It is filled up to a whole octet.
    fn list<'a>(&self, octets: &mut Octets<'a>, bits: u32) -> Decoded<Bits<'a>> {
        let length = (u64::from(self.groups) * u64::from(bits)).div_ceil(u8::BITS.into());
        Ok(Bits::new(octets.take(length as usize)?))
    }

    /// The number of values in a group, which is counted from 1.
    fn length(&self, group: u32, increments: u64) -> u64 {
        if group == self.groups {
            return self.last_length.into();
        }
        increments.saturating_mul(self.length_increment.into()).saturating_add(self.least_length.into())
    }

    fn is_marker(&self, number: u64, width: u32) -> bool {
        all_ones(width) - number < u64::from(self.missing_markers)
    }
}
