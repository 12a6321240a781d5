//! Finds what tells whose forecast a row is: a column, or the file in which it stands.

use super::paths;
use crate::read::describe::file_names::Agreement;
use crate::read::describe::long::lists_variables;
use crate::read::format::Record;
use crate::read::layout::ColumnRole::{
    self, Date, Day, Family, Given, Hour, Ignore, IssueDate, Lead, Member, MemberName, Model, Month, Observation,
    Property, Station, Value, VariableName, Year,
};
use crate::read::layout::{Layout, LayoutColumn, Part};
use crate::read::limits;
use crate::read::naming::run_in_name;
use crate::read::naming::vocabulary::{FAMILY, FORECASTER, LABEL, STATION, UNIT, VARIABLE_NAME};
use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

/// The roles of the columns that say for which case a row is.
const CASE_ROLES: [ColumnRole; 9] = [Date, IssueDate, Year, Month, Day, Hour, Lead, Station, VariableName];
/// Only this many columns of text are tried, since each costs a pass over the table.
const MOST_TEXT_COLUMNS: usize = 3;
/// This many rows that files share are enough to tell whether they differ.
const COMPARED_ROWS: usize = 2000;

fn is_free(column: &LayoutColumn) -> bool {
    [Ignore, MemberName, Station, Lead].into_iter().any(|role| column.is_guessed(role)) && !column.profile.is_blank()
}

/// Whether a supposed member only counts up to a few, as the numbers of models do.
fn counts_models(column: &LayoutColumn) -> bool {
    let count = column.profile.distinct().min(limits::MODELS) as f64;
    let counts = column.profile.range().is_some_and(|(low, high)| low >= 0.0 && high <= count);
    column.is_guessed(Member) && column.set_size == 1 && counts
}

/// The column that is named as the model's, whether or not it tells rows apart.
pub(super) fn named_column(trial: &Layout) -> Option<usize> {
    let is_named = |column: &LayoutColumn| {
        let words = &column.name.words;
        let is_plain = words.iter().all(|word| FORECASTER.contains(word) || ["id", "name", "abbr"].contains(&&**word));
        (is_free(column) || counts_models(column))
            && column.name.has(FORECASTER)
            && is_plain
            && !column.profile.has_fractions()
    };
    let most_telling = trial.find(is_named).into_iter().rev().max_by_key(|&at| trial.columns[at].profile.distinct());
    trial.first_with(Model).or(most_telling)
}

/// The column that is named as the model's, if it names only one.
pub(super) fn constant_column(trial: &Layout) -> Option<usize> {
    named_column(trial).filter(|&column| trial.columns[column].profile.distinct() == 1)
}

pub(super) fn family_column(trial: &Layout) -> Option<usize> {
    let is_named = |column: &LayoutColumn| is_free(column) && column.name.has(FAMILY) && !column.profile.is_numeric();
    trial.first_with(Family).or(trial.find(is_named).first().copied())
}

/// A column of text under any name that tells apart the rows of one case. Without a column for the station, it would
/// rather be that.
pub(super) fn unnamed_column(trial: &Layout, property: Option<usize>) -> Option<usize> {
    let could_be = |column: &LayoutColumn| {
        let is_something_else = [STATION, VARIABLE_NAME, UNIT, FAMILY].into_iter().any(|words| column.name.has(words));
        let is_text = !column.profile.is_numeric() && !column.name.is(LABEL) && !column.name.is_of_time();
        is_free(column) && !column.is(Station) && is_text && !is_something_else && !lists_variables(column)
    };
    let texts = trial.find(could_be).into_iter().filter(|&column| trial.has(Station) && Some(column) != property);
    texts.take(MOST_TEXT_COLUMNS).find(|&column| tells_rows_apart(trial, column, property))
}

fn case_columns(layout: &Layout) -> Vec<usize> {
    CASE_ROLES.into_iter().flat_map(|role| layout.with_role(role)).collect()
}

fn hash_of(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// Visits the rows of a file with a hash of their keys, until `visit` returns false.
fn scan_keys(layout: &Layout, part: &Part, keys: &[usize], mut visit: impl FnMut(u64, &Record) -> bool) {
    let run = run_in_name(&part.table.name).filter(|_| layout.file_key.is_run).map(|run| run.minutes);
    // The table was read through before, so this pass cannot fail.
    let _ = part.table.scan(|row| Ok(visit(hash_of((run, row.pick(keys))), row)));
}

/// Whether some case has rows that differ in this column. A sample would seldom hold two rows of one case.
pub(super) fn tells_rows_apart(trial: &Layout, column: usize, property: Option<usize>) -> bool {
    let mut keys = case_columns(trial);
    keys.retain(|&key| key != column && Some(key) != property);
    let (mut firsts, mut differs) = (HashMap::new(), false);
    for part in trial.batch.parts.iter().filter(|_| trial.columns[column].profile.distinct() > 1) {
        scan_keys(trial, part, &keys, |case, row| {
            let cell = hash_of(row.cell(column));
            differs = differs || *firsts.entry(case).or_insert(cell) != cell;
            !differs
        });
    }
    differs
}

/// Whether these layouts' files give other forecasts for the same cases, and are not for different stations.
pub(super) fn files_differ(layouts: &[&Layout], has_several_stations: bool) -> bool {
    let (mut forecasts, mut observations) = (Agreement::default(), Agreement::default());
    let mut firsts: HashMap<u64, (&str, u64, Option<f64>)> = HashMap::new();
    let stations = paths::stations(layouts);
    for layout in layouts {
        let keys = [case_columns(layout), layout.with_role(MemberName), layout.with_role(Property)].concat();
        let values = layout.find(|column| [Member, Value, Given].into_iter().any(|role| column.is(role)));
        for part in &layout.batch.parts {
            scan_keys(layout, part, &keys, |case, row| {
                let observed = layout.first_with(Observation).and_then(|column| part.value(row, column).number());
                let own = (part.table.name.as_str(), hash_of(row.pick(&values)), observed);
                let first = *firsts.entry(hash_of((case, stations.get(own.0)))).or_insert(own);
                if first.0 != own.0 {
                    forecasts.add(first.1 != own.1);
                    first.2.zip(own.2).into_iter().for_each(|(first, own)| observations.add(first != own));
                }
                forecasts.shared < COMPARED_ROWS
            });
        }
    }
    let are_stations = if observations.shared > 0 { observations.mostly_differ() } else { has_several_stations };
    forecasts.mostly_differ() && (layouts.iter().all(|layout| layout.has(Station)) || !are_stations)
}
