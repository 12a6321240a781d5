//! Decides whether a table that was tried as an ensemble gives forecasts as distributions, or names its models.

use super::rows::{self, PropertyRows};
use super::sets::{self, PERCENTILES, Set};
use super::{beside, models};
use crate::data::distinct;
use crate::distribution::Family::Normal;
use crate::read::layout::ColumnRole::{self, Family, Given, Member, MemberName, Model, Property, Value};
use crate::read::layout::{GivenColumn, Layout, Summary};
use crate::read::naming::{NamedFamily, PropertyName, family_in_name};

/// A fresh layout in which the given forecasts and the model's column have their roles, or `None` if the trial stands.
/// A lone set of summaries stands, as a stand-in for an ensemble, unless `has_rivals` says that other files hold
/// forecasts too.
pub(in crate::read::describe) fn recognise<'a>(trial: &Layout<'a>, has_rivals: bool) -> Option<Layout<'a>> {
    if trial.producer.is_some() || !trial.file_members.is_empty() {
        return None;
    }
    let family = models::family_column(trial);
    let rows = rows::find(trial, family.is_some());
    let all_sets = if rows.is_some() { Vec::new() } else { sets::find(trial, family.is_some()) };
    let property = rows.as_ref().map(|rows| rows.names);
    let named = models::named_column(trial);
    let is_stated = |column: usize| trial.columns[column].is(Model);
    let has_forecasts = trial.has(Member) || rows.is_some() || !all_sets.is_empty();
    let mut model = named.filter(|&at| is_stated(at) || has_forecasts && models::tells_rows_apart(trial, at, property));
    let mut members = beside::members(trial, &all_sets);
    members.retain(|&member| Some(member) != model);
    let sets = forecasts_among(trial, all_sets.clone(), &members, model.is_some());
    if rows.is_none() && sets.is_empty() {
        return model.filter(|&at| !is_stated(at) && !members.is_empty()).map(|at| with_roles(trial, [(at, Model)]));
    }
    model = model.or_else(|| models::unnamed_column(trial, property));
    let is_lone = !has_rivals && model.is_none() && !trial.has(Given) && is_normal(trial, family);
    let are_summaries = match &rows {
        Some(rows) => trial.summary_rows.is_some() && !rows.name_several_models,
        None => are_lone_summaries(trial, &sets),
    };
    if is_lone && are_summaries {
        return None;
    }
    // A column that names one model in every row still says what to call it.
    let has_prefixes = distinct(sets.iter().map(|set| &set.name)).len() > 1;
    let model = model.or(named.filter(|&at| trial.columns[at].profile.distinct() == 1 && !has_prefixes));
    let keys = [(model, Model), (family, Family), (property, Property)];
    let mut layout = with_roles(trial, keys.into_iter().filter_map(|(column, role)| Some((column?, role))));
    layout.given.family_column = family;
    match rows {
        Some(rows) => assign_rows(&mut layout, trial, &rows),
        None => assign_sets(&mut layout, trial, &sets, &all_sets),
    }
    Some(layout)
}

/// The model of a lone set of summaries, as its headings or its rows name it.
pub(in crate::read::describe) fn summarised_model(layout: &Layout) -> Option<String> {
    let is_taken = |set: &Set| set.columns.iter().any(|&(_, column)| layout.columns[column].summary.is_some());
    let by_heading = sets::find(layout, false).into_iter().find(is_taken).filter(|set| !set.is_nameless());
    let by_rows = || {
        let profile = layout.columns[models::named_column(layout)?].profile;
        profile.cells.iter().find(|cell| !cell.is_empty() && profile.distinct() == 1).map(|cell| cell.to_string())
    };
    by_heading.map(|set| set.name).or_else(by_rows)
}

fn with_roles<'a>(trial: &Layout<'a>, roles: impl IntoIterator<Item = (usize, ColumnRole)>) -> Layout<'a> {
    let mut layout = trial.afresh();
    roles.into_iter().for_each(|(column, role)| layout.columns[column].role = Some(role));
    layout
}

