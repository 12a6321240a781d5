//! Parses CF's units of time, such as "hours since 1900-1-1 00:00:0.0", and its calendars.

use crate::data::Day;
use crate::read::cell::zone_of_cell;
use crate::read::options::LeadUnit;
use crate::read::words::quoted;
use jiff::civil::Date;

const SECONDS_PER_DAY: f64 = 86_400.0;
const REAL_CALENDARS: [&str; 5] = ["standard", "gregorian", "proleptic_gregorian", "utc", "tai"];
/// The standard calendar is the Julian one before this day.
const REFORM: Date = Date::constant(1582, 10, 15);

/// CDO's absolute time axis has this unit. Its numbers are dates with the fraction of the day, such as 20240102.5.
pub(super) const ABSOLUTE_DAYS: &str = "day as %Y%m%d.%f";

/// The factor and the offset that turn stored numbers into seconds since 1970.
pub(super) struct Scale {
    pub seconds: f64,
    pub origin: f64,
}

/// The length in seconds of a unit such as "hours".
pub(super) fn seconds_in(unit: &str) -> Option<f64> {
    match unit.trim().to_lowercase().as_str() {
        "nanoseconds" | "nanosecond" | "ns" => Some(1e-9),
        "microseconds" | "microsecond" | "us" => Some(1e-6),
        "milliseconds" | "millisecond" | "msec" | "ms" => Some(1e-3),
        // In CF's units, "m" is the metre and not the minute.
        "m" => None,
        unit => LeadUnit::parse(unit).map(|unit| 3600.0 * unit.to_hours(1.0)),
    }
}

/// Splits units such as "hours since 2020-01-01" into the unit and the origin.
pub(super) fn split(units: &str) -> Option<(&str, &str)> {
    let since = units.to_ascii_lowercase().find(" since ")?;
    Some((&units[..since], units[since + " since ".len()..].trim()))
}

/// Whether the units count from a date. Some producers write "hours since forecast_reference_time" for a lead time.
pub(super) fn has_origin(units: &str) -> bool {
    split(units).is_some_and(|(_, origin)| origin.starts_with(|c: char| c.is_ascii_digit() || c == '-'))
}

/// Parses the units of a time. The error's text completes a sentence that starts with the variable's name.
pub(super) fn scale(units: &str, calendar: Option<&str>) -> Result<Scale, String> {
    let calendar = real_calendar(calendar)?;
    let unreadable = || format!("has the unit {}. Give times as in \"hours since 2020-01-01 00:00\".", quoted(units));
    let (unit, origin) = split(units).ok_or_else(unreadable)?;
    let origin = origin_seconds(origin, calendar != "proleptic_gregorian");
    seconds_in(unit).zip(origin).map(|(seconds, origin)| Scale { seconds, origin }).ok_or_else(unreadable)
}

/// The calendar's name in lower case. The error's text completes a sentence that starts with the variable's name.
pub(super) fn real_calendar(calendar: Option<&str>) -> Result<String, String> {
    let calendar = calendar.unwrap_or("standard").to_lowercase();
    if !REAL_CALENDARS.contains(&&*calendar) {
        let calendar = quoted(&calendar);
        return Err(format!("has the calendar {calendar}, whose dates are not those on which weather is observed."));
    }
    Ok(calendar)
}

/// The seconds since 1970 of a number in the unit `ABSOLUTE_DAYS`.
pub(super) fn absolute_seconds(number: f64) -> Option<f64> {
    let date = parse_date(&format!("{:08}", number as u32))?;
    Some((f64::from(Day::from_date(date).0) + number.fract()) * SECONDS_PER_DAY)
}

/// Parses a date such as 2024-1-2 or 20240102. The day and the month may be left out.
fn parse_date(text: &str) -> Option<Date> {
    if text.len() == "YYYYMMDD".len() && text.bytes().all(|byte| byte.is_ascii_digit()) {
        return Date::new(text[..4].parse().ok()?, text[4..6].parse().ok()?, text[6..].parse().ok()?).ok();
    }
    let mut parts = text.splitn(3, '-');
    let year = parts.next()?.parse().ok()?;
    let [month, day] = [parts.next(), parts.next()].map(|part| part.unwrap_or("1").parse().ok());
    Date::new(year, month?, day?).ok()
}

