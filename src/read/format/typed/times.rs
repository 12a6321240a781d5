//! Writes the times and durations of binary files in the forms that leave later steps nothing to guess.

use super::decimal::print_number;
use crate::data::Day;

const SECONDS_PER_DAY: i64 = 86_400;
/// The range of days since 1970 that covers the years 1 to 9999.
const DAYS: std::ops::RangeInclusive<i64> = -719_162..=2_932_896;

/// Writes a date. A day outside the calendar is written as text that the reader later refuses, naming its row.
pub(crate) fn print_date(days: i64) -> String {
    if DAYS.contains(&days) { Day(days as i32).to_string() } else { format!("day {days}") }
}

/// Writes a time to the nearest minute, since times that are stored as fractions of a day fall just short of it. With
/// an `offset` in minutes east of UTC, `seconds` is in UTC and the time is written as the local one.
pub(crate) fn print_time(seconds: i64, offset: Option<i32>) -> String {
    let seconds = seconds.saturating_add(30 + 60 * i64::from(offset.unwrap_or(0)));
    let date = print_date(seconds.div_euclid(SECONDS_PER_DAY));
    let minutes = seconds.rem_euclid(SECONDS_PER_DAY) / 60;
    let zone = match offset {
        None => String::new(),
        Some(0) => "Z".into(),
        Some(east) => format!("{}{:02}:{:02}", if east < 0 { '-' } else { '+' }, east.abs() / 60, east.abs() % 60),
    };
    format!("{date} {:02}:{:02}{zone}", minutes / 60, minutes % 60)
}

/// Writes a duration in hours with its unit. NaN gives an empty text.
pub(crate) fn print_duration(seconds: f64) -> String {
    if seconds.is_nan() { String::new() } else { print_number((seconds / 60.0).round() / 60.0, false) + "h" }
}
