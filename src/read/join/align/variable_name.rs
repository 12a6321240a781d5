//! Chooses one of the variables that the forecasts hold, and drops the columns and rows of the others.

use crate::data::Variable;
use crate::read::join::keyed::{KeyedTable, names};
use crate::read::layout::{ColumnRole, LayoutColumn};
use crate::read::naming::{Meaning, is_usual_form, labelled_variable, northward_partner};
use crate::read::options::ReadOptions;
use crate::read::remark::{Answer, ReadResult, Refusal, Remark};
use crate::read::words::{listed, quoted};
use std::collections::HashSet;

/// Only this many columns are offered, since each answer lists all the others.
const OFFERED_COLUMNS: usize = 20;
/// Up to this many metres, a measurement is at the usual height of its variable.
const HIGHEST_USUAL_METRES: u32 = 10;

/// A variable as the files name it.
#[derive(Clone)]
pub(crate) struct FileVariable {
    pub label: String,
    /// The label of the northward wind, if `label` is that of the eastward wind.
    pub northward: Option<String>,
}

impl FileVariable {
    pub fn name(&self) -> String {
        self.northward.as_ref().map_or(self.label.clone(), |northward| format!("{}+{northward}", self.label))
    }

    fn answer(&self) -> Answer {
        let kind = self.variable().map_or(String::new(), |variable| format!(" ({})", variable.spoken()));
        Answer::new(format!("{}{kind}", self.name()), "variable_name", self.name())
    }

    pub fn variable(&self) -> Option<Variable> {
        if self.northward.is_some() { Some(Variable::Wind) } else { labelled_variable(&self.label) }
    }
}

pub(crate) struct Choice {
    pub offered: Vec<FileVariable>,
    pub chosen: Option<FileVariable>,
    pub remark: Option<Remark>,
}

impl Choice {
    /// The chosen labels: none, one, or those of the eastward and the northward wind.
    pub fn labels(&self) -> Vec<&str> {
        self.chosen
            .iter()
            .flat_map(|file_variable| [&file_variable.label].into_iter().chain(&file_variable.northward))
            .map(String::as_str)
            .collect()
    }
}

fn is_same(first: &str, second: &str) -> bool {
    first.to_lowercase() == second.to_lowercase()
}

pub(crate) fn choose(tables: &[KeyedTable], options: &ReadOptions) -> ReadResult<Choice> {
    let forecasts = || tables.iter().filter(|table| table.has_forecasts());
    let mut labels = labels(forecasts(), |table| &table.forecast_columns);
    if labels.is_empty() {
        labels = self::labels(forecasts(), |table| &table.observation_columns);
    }
    let offered = pair_components(&labels);
    let all = listed(offered.iter().map(|file_variable| quoted(&file_variable.name())));
    let ask = |text: String, advice: String| {
        Refusal::at(&names(forecasts()), text).offer(advice, offered.iter().map(FileVariable::answer))
    };
    let by_name = format!("Pick one of {all} with --variable-name.");
    let (chosen, remark) = match (&options.variable_name, offered.as_slice()) {
        // The forecasts name no variable, but the name may be that of a column in a station's file.
        (Some(_), []) if tables.iter().any(|table| !table.has_forecasts()) => (None, None),
        (Some(_), []) => return Err(ask("no variable is named here.".into(), "Leave out --variable-name.".into())),
        (Some(wanted), _) => {
            let lone = labels.iter().map(|label| FileVariable { label: label.clone(), northward: None });
            let found =
                offered.iter().cloned().chain(lone).find(|file_variable| is_same(&file_variable.name(), wanted));
            (Some(found.ok_or_else(|| ask(format!("there is no variable {}.", quoted(wanted)), by_name))?), None)
        }
        (None, [] | [_]) => (offered.first().cloned(), None),
        (None, _) => match (narrow(&offered, tables, options).as_slice(), options.variable) {
            (&[(only, is_evident)], _) => {
                let remark = ask(format!("of several variables, {} is read.", quoted(&only.name())), by_name);
                (Some(only.clone()), (!is_evident).then_some(remark))
            }
            (_, Some(variable)) => {
                return Err(ask(format!("it is unclear which variable is {}.", variable.spoken()), by_name));
            }
            (_, None) => {
                let advice = format!("Pick one with --variable, or one of {all} with --variable-name.");
                return Err(ask("there are several variables.".into(), advice));
            }
        },
    };
    Ok(Choice { offered, chosen, remark })
}

