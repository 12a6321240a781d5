//! Reads the cells of members and observations, and counts those that are not plain numbers.

use crate::Error;
use crate::data::cell::{Unit, Value};
use crate::data::columns::Layout;
use crate::data::report::{ImportQuestion, ImportReport};
use crate::data::source::Record;
use crate::data::text::{counted, listed, quoted};

pub(super) struct ValueReader {
    unit: Option<&'static Unit>,
    markers: Vec<String>,
    marked_cells: usize,
    traces: usize,
    met_ambiguous_number: bool,
}

impl ValueReader {
    pub fn new(unit: Option<&'static Unit>) -> Self {
        Self { unit, markers: Vec::new(), marked_cells: 0, traces: 0, met_ambiguous_number: false }
    }

    /// NaN where the value is missing.
    pub fn read(&mut self, layout: &Layout, record: &Record, column: usize) -> Result<f64, Error> {
        let (cell, column) = (record.cell(column), &layout.columns[column]);
        let fault = |cause: &str| {
            layout.table.fault(record.line, format!("{} in column {} {cause}", quoted(cell), quoted(column.heading)))
        };
        let (number, unit) = match layout.numbers.parse(cell) {
            Value::Number(number) => (number, column.unit()),
            Value::WithUnit(number, unit) if self.unit.is_none_or(|own| own.variable == unit.variable) => {
                (number, Some(unit))
            }
            Value::Blank => return Ok(f64::NAN),
            Value::Marker => {
                self.marked_cells += 1;
                if self.markers.len() < 8 && !self.markers.iter().any(|marker| marker == cell) {
                    self.markers.push(cell.into());
                }
                return Ok(f64::NAN);
            }
            Value::Trace => {
                self.traces += 1;
                return Ok(0.0);
            }
            Value::Ambiguous => {
                self.met_ambiguous_number = true;
                return Err(fault(
                    "may have decimals or thousands, as the other numbers use another mark. Correct it, or set --decimal-mark.",
                ));
            }
            Value::Text | Value::WithUnit(..) => {
                return Err(fault(
                    "is not a number. Correct it, declare it with --missing, or ignore the column with --role.",
                ));
            }
        };
        Ok(match (unit, self.unit) {
            (Some(unit), Some(target)) if !std::ptr::eq(unit, target) => unit.convert(number, target),
            _ => number,
        })
    }

    pub fn finish(self, report: &mut ImportReport) {
        if self.met_ambiguous_number {
            report.question = Some(ImportQuestion::DecimalMark);
        }
        if self.marked_cells > 0 {
            let markers = listed(self.markers.iter().map(|marker| quoted(marker)));
            report.warnings.push(format!("Read as missing: {} with {markers}.", counted(self.marked_cells, "cell")));
        }
        if self.traces > 0 {
            report
                .warnings
                .push(format!("Read as 0: {} with a word for a trace or a calm.", counted(self.traces, "cell")));
        }
    }
}
