//! Guesses whether the values are wind, precipitation or temperature.

use super::keys::KeyedTable;
use super::merge::Merged;
use crate::data::cell::Unit;
use crate::data::columns::{labelled_variable, mentioned_variable};
use crate::data::report::ImportReport;
use crate::data::text::quoted;
use crate::data::{ReadOptions, Variable};

pub(super) fn decide(
    merged: &Merged,
    label: Option<&str>,
    tables: &[KeyedTable],
    options: &ReadOptions,
    report: &mut ImportReport,
) -> Variable {
    let titles: Vec<String> = tables[0]
        .layout
        .table
        .preamble()
        .iter()
        .take(20)
        .map(|row| row.cells().collect::<Vec<_>>().join(" "))
        .collect();
    let stated_unit = titles
        .iter()
        .find_map(|title| Unit::parse(title.split_once(':').filter(|t| t.0.to_lowercase().contains("unit"))?.1));
    report.unit = report.unit.take().or(stated_unit.map(|unit| unit.label.into()));
    let by_label = label.and_then(|label| Some((labelled_variable(label)?, format!("the name {}", quoted(label)))));
    let by_unit =
        report.unit.as_ref().and_then(|label| Some((Unit::parse(label)?.variable, format!("the unit {label}"))));
    let stated = by_label.or(by_unit);
    let variable = match (options.variable, stated) {
        (Some(given), Some((stated, evidence))) if given != stated => {
            report.warnings.push(format!(
                "The variable is set to {}, though {evidence} speaks for {}.",
                given.name(),
                stated.name()
            ));
            given
        }
        (Some(given), _) => given,
        (None, Some((stated, _))) => stated,
        (None, None) => {
            let (variable, evidence) = guess(merged, &titles.join(" "), tables);
            report.warnings.push(format!(
                "The variable is guessed to be {} from {evidence}. If it is not, set --variable.",
                variable.name()
            ));
            variable
        }
    };
    (report.variable, report.variable_guessed) = (Some(variable), options.variable.is_none());
    variable
}

/// The share of the present values that pass the test, from at most about 100,000 of them.
fn share(values: &[f64], test: impl Fn(f64) -> bool) -> f64 {
    let present = || values.chunks(64).step_by(values.len() / 100_000 + 1).flatten().filter(|value| !value.is_nan());
    present().filter(|&&value| test(value)).count() as f64 / present().count().max(1) as f64
}

/// Values that leave no doubt come before titles and file names, which may be left over from other data.
fn guess(merged: &Merged, title: &str, tables: &[KeyedTable]) -> (Variable, &'static str) {
    let (members, observations) = (&merged.forecasts, &merged.observations);
    if share(members, |value| value > 150.0) > 0.9 {
        return (Variable::Temperature, "its large values, as in kelvin");
    }
    if share(members, |value| value < -0.5) > 0.02 && share(observations, |value| value < 0.0) > 0.0 {
        return (Variable::Temperature, "its negative values");
    }
    if let Some(variable) = mentioned_variable(title) {
        return (variable, "the title");
    }
    let near_zero = share(members, |value| value.abs() < 0.1);
    if near_zero > 0.05 && share(observations, |value| value == 0.0) > 0.1 || near_zero > 0.2 {
        return (Variable::Precipitation, "its many zeros");
    }
    // As a file's name, temp and tmp say nothing about the weather.
    let by_name = |table: &KeyedTable| {
        let name = table.name().rsplit(['/', '\\']).next()?.to_lowercase();
        mentioned_variable(&name.replace("temperat", "tair ").replace("temp", "").replace("tmp", ""))
    };
    if let Some(variable) = tables.iter().find_map(by_name) {
        return (variable, "the file's name");
    }
    if share(members, |value| value < -0.5) > 0.002 && share(observations, |value| value < 0.0) > 0.002 {
        (Variable::Temperature, "its negative values")
    } else if share(observations, |value| value == 0.0) > 0.25 {
        (Variable::Precipitation, "its many zeros")
    } else if share(members, |value| value > 12.0) > 0.5 {
        (Variable::Temperature, "the size of its values alone")
    } else {
        (Variable::Wind, "the size of its values alone")
    }
}
