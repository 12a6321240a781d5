//! Finds what tells whose forecast a row is: a column, or the path of its file.

use super::sets::is_nameless;
use crate::data::distinct;
use crate::read::describe::file_names::Agreement;
use crate::read::describe::long::lists_variables;
use crate::read::format::Record;
use crate::read::layout::ColumnRole::{self, *};
use crate::read::layout::{Layout, LayoutColumn, Part};
use crate::read::naming::vocabulary::{FAMILY, FORECASTER, LABEL, STATION, UNIT, VARIABLE_NAME};
use crate::read::naming::{distinguishing_parts, numbers, run_in_name, without_dates};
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

/// The column that is named as the model's, whether or not it tells rows apart.
pub(super) fn named_column(trial: &Layout) -> Option<usize> {
    let is_named = |column: &LayoutColumn| {
        let words = &column.name.words;
        let is_plain = words.iter().all(|word| FORECASTER.contains(word) || ["id", "name", "abbr"].contains(&&**word));
        is_free(column) && column.name.has(FORECASTER) && is_plain && !column.profile.has_fractions()
    };
    let most_telling = trial.find(is_named).into_iter().rev().max_by_key(|&at| trial.columns[at].profile.distinct());
    trial.first_with(Model).or(most_telling)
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
    for layout in layouts {
        let keys = [case_columns(layout), layout.with_role(MemberName), layout.with_role(Property)].concat();
        let values = layout.find(|column| [Member, Value, Given].into_iter().any(|role| column.is(role)));
        for part in &layout.batch.parts {
            scan_keys(layout, part, &keys, |case, row| {
                let observed = layout.first_with(Observation).and_then(|column| part.value(row, column).number());
                let own = (part.table.name.as_str(), hash_of(row.pick(&values)), observed);
                let first = *firsts.entry(case).or_insert(own);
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

/// The model that each path names: by the folders in which the paths differ, or else by the files' own names. It is
/// empty where the name tells no model.
pub(super) fn of_paths(paths: &[&str]) -> Vec<String> {
    let undated: Vec<String> = paths.iter().map(|path| without_years(&without_dates(path))).collect();
    let parts: Vec<Vec<&str>> = undated.iter().map(|path| path.split(['/', '\\']).collect()).collect();
    let folders: Vec<&[&str]> = parts.iter().map(|parts| &parts[..parts.len() - 1]).collect();
    let is_telling = |folder: &&str| !folders.iter().all(|own| own.contains(folder));
    let by_folder = |own: &&[&str]| Vec::from_iter(own.iter().copied().filter(is_telling)).join("_");
    let mut names: Vec<String> = folders.iter().map(by_folder).collect();
    if names.iter().any(String::is_empty) {
        let stems = Vec::from_iter(parts.iter().map(|parts| stem(parts[parts.len() - 1]).to_owned()));
        names = if distinct(&stems).len() > 1 { distinguishing_parts(&stems) } else { stems };
    }
    let tidy = |name: &String| name.trim_matches(|letter: char| !letter.is_alphanumeric()).to_owned();
    names.iter().map(tidy).collect()
}

/// The model that one layout's files name together, if they do.
pub(super) fn of_layout(layout: &Layout) -> Option<String> {
    let paths: Vec<&str> = layout.batch.parts.iter().map(|part| part.table.name.as_str()).collect();
    let mut names = distinct(of_paths(&paths));
    names.pop_first().filter(|name| names.is_empty() && !is_nameless(name))
}

/// A file's name without its endings. A workbook's sheet, which follows in brackets, takes its place.
fn stem(name: &str) -> &str {
    if let Some((_, sheet)) = name.strip_suffix(']').and_then(|name| name.rsplit_once('[')) {
        return sheet;
    }
    let name = name.strip_suffix(".gz").unwrap_or(name);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

fn without_years(path: &str) -> String {
    let is_year = |digits: &str| digits.len() == 4 && (digits.starts_with("19") || digits.starts_with("20"));
    let years: Vec<_> = numbers(path).into_iter().filter(|digits| is_year(&path[digits.clone()])).collect();
    path.char_indices().filter(|(at, _)| !years.iter().any(|year| year.contains(at))).map(|(_, c)| c).collect()
}
