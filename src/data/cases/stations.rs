//! Numbers the stations of all tables alike.

use super::keys::KeyedTable;
use crate::Error;
use crate::data::text::{fold, listed, quoted};
use crate::math::Arrange;
use std::collections::{BTreeSet, HashMap};

const UNNAMED: &str = "station";

/// Returns the sorted names, to which the rows' stations then refer.
pub(super) fn unify(tables: &mut [KeyedTable], warnings: &mut Vec<String>) -> Result<Vec<String>, Error> {
    adopt_forecasts_spelling(tables, warnings);
    let mut names: Vec<String> = tables.iter().flat_map(|table| table.stations.iter().cloned()).collect();
    names.arrange_by(Ord::cmp);
    names.dedup();
    if let Some(table) =
        tables.iter().find(|table| table.stations.is_empty() && !table.rows.is_empty() && names.len() > 1)
    {
        return Err(Error::new(format!(
            "{}: it names no station, while the other files hold several ({}). Add a column for the station, or name it \
             with --role 'NAME=station'.",
            table.name(),
            listed(names.iter().take(5).map(|name| quoted(name)))
        )));
    }
    if names.is_empty() {
        names.push(UNNAMED.into());
    }
    for table in tables {
        let ids: Vec<u32> = table.stations.iter().map(|own| names.partition_point(|name| name < own) as u32).collect();
        table.rows.iter_mut().for_each(|row| row.station = ids.get(row.station as usize).copied().unwrap_or(0));
    }
    Ok(names)
}

/// What is left of a name whatever its case and accents, and whatever a spreadsheet did to a number.
fn loosely(name: &str) -> String {
    let whole = name.strip_suffix(".0").unwrap_or(name);
    if whole.bytes().all(|byte| byte.is_ascii_digit()) { whole.trim_start_matches('0').into() } else { fold(name) }
}

fn adopt_forecasts_spelling(tables: &mut [KeyedTable], warnings: &mut Vec<String>) {
    let mut spellings: HashMap<String, BTreeSet<String>> = HashMap::new();
    for name in tables.iter().filter(|table| table.has_forecasts()).flat_map(|table| &table.stations) {
        spellings.entry(loosely(name)).or_default().insert(name.clone());
    }
    if let Some(alike) = spellings.values().filter(|names| names.len() > 1).min() {
        warnings.push(format!("{} are kept as different stations.", listed(alike.iter().map(|name| quoted(name)))));
    }
    for name in tables.iter_mut().filter(|table| !table.has_forecasts()).flat_map(|table| &mut table.stations) {
        if let Some(only) = spellings.get(&loosely(name)).filter(|names| names.len() == 1).and_then(BTreeSet::first) {
            name.clone_from(only);
        }
    }
}
