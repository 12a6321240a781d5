//! Parquet's logical types, which say what a column's stored numbers and bytes stand for, and how each becomes a cell.

use super::cursor::Cursor;
use super::fields::{decimal_type, int_type, logical_type, schema_element, time_type, time_unit};
use super::numbers::{self, LARGEST_EXACT};
use super::thrift::Thrift;
use crate::data::plain_name;
use crate::read::format::typed::{Cell, TypedColumn, print_date, print_duration, print_time};
use jiff::Timestamp;
use jiff::tz::TimeZone;

/// The Julian day of 1970-01-01.
const EPOCH_DAY: i64 = 2_440_588;
const SECONDS_PER_DAY: i64 = 86_400;
const MILLIS: i64 = 1000;
const MICROS: i64 = 1_000_000;
const NANOS: i64 = 1_000_000_000;
/// pandas writes this for "not a time".
const NO_TIME: i64 = i64::MIN;

/// The values of the enum `ConvertedType`, which older writers give in place of a logical type.
mod converted {
    pub const DECIMAL: i64 = 5;
    pub const DATE: i64 = 6;
    pub const TIME_MILLIS: i64 = 7;
    pub const TIME_MICROS: i64 = 8;
    pub const TIMESTAMP_MILLIS: i64 = 9;
    pub const TIMESTAMP_MICROS: i64 = 10;
    pub const UINT_8: i64 = 11;
    pub const UINT_64: i64 = 14;
    pub const BSON: i64 = 20;
    pub const INTERVAL: i64 = 21;
}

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
#[derive(Clone, PartialEq)]
pub(super) enum LogicalType {
    Plain,
    Unsigned,
    Decimal {
        scale: u32,
    },
    Float16,
    Date,
    /// A month, counted from January 1970.
    Month,
    /// A period of so many seconds, counted from 1970.
    Period(i64),
    TimeOfDay(i64),
    /// A time with a zone is stored in UTC.
    Timestamp {
        ticks: i64,
        zone: Option<TimeZone>,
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
    /// Reads the logical type of an element of the schema, or else its converted type.
    pub fn of(element: &Thrift) -> Self {
        match element.variant(schema_element::LOGICAL_TYPE) {
            Some((logical_type::DECIMAL, number)) => Self::decimal(number.integer(decimal_type::SCALE)),
            Some((logical_type::DATE, _)) => Self::Date,
            Some((logical_type::TIME, time)) => Self::TimeOfDay(ticks(time)),
            Some((logical_type::TIMESTAMP, time)) => {
                let is_utc = time.boolean(time_type::IS_ADJUSTED_TO_UTC) == Some(true);
                Self::Timestamp { ticks: ticks(time), zone: is_utc.then_some(TimeZone::UTC) }
            }
            Some((logical_type::INTEGER, number)) if number.boolean(int_type::IS_SIGNED) == Some(false) => {
                Self::Unsigned
            }
            Some((logical_type::UUID, _)) => Self::Uuid,
            Some((logical_type::FLOAT16, _)) => Self::Float16,
            Some((logical_type::BSON | logical_type::VARIANT.., _)) => Self::Unknown,
            _ => Self::of_converted_type(element),
        }
    }

    fn of_converted_type(element: &Thrift) -> Self {
        match element.integer(schema_element::CONVERTED_TYPE) {
            Some(converted::DECIMAL) => Self::decimal(element.integer(schema_element::SCALE)),
            Some(converted::DATE) => Self::Date,
            Some(converted::TIME_MILLIS) => Self::TimeOfDay(MILLIS),
            Some(converted::TIME_MICROS) => Self::TimeOfDay(MICROS),
            Some(converted::TIMESTAMP_MILLIS) => Self::Timestamp { ticks: MILLIS, zone: Some(TimeZone::UTC) },
            Some(converted::TIMESTAMP_MICROS) => Self::Timestamp { ticks: MICROS, zone: Some(TimeZone::UTC) },
            Some(converted::UINT_8..=converted::UINT_64) => Self::Unsigned,
            Some(converted::BSON) => Self::Unknown,
            Some(converted::INTERVAL) => Self::Interval,
            _ => Self::Plain,
        }
    }

    fn decimal(scale: Option<i64>) -> Self {
        u8::try_from(scale.unwrap_or(0)).map_or(Self::Unknown, |scale| Self::Decimal { scale: scale.into() })
    }

    /// Adds a value to a column. Returns `None` if the value cannot be of this type.
    pub fn push(&self, column: &mut TypedColumn, value: Stored) -> Option<()> {
        match (self, value) {
            (_, Stored::Boolean(boolean)) => column.push(Cell::Text(if boolean { "true" } else { "false" })),
            (_, Stored::Float(number)) => column.push(Cell::Single(number)),
            (_, Stored::Double(number)) => column.push(Cell::Double(number)),
            (Self::Plain, Stored::Integer(number, _)) => push_whole(column, number.into()),
            (Self::Unsigned, Stored::Integer(number, bits)) => {
                push_whole(column, (number as u64 & u64::MAX >> (64 - bits)).into())
            }
            (&Self::Decimal { scale }, Stored::Integer(digits, _)) => {
                column.push(Cell::Double(numbers::decimal(digits.into(), scale)?))
            }
            (&Self::Decimal { scale }, Stored::Bytes(bytes)) => {
                column.push(Cell::Double(numbers::decimal_of_bytes(bytes, scale)?))
            }
            (Self::Float16, Stored::Bytes(bytes)) => {
                column.push(Cell::Double(numbers::half(u16::from_le_bytes(bytes.try_into().ok()?))))
            }
            (_, Stored::Integer(NO_TIME, _)) => column.push(Cell::Missing),
            (_, Stored::Integer(number, _)) => column.push(Cell::Text(&self.print_integer(number))),
            (_, Stored::Bytes(bytes)) => column.push(Cell::Text(&self.print_bytes(bytes)?)),
        }
        Some(())
    }

    fn print_integer(&self, number: i64) -> String {
        match self {
            Self::Date => print_date(number),
            Self::Month => format!("{}-{:02}-01", 1970 + number.div_euclid(12), 1 + number.rem_euclid(12)),
            Self::Period(seconds) => print_time(number.saturating_mul(*seconds), None),
            // fastparquet stores durations as times of day too, and a lead time is read correctly in this form.
            Self::TimeOfDay(ticks) => format!("{:02}:{:02}", number / ticks / 3600, number / ticks / 60 % 60),
            Self::Timestamp { ticks, zone } => {
                let seconds = number.div_euclid(*ticks);
                print_time(seconds, zone.as_ref().map(|zone| offset_minutes(zone, seconds)))
            }
            Self::Duration(ticks) => print_duration((number / ticks) as f64),
            _ => number.to_string(),
        }
    }

    fn print_bytes(&self, bytes: &[u8]) -> Option<String> {
        let mut cursor = Cursor(bytes);
        Some(match self {
            Self::OldTimestamp => {
                let (nanoseconds, day) = (i64::from_le_bytes(cursor.array()?), i32::from_le_bytes(cursor.array()?));
                print_time((i64::from(day) - EPOCH_DAY) * SECONDS_PER_DAY + nanoseconds / NANOS, None)
            }
            Self::Interval => match [cursor.array()?, cursor.array()?, cursor.array()?].map(u32::from_le_bytes) {
                [0, days, millis] => print_duration(f64::from(days) * 86_400.0 + f64::from(millis) / 1000.0),
                [months, ..] => format!("{months} months"),
            },
            Self::Uuid => bytes.iter().map(|byte| format!("{byte:02x}")).collect(),
            _ => plain_name(&String::from_utf8_lossy(bytes)),
        })
    }
}

fn ticks(time: &Thrift) -> i64 {
    match time.variant(time_type::UNIT) {
        None => 1,
        Some((time_unit::MILLIS, _)) => MILLIS,
        Some((time_unit::MICROS, _)) => MICROS,
        Some(_) => NANOS,
    }
}

/// The minutes by which a zone is ahead of UTC at a time.
fn offset_minutes(zone: &TimeZone, seconds: i64) -> i32 {
    Timestamp::from_second(seconds).map_or(0, |time| zone.to_offset(time).seconds() / 60)
}

/// Adds a whole number. One that is too long for a float is an id, and becomes text so that it keeps every digit.
fn push_whole(column: &mut TypedColumn, number: i128) {
    match number.unsigned_abs() <= LARGEST_EXACT {
        true => column.push(Cell::Double(number as i64 as f64)),
        false => column.push(Cell::Text(&number.to_string())),
    }
}
