//! Tells given forecasts from what stands beside them: an ensemble's own statistics, other fields and point forecasts.

use super::sets::Set;
use crate::math::sample::{covariance, mean, quantile};
use crate::read::describe::fields::{self, FEWEST_MEMBERS, SummaryColumns};
use crate::read::describe::member_columns::{MemberColumns, ROWS_TO_JUDGE, are_alike, sampled_values};
use crate::read::layout::ColumnRole::{self, Given, Member, Observation};
use crate::read::layout::{Layout, LayoutColumn, Summary};
use crate::read::naming::Property;
use crate::read::naming::vocabulary::{CONTROL, FORECAST, MODEL};
use crate::read::remark::{Answer, Remark};
use crate::read::similarity::{Pairs, Size};
use crate::read::words::{abridged, quoted};

/// Rounding, and the ways to define a spread, keep a statistic within this share of the ensemble's spread.
const MOMENT_TOLERANCE: f64 = 0.15;
/// The ways to define a quantile of a few members differ more.
const QUANTILE_TOLERANCE: f64 = 0.3;
/// A column that correlates less than this with the weather does not forecast it, unless it is a climatology.
const LEAST_CORRELATION: f64 = 0.3;

/// The columns of members that belong to none of the sets.
pub(super) fn members(trial: &Layout, sets: &[Set]) -> Vec<usize> {
    let mut members = trial.find(|column| column.is(Member) && column.summary.is_none());
    members.retain(|&member| !sets.iter().any(|set| set.holds(member)));
    members
}

pub(super) fn are_ensemble(layout: &Layout, members: &[usize]) -> bool {
    members.len() >= FEWEST_MEMBERS || members.iter().any(|&member| layout.columns[member].set_size > 1)
}

/// Whether the name of a set says that it describes these members, as ens_mean and ecmwf_sd beside ecmwf_01 do.
pub(super) fn is_named_after(trial: &Layout, set: &Set, members: &[usize]) -> bool {
    let name = set.name.to_lowercase();
    let continues_name = |&member: &usize| {
        let own = trial.columns[member].bare_member.to_lowercase();
        own.strip_prefix(&name).is_some_and(|rest| !rest.starts_with(char::is_alphabetic))
    };
    set.is_nameless() || members.iter().any(continues_name)
}

/// Whether the values of a set are the statistics of these members, in all rows that have them.
pub(super) fn equals_statistics(trial: &Layout, set: &Set, members: &[usize]) -> bool {
    let ensemble = MemberColumns::of(trial, members.to_vec());
    let spread = |row: &[f64]| (covariance(row, row) * row.len() as f64 / (row.len() as f64 - 0.5)).sqrt();
    let equals = |&(property, column): &(Property, usize)| {
        let values = sampled_values(trial, column);
        let rows = || values.iter().zip(&ensemble.rows).filter(|(value, _)| !value.is_nan());
        let distance = |(&value, row): (&f64, &Vec<f64>)| match property {
            _ if row.is_empty() => f64::INFINITY,
            Property::Mean => (value - mean(row.iter().copied())).abs() / MOMENT_TOLERANCE,
            Property::Spread => (value - spread(row)).abs() / MOMENT_TOLERANCE,
            Property::Variance => (value.sqrt() - spread(row)).abs() / MOMENT_TOLERANCE,
            Property::Quantile(level) => (value - quantile(row, level)).abs() / QUANTILE_TOLERANCE,
            _ => f64::INFINITY,
        };
        mean(rows().map(distance)) <= mean(rows().map(|(_, row)| spread(row)))
    };
    let mut statistics = set.columns.iter().filter(|(property, _)| !property.is_chance()).peekable();
    statistics.peek().is_some() && statistics.all(equals)
}

/// Drops the sets that summarise other fields, such as blh_mean and blh_sd beside forecasts of the temperature.
pub(super) fn drop_other_fields(trial: &Layout, sets: &mut Vec<Set>, members: &[usize]) {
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
    (own.level - weather.level).abs() <= 2.0 * weather.variation
}

fn follows(pairs: &Pairs) -> bool {
    pairs.correlation().value > LEAST_CORRELATION
}

/// Ignores the columns beside given forecasts that were taken for members, but are no ensemble.
pub(in crate::read::describe) fn ignore_non_members(layout: &mut Layout) -> Vec<Remark> {
    if layout.producer.is_some() {
        return Vec::new();
    }
    let given = layout.with_role(Given).into_iter();
    let columns = given.filter_map(|column| Some((layout.columns[column].given.as_ref()?.property?, column)));
    let middle = Set { columns: columns.collect(), ..Set::default() }.middle();
    let middles: Vec<SummaryColumns> = middle.map(|column| vec![(Summary::Mean, column)]).into_iter().collect();
    if layout.columns.iter().any(|column| column.is(Member) && column.is_set_by_user) {
        return Vec::new();
    }
    let of_fields = fields::ignore_beside(layout, &middles);
    of_fields.into_iter().chain(ignore_points(layout, middle)).collect()
}

/// Ignores one or two further columns of numbers, and warns of those that seem to be forecasts.
fn ignore_points(layout: &mut Layout, middle: Option<usize>) -> Option<Remark> {
    let mut points = layout.with_role(Member);
    if are_ensemble(layout, &points) && !layout.has(ColumnRole::Property) {
        return None;
    }
    points.iter().for_each(|&point| layout.columns[point].ignore("no part of a distribution"));
    let is_named = |column: &LayoutColumn| [CONTROL, FORECAST, MODEL].into_iter().any(|words| column.name.has(words));
    let is_alike =
        |point: usize, middle: usize| are_alike(&sampled_values(layout, point), &sampled_values(layout, middle));
    points.retain(|&point| is_named(&layout.columns[point]) || middle.is_some_and(|middle| is_alike(point, middle)));
    if points.is_empty() || layout.has(ColumnRole::Property) {
        return None;
    }
    let names = abridged(points.iter().map(|&point| quoted(layout.columns[point].heading)));
    let selector = layout.addresses(&points);
    let text = format!("single values beside the given forecasts are no ensemble, and are not read: {names}.");
    let advice = format!(
        "Confirm that with {}, or make them the raw ensemble with {}.",
        layout.flag_for(&selector, ColumnRole::Ignore),
        layout.flag_for(&selector, Member)
    );
    let answers = [("Leave them out", ColumnRole::Ignore), ("They are members", Member)]
        .map(|(label, role)| Answer::new(label, "role", layout.rule_for(&selector, role)));
    Some(Remark::at(layout.name(), text).offer(advice, answers).warning())
}
