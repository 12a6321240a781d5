//! The second pass: puts each value in its place, and deals with rows that meet in one case.

use super::keys::{KeyedTable, Row};
use super::left_out::LeftOut;
use super::plan::Plan;
use super::values::ValueReader;
use crate::Error;
use crate::data::report::{ColumnRole, ImportReport};
use crate::data::source::Record;
use crate::data::text::{counted, listed, quoted};
use crate::data::{Dataset, Day, Variable};

/// A row that went into a case.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    case: u32,
    /// Of its values, to tell exact duplicates.
    hash: u64,
    table: u32,
    line: u32,
    is_forecast: bool,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Conflict {
    None,
    /// Between rows of a table of observations, which leaves the forecast sound.
    Observation,
    Forecast,
}

pub(super) struct Merged<'a> {
    plan: &'a Plan,
    tables: &'a [KeyedTable<'a>],
    station_names: &'a [String],
    /// One per case of the plan.
    pub observations: Vec<f64>,
    pub forecasts: Vec<f64>,
    conflicts: Vec<Conflict>,
    entries: Vec<Entry>,
}

impl<'a> Merged<'a> {
    pub fn read(
        tables: &'a [KeyedTable<'a>],
        plan: &'a Plan,
        station_names: &'a [String],
        report: &mut ImportReport,
        left_out: &mut LeftOut,
    ) -> Result<Self, Error> {
        let cases = plan.cases.len();
        let mut merged = Self {
            plan,
            tables,
            station_names,
            observations: vec![f64::NAN; cases],
            forecasts: vec![f64::NAN; cases * plan.member_names.len()],
            conflicts: vec![Conflict::None; cases],
            entries: Vec::new(),
        };
        let mut reader = ValueReader::new(plan.unit);
        let outcome = tables.iter().enumerate().try_for_each(|(index, table)| {
            let mut rows = table.rows.iter().peekable();
            table.layout.table.scan(|record| {
                match rows.next_if(|row| row.line == record.line).map(|row| (row, plan.case(row))) {
                    Some((row, Some(case))) => merged.add(index, row, case, record, &mut reader)?,
                    Some((_, None)) => left_out.count("observations without a forecast", 1),
                    None => {}
                }
                Ok(rows.peek().is_some())
            })
        });
        reader.finish(report);
        outcome?;
        merged.check_join()?;
        merged.settle_duplicates(left_out)?;
        Ok(merged)
    }

    fn add(
        &mut self,
        index: usize,
        row: &Row,
        case: usize,
        record: &Record,
        reader: &mut ValueReader,
    ) -> Result<(), Error> {
        let (table, members) = (&self.tables[index], &self.plan.members[index]);
        let width = self.plan.member_names.len();
        let conflict = if table.has_forecasts() { Conflict::Forecast } else { Conflict::Observation };
        let forecasts = table.forecast_columns.iter().enumerate().map(|(position, &column)| {
            (column, members[if table.members.is_empty() { position } else { row.member as usize }])
        });
        let mut hash = 0u64;
        for (column, member) in forecasts.chain(table.observation_columns.iter().map(|&column| (column, None))) {
            let value = reader.read(table.layout, record, column)?;
            hash = hash.wrapping_add(scramble(value.to_bits() ^ scramble(member.unwrap_or(width) as u64 + 1)));
            let place = match member {
                Some(member) => &mut self.forecasts[case * width + member],
                None => &mut self.observations[case],
            };
            // A value fills a gap, so a later file may bring the observation that an earlier one lacked.
            if place.is_nan() {
                *place = value;
            } else if !value.is_nan() && *place != value && self.conflicts[case] < conflict {
                self.conflicts[case] = conflict;
            }
        }
        self.entries.push(Entry {
            case: case as u32,
            hash,
            table: index as u32,
            line: row.line,
            is_forecast: table.has_forecasts(),
        });
        Ok(())
    }

    fn files(&self) -> String {
        listed(self.tables.iter().map(KeyedTable::name))
    }

    fn describe_case(&self, (day, station): (Day, u32)) -> String {
        format!("{day}, {}", self.station_names[station as usize])
    }

    fn describe(&self, entry: &Entry) -> String {
        let case = self.describe_case(self.plan.cases[entry.case as usize]);
        format!("{} row {} ({case})", self.tables[entry.table as usize].name(), entry.line)
    }

    fn check_join(&self) -> Result<(), Error> {
        let separate =
            self.tables.iter().filter(|table| !table.has_forecasts()).find_map(|t| Some((t, t.rows.first()?)));
        match (separate, self.plan.cases.first()) {
            (Some((table, row)), Some(&case)) if self.observations.iter().all(|value| value.is_nan()) => {
                Err(Error::new(format!(
                    "{}: no observation has the date and station of a forecast. The first is for ({}), and the first \
                     forecast for ({}).",
                    table.name(),
                    self.describe_case((row.day(), row.station)),
                    self.describe_case(case)
                )))
            }
            _ => Ok(()),
        }
    }

    /// Counts exact duplicates once, and leaves out all rows that contradict one another.
    fn settle_duplicates(&mut self, left_out: &mut LeftOut) -> Result<(), Error> {
        let mut entries = std::mem::take(&mut self.entries);
        entries.sort_unstable();
        entries.dedup_by(|later, first| {
            let is_copy = (later.case, later.hash) == (first.case, first.hash);
            if is_copy {
                left_out.name("exact duplicates, which count once", || self.describe(later));
            }
            is_copy
        });
        entries.sort_unstable_by_key(|entry| (entry.case, entry.table, entry.line));
        let conflicts = |entry: &Entry| match self.conflicts[entry.case as usize] {
            Conflict::None => false,
            Conflict::Observation => !entry.is_forecast,
            Conflict::Forecast => entry.is_forecast,
        };
        for is_forecast in [true, false] {
            let of_kind = || entries.iter().filter(|entry| entry.is_forecast == is_forecast);
            let conflicting = || of_kind().filter(|entry| conflicts(entry));
            if 2 * conflicting().count() > of_kind().count() {
                return Err(self.most_rows_conflict(&conflicting().take(2).collect::<Vec<_>>(), conflicting().count()));
            }
            conflicting().for_each(|entry| left_out.name("conflicting duplicates", || self.describe(entry)));
        }
        let width = self.plan.member_names.len();
        for (case, conflict) in self.conflicts.iter().enumerate().filter(|(_, conflict)| **conflict != Conflict::None) {
            self.observations[case] = f64::NAN;
            if *conflict == Conflict::Forecast {
                self.forecasts[case * width..][..width].fill(f64::NAN);
            }
        }
        self.entries = entries;
        Ok(())
    }

    fn most_rows_conflict(&self, examples: &[&Entry], rows: usize) -> Error {
        let columns = examples.iter().take(1).flat_map(|entry| &self.tables[entry.table as usize].layout.columns);
        let ignored =
            listed(columns.filter(|column| column.role() == ColumnRole::Ignore).map(|column| quoted(column.heading)));
        Error::new(format!(
            "{}: most rows conflict: {} share a date and station but differ in their values, such as {}. A column that \
             tells them apart, such as the lead time, has not been picked. Name it with --role 'NAME=lead' (or hour, \
             station, member-name, variable-name).{}",
            self.files(),
            counted(rows, "row"),
            examples.iter().map(|entry| self.describe(entry)).collect::<Vec<_>>().join(" and "),
            if ignored.is_empty() { ignored } else { format!(" Ignored so far: {ignored}.") }
        ))
    }

    /// Drops the cases that cannot be used. The caller adds groups, unit and lead time.
    pub fn into_dataset(mut self, variable: Variable, left_out: &mut LeftOut) -> Result<Dataset, Error> {
        let width = self.plan.member_names.len();
        let mut dataset = Dataset { member_names: self.plan.member_names.clone(), ..Dataset::empty(variable) };
        for entries in self.entries.chunk_by(|a, b| a.case == b.case) {
            let case = entries[0].case as usize;
            if self.conflicts[case] == Conflict::Forecast {
                continue;
            }
            let (observation, members) = (self.observations[case], case * width..(case + 1) * width);
            if self.forecasts[members.clone()].iter().all(|value| value.is_nan()) {
                entries
                    .iter()
                    .filter(|e| e.is_forecast)
                    .for_each(|entry| left_out.name("no members", || self.describe(entry)));
            } else if variable.is_non_negative() && observation < 0.0 {
                let source = entries.iter().find(|entry| self.tables[entry.table as usize].has_observations());
                let reason = format!("a negative observation of {}", variable.name());
                left_out.name(&reason, || format!("{}: {observation}", self.describe(source.unwrap_or(&entries[0]))));
            } else {
                // In place, since the forecasts are most of the memory.
                self.forecasts.copy_within(members, dataset.cases() * width);
                dataset.days.push(self.plan.cases[case].0);
                dataset.stations.push(self.plan.cases[case].1);
                dataset.observations.push(observation);
            }
        }
        if dataset.cases() == 0 {
            return Err(Error::new(format!("{}: every row is left out ({}).", self.files(), left_out.reasons())));
        }
        self.forecasts.truncate(dataset.cases() * width);
        dataset.forecasts = self.forecasts;
        let mut used = dataset.stations.clone();
        used.sort_unstable();
        used.dedup();
        dataset.stations.iter_mut().for_each(|station| *station = used.partition_point(|other| other < station) as u32);
        dataset.station_names = used.iter().map(|&station| self.station_names[station as usize].clone()).collect();
        Ok(dataset)
    }
}

/// Spreads every bit over the whole word, so that a sum of such words tells rows apart in any column order.
fn scramble(word: u64) -> u64 {
    let word = (word ^ word >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    let word = (word ^ word >> 29).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    word ^ word >> 32
}
