//! Narrows columns and rows to one of the variables that the files hold.

use super::keys::KeyedTable;
use super::left_out::LeftOut;
use crate::Error;
use crate::data::columns::{is_other_quantity, labelled_variable};
use crate::data::report::{ColumnRole, ImportQuestion, ImportReport};
use crate::data::text::{listed, quoted};
use crate::data::{ReadOptions, Variable};
use std::collections::HashSet;

/// Returns the chosen variable's name in the files, if they give it one.
pub(super) fn choose(
    tables: &mut Vec<KeyedTable>,
    options: &ReadOptions,
    report: &mut ImportReport,
    left_out: &mut LeftOut,
) -> Result<Option<String>, Error> {
    let mut offered = labels(tables.iter().filter(|table| table.has_forecasts()), |table| &table.forecast_columns);
    let labels_forecasts = !offered.is_empty();
    if !labels_forecasts {
        offered = labels(tables.iter(), |table| &table.observation_columns);
    }
    report.choices.variable_names.clone_from(&offered);
    let chosen = pick(&offered, options).map_err(|cause| {
        report.question = Some(ImportQuestion::VariableName);
        Error::new(format!("{}: {cause}", listed(tables.iter().map(KeyedTable::name))))
    })?;
    let variable = chosen.as_deref().and_then(labelled_variable).or(options.variable);
    for table in tables.iter_mut() {
        let layout = table.layout;
        let label = |&column: &usize| layout.columns[column].label.as_deref();
        let before = [&table.forecast_columns[..], &table.observation_columns].concat();
        table.forecast_columns.retain(|column| label(column).is_none_or(|own| is_same(own, chosen.as_deref())));
        let observed: Vec<_> = table.observation_columns.iter().map(label).collect();
        let mut fitting = matching(&observed, chosen.as_deref(), variable);
        if layout.has_forecasts() && !table.has_forecasts() {
            fitting.retain(|&index| observed[index].is_some());
        }
        table.observation_columns = fitting.into_iter().map(|index| table.observation_columns[index]).collect();
        for column in before {
            if !table.forecast_columns.contains(&column) && !table.observation_columns.contains(&column) {
                let entry = &mut report.files[layout.table.index].columns[column];
                (entry.role, entry.remark) = (ColumnRole::Ignore, Some("of another variable".into()));
            }
        }
        if !table.variables.is_empty() {
            let names: Vec<_> = table.variables.iter().map(|name| Some(name.as_str())).collect();
            let mut fitting = matching(&names, chosen.as_deref(), variable);
            fitting.retain(|&index| !table.has_forecasts() || is_same(&table.variables[index], chosen.as_deref()));
            table.keep("other variables", left_out, |row| fitting.contains(&(row.variable as usize)));
        }
        check_single(table, &table.observation_columns, "observation")?;
        if !table.members.is_empty() {
            check_single(table, &table.forecast_columns, "value")?;
        }
    }
    tables.retain(|table| table.has_forecasts() || !table.observation_columns.is_empty());
    Ok(chosen)
}

fn is_same(label: &str, chosen: Option<&str>) -> bool {
    chosen.is_some_and(|chosen| chosen.to_lowercase() == label.to_lowercase())
}

/// The distinct variables of the tables, from their cells or else from the names of the given columns.
fn labels<'a>(
    tables: impl Iterator<Item = &'a KeyedTable<'a>>,
    columns: impl Fn(&'a KeyedTable<'a>) -> &'a Vec<usize>,
) -> Vec<String> {
    let mut labels = Vec::new();
    for table in tables {
        labels.extend(&table.variables);
        labels.extend(columns(table).iter().filter_map(|&column| table.layout.columns[column].label.as_ref()));
    }
    let mut seen = HashSet::new();
    labels.into_iter().filter(|label| seen.insert(label.to_lowercase())).cloned().collect()
}

fn pick(offered: &[String], options: &ReadOptions) -> Result<Option<String>, String> {
    let all = listed(offered.iter().map(|label| quoted(label)));
    if let Some(wanted) = &options.variable_name {
        return match offered.iter().find(|label| is_same(label, Some(wanted))) {
            Some(label) => Ok(Some(label.clone())),
            None if offered.is_empty() => Err("no variable is named here, so leave out --variable-name.".into()),
            None => Err(format!("there is no variable {}. Pick one of {all} with --variable-name.", quoted(wanted))),
        };
    }
    if offered.len() <= 1 {
        return Ok(offered.first().cloned());
    }
    let Some(variable) = options.variable else {
        return Err(format!(
            "there are several variables. Pick one with --variable, or one of {all} with --variable-name."
        ));
    };
    match offered.iter().filter(|label| labelled_variable(label) == Some(variable)).collect::<Vec<_>>()[..] {
        [only] => Ok(Some(only.clone())),
        _ => Err(format!(
            "it is unclear which variable is the {}. Pick one of {all} with --variable-name.",
            variable.name()
        )),
    }
}

/// The indices of the labels that best fit the chosen variable, which observers may call by another name.
fn matching(labels: &[Option<&str>], chosen: Option<&str>, variable: Option<Variable>) -> Vec<usize> {
    let fit = |label: Option<&str>| match label.map(|label| (label, labelled_variable(label))) {
        Some((label, _)) if is_same(label, chosen) => Some(4),
        Some((_, own)) if own.is_some() && own == variable => Some(3),
        None => Some(2),
        Some((label, own)) => (variable.is_none() || own.is_none() && !is_other_quantity(label)).then_some(1),
    };
    let best = labels.iter().filter_map(|&label| fit(label)).max();
    (0..labels.len()).filter(|&index| best.is_some() && fit(labels[index]) == best).collect()
}

fn check_single(table: &KeyedTable, columns: &[usize], role: &str) -> Result<(), Error> {
    if columns.len() <= 1 {
        return Ok(());
    }
    let names = listed(columns.iter().map(|&column| quoted(table.layout.columns[column].heading)));
    Err(Error::new(format!(
        "{}: each of {names} could be the {role}. Pick one with --role 'NAME={role}'.",
        table.name()
    )))
}
