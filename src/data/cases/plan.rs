//! Decides where each value will go: the members, the cases and the unit.

use super::keys::{KeyedTable, Row};
use crate::Error;
use crate::data::cell::Unit;
use crate::data::columns::split_number;
use crate::data::report::{ColumnRole, ImportReport};
use crate::data::text::listed;
use crate::data::{Day, limits};
use crate::math::Arrange;
use std::collections::{HashMap, HashSet};

pub(super) struct Plan {
    pub member_names: Vec<String>,
    /// Per table, the member of each forecast column, or of each name if it has one row per member.
    pub members: Vec<Vec<Option<usize>>>,
    /// Date and station, sorted.
    pub cases: Vec<(Day, u32)>,
    /// That of the first column to state one. Columns in another are converted.
    pub unit: Option<&'static Unit>,
}

impl Plan {
    pub fn new(tables: &[KeyedTable], report: &mut ImportReport) -> Result<Self, Error> {
        let files = listed(tables.iter().map(KeyedTable::name));
        let has_several_variables = report.choices.variable_names.len() > 1;
        let own_names: Vec<_> = tables.iter().map(|table| member_names(table, has_several_variables)).collect();
        let mut seen = HashSet::new();
        let all = own_names.iter().flatten().flatten();
        let mut names: Vec<String> = all.filter(|name| seen.insert(name.to_lowercase())).cloned().collect();
        if names.len() > limits::MEMBERS {
            return Err(limits::exceeded(&files, limits::MEMBERS, "members"));
        }
        if tables.iter().any(|table| !table.members.is_empty()) {
            sort_numbered(&mut names);
        }
        let indices: HashMap<String, usize> = names.iter().map(|name| name.to_lowercase()).zip(0..).collect();
        let index = |name: &Option<String>| name.as_ref().map(|name| indices[&name.to_lowercase()]);
        let members = own_names.iter().map(|own| own.iter().map(index).collect()).collect();
        let forecasts = || tables.iter().filter(|table| table.has_forecasts());
        let mut cases: Vec<(Day, u32)> =
            forecasts().flat_map(|table| &table.rows).map(|r| (r.day(), r.station)).collect();
        cases.sort_unstable();
        cases.dedup();
        let cells: u64 = forecasts().map(|table| table.rows.len() as u64 * table.forecast_columns.len() as u64).sum();
        if cells.max(cases.len() as u64 * names.len() as u64) > limits::VALUES as u64 {
            return Err(limits::exceeded(&files, limits::VALUES, "values (cases times members)"));
        }
        let unit = common_unit(tables, &mut report.warnings)?;
        report.unit = unit.map(|unit| unit.label.into());
        Ok(Self { member_names: names, members, cases, unit })
    }

    pub fn case(&self, row: &Row) -> Option<usize> {
        self.cases.binary_search(&(row.day(), row.station)).ok()
    }
}

/// One per forecast column, or per name in the cells; `None` for a name that is no member or has no rows left.
fn member_names(table: &KeyedTable, without_variable: bool) -> Vec<Option<String>> {
    if !table.members.is_empty() {
        let mut names = vec![None; table.members.len()];
        for member in table.rows.iter().map(|row| row.member as usize).filter(|_| table.has_forecasts()) {
            if let (None, (name, ColumnRole::Member)) = (&names[member], &table.members[member]) {
                names[member] = Some(name.clone());
            }
        }
        return names;
    }
    let mut taken = HashSet::new();
    let name = |&index: &usize| {
        let column = &table.layout.columns[index];
        let mut name = match (without_variable, column.member.as_str()) {
            _ if column.heading.is_empty() => format!("column{}", index + 1),
            (true, "") => "control".into(),
            (true, member) => member.into(),
            (false, _) => column.name.text.clone(),
        };
        while !taken.insert(name.to_lowercase()) {
            name += &format!("_{}", index + 1);
        }
        Some(name)
    };
    table.forecast_columns.iter().map(name).collect()
}

/// Rows come in any order, so the members without a number go first and the others by their number.
fn sort_numbered(names: &mut [String]) {
    let mut stems: Vec<String> = Vec::new();
    for (stem, _) in names.iter().filter_map(|name| split_number(name)) {
        if !stems.contains(&stem) {
            stems.push(stem);
        }
    }
    names.arrange_by_key(|name| split_number(name).map(|(own, number)| (stems.iter().position(|s| *s == own), number)));
}

fn common_unit(tables: &[KeyedTable], warnings: &mut Vec<String>) -> Result<Option<&'static Unit>, Error> {
    let forecasts = tables.iter().flat_map(|table| table.forecast_columns.iter().map(move |&column| (table, column)));
    let observations =
        tables.iter().flat_map(|table| table.observation_columns.iter().map(move |&column| (table, column)));
    let mut units =
        forecasts.chain(observations).filter_map(|(table, column)| Some((table, table.layout.columns[column].unit()?)));
    let Some((_, common)) = units.next() else { return Ok(None) };
    for (table, unit) in units.filter(|(_, unit)| *unit != common) {
        let (name, own, target) = (table.name(), unit.label, common.label);
        if unit.variable != common.variable {
            return Err(Error::new(format!(
                "{name}: values in {own} and in {target} cannot be of one variable. Leave some out with --role 'NAMES=ignore'."
            )));
        }
        let warning = format!("{name}: values in {own} are converted to {target}.");
        if !warnings.contains(&warning) {
            warnings.push(warning);
        }
    }
    Ok(Some(common))
}
