//! Tells given forecasts from what stands beside them: an ensemble's own statistics, other fields and point forecasts.

use super::models;
use super::sets::{PREDICTOR_PREFIX, Set};
use crate::math::sample::{covariance, mean, quantile};
use crate::read::describe::fields::{self, FEWEST_MEMBERS, SummaryColumns};
use crate::read::describe::member_columns::{MemberColumns, ROWS_TO_JUDGE, are_alike, sampled_values};
use crate::read::layout::ColumnRole::{self, Given, Member, MemberName, Observation, Value};
use crate::read::layout::{Layout, Summary};
use crate::read::naming::vocabulary::{CONTROL, FORECAST, MODEL, OBSERVATION};
use crate::read::naming::{Property, PropertyName, Spelling};
use crate::read::remark::{Answer, Remark};
use crate::read::similarity::{Pairs, Size};
use crate::read::words::{abridged, quoted};

/// Rounding keeps a statistic within this share of the ensemble's spread.
const ROUNDING_SHARE: f64 = 0.1;
/// No forecast's bias reaches this many times the weather's variation.
const DISTANT_VARIATIONS: f64 = 2.0;
/// A column that correlates less than this with the weather does not forecast it, unless it is a climatology.
const LEAST_CORRELATION: f64 = 0.3;

/// The remark on a set that describes the ensemble, or another field.
pub(super) const NO_FORECAST: &str = "a statistic, not a forecast";

/// The columns of members that belong to none of the sets.
pub(super) fn members(trial: &Layout, sets: &[Set]) -> Vec<usize> {
    let mut members = trial.find(|column| column.is(Member) && column.summary.is_none());
    members.retain(|&member| !sets.iter().any(|set| set.holds(member)));
    members
}

fn are_ensemble(layout: &Layout, members: &[usize]) -> bool {
    members.len() >= FEWEST_MEMBERS || members.iter().any(|&member| layout.columns[member].set_size > 1)
}

/// The sets that are forecasts in their own right.
pub(super) fn forecasts_among(trial: &Layout, mut sets: Vec<Set>, members: &[usize], has_models: bool) -> Vec<Set> {
    let has_members_in_rows = has_members_in_rows(trial, &sets);
    let has_ensemble = are_ensemble(trial, members) || has_members_in_rows;
    // Unnamed chances beside a single forecast are that forecast's own.
    let has_single_forecast = !members.is_empty() && !trial.has_summaries() && sets.len() == 1 && !has_models;
    sets.retain(|set| {
        let is_stated = set.columns.iter().any(|&(_, column)| trial.columns[column].is_set_by_user);
        let is_own = match has_ensemble {
            true if equals_statistics(trial, set, members) => true,
            true => !has_models && is_named_after(trial, set, members),
            false => has_single_forecast && set.is_nameless(),
        };
        is_stated || !is_own
    });
    drop_other_fields(trial, &mut sets, members);
    sets
}

/// Whether the table has a row for each member, with the sets repeated beside it.
pub(super) fn has_members_in_rows(trial: &Layout, sets: &[Set]) -> bool {
    let is_apart = |value: &usize| !sets.iter().any(|set| set.holds(*value));
    let names_models = |names: usize| Some(names) == models::named_column(trial);
    trial.with_role(Value).iter().any(is_apart) && trial.first_with(MemberName).is_some_and(|at| !names_models(at))
}

/// Whether the name of a set says that it describes these members, as ens_mean and ecmwf_sd beside ecmwf_01 do.
fn is_named_after(trial: &Layout, set: &Set, members: &[usize]) -> bool {
    let name = set.name.to_lowercase();
    let continues_name = |&member: &usize| {
        let own = trial.columns[member].bare_member.to_lowercase();
        own.strip_prefix(&name).is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
    };
    set.is_nameless() || members.iter().any(continues_name)
}

/// Whether the values of a set are the statistics of these members, in all rows that have them.
fn equals_statistics(trial: &Layout, set: &Set, members: &[usize]) -> bool {
    let ensemble = MemberColumns::of(trial, members.to_vec());
    let equals = |&(property, column): &(Property, usize)| {
        let values = sampled_values(trial, column);
        let rows = || values.iter().zip(&ensemble.rows).filter(|(value, _)| !value.is_nan());
        let distance = |(&value, row): (&f64, &Vec<f64>)| {
            let value = if property == Property::Variance { value.sqrt() } else { value };
            statistics(property, row).into_iter().map(|own| (value - own).abs()).fold(f64::INFINITY, f64::min)
        };
        mean(rows().map(distance)) <= ROUNDING_SHARE * mean(rows().map(|(_, row)| covariance(row, row).sqrt()))
    };
    let mut columns = set.columns.iter().filter(|(property, _)| !property.is_chance()).peekable();
    !members.is_empty() && columns.peek().is_some() && columns.all(equals)
}

/// A property of some sorted members by each of its usual definitions, with a spread in the place of a variance.
fn statistics(property: Property, members: &[f64]) -> Vec<f64> {
    let (size, variance) = (members.len() as f64, covariance(members, members));
    match property {
        _ if members.is_empty() => Vec::new(),
        Property::Mean => vec![mean(members.iter().copied())],
        Property::Spread | Property::Variance => vec![variance.sqrt(), (variance * size / (size - 1.0)).sqrt()],
        Property::Quantile(level) => {
            let ranks = [level * (size + 1.0), level * size + 0.5, level * (size - 1.0) + 1.0, (level * size).ceil()];
            ranks.map(|rank| quantile(members, rank / (size + 1.0))).into()
        }
        _ => Vec::new(),
    }
}

