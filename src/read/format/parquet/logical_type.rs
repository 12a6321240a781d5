//! Parquet's logical types, which say what a column's stored numbers and bytes stand for, and how each is written as a
//! cell.

use super::cursor::Cursor;
use super::thrift::Thrift;
use crate::read::format::cells::{push_date, push_duration, push_number, push_text, push_time};
use std::fmt::Write;

/// The Julian day of 1970-01-01.
const EPOCH_DAY: i64 = 2_440_588;
/// The largest scale of a decimal, since a 128-bit integer holds no more digits.
const LARGEST_SCALE: i64 = 38;

/// A value in its physical type.
pub(super) enum Stored<'a> {
    Boolean(bool),
    /// An integer with its width in bits.
    Integer(i64, u32),
    Float(f32),
    Double(f64),
    Bytes(&'a [u8]),
}

/// What a stored value stands for. Times and durations carry their number of ticks per second.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum LogicalType {
    Plain,
    Unsigned,
    Decimal {
        scale: i32,
    },
    Date,
    TimeOfDay(i64),
    Timestamp {
        ticks: i64,
        is_utc: bool,
    },
    /// The INT96 timestamp of Spark and Impala, which holds nanoseconds and a Julian day.
    OldTimestamp,
    Duration(i64),
    /// A duration in months, days and milliseconds.
    Interval,
    Uuid,
    Unknown,
}

impl LogicalType {
    /// Reads the logical type of an element of the schema, or else the converted type that older writers give.
    pub fn of(element: &Thrift) -> Self {
        let decimal = |scale: Option<i64>| match scale.unwrap_or(0) {
            scale @ 0..=LARGEST_SCALE => Self::Decimal { scale: scale as i32 },
            _ => Self::Unknown,
        };
        let ticks = |time: &Thrift| time.variant(2).map_or(1, |(unit, _)| 1000i64.pow(unit.clamp(1, 3) as u32));
        match (element.variant(10), element.integer(6)) {
            (Some((7, time)), _) => Self::TimeOfDay(ticks(time)),
            (Some((8, time)), _) => Self::Timestamp { ticks: ticks(time), is_utc: time.integer(1) == Some(1) },
            (Some((5, number)), _) => decimal(number.integer(1)),
            (Some((10, number)), _) if number.integer(2) == Some(0) => Self::Unsigned,
            (Some((14, _)), _) => Self::Uuid,
            (Some((13 | 15.., _)), _) | (_, Some(20)) => Self::Unknown,
            (_, Some(5)) => decimal(element.integer(7)),
            (Some((6, _)), _) | (_, Some(6)) => Self::Date,
            (_, Some(7)) => Self::TimeOfDay(1000),
            (_, Some(8)) => Self::TimeOfDay(1_000_000),
            (_, Some(9)) => Self::Timestamp { ticks: 1000, is_utc: true },
            (_, Some(10)) => Self::Timestamp { ticks: 1_000_000, is_utc: true },
            (_, Some(11..=14)) => Self::Unsigned,
            (_, Some(21)) => Self::Interval,
            _ => Self::Plain,
        }
    }

    /// Writes a value as a cell. Returns `None` if the value cannot be of this type.
    pub fn push(self, cells: &mut String, value: Stored) -> Option<()> {
        match value {
            Stored::Boolean(boolean) => cells.push_str(if boolean { "true" } else { "false" }),
            Stored::Float(number) => push_number(cells, number.into(), true),
            Stored::Double(number) => push_number(cells, number, false),
            Stored::Integer(number, bits) => self.push_integer(cells, number, bits)?,
            Stored::Bytes(bytes) => self.push_bytes(cells, bytes)?,
        }
        Some(())
    }

    fn push_integer(self, cells: &mut String, number: i64, bits: u32) -> Option<()> {
        match self {
            // This number is pandas' "not a time", and gives an empty cell.
            Self::Timestamp { .. } | Self::Duration(_) | Self::TimeOfDay(_) if number == i64::MIN => {}
            Self::Unsigned => write!(cells, "{}", number as u64 & u64::MAX >> (64 - bits)).ok()?,
            Self::Decimal { scale } => push_decimal(cells, number.into(), scale),
            Self::Date => push_date(cells, number),
            // fastparquet stores durations as times of day too, and a lead time is read correctly in this form.
            Self::TimeOfDay(ticks) => {
                write!(cells, "{:02}:{:02}", number / ticks / 3600, number / ticks / 60 % 60).ok()?
            }
            Self::Timestamp { ticks, is_utc } => push_time(cells, number.div_euclid(ticks), is_utc),
            Self::Duration(ticks) => push_duration(cells, (number / ticks) as f64),
            _ => write!(cells, "{number}").ok()?,
        }
        Some(())
    }

    fn push_bytes(self, cells: &mut String, bytes: &[u8]) -> Option<()> {
        let mut cursor = Cursor(bytes);
        match self {
            Self::Decimal { scale } => {
                let sign = -i128::from(*bytes.first()? >> 7);
                push_decimal(cells, bytes.iter().fold(sign, |number, &byte| number << 8 | i128::from(byte)), scale);
            }
            Self::OldTimestamp => {
                let (nanoseconds, day) = (i64::from_le_bytes(cursor.array()?), i32::from_le_bytes(cursor.array()?));
                push_time(cells, (i64::from(day) - EPOCH_DAY) * 86_400 + nanoseconds / 1_000_000_000, false);
            }
            Self::Interval => match [cursor.array()?, cursor.array()?, cursor.array()?].map(u32::from_le_bytes) {
                [0, days, millis] => push_duration(cells, f64::from(days) * 86_400.0 + f64::from(millis) / 1000.0),
                [months, ..] => write!(cells, "{months} months").ok()?,
            },
            Self::Uuid => bytes.iter().try_for_each(|byte| write!(cells, "{byte:02x}")).ok()?,
            _ => push_text(cells, &String::from_utf8_lossy(bytes)),
        }
        Some(())
    }
}

fn push_decimal(cells: &mut String, digits: i128, scale: i32) {
    push_number(cells, digits as f64 / 10i128.pow(scale as u32) as f64, false);
}
