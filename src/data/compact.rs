//! One number per case, in few bytes where few of them differ. Every bit comes back.

use serde::{Deserialize, Serialize};

/// This many distinct values are enough for the ranks among 51 members, or for the fits of a block.
const MOST_DISTINCT: usize = 64;

/// The values are held as bytes, which pass between workers and storage many times quicker than numbers.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum CompactColumn {
    Same(f64),
    /// The distinct values, and each case's place among them.
    Few(Vec<f64>, #[serde(with = "serde_bytes")] Vec<u8>),
    Many(#[serde(with = "serde_bytes")] Vec<u8>),
}

impl Default for CompactColumn {
    fn default() -> Self {
        Self::Same(f64::NAN)
    }
}

impl CompactColumn {
    pub fn new(values: &[f64]) -> Self {
        let (mut distinct, mut places) = (Vec::<f64>::new(), Vec::with_capacity(values.len()));
        for value in values {
            let place = distinct.iter().position(|own| own.to_bits() == value.to_bits()).unwrap_or(distinct.len());
            if place == MOST_DISTINCT {
                return Self::Many(Vec::from_iter(values.iter().map(|value| value.to_le_bytes())).into_flattened());
            }
            distinct.extend((place == distinct.len()).then_some(value));
            places.push(place as u8);
        }
        if let [same] = distinct[..] { Self::Same(same) } else { Self::Few(distinct, places) }
    }

    #[inline]
    pub fn at(&self, position: usize) -> f64 {
        match self {
            Self::Same(value) => *value,
            Self::Few(distinct, places) => distinct[usize::from(places[position])],
            Self::Many(bytes) => f64::from_le_bytes(bytes.as_chunks().0[position]),
        }
    }

    /// The number of bytes that it takes in memory.
    pub fn bytes(&self) -> usize {
        match self {
            Self::Same(_) => 0,
            Self::Few(_, bytes) | Self::Many(bytes) => bytes.len(),
        }
    }
}

#[test]
fn every_bit_comes_back_in_the_bytes_that_it_needs() {
    let value = |k: usize| [f64::NAN, 0.0, -0.0].get(k).copied().unwrap_or(k as f64 / 7.0);
    for (distinct, bytes) in [(1, 0), (3, 500), (MOST_DISTINCT, 500), (MOST_DISTINCT + 1, 4000)] {
        let values: Vec<f64> = (0..500).map(|case| value(case % distinct)).collect();
        let column = CompactColumn::new(&values);
        assert!(values.iter().enumerate().all(|(case, value)| column.at(case).to_bits() == value.to_bits()));
        assert_eq!(column.bytes(), bytes);
    }
}
