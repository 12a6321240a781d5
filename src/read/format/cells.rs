//! Writes typed values as the cells of tab-separated rows, so that one reader serves every format.

use crate::data::{Day, plain_name};
use std::fmt::Write;

const SECONDS_PER_DAY: i64 = 86_400;
/// The range of days since 1970 that covers the years 1 to 9999.
const DAYS: std::ops::RangeInclusive<i64> = -719_162..=2_932_896;
/// Above this, a 32-bit float has so few fractional bits that it often looks rounded by chance.
const EXACT_BELOW: f64 = 1024.0;
/// A multiple of one over this was rounded on purpose, since few other 32-bit floats are one.
const EXACT_DENOMINATOR: f64 = 128.0;

/// Writes a number with the fewest digits that identify it, so that a 32-bit 283.8 does not become 283.79998779. NaN
/// gives an empty cell.
pub(crate) fn push_number(row: &mut String, number: f64, is_single_precision: bool) {
    if !number.is_nan() {
        let mut digits = ryu::Buffer::new();
        // Producers round to binary fractions so that files compress better. The digits of such a number are exact, and
        // are all kept.
        let is_exact = number.abs() < EXACT_BELOW && (EXACT_DENOMINATOR * number).fract() == 0.0;
        let text = if is_single_precision && !is_exact { digits.format(number as f32) } else { digits.format(number) };
        row.push_str(text.strip_suffix(".0").unwrap_or(text));
    }
}

pub(crate) fn push_text(row: &mut String, text: &str) {
    match plain_name(text) {
        name if name.contains('"') => row.extend(["\"", &name.replace('"', "\"\""), "\""]),
        name => row.push_str(&name),
    }
}

/// Writes a date. A day outside the calendar is written as text that the reader later refuses, naming its row.
pub(crate) fn push_date(row: &mut String, days: i64) {
    let _ = if DAYS.contains(&days) { write!(row, "{}", Day(days as i32)) } else { write!(row, "day {days}") };
}

/// Writes a time to the nearest minute, since times that are stored as fractions of a day fall just short of it.
pub(crate) fn push_time(row: &mut String, seconds: i64, is_utc: bool) {
    let seconds = seconds.saturating_add(30);
    push_date(row, seconds.div_euclid(SECONDS_PER_DAY));
    let minutes = seconds.rem_euclid(SECONDS_PER_DAY) / 60;
    let _ = write!(row, " {:02}:{:02}{}", minutes / 60, minutes % 60, if is_utc { "Z" } else { "" });
}

/// Writes a duration in hours with its unit, so that later steps need not guess the unit.
pub(crate) fn push_duration(row: &mut String, seconds: f64) {
    if !seconds.is_nan() {
        push_number(row, (seconds / 60.0).round() / 60.0, false);
        row.push('h');
    }
}
