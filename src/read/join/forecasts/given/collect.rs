//! The second pass over the rows of given forecasts, which sorts each value to its model, property and case.

use super::model::{ModelValues, UNNAMED};
use crate::data::{Case, Unit, distinct};
use crate::read::format::Record;
use crate::read::join::conflicts::{CONFLICTS, COPIES, most_rows_conflict};
use crate::read::join::findings::{Findings, Found};
use crate::read::join::forecasts::gather::Gathering;
use crate::read::join::keyed::{KeyedTable, Origin, Row, describe, names};
use crate::read::join::values::{Tally, TargetUnit, explain};
use crate::read::layout::{ColumnRole, GivenColumn};
use crate::read::limits;
use crate::read::naming::{LevelScale, NamedFamily, Property, PropertyName, Spelling};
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

/// What the cells of a row in long form say about its value.
#[derive(Clone, Default)]
struct RowProperty {
    property: Option<Property>,
    /// The model, if the cell names it too, as nn_q10 does.
    model: String,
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
        all.models.sort_by_key(|model| model.name.to_lowercase());
        all.names.sort_by_key(|name| name.to_lowercase());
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
        if layout.has_plain_numbers && property_columns.is_empty() && table.models.is_empty() {
            self.declare_columns(table)?;
        }
        let mut known: HashMap<String, RowProperty> = HashMap::new();
        let (mut key, in_columns) = (String::new(), RowProperty::default());
        table.visit(|row, record| {
            let family = layout.given.family_column.map_or("", |column| record.cell(column));
            let whose = table.models.get(row.member as usize).map_or(of_file, String::as_str);
            if property_columns.is_empty() {
                return self.add_row(index, row, record, [whose, family], &in_columns);
            }
            key.clear();
            property_columns.iter().for_each(|&column| key.extend([record.cell(column), "\n"]));
            key += family;
            if !known.contains_key(&key) {
                known.insert(key.clone(), row_property(&record.pick(&property_columns), family, layout.given.levels));
            }
            self.add_row(index, row, record, [whose, family], &known[&key])
        })
    }

    /// Keeps the columns of a clean table even if they are empty, so that it is read back unchanged.
    fn declare_columns(&mut self, table: &KeyedTable) -> ReadResult {
        for given in table.forecast_columns.iter().filter_map(|&column| table.layout.columns[column].given.as_ref()) {
            if let (Some(model), Some(property)) = (self.model(table, ["", &given.model])?, given.property) {
                self.all.models[model].families.extend(given.family.clone());
                self.column(table, model, property)?;
            }
        }
        Ok(())
    }

    /// Adds a row, whose model and family its cells or its file name as `[whose, family]`.
    fn add_row(
        &mut self,
        index: usize,
        row: &Row,
        record: &Record,
        [whose, family]: [&str; 2],
        of_row: &RowProperty,
    ) -> ReadResult {
        let (table, origin) = (&self.tables[index], Origin { table: index as u32, line: row.line });
        let case = self.all.cases.partition_point(|&case| case < row.case());
        let objection = self.task.wanted.objection(row.case());
        // The row of a table with members too is accounted for with those.
        let is_counted = !table.layout.has_members();
        self.add_observation(table, row, record, case, origin)?;
        let (mut is_read, mut is_new, mut is_used) = (false, false, false);
        for &column in &table.forecast_columns {
            let Some(GivenColumn { model, family: own_family, property }) = &table.layout.columns[column].given else {
                continue;
            };
            let value = self.read(table, row, record, column, TargetUnit::new(None, table.unit(row, column)))?;
            let prefix = [model, &of_row.model].into_iter().find(|name| !name.is_empty()).map_or("", String::as_str);
            let whose = if whose.is_empty() && prefix.is_empty() { family } else { whose };
            if value.is_nan() {
                continue;
            }
            let Some(model) = self.model(table, [whose, prefix])? else { continue };
            is_read = true;
            let values = &mut self.all.models[model];
            if values.origins[case] == Origin::default() {
                values.origins[case] = origin;
            }
            let Some(property) = property.or(of_row.property) else { continue };
            is_used = true;
            let family = own_family.as_deref().unwrap_or(family);
            if !family.is_empty() && !values.families.iter().any(|known| known.eq_ignore_ascii_case(family)) {
                values.families.insert(family.to_ascii_lowercase());
            }
            if let Some(unit) = table.unit(row, column).filter(|_| self.task.given_units.forecasts.is_none()) {
                values.state_unit(property, unit)?;
            }
            is_new |= self.store(table, model, property, case, value)?;
        }
        match objection {
            _ if !is_counted => {}
            Some(reason) => self.found.left_out.count(reason, 1),
            None if is_read && !is_used => self.found.left_out.count("single values, which are no distribution", 1),
            None if is_read && !is_new => {
                self.found.left_out.name(COPIES, || describe(self.tables, self.task.stations, origin, row.case()));
            }
            None => {}
        }
        Ok(())
    }

    /// Reads a cell. Text in place of a number does no harm in a row that is not wanted.
    fn read(
        &mut self,
        table: &KeyedTable,
        row: &Row,
        record: &Record,
        column: usize,
        to: TargetUnit,
    ) -> ReadResult<f64> {
        let is_wanted = self.task.wanted.covers(row.case());
        let mut unheeded = Tally::default();
        let tally = if is_wanted { &mut self.found.tally } else { &mut unheeded };
        match tally.read(table, row, record, column, to) {
            None if is_wanted => Err(explain(table, record, column)),
            value => Ok(value.unwrap_or(f64::NAN)),
        }
    }

    fn add_observation(
        &mut self,
        table: &KeyedTable,
        row: &Row,
        record: &Record,
        case: usize,
        origin: Origin,
    ) -> ReadResult {
        if self.all.origins[case] == Origin::default() {
            self.all.origins[case] = origin;
        }
        let Some(&column) = table.observation_columns.first() else { return Ok(()) };
        let (known, value) =
            (self.all.observations[case], self.read(table, row, record, column, self.observation_target)?);
        if known.is_nan() && !value.is_nan() {
            (self.all.observations[case], self.all.origins[case]) = (value, origin);
        } else if !value.is_nan() && value != known {
            self.conflicts.entry(case).or_insert(origin);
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

    /// Stores a value, and returns whether it says anything that was not known.
    fn store(
        &mut self,
        table: &KeyedTable,
        model: usize,
        property: Property,
        case: usize,
        value: f64,
    ) -> ReadResult<bool> {
        if property == Property::Sample {
            self.all.models[model].samples.push((case as u32, value));
            return Ok(true);
        }
        let known = std::mem::replace(&mut self.column(table, model, property)?[case], value);
        if !known.is_nan() && known != value {
            self.all.models[model].conflicts.insert(case);
        }
        Ok(known != value)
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

/// Reads the cell that names a row's property, or a hub's output type with its id.
fn row_property(cells: &[&str], family: &str, levels: LevelScale) -> RowProperty {
    let plain = |property| RowProperty { property, model: String::new() };
    match cells {
        ["quantile", level] => plain(levels.quantile(level)),
        ["cdf", threshold] => plain(threshold.parse().ok().filter(|own: &f64| own.is_finite()).map(Property::Below)),
        ["sample", _] => plain(Some(Property::Sample)),
        [_] if NamedFamily::parse(family) == Some(NamedFamily::Samples) => plain(Some(Property::Sample)),
        [name] => PropertyName::parse(name).map_or(plain(None), |PropertyName { spelling, rest, .. }| {
            let parameter = spelling.as_numbered_parameter().filter(|_| !family.is_empty());
            let property = parameter.or_else(|| match spelling {
                Spelling::Plain(property) => Some(property),
                Spelling::Level { digits, .. } => levels.quantile(&digits),
            });
            RowProperty { property, model: rest }
        }),
        _ => plain(None),
    }
}