/// Drops the sets that summarise other fields, such as blh_mean and blh_sd beside forecasts of the temperature.
fn drop_other_fields(trial: &Layout, sets: &mut Vec<Set>, members: &[usize]) {
    let has_unlabelled = sets.iter().any(|set| set.label.is_none());
    let first_middle = || sets.iter().filter(|set| set.label.is_none()).find_map(Set::middle);
    let weather = match trial.first_with(Observation).or_else(first_middle) {
        _ if are_ensemble(trial, members) => MemberColumns::of(trial, members.to_vec()).means,
        Some(column) => sampled_values(trial, column),
        None => return,
    };
    let has_several = sets.len() > 1 || !members.is_empty();
    sets.retain_mut(|set| {
        let Some(middle) = set.middle().filter(|&middle| has_several && !trial.columns[middle].is(Given)) else {
            return true;
        };
        let values = sampled_values(trial, middle);
        let pairs = Pairs::new(&values, &weather);
        match &set.label {
            // Beside sets that name no variable, a variable's name is all that tells this one from them.
            Some(label) if has_unlabelled && set.name.is_empty() => {
                (set.name, set.label) = (label.clone(), None);
                are_alike(&values, &weather)
            }
            Some(_) => true,
            None => pairs.len() < ROWS_TO_JUDGE || is_of_like_size(&pairs) || follows(&pairs),
        }
    });
}

fn is_of_like_size(pairs: &Pairs) -> bool {
    let (own, weather) = (Size::of(&pairs.first), Size::of(&pairs.second));
    (own.level - weather.level).abs() <= DISTANT_VARIATIONS * weather.variation
}

fn follows(pairs: &Pairs) -> bool {
    pairs.correlation().value > LEAST_CORRELATION
}

/// Ignores the columns beside given forecasts that were taken for members, but are no ensemble.
pub(in crate::read::describe) fn ignore_non_members(layout: &mut Layout) -> Vec<Remark> {
    let has_stated_members = layout.columns.iter().any(|column| column.is(Member) && column.is_set_by_user);
    if layout.producer.is_some() || has_stated_members {
        return Vec::new();
    }
    let given = layout.with_role(Given).into_iter();
    let columns = given.filter_map(|column| Some((layout.columns[column].given.as_ref()?.property?, column)));
    let middle = Set { columns: columns.collect(), ..Set::default() }.middle();
    let middles: Vec<SummaryColumns> = middle.map(|column| vec![(Summary::Mean, column)]).into_iter().collect();
    let of_fields = fields::ignore_beside(layout, &middles);
    of_fields.into_iter().chain(ignore_points(layout, middle)).collect()
}

/// Ignores the further columns of numbers unless they are an ensemble, and warns of those that seem to be forecasts.
fn ignore_points(layout: &mut Layout, middle: Option<usize>) -> Option<Remark> {
    let (members, is_long) = (layout.with_role(Member), layout.has(ColumnRole::Property));
    if are_ensemble(layout, &members) && !is_long {
        return None;
    }
    members.iter().for_each(|&member| layout.columns[member].ignore("no part of a distribution"));
    let is_alike = |column: usize| {
        middle.is_some_and(|middle| are_alike(&sampled_values(layout, column), &sampled_values(layout, middle)))
    };
    let seems_forecast = |&index: &usize| {
        let column = &layout.columns[index];
        let spelling = PropertyName::parse(&column.name.text).map(|name| name.spelling);
        let is_named = [CONTROL, FORECAST, MODEL].into_iter().any(|words| column.name.has(words));
        match spelling {
            _ if column.remark.as_deref() == Some(NO_FORECAST) || column.heading.starts_with(PREDICTOR_PREFIX) => false,
            Some(Spelling::Plain(Property::Mean | Property::Quantile(_))) => is_alike(index),
            Some(Spelling::Plain(property)) if property.is_chance() => true,
            _ => members.contains(&index) && (is_named || is_alike(index)),
        }
    };
    let ignored = layout.find(|column| column.is_guessed(ColumnRole::Ignore) && !column.name.has(OBSERVATION));
    let points: Vec<usize> = ignored.into_iter().filter(seems_forecast).collect();
    (!points.is_empty() && !is_long).then(|| warn_of_points(layout, &points))
}

fn warn_of_points(layout: &Layout, points: &[usize]) -> Remark {
    let names = abridged(points.iter().map(|&point| quoted(layout.columns[point].heading)));
    let selector = layout.addresses(points);
    let text = format!("single values beside the given forecasts are no distribution, and are not read: {names}.");
    let advice = format!(
        "Confirm that with {}, or make them the raw ensemble with {}.",
        layout.flag_for(&selector, ColumnRole::Ignore),
        layout.flag_for(&selector, Member)
    );
    let answers = [("Leave them out", ColumnRole::Ignore), ("They are members", Member)]
        .map(|(label, role)| Answer::new(label, "role", layout.rule_for(&selector, role)));
    Remark::at(layout.name(), text).offer(advice, answers).warning()
}
