//! Sorts a table's columns into sets that each give one model's distributions, such as nn_q0.1 to nn_q0.9.

use crate::distribution::Family;
use crate::math::CompactSort;
use crate::read::describe::member_columns::{ROWS_TO_JUDGE, sampled_values};
use crate::read::describe::summaries::{are_fractions, are_spaced_percentages, names_quantiles};
use crate::read::layout::ColumnRole::{Given, Ignore, Member, Station, Value};
use crate::read::layout::{Layout, LayoutColumn, Summary};
use crate::read::naming::Parameter::{
    self, DegreesOfFreedom, Location, MeanLog, Mu, Numbered, Rate, Scale, SdLog, Shape, Sigma,
};
use crate::read::naming::vocabulary::{ENSEMBLE, OBSERVATION};
use crate::read::naming::{
    LevelScale, Name, NamedFamily, Property, PropertyName, Spelling, family_in_name, find_label, without,
};
use std::collections::BTreeMap;

/// Named quantiles may cross once in this many rises. Members under such names fall as often as they rise.
const RISES_PER_CROSSING: usize = 5;

/// Predictors are commonly named so, and may have a mean and a spread of their own.
pub(super) const PREDICTOR_PREFIX: &str = "x_";
/// There are this many whole percentiles.
pub(super) const PERCENTILES: usize = 99;

/// The columns of one model and one variable.
#[derive(Clone, Default)]
pub(super) struct Set {
    /// What the headings say besides the property and the variable. It may be empty.
    pub name: String,
    pub label: Option<String>,
    pub columns: Vec<(Property, usize)>,
}

impl Set {
    /// Whether the name, such as fc or ens, tells no model from another.
    pub fn is_nameless(&self) -> bool {
        is_nameless(&self.name)
    }

    pub fn holds(&self, column: usize) -> bool {
        self.columns.iter().any(|(_, own)| *own == column)
    }

    fn count(&self, test: impl Fn(Property) -> bool) -> usize {
        self.columns.iter().filter(|(property, _)| test(*property)).count()
    }

    fn has_moments(&self) -> bool {
        let is_spread = |own| matches!(own, Property::Spread | Property::Variance | Property::Parameter(Sigma));
        self.count(|own| matches!(own, Property::Mean | Property::Parameter(Mu))) > 0 && self.count(is_spread) > 0
    }

    fn has_quantiles(&self) -> bool {
        self.count(|property| matches!(property, Property::Quantile(_))) >= 2
    }

    fn has_any(&self, parameters: &[Parameter]) -> bool {
        self.count(|own| matches!(own, Property::Parameter(own) if parameters.contains(&own))) > 0
    }

    /// Whether the columns are enough for a distribution.
    pub fn is_whole(&self) -> bool {
        let has_parameters = self.has_any(&[Location, Mu, MeanLog, Shape, Numbered(1)])
            && self.has_any(&[Scale, Sigma, SdLog, Rate, Numbered(2)]);
        self.has_quantiles() || self.has_moments() || self.count(Property::is_chance) >= 2 || has_parameters
    }

    /// Whether the columns are quantiles, or a mean and a spread of no other family than the normal.
    pub fn is_summary(&self) -> bool {
        let has_parameters = self.count(|own| matches!(own, Property::Parameter(_))) > 0;
        let is_normal = match family_in_name(&self.name).as_deref() {
            // Beside a mean and a spread, TN is the day's lowest temperature.
            Some("tn") => !has_parameters,
            Some(family) => NamedFamily::parse(family) == Some(NamedFamily::Fitted(Family::Normal)),
            None => true,
        };
        let has_others = self.count(|own| matches!(own, Property::Parameter(own) if own != Mu && own != Sigma)) > 0;
        self.has_quantiles() && !has_parameters || self.has_moments() && is_normal && !has_others
    }

