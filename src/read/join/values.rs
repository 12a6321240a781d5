//! Reads the cells of members and observations, and counts those that are not plain numbers.

use super::keyed::{KeyedTable, Row};
use crate::data::Unit;
use crate::read::cell::Value;
use crate::read::format::Record;
use crate::read::layout::Summary;
use crate::read::remark::{Answer, ReadResult, Refusal, Remark};
use crate::read::words::{counted, listed, quoted};
use std::ops::Range;

/// A column's own markers all lie above this, so most numbers need no search of the list.
const BELOW_ALL_MARKERS: f64 = 99.0;
/// Only this many markers are named, to keep the remark short.
const NAMED_MARKERS: usize = 8;

/// The unit into which all cells of one side, forecasts or observations, are converted as they are read.
#[derive(Clone, Copy)]
pub(crate) struct TargetUnit {
    pub unit: Option<&'static Unit>,
    /// Whether the user gave the unit, which overrides what the files state.
    is_given: bool,
}

impl TargetUnit {
    pub const AS_WRITTEN: Self = Self { unit: None, is_given: false };

    pub fn new(given: Option<&'static Unit>, stated: Option<&'static Unit>) -> Self {
        Self { unit: given.or(stated), is_given: given.is_some() }
    }

    /// Takes the given unit, or else the first unit that the columns state. The remark says that other units are
    /// converted.
    pub fn of<'a>(
        given: Option<&'static Unit>,
        columns: impl Iterator<Item = (&'a KeyedTable<'a>, usize)>,
    ) -> ReadResult<(Self, Option<Remark>)> {
        let stated = columns.filter_map(|(table, column)| Some((table, table.unit(table.rows.first()?, column)?)));
        let (mut unit, mut remark) = (given, None);
        for (table, own) in stated.filter(|_| given.is_none()) {
            let common = *unit.get_or_insert(own);
            if own != common {
                remark = Some(conversion(table.name(), own, common)?);
            }
        }
        Ok((Self::new(given, unit), remark))
    }
}

/// The range in which the numbers of a column are read as they stand, so that `Tally::read` has nothing to do for them.
/// It lies between the markers, and is empty if the numbers are converted.
pub(crate) fn plain_range(table: &KeyedTable, column: usize, target: TargetUnit) -> Range<f64> {
    let known = &table.layout.columns[column];
    let has_other_unit = known.unit.zip(target.unit).is_some_and(|(own, target)| !std::ptr::eq(own, target));
    let is_converted = has_other_unit && !target.is_given || !table.units.is_empty();
    if is_converted || known.trace.is_some() || known.summary.is_some() {
        return 0.0..0.0;
    }
    let unmarked = table.part.numbers.unmarked_range();
    unmarked.start..known.markers.iter().copied().fold(unmarked.end, f64::min)
}

/// Returns a remark that values are converted, or a refusal if the two units are not of one variable.
pub(crate) fn conversion(file: &str, from: &Unit, to: &Unit) -> ReadResult<Remark> {
    let (own, target) = (from.label, to.label);
    if from.variable == to.variable {
        return Ok(Remark::at(file, format!("values in {own} are converted to {target}.")));
    }
    let text = format!("values in {own} and in {target} cannot be of one variable.");
    Err(Refusal::at(file, text).offer("Leave some out with --role 'NAMES=ignore', or set --observation-unit.", []))
}

/// Counts of the cells that held a marker of a missing value or a trace instead of a plain number.
#[derive(Default)]
pub(crate) struct Tally {
    markers: Vec<String>,
    marked_cells: usize,
    traces: usize,
}

impl Tally {
    /// Reads one cell in the target unit. Returns NaN if the value is missing, and `None` if it is unreadable.
    pub fn read(
        &mut self,
        table: &KeyedTable,
        row: &Row,
        record: &Record,
        column: usize,
        target: TargetUnit,
    ) -> Option<f64> {
        let known = &table.layout.columns[column];
        let (number, unit) = match table.part.value(record, column) {
            Value::Number(number) => (number, table.unit(row, column)),
            Value::WithUnit(number, unit) => (number, Some(unit)),
            Value::Blank => return Some(f64::NAN),
            Value::Marker => return Some(self.mark(record.cell(column))),
            Value::Trace => return Some(self.trace()),
            Value::Ambiguous | Value::Text => return None,
        };
        if number > BELOW_ALL_MARKERS && !known.markers.is_empty() && known.markers.contains(&number) {
            return Some(self.mark(record.cell(column)));
        }
        if known.trace == Some(number) {
            return Some(self.trace());
        }
        let converted = |number: f64| match unit.zip(target.unit).filter(|_| !target.is_given) {
            Some((unit, target)) => (unit.variable == target.variable).then(|| unit.convert(number, target)),
            None => Some(number),
        };
        // A spread is a difference, so a unit's offset, such as that of kelvin, does not apply to it.
        match known.summary {
            Some(Summary::Spread) => Some(converted(number)? - converted(0.0)?),
            Some(Summary::Variance) => Some(converted(number.sqrt())? - converted(0.0)?),
            _ => converted(number),
        }
    }

    #[cold]
    fn mark(&mut self, cell: &str) -> f64 {
        self.marked_cells += 1;
        self.name_marker(cell);
        f64::NAN
    }

    fn name_marker(&mut self, cell: &str) {
        if self.markers.len() < NAMED_MARKERS && !self.markers.iter().any(|marker| marker == cell) {
            self.markers.push(cell.into());
        }
    }

    fn trace(&mut self) -> f64 {
        self.traces += 1;
        0.0
    }

    pub fn add(&mut self, other: &Self) {
        self.marked_cells += other.marked_cells;
        self.traces += other.traces;
        other.markers.iter().for_each(|marker| self.name_marker(marker));
    }

    pub fn remarks(&self) -> impl Iterator<Item = Remark> {
        let markers = listed(self.markers.iter().map(|marker| quoted(marker)));
        let missing = format!("Read as missing: {} with {markers}.", counted(self.marked_cells, "cell"));
        let zero = format!("Read as 0: {} with a sign for a trace or a calm.", counted(self.traces, "cell"));
        [(self.marked_cells, missing), (self.traces, zero)]
            .into_iter()
            .filter(|(n, _)| *n > 0)
            .map(|(_, t)| Remark::new(t))
    }
}

/// The refusal that says why a cell is unreadable.
pub(crate) fn explain(table: &KeyedTable, record: &Record, column: usize) -> Refusal {
    let (cell, heading) = (record.cell(column), table.layout.columns[column].heading);
    let fault = |cause: &str| {
        table.part.table.fault(record.line, format!("{} in column {} {cause}", quoted(cell), quoted(heading)))
    };
    if table.part.numbers.parse(cell) == Value::Ambiguous {
        let answers = ["point", "comma"].map(|mark| Answer::new(format!("decimal {mark}"), "decimal_mark", mark));
        return fault("may have decimals or thousands, as the other numbers use another mark.")
            .offer("Correct it, or set --decimal-mark.", answers);
    }
    let advice = "Correct it, declare it with --missing, or ignore the column with --role.";
    fault("is not a number.").offer(advice, [Answer::new("It marks a missing value", "missing", cell)])
}
