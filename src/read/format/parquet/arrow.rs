//! Reads the Arrow schema that pandas, Polars and R embed in a Parquet file. It states what Parquet has no type for:
//! durations, the zones of times, and pandas' periods.

use crate::read::limits;
use base64::prelude::{BASE64_STANDARD, Engine};

pub(super) const KEY: &[u8] = b"ARROW:schema";

// These are the numbers of the FlatBuffer fields that are read, named as in Arrow's `Message.fbs` and `Schema.fbs`.
const MESSAGE_HEADER: usize = 2;
const SCHEMA_FIELDS: usize = 1;
const FIELD_TYPE_TAG: usize = 2;
const FIELD_TYPE: usize = 3;
const FIELD_CUSTOM_METADATA: usize = 6;
const KEY_VALUE_KEY: usize = 0;
const KEY_VALUE_VALUE: usize = 1;
const DURATION_UNIT: usize = 0;
const TIMESTAMP_TIMEZONE: usize = 1;

// These are tags of Arrow's union of types.
const TIMESTAMP: u8 = 10;
const DURATION: u8 = 18;
/// The units of time count up from seconds, each a thousandth of the one before.
const MILLISECOND: u8 = 1;
const NANOSECOND: u8 = 3;
/// Only this many entries of a field's metadata are searched, since fields may share one long list.
const SEARCHED_ENTRIES: usize = 16;
/// A zone or a period's description has far fewer bytes than this.
const LONGEST_TEXT: usize = 200;

/// What the schema says of a field beyond its Parquet type.
pub(super) enum ArrowType {
    /// A duration with so many ticks per second.
    Duration(i64),
    /// A time in the zone of this name or offset.
    Zoned(String),
    /// A pandas `Period` of this frequency, such as "D".
    Period(String),
    Other,
}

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

    /// The tables of a list. An item is `None` if it is damaged.
    fn tables(self, number: usize) -> Option<impl Iterator<Item = Option<Self>>> {
        let (length, first) = self.list(number).filter(|&(length, _)| length < self.buffer.len() / 4)?;
        Some((0..length).map(move |index| Self::behind(self.buffer, first + 4 * index)))
    }

    fn text(self, number: usize) -> Option<&'a str> {
        let (length, first) = self.list(number).filter(|&(length, _)| length <= LONGEST_TEXT)?;
        str::from_utf8(self.buffer.get(first..)?.get(..length)?).ok()
    }
}

/// The type of each top-level field of the schema.
pub(super) fn types(encoded: &[u8]) -> Option<Vec<ArrowType>> {
    let bytes = BASE64_STANDARD.decode(encoded).ok()?;
    // The message is preceded by its length, and since Arrow 0.15 by a continuation marker before that.
    let buffer = bytes.strip_prefix(&[0xff; 4]).unwrap_or(&bytes).get(4..)?;
    let schema = FlatBufferTable::behind(buffer, 0)?.table(MESSAGE_HEADER)?;
    schema.tables(SCHEMA_FIELDS)?.take(limits::COLUMNS).map(|field| type_of(field?)).collect()
}

fn type_of(field: FlatBufferTable) -> Option<ArrowType> {
    Some(match field.byte(FIELD_TYPE_TAG) {
        Some(DURATION) => {
            let unit = field.table(FIELD_TYPE)?.byte(DURATION_UNIT).unwrap_or(MILLISECOND);
            ArrowType::Duration((unit <= NANOSECOND).then(|| 1000i64.pow(unit.into()))?)
        }
        Some(TIMESTAMP) => {
            let zone = field.table(FIELD_TYPE)?.text(TIMESTAMP_TIMEZONE).filter(|zone| !zone.is_empty());
            zone.map_or(ArrowType::Other, |zone| ArrowType::Zoned(zone.into()))
        }
        _ if metadata(field, "ARROW:extension:name") == Some("pandas.period") => {
            let details: serde_json::Value = serde_json::from_str(metadata(field, "ARROW:extension:metadata")?).ok()?;
            ArrowType::Period(details["freq"].as_str()?.into())
        }
        _ => ArrowType::Other,
    })
}

fn metadata<'a>(field: FlatBufferTable<'a>, key: &str) -> Option<&'a str> {
    let mut entries = field.tables(FIELD_CUSTOM_METADATA)?.take(SEARCHED_ENTRIES).flatten();
    entries.find(|entry| entry.text(KEY_VALUE_KEY) == Some(key))?.text(KEY_VALUE_VALUE)
}