    /// The column that lies in the middle of the distributions, if any does.
    pub fn middle(&self) -> Option<usize> {
        let is_of_logarithm = family_in_name(&self.name).and_then(|family| NamedFamily::parse(&family))
            == Some(NamedFamily::Fitted(Family::Ln));
        let distance = |&(property, column): &(Property, usize)| match property {
            Property::Quantile(level) => Some(((level - 0.5).abs(), column)),
            Property::Mean | Property::Parameter(Mu | Location) if !is_of_logarithm => Some((0.0, column)),
            _ => None,
        };
        self.columns.iter().filter_map(distance).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, column)| column)
    }
}

pub(super) fn is_nameless(name: &str) -> bool {
    let name = Name::new(name);
    !name.text.contains(char::is_numeric) && name.words.iter().all(|word| ENSEMBLE.lists(word))
}

/// The sets of a table that was tried as an ensemble. `has_family` is whether a column names each row's family.
pub(super) fn find(trial: &Layout, has_family: bool) -> Vec<Set> {
    let summaries = of_summaries(trial);
    if summaries.columns.iter().any(|&(_, column)| trial.columns[column].is_set_by_user) {
        // Any other number of means and spreads is for several variables, or is refused later.
        return if summaries.columns.len() == 2 && summaries.is_whole() { vec![summaries] } else { Vec::new() };
    }
    let mut by_rest: Vec<(String, Vec<(Spelling, usize)>)> = Vec::new();
    for index in trial.find(is_candidate) {
        let Some(PropertyName { spelling, rest, .. }) = PropertyName::parse(&trial.columns[index].name.text) else {
            continue;
        };
        match by_rest.iter_mut().find(|(known, _)| known.eq_ignore_ascii_case(&rest)) {
            Some((_, spellings)) => spellings.push((spelling, index)),
            None => by_rest.push((rest, vec![(spelling, index)])),
        }
    }
    let mut sets: Vec<Set> = by_rest.iter().map(|(rest, spellings)| set(trial, rest, spellings, has_family)).collect();
    sets.retain(Set::is_whole);
    let is_found = |&(_, column): &(Property, usize)| sets.iter().any(|set| set.holds(column));
    if !summaries.columns.is_empty() && !summaries.columns.iter().any(is_found) {
        sets.push(summaries);
    }
    sets
}

fn is_candidate(column: &LayoutColumn) -> bool {
    // The parameter "location" passes for the station, but stations have no fractions.
    let is_parameter = column.is_guessed(Station) && column.profile.has_fractions();
    let is_free = [Member, Value, Ignore].into_iter().any(|role| column.is_guessed(role)) || is_parameter;
    let has_numbers = column.profile.is_numeric() && column.profile.numbers().next().is_some()
        || column.profile.mostly(|cell| cell.ends_with('%'));
    let is_forecast = !column.name.has(OBSERVATION) && !column.heading.starts_with(PREDICTOR_PREFIX);
    has_numbers && (column.is(Given) || is_free && is_forecast)
}

/// The summaries that the trial has taken, under names that need not spell a property.
fn of_summaries(trial: &Layout) -> Set {
    let property = |index: usize| {
        let property = match trial.columns[index].summary? {
            Summary::Mean => Property::Mean,
            Summary::Spread => Property::Spread,
            Summary::Variance => Property::Variance,
            Summary::Quantile(level) => Property::Quantile(level),
        };
        Some((property, index))
    };
    let columns: Vec<(Property, usize)> = (0..trial.columns.len()).filter_map(property).collect();
    let label = columns.first().and_then(|&(_, column)| trial.columns[column].label.clone());
    Set { name: String::new(), label, columns }
}

