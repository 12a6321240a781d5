//! A column of numbers that its copies and slices share.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::ops::{Deref, Range};
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub(crate) struct Shared {
    whole: Arc<Vec<f64>>,
    rows: Range<usize>,
}

impl Shared {
    pub fn slice(&self, rows: Range<usize>) -> Self {
        Self { whole: self.whole.clone(), rows: self.rows.start + rows.start..self.rows.start + rows.end }
    }
}

impl Deref for Shared {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        &self.whole[self.rows.clone()]
    }
}

impl From<Vec<f64>> for Shared {
    fn from(values: Vec<f64>) -> Self {
        Self { rows: 0..values.len(), whole: Arc::new(values) }
    }
}

impl FromIterator<f64> for Shared {
    fn from_iter<I: IntoIterator<Item = f64>>(values: I) -> Self {
        Vec::from_iter(values).into()
    }
}

/// The column is written as one block of bytes, which is many times quicker than writing it number by number.
impl Serialize for Shared {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.iter().map(|value| value.to_le_bytes()).collect::<Vec<_>>().as_flattened())
    }
}

impl<'de> Deserialize<'de> for Shared {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(<&[u8]>::deserialize(deserializer)?.as_chunks().0.iter().copied().map(f64::from_le_bytes).collect())
    }
}
