//! Calendar dates as day counts.

use crate::Error;
use jiff::{SignedDuration, civil::Date};
use serde::{Deserialize, Serialize};
use std::fmt;
use std::str::FromStr;

const EPOCH: Date = Date::constant(1970, 1, 1);
pub(crate) const MINUTES_PER_DAY: i32 = 1440;

/// The years in which a date may lie. Times are counted in minutes, which would overflow far outside them.
const YEARS: std::ops::RangeInclusive<i16> = 1000..=3000;

/// A calendar date. It is written, and parsed, as `2024-03-31`.
///
/// ```
/// use poolcast::Day;
///
/// let day: Day = "2024-02-28".parse()?;
/// assert_eq!(day.plus_days(2)?, Day::new(2024, 3, 1)?);
/// # Ok::<(), poolcast::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Day(
    /// The days since 1970-01-01.
    pub(crate) i32,
);

impl Day {
    /// The date of a year, a month from 1 to 12 and a day of that month.
    ///
    /// # Errors
    /// If there is no such date, or its year lies outside 1000 to 3000.
    pub fn new(year: i32, month: u32, day: u32) -> Result<Self, Error> {
        format!("{year:04}-{month:02}-{day:02}").parse()
    }

    /// The date so many days later, or earlier if the number is negative.
    ///
    /// # Errors
    /// If its year lies outside 1000 to 3000.
    pub fn plus_days(self, days: i32) -> Result<Self, Error> {
        Self::checked(Self(self.0.saturating_add(days)).date())
    }

    fn checked(date: Date) -> Result<Self, Error> {
        if !YEARS.contains(&date.year()) {
            return Err(Error::input(format!(
                "The date {date} lies outside the years {} to {}.",
                YEARS.start(),
                YEARS.end()
            )));
        }
        Ok(Self::from_date(date))
    }

    pub(crate) fn from_date(date: Date) -> Self {
        Self((date.duration_since(EPOCH).as_hours() / 24) as i32)
    }

    /// The day on which a time falls that is given in minutes since the start of 1970.
    pub(crate) fn of_minute(minutes: i32) -> Self {
        Self(minutes.div_euclid(MINUTES_PER_DAY))
    }

    pub(crate) fn first_minute(self) -> i32 {
        self.0 * MINUTES_PER_DAY
    }

    pub(crate) fn date(self) -> Date {
        EPOCH.saturating_add(SignedDuration::from_hours(i64::from(self.0) * 24))
    }

    pub(crate) fn parse_iso(text: &str) -> Option<Self> {
        text.parse().ok().map(Self::from_date)
    }
}

impl fmt::Display for Day {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.date().fmt(formatter)
    }
}

impl fmt::Debug for Day {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

impl FromStr for Day {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        // The format is strict, since a time of day or a zone would be dropped in silence.
        let date = text.parse::<Date>().ok().filter(|date| date.to_string() == text);
        Self::checked(date.ok_or_else(|| Error::input(format!("\"{text}\" is not a date such as 2024-03-31.")))?)
    }
}

/// The days from the last date whose observation is known when a forecast is issued to the date that it is for.
pub(crate) fn lag_in_days(lead_hours: f64) -> i32 {
    ((lead_hours / 24.0).ceil() as i32).max(1)
}
