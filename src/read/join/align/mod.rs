//! Brings all tables to one variable, one time zone and one list of stations.

mod nearest;
pub(super) mod stations;
mod unknown_zones;
pub(super) mod variable_name;
mod zones;

use super::findings::{Findings, Found};
use super::keyed::KeyedTable;
use super::wanted::{Wanted, shift_minutes};
use crate::read::describe::no_observations;
use crate::read::options::ReadOptions;
use crate::read::remark::{ReadResult, Refusal};
use stations::Stations;
use variable_name::{Choice, FileVariable};

pub(super) fn tables(
    tables: &mut Vec<KeyedTable>,
    choice: &Choice,
    options: &ReadOptions,
) -> ReadResult<Found<Stations>> {
    let mut found = Findings::default();
    found.remarks.extend(choice.remark.clone());
    let variable = choice.chosen.as_ref().and_then(FileVariable::variable).or(options.variable);
    for table in tables.iter_mut().filter(|table| table.has_forecasts()) {
        found.left_out.count("other variables", variable_name::keep_only(table, &choice.labels(), variable)?);
    }
    tables.retain(|table| table.has_forecasts() || table.has_observations() || !table.layout.has_forecasts());
    check_both_sides(tables, options)?;
    found.remarks.extend(zones::align(tables));
    found.remarks.extend(unknown_zones::check(tables, options)?);
    for row in tables.iter_mut().filter(|table| !table.has_forecasts()).flat_map(|table| &mut table.rows) {
        row.minutes += shift_minutes(options);
    }
    Wanted::in_tables(options, tables).lend_times(tables);
    let stations = found.take(stations::unify(tables)?);
    Ok((stations, found))
}

fn check_both_sides(tables: &[KeyedTable], options: &ReadOptions) -> ReadResult {
    match tables.iter().find(|table| table.has_forecasts()) {
        Some(_) if tables.iter().any(|table| table.has_observations() || !table.has_forecasts()) => Ok(()),
        Some(_) if options.is_for_model => Ok(()),
        Some(table) => Err(no_observations(table.layout)),
        None => Err(Refusal::new("None of the files holds forecasts of this variable.")),
    }
}
