//! Finds a column that names the property of a distribution that each row gives: a level, a moment or a parameter.

use super::sets::{Set, is_nameless};
use crate::data::distinct;
use crate::math::CompactSort;
use crate::read::describe::summaries::names_quantiles;
use crate::read::layout::ColumnRole::{self, Given, Ignore, Lead, Member, MemberName, Station, Value, VariableName};
use crate::read::layout::{Layout, LayoutColumn};
use crate::read::naming::vocabulary::{FORECAST, VALUE};
use crate::read::naming::{LevelScale, Name, Property, PropertyName, Spelling};

/// The columns of a table with one row for each property.
pub(super) struct PropertyRows {
    pub names: usize,
    pub values: Vec<usize>,
    pub levels: LevelScale,
    /// Whether the cells name models too, as nn_q10 and emos_mean do.
    pub name_several_models: bool,
}

/// `has_family` is whether a column names each row's family, beside which bare numbers may count samples.
pub(super) fn find(trial: &Layout, has_family: bool) -> Option<PropertyRows> {
    let of_summaries = trial.first_with(MemberName).filter(|_| trial.summary_rows.is_some());
    let by_cells = || trial.find(|column| could_name(column) && names_properties(column, has_family)).first().copied();
    let names = trial.first_with(ColumnRole::Property).or(of_summaries).or_else(by_cells)?;
    let cells = distinct(trial.columns[names].profile.cells.iter().copied());
    let parsed: Vec<PropertyName> = cells.into_iter().filter_map(PropertyName::parse).collect();
    let digits = parsed.iter().filter_map(|name| match &name.spelling {
        Spelling::Level { word, digits } => Some((word, digits.as_str())),
        Spelling::Plain(_) => None,
    });
    // Beside a family, bare whole numbers count samples, unless nothing else stands in the column.
    let may_count = has_family && digits.clone().count() < parsed.len();
    let is_level = |(word, digits): &(&String, &str)| !may_count || !word.is_empty() || digits.contains('.');
    let levels = LevelScale::of(digits.filter(is_level).map(|(_, digits)| digits));
    let models = distinct(parsed.iter().map(|name| Some(name.rest.to_lowercase()).filter(|rest| !is_nameless(rest))));
    let values = values(trial, names);
    (!values.is_empty()).then_some(PropertyRows { names, values, levels, name_several_models: models.len() > 1 })
}

fn could_name(column: &LayoutColumn) -> bool {
    [MemberName, VariableName, Lead, Station, Member, Ignore].into_iter().any(|role| column.is_guessed(role))
}

/// Whether all cells name statistics, and enough of them for a distribution.
fn names_properties(column: &LayoutColumn, has_family: bool) -> bool {
    let is_word = |cell: &&str| cell.contains(char::is_alphabetic) && *cell != "NA";
    let cells = distinct(column.profile.cells.iter().copied().filter(|cell| !cell.is_empty()));
    let words: Vec<&str> = cells.iter().copied().filter(is_word).collect();
    let is_statistic = |cell: &&str| PropertyName::parse(cell).is_some() || Name::new(cell).is_of_statistic();
    if words.len() < 2 || words.len() < cells.len() && !has_family || !words.iter().all(is_statistic) {
        return false;
    }
    let mut set = Set::default();
    let mut numbers = Vec::new();
    for spelling in words.iter().filter_map(|cell| PropertyName::parse(cell)).map(|name| name.spelling) {
        match (spelling.as_numbered_parameter().filter(|_| has_family), spelling) {
            (Some(property), _) | (None, Spelling::Plain(property)) => set.columns.push((property, 0)),
            (None, Spelling::Level { word, digits }) => numbers.extend(digits.parse::<f64>().map(|own| (word, own))),
        }
    }
    numbers.compact_sort_by(|a, b| a.1.total_cmp(&b.1));
    numbers.dedup_by(|a, b| a.1 == b.1);
    let levels: Vec<f64> = numbers.iter().map(|(_, number)| *number).collect();
    set.columns.extend(levels.iter().map(|&level| (Property::Quantile(level), 0)));
    set.is_whole() && numbers.first().is_none_or(|(word, _)| names_quantiles(&Name::new(word), &levels, true))
}

/// The columns of values, one for each variable.
fn values(trial: &Layout, names: usize) -> Vec<usize> {
    let stated = trial.find(|column| column.is(Given) || column.is(Value));
    let mut values = if stated.is_empty() { trial.with_role(Member) } else { stated };
    values.retain(|&column| column != names);
    let is_named = |column: &usize| [VALUE, FORECAST].into_iter().any(|words| trial.columns[*column].name.has(words));
    if values.iter().any(is_named) {
        values.retain(is_named);
    }
    let labels = distinct(values.iter().map(|&column| &trial.columns[column].label));
    if labels.len() == values.len() { values } else { Vec::new() }
}
