//! Decides how a column's dates are written, by looking at all of them together.

use super::date::{DateParts, ORDERS, Stamp};
use crate::data::MINUTES_PER_DAY;
use crate::read::options::DateOrder;
use std::ops::Range;

/// The spreadsheet serial of 1970-01-01. Smaller numbers are refused: they could be R's days since that date.
const SERIAL_OF_1970: f64 = 25_569.0;
/// This serial falls in 2119, so a larger number is no date.
const LAST_SERIAL: f64 = 80_000.0;
/// Unix times from 1973 to 2099 span less than a factor of 1,000, so a number's size tells its unit.
const UNIX_SECONDS: Range<f64> = 1e8..4.1e9;
/// This many dates or fewer are too few for their span to tell the order.
const FEW_DATES: usize = 12;
/// Dates within ten years of one another are a plausible record in any order.
const PLAUSIBLE_SPAN_DAYS: i32 = 3650;
/// An order that spreads the dates over this many times the shortest span has taken days for years.
const SCATTER_FACTOR: i32 = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum DateFormat {
    /// The order needs no guess, because a four-digit year comes first or the month is named.
    Evident,
    Ordered(DateOrder),
    Serial,
    UnixTime,
}

pub(crate) enum DateFault {
    /// The likeliest format cannot read the cell with this index.
    Unreadable(usize, DateFormat),
    /// Several orders fit, and they differ on the cell with this index.
    Ambiguous(Vec<DateOrder>, usize),
}

impl DateFormat {
    pub fn parse(self, cell: &str) -> Option<Stamp> {
        let number = || cell.replace(',', ".").parse::<f64>().ok();
        match self {
            Self::Evident => DateParts::parse(cell).filter(|d| !d.depends_on_order())?.stamp(DateOrder::YearFirst),
            Self::Ordered(order) => DateParts::parse(cell)?.stamp(order),
            Self::Serial => {
                let days = number().filter(|days| (SERIAL_OF_1970..LAST_SERIAL).contains(days))? - SERIAL_OF_1970;
                let minutes = (days * f64::from(MINUTES_PER_DAY)).round() as i32;
                Some(Stamp { minutes, has_time: minutes % MINUTES_PER_DAY != 0, offset: None })
            }
            Self::UnixTime => {
                // The time may be in seconds, milliseconds, microseconds or nanoseconds.
                let number = number()?;
                let seconds =
                    [1.0, 1e3, 1e6, 1e9].map(|per| number / per).into_iter().find(|s| UNIX_SECONDS.contains(s))?;
                Some(Stamp { minutes: (seconds / 60.0).round() as i32, has_time: true, offset: Some(0) })
            }
        }
    }

    /// Whether any format reads the cell.
    pub fn any_reads(cell: &str) -> bool {
        ORDERS
            .map(Self::Ordered)
            .iter()
            .chain(&[Self::Serial, Self::UnixTime])
            .any(|format| format.parse(cell).is_some())
    }

    pub fn settle(cells: &[&str], given: Option<DateOrder>) -> Result<Self, DateFault> {
        let reads = |format: Self, cell: &str| format.parse(cell).is_some();
        let reads_all = |format: Self| cells.iter().all(|cell| reads(format, cell));
        if reads_all(Self::Evident) {
            return Ok(Self::Evident);
        }
        let orders: Vec<DateOrder> = ORDERS.into_iter().filter(|order| given.is_none_or(|g| g == *order)).collect();
        let fitting: Vec<DateOrder> = orders.iter().copied().filter(|&order| reads_all(Self::Ordered(order))).collect();
        if !fitting.is_empty() {
            return choose_order(cells, fitting);
        }
        // A column of YYYYMMDDHH with one bad date would also pass as Unix times from the 2030s, so numeric formats are
        // tried only if most cells are no evident dates.
        let count = |format: Self| cells.iter().filter(|cell| reads(format, cell)).count();
        let mut formats = vec![Self::Evident];
        formats.extend(orders.into_iter().map(Self::Ordered));
        if 2 * count(Self::Evident) < cells.len() {
            formats.extend([Self::Serial, Self::UnixTime]);
        }
        let likeliest = formats.into_iter().rev().max_by_key(|&format| count(format)).unwrap_or(Self::Evident);
        match cells.iter().position(|cell| !reads(likeliest, cell)) {
            Some(cell) => Err(DateFault::Unreadable(cell, likeliest)),
            None => Ok(likeliest),
        }
    }

    /// The order of day and month, where it matters and only one fits.
    pub fn evident_order(cells: &[&str]) -> Option<DateOrder> {
        if let Ok(Self::Ordered(order)) = Self::settle(cells, None) { Some(order) } else { None }
    }

    pub fn description(self) -> Option<&'static str> {
        match self {
            Self::Evident => None,
            Self::Ordered(order) => Some(order.name()),
            Self::Serial => Some("spreadsheet serials"),
            Self::UnixTime => Some("Unix time"),
        }
    }
}

impl DateOrder {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::DayFirst => "day-first",
            Self::MonthFirst => "month-first",
            Self::YearFirst => "year-first",
        }
    }
}

fn choose_order(cells: &[&str], mut fitting: Vec<DateOrder>) -> Result<DateFormat, DateFault> {
    let day = |order: DateOrder, cell: &str| DateFormat::Ordered(order).parse(cell).map_or(0, |stamp| stamp.day().0);
    // With two-digit years, taking days for years nearly always gives valid dates, but scatters them over decades.
    if fitting.len() > 1 && fitting.contains(&DateOrder::YearFirst) && cells.len() > FEW_DATES {
        let span = |order: DateOrder| {
            let days = cells.iter().map(|cell| day(order, cell));
            days.clone().max().unwrap_or(0) - days.min().unwrap_or(0)
        };
        let shortest = fitting.iter().map(|&order| span(order)).min().unwrap_or(0);
        fitting.retain(|&order| span(order) < PLAUSIBLE_SPAN_DAYS || span(order) <= SCATTER_FACTOR * shortest);
    }
    let first = fitting[0];
    match cells.iter().position(|cell| fitting[1..].iter().any(|&order| day(order, cell) != day(first, cell))) {
        Some(cell) => Err(DateFault::Ambiguous(fitting, cell)),
        None => Ok(DateFormat::Ordered(first)),
    }
}
