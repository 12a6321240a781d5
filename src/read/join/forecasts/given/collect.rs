//! The second pass over the rows of given forecasts, which sorts each value to its model, property and case.

use super::model::{ModelValues, UNNAMED};
use super::row::{GivenRow, RowProperty};
use crate::data::{Case, Unit, distinct};
use crate::math::CompactSort;
use crate::read::join::conflicts::{CONFLICTS, COPIES, most_rows_conflict};
use crate::read::join::findings::{Findings, Found};
use crate::read::join::forecasts::gather::Gathering;
use crate::read::join::keyed::{KeyedTable, Origin, Row, describe, names};
use crate::read::join::values::{Tally, TargetUnit, explain};
use crate::read::layout::ColumnRole;
use crate::read::limits;
use crate::read::naming::Property;
use crate::read::remark::{ReadResult, Refusal};
use std::collections::{BTreeMap, HashMap};

/// All that the tables of given forecasts hold.
pub(super) struct Collected {
    pub cases: Vec<Case>,
    pub models: Vec<ModelValues>,
    /// The names of all models, with those that are left out.
    pub names: Vec<String>,
    pub observations: Vec<f64>,
    pub observation_unit: Option<&'static Unit>,
    /// For each case, the row with its observation, or else its first row.
    pub origins: Vec<Origin>,
}

/// What a row adds to the forecasts. Of its values, the one that is last in this order counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Contribution {
    Nothing,
    /// A value that is no part of a distribution, such as a hub's mean.
    SingleValue,
    Copy,
    New,
}

struct Collector<'a> {
    tables: &'a [KeyedTable<'a>],
    task: &'a Gathering<'a>,
    is_left_out: &'a dyn Fn(&str) -> bool,
    observation_target: TargetUnit,
    all: Collected,
    /// The index of each name's model, or `None` if it is left out.
    indices: HashMap<String, Option<usize>>,
    /// The parts of the name that was looked up last, with its index. Most cells belong to the model of the one before.
    last: Option<([String; 2], Option<usize>)>,
    /// For each case whose observations disagree, a row that contradicts the first.
    conflicts: BTreeMap<usize, Origin>,
    values: u64,
    found: Findings,
}

/// `observation_unit` is that of the observations beside the members, if there are any.
pub(super) fn collect(
    tables: &[KeyedTable],
    task: &Gathering,
    observation_unit: Option<&'static Unit>,
    is_left_out: &dyn Fn(&str) -> bool,
) -> ReadResult<Found<Collected>> {
    let given = || tables.iter().filter(|table| table.has_given());
    let cases = Vec::from_iter(distinct(given().flat_map(|table| &table.rows).map(Row::case)));
    limits::check_cases(&names(given()), cases.len() as u64, 1)?;
    let columns = given().flat_map(|table| table.observation_columns.iter().map(move |&column| (table, column)));
    let (stated, remark) = TargetUnit::of(task.given_units.observations, columns)?;
    let observation_target = TargetUnit::new(task.given_units.observations, observation_unit.or(stated.unit));
    let all = Collected {
        models: Vec::new(),
        names: Vec::new(),
        observations: vec![f64::NAN; cases.len()],
        observation_unit: observation_target.unit,
        origins: vec![Origin::default(); cases.len()],
        cases,
    };
    let (indices, last, conflicts, values, found) = Default::default();
    let mut collector =
        Collector { tables, task, is_left_out, observation_target, all, indices, last, conflicts, values, found };
    for index in (0..tables.len()).filter(|&index| tables[index].has_given()) {
        collector.add_table(index)?;
    }
    collector.settle_observations()?;
    let Collector { mut all, mut found, .. } = collector;
    // Rows and files may come in any order, while columns keep theirs.
    if given().any(|table| !table.models.is_empty() || !table.layout.given.file_models.is_empty()) {
        all.models.compact_sort_by_key(|model| model.name.to_lowercase());
        all.names.compact_sort_by_key(|name| name.to_lowercase());
    }
    found.remarks.extend(remark);
    Ok((all, found))
}