/// The distinct variables of the tables, from their cells or else from the names of the given columns.
fn labels<'a>(
    tables: impl Iterator<Item = &'a KeyedTable<'a>>,
    columns: impl Fn(&'a KeyedTable<'a>) -> &'a Vec<usize>,
) -> Vec<String> {
    let mut labels = Vec::new();
    for table in tables {
        labels.extend(table.variables.iter().map(|variable| &variable.0));
        let in_names = columns(table).iter().filter(|_| table.variables.is_empty());
        labels.extend(in_names.filter_map(|&column| table.layout.columns[column].label.as_ref()));
    }
    let mut seen = HashSet::new();
    labels.into_iter().filter(|label| seen.insert(label.to_lowercase())).cloned().collect()
}

/// Turns labels into variables. The two components of the wind make one variable.
fn pair_components(labels: &[String]) -> Vec<FileVariable> {
    let partner = |label: &String| {
        let northward = northward_partner(label)?;
        labels.iter().find(|other| is_same(other, &northward)).cloned()
    };
    let file_variables: Vec<FileVariable> =
        labels.iter().map(|l| FileVariable { label: l.clone(), northward: partner(l) }).collect();
    let paired: HashSet<String> =
        file_variables.iter().filter_map(|file_variable| file_variable.northward.clone()).collect();
    file_variables.into_iter().filter(|file_variable| !paired.contains(&file_variable.label)).collect()
}

/// The likeliest of the offered variables, each with whether the options alone single it out.
fn narrow<'a>(
    offered: &'a [FileVariable],
    tables: &[KeyedTable],
    options: &ReadOptions,
) -> Vec<(&'a FileVariable, bool)> {
    let columns = || tables.iter().flat_map(|table| &table.layout.columns);
    let given = columns().find(|column| column.is_set_by_user && column.is(ColumnRole::Observation));
    let variable = options.variable.or_else(|| Meaning::of(given?.heading, given?.legend).variable());
    let mut likely: Vec<&FileVariable> =
        offered.iter().filter(|own| variable.is_none_or(|v| own.variable().unwrap_or(Variable::Other) == v)).collect();
    let is_evident = likely.len() == 1 && options.variable.is_some();
    let station_files = tables.iter().filter(|table| !table.has_forecasts());
    let is_measured = |column: &&LayoutColumn| column.role.is_none() || column.is(ColumnRole::Observation);
    let measured = station_files.flat_map(|table| &table.layout.columns).filter(is_measured);
    let measured: HashSet<String> = measured.map(|column| column.name.text.to_lowercase()).collect();
    let heights: Vec<u32> = measured.iter().filter_map(|name| metres_in(name)).collect();
    let is_at_height = |file_variable: &FileVariable| {
        let numbers = file_variable.label.split(|c: char| !c.is_ascii_digit());
        numbers.filter_map(|digits| digits.parse().ok()).any(|number| heights.contains(&number))
    };
    let is_mast = heights.iter().all(|&metres| metres > HIGHEST_USUAL_METRES);
    let preferences: [&dyn Fn(&FileVariable) -> bool; 4] = [
        &|file_variable| measured.contains(&file_variable.label.to_lowercase()),
        &|file_variable| variable.is_some() && is_mast && is_at_height(file_variable),
        &|file_variable| variable.is_some() && is_usual_form(&file_variable.label),
        &|file_variable| variable.is_some() && file_variable.northward.is_none(),
    ];
    for is_preferred in preferences {
        if likely.iter().any(|file_variable| is_preferred(file_variable)) {
            likely.retain(|file_variable| is_preferred(file_variable));
        }
    }
    likely.into_iter().map(|file_variable| (file_variable, is_evident)).collect()
}

