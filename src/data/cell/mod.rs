//! What one cell says: a number, a date, a time of day, a lead time or a unit.

mod calendar_words;
mod clock;
mod date;
mod date_column;
mod lead;
mod number;
mod unit;

pub(super) use clock::{MINUTES_PER_DAY, parse_clock};
pub(super) use date::{Stamp, is_date};
pub(super) use date_column::{DateFault, DateFormat};
pub(super) use lead::Lead;
pub(super) use number::{NumberFormat, Value, looks_numeric};
pub(super) use unit::Unit;