fn origin_seconds(text: &str, is_julian_at_first: bool) -> Option<f64> {
    let (date, rest) = text.split_once([' ', 'T', 't', 'Z']).unwrap_or((text, ""));
    let date = parse_date(date)?;
    let days = Day::from_date(date).0 + if is_julian_at_first && date < REFORM { julian_lag(date) } else { 0 };
    Some(f64::from(days) * SECONDS_PER_DAY + clock_seconds(rest.trim())?)
}

/// By how many days a Julian date comes after the Gregorian one that is written alike.
fn julian_lag(date: Date) -> i32 {
    let year = i32::from(date.year()) - i32::from(date.month() < 3);
    year.div_euclid(100) - year.div_euclid(400) - 2
}

/// The seconds after midnight UTC of a text such as "6:30:0.0 -6:00".
fn clock_seconds(text: &str) -> Option<f64> {
    let end = text.find(|c: char| !c.is_ascii_digit() && c != ':' && c != '.').unwrap_or(text.len());
    let (clock, zone) = (&text[..end], text[end..].trim());
    // UDUNITS reads 0600 and 063000 as hours, minutes and seconds without their colons.
    let parts = match clock.bytes().take_while(u8::is_ascii_digit).count() {
        4 if !clock.contains(':') => vec![&clock[..2], &clock[2..]],
        6 if !clock.contains(':') => vec![&clock[..2], &clock[2..4], &clock[4..]],
        _ => clock.split_terminator(':').collect(),
    };
    let mut seconds = 0.0;
    for (part, length) in parts.into_iter().zip([3600.0, 60.0, 1.0]) {
        seconds += part.parse::<f64>().ok()? * length;
    }
    if seconds > SECONDS_PER_DAY {
        return None;
    }
    let offset = match zone {
        "" => 0,
        _ if zone.starts_with(|c: char| c.is_ascii_digit()) => zone_of_cell(&format!("+{zone}"))?,
        _ => zone_of_cell(zone)?,
    };
    Some(seconds - 60.0 * f64::from(offset))
}

/// The expected values are those of cftime's `num2date`.
#[test]
fn origins_are_read_as_udunits_writes_them() {
    let seconds = |value: f64, units, calendar| scale(units, calendar).map(|own| value * own.seconds + own.origin);
    let new_year_2020 = Ok(1_577_836_800.0);
    assert_eq!(seconds(0.0, "seconds since 2020-01-01T00:00:00Z", None), new_year_2020);
    assert_eq!(seconds(1.0, "Days Since 2019-12-31", Some("Gregorian")), new_year_2020);
    assert_eq!(seconds(-6.0, "hours since 2020-1-1 0:0:0.0 -06:00", None), new_year_2020);
    assert_eq!(seconds(60.0, "minutes since 2020-01-01 00:00:00+01:00", None), new_year_2020);
    assert_eq!(seconds(0.0, "hours since 2020-01-01 00:00:00 UTC", None), new_year_2020);
    assert_eq!(seconds(737_426.0, "days since 1-1-1 00:00:0.0", None), new_year_2020);
    assert_eq!(seconds(737_424.0, "days since 0001-01-01", Some("proleptic_gregorian")), new_year_2020);
    assert!(seconds(1.0, "months since 2020-01-01", None).is_err());
}

#[test]
fn dates_and_clocks_may_be_written_without_separators() {
    let origin = |text: &str| origin_seconds(text, true).map(|seconds| seconds - 1_577_836_800.0);
    assert_eq!(origin("2020-01-01T0600"), Some(21_600.0));
    assert_eq!(origin("20200101T063015Z"), Some(23_415.0));
    assert_eq!(origin("2020-01-01 600"), None);
    assert_eq!(absolute_seconds(20_200_101.25), Some(1_577_836_800.0 + 21_600.0));
    assert_eq!([f64::NAN, -1.0, 20_201_301.0].map(absolute_seconds), [None; 3]);
}