/// The sets that are forecasts in their own right.
fn forecasts_among(trial: &Layout, mut sets: Vec<Set>, members: &[usize], has_models: bool) -> Vec<Set> {
    let has_members_in_rows = has_members_in_rows(trial, &sets);
    let has_ensemble = beside::are_ensemble(trial, members) || has_members_in_rows;
    // Unnamed chances beside a single forecast are that forecast's own.
    let has_single_forecast = !members.is_empty() && !trial.has_summaries() && sets.len() == 1 && !has_models;
    sets.retain(|set| {
        let is_stated = set.columns.iter().any(|&(_, column)| trial.columns[column].is_set_by_user);
        let is_own = match has_ensemble {
            true if beside::equals_statistics(trial, set, members) => true,
            true => !has_models && beside::is_named_after(trial, set, members),
            false => has_single_forecast && set.is_nameless(),
        };
        is_stated || !is_own
    });
    beside::drop_other_fields(trial, &mut sets, members);
    sets
}

/// Whether the table has a row for each member, with the sets repeated beside it.
fn has_members_in_rows(trial: &Layout, sets: &[Set]) -> bool {
    let is_apart = |value: &usize| !sets.iter().any(|set| set.holds(*value));
    let names_models = |names: usize| Some(names) == models::named_column(trial);
    trial.with_role(Value).iter().any(is_apart) && trial.first_with(MemberName).is_some_and(|at| !names_models(at))
}

fn is_normal(trial: &Layout, family: Option<usize>) -> bool {
    let is_normal = |cell: &&str| cell.is_empty() || NamedFamily::parse(cell) == Some(NamedFamily::Fitted(Normal));
    let has_levels = trial.summary_rows.is_some()
        || trial.columns.iter().any(|column| matches!(column.summary, Some(Summary::Quantile(_))));
    has_levels || family.is_none_or(|family| trial.columns[family].profile.cells.iter().all(is_normal))
}

/// Whether the trial has taken summaries, and no variable has those of a second model.
fn are_lone_summaries(trial: &Layout, sets: &[Set]) -> bool {
    let model = |set: &Set| if set.is_nameless() { String::new() } else { set.name.to_lowercase() };
    let label = |set: &Set| set.label.as_ref().map(|label| label.to_lowercase());
    let models = distinct(sets.iter().map(|set| (label(set), model(set))));
    let is_stated = trial.columns.iter().any(|column| column.summary.is_some() && column.is_set_by_user);
    // All percentiles are as good as members, and need none to stand in for them.
    let are_members = !trial.has_summaries() && sets.iter().all(|set| set.columns.len() == PERCENTILES);
    let is_alone = are_members && trial.with_role(Member).len() == PERCENTILES * sets.len();
    let has_summaries = is_stated || is_alone || trial.has_summaries() && sets.iter().any(Set::is_summary);
    has_summaries && models.len() == distinct(sets.iter().map(label)).len()
}

fn assign(layout: &mut Layout, index: usize, label: Option<String>, given: GivenColumn) {
    let column = &mut layout.columns[index];
    (column.role, column.given, column.label) = (Some(Given), Some(given), label);
    (column.summary, column.remark) = (None, None);
}

fn assign_rows(layout: &mut Layout, trial: &Layout, rows: &PropertyRows) {
    layout.given.levels = rows.levels;
    for &column in &rows.values {
        assign(layout, column, trial.columns[column].label.clone(), GivenColumn::default());
    }
}

fn assign_sets(layout: &mut Layout, trial: &Layout, sets: &[Set], all_sets: &[Set]) {
    for &(_, column) in all_sets.iter().flat_map(|set| &set.columns) {
        layout.columns[column].ignore(beside::NO_FORECAST);
    }
    let has_one_name = distinct(sets.iter().map(|set| set.name.to_lowercase())).len() == 1;
    let has_models = layout.first_with(Model).is_some_and(|model| layout.columns[model].profile.distinct() > 1);
    for set in sets {
        let is_needless = (has_one_name || has_models) && set.is_nameless() || has_one_name && has_models;
        let model = if is_needless { String::new() } else { set.name.clone() };
        for &(property, column) in &set.columns {
            let given =
                GivenColumn { model: model.clone(), family: family_in_name(&set.name), property: Some(property) };
            assign(layout, column, set.label.clone(), given);
            let own = &mut layout.columns[column];
            own.unit = own.unit.or(PropertyName::parse(&own.name.text).and_then(|name| name.unit));
        }
    }
    if has_members_in_rows(trial, all_sets) {
        for index in trial.find(|column| column.is(MemberName) || column.is(Value)) {
            layout.columns[index].role = layout.columns[index].role.or(trial.columns[index].role);
        }
    }
}
