//! Parses the text of one cell as a number, a date, a time of day or a lead time.

mod calendar_words;
mod clock;
mod date;
mod date_column;
mod lead;
mod number;

pub(crate) use calendar_words::zone_meanings;
pub(crate) use clock::{is_zone, parse_clock, zone_in, zone_of_cell, zones_of_column};
pub(crate) use date::{Stamp, is_date};
pub(crate) use date_column::{DateFault, DateFormat};
pub(crate) use lead::{Lead, hours_in_doubt, names_months};
pub(crate) use number::{LARGE_MARKERS, NumberFormat, Value, looks_numeric};
