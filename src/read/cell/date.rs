//! Parses a date that is written in digits or words, with or without a time.

use super::calendar_words::{is_filler, month};
use super::clock::{Clock, split_digits, take_clock};
use crate::data::{Day, MINUTES_PER_DAY, fold};
use crate::read::options::DateOrder;
use jiff::civil::Date;
use std::ops::RangeInclusive;

pub(super) const ORDERS: [DateOrder; 3] = [DateOrder::DayFirst, DateOrder::MonthFirst, DateOrder::YearFirst];
/// A shorter cell cannot hold a day, a month and a year, and a longer one is prose.
const DATE_BYTES: RangeInclusive<usize> = 6..=64;
/// Two-digit years up to this one are in the 2000s, as POSIX reads them.
const LAST_SHORT_YEAR: u32 = 68;
/// Four digits below this are more likely a count or a time of day than the year of a weather record.
const FIRST_YEAR: u32 = 1700;
/// Four digits above this are no year that is forecast.
const LAST_YEAR: u32 = 2300;

/// A date and time as the file writes it, not yet converted to UTC.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stamp {
    /// Minutes since the start of 1970.
    pub minutes: i32,
    pub has_time: bool,
    /// Minutes east of UTC, where stated.
    pub offset: Option<i32>,
}

impl Stamp {
    pub fn day(self) -> Day {
        Day::of_minute(self.minutes)
    }

    pub fn minute_of_day(self) -> i32 {
        self.minutes.rem_euclid(MINUTES_PER_DAY)
    }

    pub fn at(self, clock: Clock) -> Self {
        Self { minutes: self.day().first_minute() + clock.minutes, has_time: true, offset: clock.offset }
    }

    /// The minutes from `issue` to this time. A bare date does not mean midnight, so it gives whole days.
    pub fn minutes_since(self, issue: Self) -> i32 {
        match self.has_time {
            true => self.in_utc().minutes - issue.in_utc().minutes,
            false => self.minutes - issue.day().first_minute(),
        }
    }

    pub fn after(self, lead_minutes: u32) -> Self {
        let minutes = self.minutes + lead_minutes as i32;
        Self { minutes, has_time: self.has_time || minutes % MINUTES_PER_DAY != 0, ..self }
    }

    /// The day before this one, as a bare date.
    pub fn day_before(self) -> Self {
        Self { minutes: self.day().first_minute() - MINUTES_PER_DAY, has_time: false, offset: None }
    }

    pub fn in_utc(self) -> Self {
        Self { minutes: self.minutes - self.offset.unwrap_or(0), offset: self.offset.and(Some(0)), ..self }
    }
}

/// Whether a cell is recognisable as a date without context. A spreadsheet serial, a Unix time or six bare digits is
/// not.
pub(crate) fn is_date(cell: &str) -> bool {
    let could_be = cell.len() > 6 || cell.contains('/');
    could_be && DateParts::parse(cell).is_some_and(|date| ORDERS.iter().any(|&order| date.stamp(order).is_some()))
}

/// A number in a date, and how many digits it was written with.
#[derive(Clone, Copy)]
struct DateNumber {
    value: u32,
    digits: usize,
}

/// A date split into its parts, before it is known which number is the day.
pub(super) struct DateParts {
    numbers: Vec<DateNumber>,
    named_month: Option<u32>,
    clock: Option<Clock>,
}

impl DateParts {
    pub fn parse(cell: &str) -> Option<Self> {
        if !DATE_BYTES.contains(&cell.len()) || !cell.contains(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let text = fold(cell);
        // A column of numbers with a gap comes out of pandas as 20190501.0.
        let mut rest = text.strip_suffix(".0").filter(|whole| split_digits(whole).1.is_empty()).unwrap_or(&text);
        let mut date = Self { numbers: Vec::with_capacity(3), named_month: None, clock: None };
        while let Some(first) = rest.chars().next() {
            rest = if first.is_ascii_digit() {
                date.take_digits(rest)?
            } else if first.is_alphabetic() {
                let (word, after) = rest.split_at(rest.find(|c: char| !c.is_alphabetic()).unwrap_or(rest.len()));
                // The last name of a month counts, since "mar" is also Tuesday in the Romance languages.
                match month(word) {
                    Some(month) => date.named_month = Some(month),
                    None => is_filler(word).then_some(())?,
                }
                after
            } else if first.is_whitespace() || "-/.,_:'–".contains(first) {
                &rest[first.len_utf8()..]
            } else {
                return None;
            };
        }
        date.is_complete().then_some(date)
    }

    fn is_complete(&self) -> bool {
        self.numbers.len() + usize::from(self.named_month.is_some()) == 3
    }

    fn take_digits<'a>(&mut self, text: &'a str) -> Option<&'a str> {
        let (digits, after) = split_digits(text);
        if self.is_complete() || after.starts_with(':') && digits.len() <= 2 {
            let (clock, after) = take_clock(text)?;
            return self.clock.replace(clock).is_none().then_some(after);
        }
        let is_packed = self.numbers.is_empty() && self.named_month.is_none() && !after.starts_with(['.', ',']);
        let widths: &[usize] = match digits.len() {
            0..=4 => &[digits.len()],
            6 if is_packed && after.is_empty() => &[2, 2, 2],
            // The fifth and sixth digits of DDMMYYYY are a century, and no month is 19 or 20.
            8 if is_packed && matches!(&digits[4..6], "19" | "20") => &[2, 2, 4],
            8 | 10 | 12 | 14 if is_packed && matches!(&digits[..2], "19" | "20") => &[4, 2, 2],
            _ => return None,
        };
        let mut rest = text;
        for &digits in widths {
            self.numbers.push(DateNumber { value: rest[..digits].parse().ok()?, digits });
            rest = &rest[digits..];
        }
        Some(rest)
    }

    /// Whether the order of day, month and year can matter.
    pub fn depends_on_order(&self) -> bool {
        self.named_month.is_none() && self.numbers[0].digits != 4
    }

    pub fn stamp(&self, order: DateOrder) -> Option<Stamp> {
        let (year, month, day) = match (self.numbers.as_slice(), self.named_month, order) {
            (&[year, day], Some(month), _) if year.digits == 4 => (year, month, day),
            (&[day, year], Some(month), _) => (year, month, day),
            (&[year, month, day], None, _) if year.digits == 4 => (year, month.value, day),
            (&[year, month, day], None, DateOrder::YearFirst) => (year, month.value, day),
            (&[day, month, year], None, DateOrder::DayFirst) => (year, month.value, day),
            (&[month, day, year], None, DateOrder::MonthFirst) => (year, month.value, day),
            _ => return None,
        };
        let year = match (year.digits, year.value) {
            (4, FIRST_YEAR..=LAST_YEAR) => year.value,
            (2, 0..=LAST_SHORT_YEAR) => 2000 + year.value,
            (2, _) => 1900 + year.value,
            _ => return None,
        };
        let day = Some(day).filter(|day| day.digits <= 2)?.value;
        let date = Date::new(year as i16, month.try_into().ok()?, day as i8).ok()?;
        let midnight = Stamp { minutes: Day::from_date(date).first_minute(), has_time: false, offset: None };
        Some(self.clock.map_or(midnight, |clock| midnight.at(clock)))
    }
}