fn set(trial: &Layout, rest: &str, spellings: &[(Spelling, usize)], has_family: bool) -> Set {
    let (name, label) = split_label(trial, rest);
    let has_family = has_family || family_in_name(&name).is_some();
    let mut columns = Vec::new();
    let mut levels: BTreeMap<&str, Vec<(&str, usize)>> = BTreeMap::new();
    for (spelling, index) in spellings {
        let column = &trial.columns[*index];
        match (spelling, spelling.as_numbered_parameter()) {
            (_, Some(parameter)) if has_family && column.set_size <= 3 => columns.push((parameter, *index)),
            (Spelling::Level { word, digits }, _) => levels.entry(word).or_default().push((digits, *index)),
            (Spelling::Plain(property), _) if could_be(column, *property) => columns.push((*property, *index)),
            (Spelling::Plain(_), _) => {}
        }
    }
    columns.extend(levels.iter().flat_map(|(word, levels)| quantiles(trial, word, levels)));
    // Beside a plain mean, words such as rate and skew name further statistics and no parameters.
    if !has_family && columns.iter().any(|(property, _)| *property == Property::Mean) {
        let is_parameter =
            |own: Property| matches!(own, Property::Parameter(own) if ![Sigma, DegreesOfFreedom].contains(&own));
        columns.retain(|(property, _)| !is_parameter(*property));
    }
    let mut set = Set { name, label, columns };
    if !set.is_whole() && set.count(Property::is_width) > 0 {
        let bears_name = |column: &LayoutColumn| is_candidate(column) && column.name.text.eq_ignore_ascii_case(rest);
        set.columns.extend(trial.find(bears_name).first().map(|&mean| (Property::Mean, mean)));
    }
    set
}

/// Whether the column's values suit the property. A few negative widths or chances only spoil their own rows.
fn could_be(column: &LayoutColumn, property: Property) -> bool {
    let is_signed = !property.is_width() && !property.is_chance();
    is_signed || column.profile.mostly(|cell| !cell.starts_with('-'))
}

/// Splits the rest of a heading into the model's name and the variable's label.
fn split_label(trial: &Layout, rest: &str) -> (String, Option<String>) {
    let observed = trial.columns.iter().filter(|column| column.name.has(OBSERVATION));
    let known: Vec<String> = observed.filter_map(|column| column.label.clone()).collect();
    // The suffix keeps the digits of T2 from passing for a member's number.
    let padded = format!("{rest}_x");
    let by_known = find_label(rest, &known).filter(|label| known.iter().any(|own| own.len() == label.len()));
    match by_known.or_else(|| find_label(&padded, &[])).filter(|label| label.end <= rest.len()) {
        Some(label) => (without(rest, label.clone()), Some(rest[label].to_owned())),
        None => (rest.to_owned(), None),
    }
}

/// The quantiles among columns whose names have this word and a number, unless those are members.
fn quantiles(trial: &Layout, word: &str, levels: &[(&str, usize)]) -> Vec<(Property, usize)> {
    let scale = LevelScale::of(levels.iter().map(|(digits, _)| *digits));
    let numbered = levels.iter().filter_map(|&(digits, column)| Some((scale.number(digits)?, column)));
    let mut numbered: Vec<(f64, usize)> = numbered.collect();
    numbered.compact_sort_by(|a, b| a.0.total_cmp(&b.0));
    let numbers: Vec<f64> = numbered.iter().map(|(number, _)| *number).collect();
    let (mut rises, mut falls) = (0, 0);
    for pair in numbered.windows(2) {
        for (low, high) in sampled_values(trial, pair[0].1).into_iter().zip(sampled_values(trial, pair[1].1)) {
            rises += usize::from(low < high);
            falls += usize::from(low > high);
        }
    }
    let has_rows = trial.batch.sample.len() >= ROWS_TO_JUDGE;
    let are_all = numbers.iter().copied().eq((1..=PERCENTILES).map(|number| number as f64));
    let is_named = names_quantiles(&Name::new(word), &numbers, true)
        || are_fractions(&numbers)
        || has_rows && numbers.len() >= 3 && !word.is_empty() && (are_spaced_percentages(&numbers) || are_all);
    let is_plain_to_see = has_rows && numbers.len() >= 3 && are_spaced_percentages(&numbers) && falls == 0;
    let is_stated = levels.iter().all(|&(_, column)| trial.columns[column].is(Given));
    if !(is_stated || is_plain_to_see || is_named && RISES_PER_CROSSING * falls <= rises) {
        return Vec::new();
    }
    levels.iter().filter_map(|&(digits, column)| Some((scale.quantile(digits)?, column))).collect()
}
