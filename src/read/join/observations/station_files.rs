//! Reads series of observations from the stations' files.

use super::reports::{Pairing, Report, Reports};
use crate::data::{MINUTES_PER_DAY, Unit};
use crate::read::join::forecasts::components::speed;
use crate::read::join::forecasts::daily::{self, DailyRule};
use crate::read::join::keyed::{KeyedTable, Origin, Row};
use crate::read::join::values::{Tally, TargetUnit};
use crate::read::layout::Layout;
use crate::read::options::ReadOptions;
use crate::read::remark::{Answer, ReadResult, Refusal};
use crate::read::words::listed;

/// The tables of one layout that hold observations and no forecasts.
pub(crate) struct StationFiles<'a> {
    pub tables: &'a [KeyedTable<'a>],
    /// The index of the first of these tables among all keyed tables.
    pub first: usize,
}

/// The column, and perhaps the rows, in which the values of one quantity stand.
#[derive(Clone)]
pub(crate) struct Field {
    pub column: usize,
    /// In a table with one row per variable, the name of the quantity's rows.
    pub variable: Option<String>,
    /// The column of the northward wind, if `column` is the eastward wind.
    pub northward: Option<usize>,
}

#[derive(Default)]
pub(crate) struct Series {
    pub reports: Vec<Report>,
    /// The reports whose cell holds text in place of a number.
    pub unreadable: Vec<Report>,
    pub tally: Tally,
}

impl<'a> StationFiles<'a> {
    pub fn all(tables: &'a [KeyedTable<'a>]) -> Vec<Self> {
        let mut first = 0;
        let files = |tables: &'a [KeyedTable<'a>]| {
            first += tables.len();
            Self { tables, first: first - tables.len() }
        };
        let alike = tables.chunk_by(|a, b| std::ptr::eq(a.layout, b.layout) && a.has_forecasts() == b.has_forecasts());
        alike.map(files).filter(|files| !files.tables[0].has_forecasts()).collect()
    }

    pub fn layout(&self) -> &'a Layout<'a> {
        self.tables[0].layout
    }

    pub fn rows(&self) -> impl Iterator<Item = &'a Row> + use<'a> {
        self.tables.iter().flat_map(|table| &table.rows)
    }

    /// The first unit that the quantity's rows state.
    pub fn unit(&self, field: &Field) -> Option<&'static Unit> {
        let stated =
            |table: &KeyedTable| table.unit(table.rows.iter().find(|row| field.is_in(table, row))?, field.column);
        self.tables.iter().find_map(stated)
    }

    /// Reads one series for each quantity, in one pass, from the rows that pass the test.
    pub fn read(&self, fields: &[(&Field, TargetUnit)], mut test: impl FnMut(&Row) -> bool) -> ReadResult<Vec<Series>> {
        let mut all: Vec<Series> = fields.iter().map(|_| Series::default()).collect();
        for (index, table) in (self.first as u32..).zip(self.tables) {
            table.visit(|row, record| {
                if !test(row) {
                    return Ok(());
                }
                let wanted = fields.iter().zip(&mut all);
                for (&(field, target), series) in wanted.filter(|((field, _), _)| field.is_in(table, row)) {
                    let mut read = |column| series.tally.read(table, row, record, column, target);
                    let value = match (read(field.column), field.northward) {
                        (Some(eastward), Some(column)) => read(column).map(|northward| speed(eastward, northward)),
                        (value, _) => value,
                    };
                    let origin = Origin { table: index, line: row.line };
                    let report = |value| Report { station: row.station, minutes: row.minutes, value, origin };
                    match value {
                        Some(value) if value.is_nan() => {}
                        Some(value) => series.reports.push(report(value)),
                        None => series.unreadable.push(report(0.0)),
                    }
                }
                Ok(())
            })?;
        }
        Ok(all)
    }

    /// Whether all times are midnight, which is how spreadsheets and databases write a bare date.
    pub fn has_dates_only(&self) -> bool {
        self.rows().all(|row| row.minutes % MINUTES_PER_DAY == 0)
    }

    /// Decides how these reports are paired with forecasts, and makes them daily if the options ask for that.
    pub fn pair(&self, reports: &mut Reports, forecasts_have_hours: bool, options: &ReadOptions) -> ReadResult {
        reports.pairing = match (DailyRule::of(options), options.valid_hour) {
            _ if self.has_dates_only() => Pairing::ByDay,
            _ if forecasts_have_hours => Pairing::Nearest,
            _ if !reports.is_within_days() => Pairing::ByDay,
            (Some(rule), _) => {
                reports.make_daily(rule);
                Pairing::ByDay
            }
            (None, Some(hour)) => Pairing::AtHour(hour),
            (None, None) => return Err(self.ask_for_hour(reports)),
        };
        Ok(())
    }

    fn ask_for_hour(&self, reports: &Reports) -> Refusal {
        let hours = reports.hours();
        let at_hour = |hour: &i32| Answer::new(format!("{hour} UTC"), "valid_hour", *hour);
        let advice = format!(
            "Make daily values with --daily max, min, mean or sum, or pick one of {} with --valid-hour.",
            listed(&hours)
        );
        Refusal::at(self.layout().name(), "there are several hours of the day, and the forecasts are for whole days.")
            .offer(advice, daily::offers().into_iter().chain(hours.iter().map(at_hour)))
    }
}

impl Field {
    fn is_in(&self, table: &KeyedTable, row: &Row) -> bool {
        self.variable.as_ref().is_none_or(|name| table.variables[row.variable as usize].0 == *name)
    }
}