impl Collector<'_> {
    fn add_table(&mut self, index: usize) -> ReadResult {
        let table = &self.tables[index];
        let layout = table.layout;
        let property_columns = layout.with_role(ColumnRole::Property);
        let of_file = layout.given.file_models.get(table.name()).map_or("", String::as_str);
        if property_columns.is_empty() && table.models.is_empty() && layout.given.family_column.is_none() {
            self.declare_columns(table, of_file)?;
        }
        // Few different cells name the properties, so each is parsed once.
        let (mut parsed, mut cells) = (HashMap::<String, RowProperty>::new(), String::new());
        table.visit(|keys, record| {
            let family = layout.given.family_column.map_or("", |column| record.cell(column));
            cells.clear();
            property_columns.iter().for_each(|&column| cells.extend([record.cell(column), "\n"]));
            cells += family;
            if !parsed.contains_key(&cells) {
                let property = RowProperty::parse(&record.pick(&property_columns), family, layout.given.levels);
                parsed.insert(cells.clone(), property);
            }
            self.add_row(&GivenRow {
                table,
                keys,
                record,
                origin: Origin { table: index as u32, line: keys.line },
                case: self.all.cases.partition_point(|&case| case < keys.case()),
                model: table.models.get(keys.member as usize).map_or(of_file, String::as_str),
                family,
                in_cells: &parsed[&cells],
            })
        })
    }

    /// Puts the models in the order of their columns, and keeps a clean table's empty ones, so that it is read back
    /// unchanged.
    fn declare_columns(&mut self, table: &KeyedTable, of_file: &str) -> ReadResult {
        for given in table.forecast_columns.iter().filter_map(|&column| table.layout.columns[column].given.as_ref()) {
            let model = self.model(table, [of_file, &given.model])?.filter(|_| table.layout.has_plain_numbers);
            if let Some((model, property)) = model.zip(given.property) {
                self.all.models[model].state_family(given.family.as_deref().unwrap_or_default());
                self.column(table, model, property)?;
            }
        }
        Ok(())
    }

    fn add_row(&mut self, row: &GivenRow) -> ReadResult {
        self.add_observation(row)?;
        let mut contribution = Contribution::Nothing;
        for &column in &row.table.forecast_columns {
            contribution = contribution.max(self.add_value(row, column)?);
        }
        let left_out = &mut self.found.left_out;
        match (self.task.wanted.objection(row.keys.case()), contribution) {
            // The row of a table with members too is accounted for with those.
            _ if row.table.layout.has_members() => {}
            (Some(reason), _) => left_out.count(reason, 1),
            (None, Contribution::SingleValue) => left_out.count("single values, which are no distribution", 1),
            (None, Contribution::Copy) => {
                left_out.name(COPIES, || describe(self.tables, self.task.stations, row.origin, row.keys.case()));
            }
            (None, Contribution::Nothing | Contribution::New) => {}
        }
        Ok(())
    }

    fn add_value(&mut self, row: &GivenRow, column: usize) -> ReadResult<Contribution> {
        let Some(given) = &row.table.layout.columns[column].given else { return Ok(Contribution::Nothing) };
        let (property, unit) = (given.property.or(row.in_cells.property), row.table.unit(row.keys, column));
        let percent = row.record.cell(column).strip_suffix('%').filter(|_| property.is_some_and(Property::is_chance));
        let value = match percent.and_then(|digits| row.table.part.numbers.parse(digits.trim()).number()) {
            Some(percent) => percent / 100.0,
            None => self.read(row, column, TargetUnit::new(None, unit))?,
        };
        if value.is_nan() {
            return Ok(Contribution::Nothing);
        }
        let prefix = if given.model.is_empty() { &row.in_cells.model } else { &given.model };
        let whose = if row.model.is_empty() && prefix.is_empty() { row.family } else { row.model };
        let Some(index) = self.model(row.table, [whose, prefix])? else { return Ok(Contribution::Nothing) };
        let model = &mut self.all.models[index];
        if model.origins[row.case] == Origin::default() {
            model.origins[row.case] = row.origin;
        }
        let Some(property) = property else { return Ok(Contribution::SingleValue) };
        model.state_family(given.family.as_deref().unwrap_or(row.family));
        if let Some(unit) = unit.filter(|_| self.task.given_units.forecasts.is_none()) {
            model.state_unit(property, unit)?;
        }
        self.store(row, index, property, value)
    }

    /// Reads a cell. Text in place of a number does no harm in a row that is not wanted.
    fn read(&mut self, row: &GivenRow, column: usize, target: TargetUnit) -> ReadResult<f64> {
        let is_wanted = self.task.wanted.covers(row.keys.case());
        let mut unheeded = Tally::default();
        let tally = if is_wanted { &mut self.found.tally } else { &mut unheeded };
        match tally.read(row.table, row.keys, row.record, column, target) {
            None if is_wanted => Err(explain(row.table, row.record, column)),
            value => Ok(value.unwrap_or(f64::NAN)),
        }
    }

    fn add_observation(&mut self, row: &GivenRow) -> ReadResult {
        let case = row.case;
        if self.all.origins[case] == Origin::default() {
            self.all.origins[case] = row.origin;
        }
        let Some(&column) = row.table.observation_columns.first() else { return Ok(()) };
        let (known, value) = (self.all.observations[case], self.read(row, column, self.observation_target)?);
        if known.is_nan() && !value.is_nan() {
            (self.all.observations[case], self.all.origins[case]) = (value, row.origin);
        } else if !value.is_nan() && value != known {
            self.conflicts.entry(case).or_insert(row.origin);
        }
        Ok(())
    }

    /// The index of the model with these parts of a name, or `None` if it is left out.
    fn model(&mut self, table: &KeyedTable, parts: [&str; 2]) -> ReadResult<Option<usize>> {
        if let Some((_, index)) = self.last.as_ref().filter(|(last, _)| *last == parts) {
            return Ok(*index);
        }
        let name = match parts {
            ["", ""] => UNNAMED.to_owned(),
            [name, ""] | ["", name] => name.to_owned(),
            [whose, prefix] => format!("{whose}_{prefix}"),
        };
        if !self.indices.contains_key(&name) {
            let index = (!(self.is_left_out)(&name)).then_some(self.all.models.len());
            if index == Some(limits::MODELS) {
                let text = format!("more than {} models, which is the limit.", limits::MODELS);
                return Err(Refusal::at(table.name(), text).offer("Leave some out with --leave-out.", []));
            }
            self.all.models.extend(index.map(|_| ModelValues::new(name.clone(), self.all.cases.len())));
            self.all.names.push(name.clone());
            self.indices.insert(name.clone(), index);
        }
        self.last = Some((parts.map(String::from), self.indices[&name]));
        Ok(self.indices[&name])
    }

    fn column(&mut self, table: &KeyedTable, model: usize, property: Property) -> ReadResult<&mut [f64]> {
        let columns = &mut self.all.models[model].columns;
        let index = columns.iter().position(|(own, _)| *own == property).unwrap_or(columns.len());
        if index == limits::LEVELS {
            return Err(limits::exceeded(table.name(), limits::LEVELS, "levels or thresholds of one model"));
        }
        if index == columns.len() {
            self.values += self.all.cases.len() as u64;
            limits::check_values(table.name(), self.values)?;
            columns.push((property, vec![f64::NAN; self.all.cases.len()]));
        }
        Ok(&mut columns[index].1)
    }

    fn store(&mut self, row: &GivenRow, model: usize, property: Property, value: f64) -> ReadResult<Contribution> {
        if property == Property::Sample {
            self.all.models[model].samples.push((row.case as u32, value));
            return Ok(Contribution::New);
        }
        let known = std::mem::replace(&mut self.column(row.table, model, property)?[row.case], value);
        if !known.is_nan() && known != value {
            self.all.models[model].conflicts.entry(row.case).or_insert(row.origin);
        }
        Ok(if known == value { Contribution::Copy } else { Contribution::New })
    }

    /// Takes the observation from each case whose rows disagree on it.
    fn settle_observations(&mut self) -> ReadResult {
        let describe =
            |origin: Origin, case: usize| describe(self.tables, self.task.stations, origin, self.all.cases[case]);
        let observed = self.all.observations.iter().filter(|value| !value.is_nan()).count();
        if let Some((&case, &origin)) = self.conflicts.first_key_value().filter(|_| 2 * self.conflicts.len() > observed)
        {
            let examples = [describe(self.all.origins[case], case), describe(origin, case)];
            return Err(most_rows_conflict(self.tables[origin.table as usize].layout, self.conflicts.len(), &examples));
        }
        for (&case, &origin) in &self.conflicts {
            if self.task.wanted.covers(self.all.cases[case]) {
                self.found.left_out.name(CONFLICTS, || describe(origin, case) + ": the observation");
            }
        }
        self.conflicts.keys().for_each(|&case| self.all.observations[case] = f64::NAN);
        Ok(())
    }
}
