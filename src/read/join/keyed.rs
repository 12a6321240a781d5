//! A table whose keys (times, stations, members and variables) have been parsed, while its values are still unread.

use crate::data::{Case, Station, Unit};
use crate::read::format::Record;
use crate::read::layout::{ColumnRole, Layout, Part};
use crate::read::options::DateOrder;
use crate::read::remark::ReadResult;
use crate::read::words::files;

/// The keys of one row. Station, member, variable and unit are indices into the table's lists.
#[derive(Clone, Copy, Default)]
pub(crate) struct Row {
    pub line: u32,
    pub station: u32,
    pub member: u32,
    pub variable: u32,
    pub unit: u16,
    /// The valid time, in minutes since the start of 1970.
    pub minutes: i32,
    /// The minutes by which that time is ahead of UTC, if the table has a time zone.
    pub offset: i16,
    pub lead_minutes: Option<u32>,
}

impl Row {
    pub fn case(&self) -> Case {
        Case::new(self.lead_minutes, self.minutes, self.station)
    }
}

/// Where a table states its time zone.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Zone {
    Unstated,
    /// The zone stands in the cells or the heading of the dates.
    WithTimes,
    InPreamble,
}

/// The table and the line from which a value came.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Origin {
    pub table: u32,
    pub line: u32,
}

#[derive(Clone)]
pub(crate) struct KeyedTable<'a> {
    pub layout: &'a Layout<'a>,
    pub part: &'a Part<'a>,
    /// The rows in the file's order. Choosing a variable removes some rows and columns, and the rows of a grid's point
    /// are repeated for each station that it serves.
    pub rows: Vec<Row>,
    pub forecast_columns: Vec<usize>,
    pub observation_columns: Vec<usize>,
    pub stations: Vec<Station>,
    /// In a table with one row per member, the members' names, each with the role of its rows.
    pub members: Vec<(String, ColumnRole)>,
    /// In any other table with a column for the model, the models' names. A row's `member` is then an index into these.
    pub models: Vec<String>,
    /// In a table with one row per variable, the variables' names, each with the role that the user gave its rows.
    pub variables: Vec<(String, Option<ColumnRole>)>,
    pub units: Vec<Option<&'static Unit>>,
    pub has_hours: bool,
    pub zone: Zone,
    /// The orders of day and month that fit the table's dates, where the order matters.
    pub date_orders: Vec<DateOrder>,
    /// Remarks on how some columns were read, each with the column's index.
    pub column_remarks: Vec<(usize, String)>,
}

impl KeyedTable<'_> {
    pub fn name(&self) -> &str {
        &self.part.table.name
    }

    pub fn has_forecasts(&self) -> bool {
        !self.forecast_columns.is_empty()
    }

    /// Whether the forecast columns give distributions. A table with members too is split in two.
    pub fn has_given(&self) -> bool {
        self.forecast_columns.first().is_some_and(|&column| self.layout.columns[column].is(ColumnRole::Given))
    }

    pub fn has_members(&self) -> bool {
        self.has_forecasts() && !self.has_given()
    }

    pub fn has_observations(&self) -> bool {
        !self.observation_columns.is_empty() || self.members.iter().any(|member| member.1 == ColumnRole::Observation)
    }

    /// The columns that hold observations. In a table in long form, they may stand in the column of the members'
    /// values.
    pub fn columns_with_observations(&self) -> &[usize] {
        let is_melted = self.observation_columns.is_empty() && self.has_observations();
        if is_melted { &self.forecast_columns } else { &self.observation_columns }
    }

    /// Passes over the table again, and visits the rows that are kept.
    pub fn visit(&self, mut visit: impl FnMut(&Row, &Record) -> ReadResult) -> ReadResult {
        let mut rows = self.rows.iter().peekable();
        self.part.table.scan(|record| {
            while let Some(row) = rows.next_if(|row| row.line == record.line) {
                visit(row, record)?;
            }
            Ok(rows.peek().is_some())
        })
    }

    /// The unit of a cell, which is that of its column, or else that of its row.
    pub fn unit(&self, row: &Row, column: usize) -> Option<&'static Unit> {
        self.layout.columns[column].unit.or_else(|| self.units.get(usize::from(row.unit)).copied().flatten())
    }

    /// Keeps the rows that pass the test, and returns the number of the others.
    pub fn keep(&mut self, test: impl FnMut(&Row) -> bool) -> usize {
        let before = self.rows.len();
        self.rows.retain(test);
        before - self.rows.len()
    }
}

/// The names of the tables' files, for a message.
pub(crate) fn names<'a>(tables: impl IntoIterator<Item = &'a KeyedTable<'a>>) -> String {
    files(tables.into_iter().map(KeyedTable::name))
}

/// Describes a row for a message, as in "wind.csv row 7 (2020-01-03, Oslo)".
pub(crate) fn describe(tables: &[KeyedTable], stations: &[Station], origin: Origin, case: Case) -> String {
    let (file, station) = (tables[origin.table as usize].name(), &stations[case.station as usize].name);
    format!("{file} row {} ({}, {station})", origin.line, case.day())
}
