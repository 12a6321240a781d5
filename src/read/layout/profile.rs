//! Summarises a column's sampled cells, as evidence for guessing its role.

use crate::data::Unit;
use crate::read::cell::{DateFault, DateFormat, NumberFormat, Stamp, Value, is_date};
use crate::read::options::DateOrder;
use std::cell::OnceCell;
use std::collections::HashSet;

/// The number of cells, spread over the sample, that is enough to tell what most of a column is.
const TESTED_CELLS: usize = 40;

pub(crate) struct Profile<'a> {
    /// The cell of each sampled row.
    pub cells: Vec<&'a str>,
    /// The number in each sampled row, or NaN where the cell is no number.
    pub values: Vec<f64>,
    /// The unit that cells carry, as in "3 mm".
    pub unit: Option<&'static Unit>,
    /// The cells that are neither empty nor marked as missing.
    filled: Vec<&'a str>,
    /// The order of day and month is cached, because each of a batch's files may ask for it.
    date_order: OnceCell<Option<DateOrder>>,
}

impl<'a> Profile<'a> {
    pub(super) fn new<'b>(cells: impl Iterator<Item = (&'a str, &'b NumberFormat)>) -> Self {
        let mut profile =
            Self { cells: Vec::new(), values: Vec::new(), unit: None, filled: Vec::new(), date_order: OnceCell::new() };
        for (cell, format) in cells {
            let value = format.parse(cell);
            profile.cells.push(cell);
            // A trace does not count as a number here, or a column of T and F would pass for traces of rain.
            profile.values.push(if value == Value::Trace { f64::NAN } else { value.number().unwrap_or(f64::NAN) });
            if let Value::WithUnit(_, unit) = value {
                profile.unit.get_or_insert(unit);
            }
            if !matches!(value, Value::Blank | Value::Marker | Value::Trace | Value::Ambiguous) {
                profile.filled.push(cell);
            }
        }
        profile
    }

    pub fn numbers(&self) -> impl Iterator<Item = f64> + Clone {
        self.values.iter().copied().filter(|value| !value.is_nan())
    }

    pub fn is_blank(&self) -> bool {
        self.cells.iter().all(|cell| cell.is_empty())
    }

    /// Whether at least half of the cells are numbers, not counting missing ones.
    pub fn is_numeric(&self) -> bool {
        2 * self.numbers().count() >= self.filled.len()
    }

    pub fn is_whole(&self) -> bool {
        self.is_numeric() && !self.has_fractions()
    }

    pub fn has_fractions(&self) -> bool {
        self.numbers().any(|number| number.fract() != 0.0)
    }

    /// The likeliest format of the cells, assuming that they are dates.
    pub fn date_format(&self) -> DateFormat {
        let readable: Vec<&str> = self.cells.iter().copied().filter(|cell| DateFormat::any_reads(cell)).collect();
        match DateFormat::settle(&readable, None) {
            Ok(format) | Err(DateFault::Unreadable(_, format)) => format,
            Err(DateFault::Ambiguous(orders, _)) => DateFormat::Ordered(orders[0]),
        }
    }

    /// The order of day and month, where the cells leave no doubt of it.
    pub fn date_order(&self) -> Option<DateOrder> {
        let dates = || self.cells.iter().copied().filter(|cell| is_date(cell)).collect::<Vec<_>>();
        *self.date_order.get_or_init(|| DateFormat::evident_order(&dates()))
    }

    pub fn stamps(&self) -> Vec<Option<Stamp>> {
        let format = self.date_format();
        self.cells.iter().map(|cell| format.parse(cell)).collect()
    }

    pub fn distinct(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).collect::<HashSet<_>>().len()
    }

    pub fn range(&self) -> Option<(f64, f64)> {
        Some((self.numbers().reduce(f64::min)?, self.numbers().reduce(f64::max)?))
    }

    /// Whether at least half of the cells pass the test, not counting missing ones.
    pub fn mostly(&self, test: impl Fn(&str) -> bool) -> bool {
        let tested = self.filled.iter().step_by(self.filled.len() / TESTED_CELLS + 1);
        tested.len() > 0 && 2 * tested.clone().filter(|cell| test(cell)).count() >= tested.len()
    }
}