/// The height that a name such as wind_speed_100m states.
fn metres_in(name: &str) -> Option<u32> {
    let name = name.replace(" m", "m");
    let metres = |word: &str| word.trim_start_matches(char::is_alphabetic).strip_suffix('m')?.parse().ok();
    name.split(|c: char| !c.is_alphanumeric()).find_map(metres)
}

/// Keeps the forecasts of these labels, and returns the number of rows that are of others.
fn keep_forecasts(table: &mut KeyedTable, labels: &[&str]) -> usize {
    let is_chosen = |own: &str| labels.iter().any(|label| is_same(own, label));
    if table.variables.is_empty() {
        let columns = &table.layout.columns;
        table.forecast_columns.retain(|&column| columns[column].label.as_deref().is_none_or(is_chosen));
    }
    let is_kept: Vec<bool> = table.variables.iter().map(|variable| is_chosen(&variable.0)).collect();
    table.keep(|row| is_kept.get(row.variable as usize) != Some(&false))
}

/// Copies of the tables that keep only the forecasts with this label, which is one component of the wind.
pub(crate) fn only<'a>(tables: &[KeyedTable<'a>], label: &str) -> Vec<KeyedTable<'a>> {
    let mut tables = tables.to_vec();
    for table in tables.iter_mut().filter(|table| table.has_forecasts()) {
        keep_forecasts(table, &[label]);
    }
    tables
}

/// Keeps the forecasts of these labels and the observations that fit them. Returns the number of other rows.
pub(crate) fn keep_only(table: &mut KeyedTable, labels: &[&str], variable: Option<Variable>) -> ReadResult<usize> {
    let other_rows = keep_forecasts(table, labels);
    let columns = &table.layout.columns;
    let is_chosen = |own: &str| labels.iter().any(|label| is_same(own, label));
    let has_forecasts = table.has_forecasts();
    let fit = |column: &usize| match &columns[*column].label {
        Some(own) if is_chosen(own) => Some(4),
        Some(own) if variable.is_some() && labelled_variable(own) == variable => Some(3),
        None => (has_forecasts || columns[*column].is_set_by_user).then_some(2),
        Some(own) => {
            let could_be = variable.is_none() || Meaning::of(own, None) == Meaning::Unknown;
            (could_be || columns[*column].is_set_by_user).then_some(1)
        }
    };
    let best = table.observation_columns.iter().filter_map(fit).max();
    table.observation_columns.retain(|column| best.is_some() && fit(column) == best);
    check_single(table, &table.observation_columns, ColumnRole::Observation)?;
    if !table.members.is_empty() && table.forecast_columns.len() > labels.len() {
        check_single(table, &table.forecast_columns, ColumnRole::Value)?;
    }
    Ok(other_rows)
}

fn check_single(table: &KeyedTable, columns: &[usize], role: ColumnRole) -> ReadResult {
    if columns.len() <= 1 {
        return Ok(());
    }
    let heading = |column: usize| table.layout.columns[column].heading;
    let answer = |&column: &usize| {
        let others = columns.iter().filter(|&&other| other != column);
        let chosen = Answer::new(heading(column), "role", table.layout.rule(column, role));
        others
            .take(OFFERED_COLUMNS)
            .fold(chosen, |answer, &other| answer.and("role", table.layout.rule(other, ColumnRole::Ignore)))
    };
    let names = listed(columns.iter().map(|&column| quoted(heading(column))));
    let mut flags = table.layout.flag(columns[0], role);
    // Roles that the user set do not give way to another entry, so the other columns must be ignored by name.
    if table.layout.columns[columns[1]].is_set_by_user {
        flags = table.layout.flag_for(&table.layout.addresses(&columns[1..]), ColumnRole::Ignore);
    }
    Err(Refusal::at(table.name(), format!("each of {names} could be the {}.", role.name()))
        .offer(format!("Pick one, as in {flags}."), columns.iter().take(OFFERED_COLUMNS).map(answer)))
}
