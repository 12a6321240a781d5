//! Stores the members of a dataset's cases, which take most of its memory.

use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// This marker replaces the number of decimals in a row whose members are stored as plain floats.
const VERBATIM: u8 = u8::MAX;
const POWERS_OF_TEN: [f64; 13] = [1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];
/// A count of decimal steps must stay below this, so that the difference of two fits in the bits that are read at once.
const MOST_STEPS: f64 = (1u64 << 50) as f64;

/// One row of members per case, with NaN where one is missing. The values are as read, so they may lie beyond the
/// bounds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Members {
    Plain(Vec<f64>),
    Packed(Packed),
}

/// Members in a lossless, compact form. Files give few decimals, and a case's members lie close together. So each is
/// stored as its distance from the least, in steps of the last decimal and in as few bits as the case needs.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Packed {
    /// Each row holds its number of decimals (one byte), its bits per member (one byte), its least member in steps
    /// (eight bytes), and then the members' codes.
    #[serde(with = "serde_bytes")]
    bytes: Vec<u8>,
    /// The offset of each case's row in `bytes`.
    starts: Vec<u32>,
}

impl Members {
    pub fn row(&self, case: usize, width: usize) -> Cow<'_, [f64]> {
        match self {
            Self::Plain(values) => values[case * width..][..width].into(),
            Self::Packed(packed) => packed.row(case, width).into(),
        }
    }

    /// The members of all cases, one row after another.
    pub fn all(&self, width: usize) -> Cow<'_, [f64]> {
        match self {
            Self::Plain(values) => values.into(),
            Self::Packed(packed) => (0..packed.starts.len()).flat_map(|case| packed.row(case, width)).collect(),
        }
    }

    pub fn pack(&mut self, width: usize) {
        if let Self::Plain(values) = self {
            let (mut packed, mut decimals) = (Packed::default(), 0);
            values.chunks(width).for_each(|row| decimals = packed.push(row, decimals).unwrap_or(decimals));
            // Members are read eight bytes at a time, so the last one needs padding behind it.
            packed.bytes.extend([0; 8]);
            packed.bytes.shrink_to_fit();
            packed.starts.shrink_to_fit();
            *self = Self::Packed(packed);
        }
    }
}

/// The value as a whole number of steps of the last decimal, if it can be restored exactly from that.
fn steps(value: f64, decimals: usize) -> Option<i64> {
    let steps = (value * POWERS_OF_TEN[decimals] + 0.5f64.copysign(value)) as i64;
    let is_exact = (steps as f64 / POWERS_OF_TEN[decimals]).to_bits() == value.to_bits();
    (is_exact && (steps as f64).abs() < MOST_STEPS).then_some(steps)
}

/// The code of a value that is no whole number of steps: NaN, or `-0.00`, which is common in files.
fn special_code(value: f64) -> Option<u64> {
    SPECIAL.iter().position(|own| own.to_bits() == value.to_bits()).map(|code| code as u64)
}

/// These values take the first codes, and the counts of steps follow them.
const SPECIAL: [f64; 2] = [f64::NAN, -0.0];

impl Packed {
    /// Appends a row and returns its number of decimals, or `None` if it is stored verbatim. The search for that number
    /// starts just below `last_decimals`, since rows tend to be alike.
    fn push(&mut self, row: &[f64], last_decimals: usize) -> Option<usize> {
        self.starts.push(self.bytes.len() as u32);
        let ordinary = || row.iter().copied().filter(|&value| special_code(value).is_none());
        let in_steps =
            |decimals| Some((decimals, ordinary().map(|own| steps(own, decimals)).collect::<Option<Vec<_>>>()?));
        let Some((decimals, steps)) = (last_decimals.saturating_sub(1)..POWERS_OF_TEN.len()).find_map(in_steps) else {
            self.bytes.push(VERBATIM);
            self.bytes.extend(row.iter().flat_map(|value| value.to_le_bytes()));
            return None;
        };
        let least = steps.iter().copied().min().unwrap_or(0);
        let code = |steps: i64| (steps - least) as u64 + SPECIAL.len() as u64;
        let bits = code(steps.iter().copied().max().unwrap_or(0)).ilog2() + 1;
        self.bytes.extend([decimals as u8, bits as u8]);
        self.bytes.extend(least.to_le_bytes());
        let (mut steps, mut pending, mut pending_bits) = (steps.into_iter(), 0u64, 0);
        for &value in row {
            pending |= special_code(value).or_else(|| steps.next().map(code)).unwrap_or(0) << pending_bits;
            pending_bits += bits;
            // Copying a whole word and dropping the surplus is quicker than copying a number of bytes that varies.
            let length = self.bytes.len() + pending_bits as usize / 8;
            self.bytes.extend(pending.to_le_bytes());
            self.bytes.truncate(length);
            (pending, pending_bits) = (pending >> (pending_bits / 8 * 8), pending_bits % 8);
        }
        self.bytes.extend((pending_bits > 0).then_some(pending as u8));
        Some(decimals)
    }

    fn row(&self, case: usize, width: usize) -> Vec<f64> {
        let bytes = &self.bytes[self.starts[case] as usize..];
        let word = |at: usize| bytes[at..].first_chunk().copied().map_or(0, u64::from_le_bytes);
        if bytes[0] == VERBATIM {
            return (0..width).map(|member| f64::from_bits(word(1 + 8 * member))).collect();
        }
        let (power, bits) = (POWERS_OF_TEN[usize::from(bytes[0])], usize::from(bytes[1]));
        let before_least = word(2) as i64 - SPECIAL.len() as i64;
        let member = |first_bit: usize| {
            let code = (word(10 + first_bit / 8) >> (first_bit % 8)) & ((1 << bits) - 1);
            if code < SPECIAL.len() as u64 {
                SPECIAL[code as usize]
            } else {
                (before_least + code as i64) as f64 / power
            }
        };
        (0..width).map(|index| member(index * bits)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    fn packed(values: &[f64], width: usize) -> Members {
        let mut members = Members::Plain(values.to_vec());
        members.pack(width);
        members
    }

    proptest! {
        #![proptest_config(crate::distribution::tests::config(500))]

        #[test]
        fn every_bit_comes_back(rows in proptest::collection::vec(proptest::array::uniform5(prop_oneof![
            20 => (-99_999..99_999, 0..9).prop_map(|(steps, decimals)| format!("{steps}e-{decimals}").parse().unwrap()),
            3 => proptest::sample::select(&[f64::NAN, -0.0, 0.0, 1e15, -1.1e15, f64::INFINITY][..]),
            1 => any::<f64>(),
        ]), 1..20)) {
            let bits = |values: &[f64]| values.iter().map(|value| value.to_bits()).collect::<Vec<_>>();
            prop_assert_eq!(bits(&packed(rows.as_flattened(), 5).all(5)), bits(rows.as_flattened()));
        }
    }

    #[test]
    fn two_decimals_take_a_fifth_of_the_room() {
        let values: Vec<f64> = (0..5100).map(|k| f64::from(27_315 + k * 37 % 500) / 100.0).collect();
        let Members::Packed(packed) = packed(&values, 51) else { unreachable!() };
        assert!(5 * packed.bytes.len() < size_of_val(&values[..]), "{}", packed.bytes.len());
    }
}
