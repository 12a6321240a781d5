//! Gives the columns of given forecasts their roles in a fresh layout, before the other roles are guessed.

use super::beside;
use super::rows::PropertyRows;
use super::sets::Set;
use crate::data::distinct;
use crate::read::layout::ColumnRole::{self, Given, MemberName, Model, Value};
use crate::read::layout::{GivenColumn, Layout};
use crate::read::naming::{PropertyName, family_in_name};

/// A fresh layout of the trial's files, in which those of these columns that exist have their roles.
pub(super) fn keys<'a, const N: usize>(trial: &Layout<'a>, roles: [(Option<usize>, ColumnRole); N]) -> Layout<'a> {
    let mut layout = trial.afresh();
    for (column, role) in roles {
        column.into_iter().for_each(|column| layout.columns[column].role = Some(role));
    }
    layout
}

fn give(layout: &mut Layout, index: usize, label: Option<String>, given: GivenColumn) {
    let column = &mut layout.columns[index];
    (column.role, column.given, column.label) = (Some(Given), Some(given), label);
    (column.summary, column.remark) = (None, None);
}

pub(super) fn rows(layout: &mut Layout, trial: &Layout, rows: &PropertyRows) {
    layout.given.levels = rows.levels;
    for &column in &rows.values {
        give(layout, column, trial.columns[column].label.clone(), GivenColumn::default());
    }
}

/// Of `all_sets`, only `sets` are forecasts.
pub(super) fn sets(layout: &mut Layout, trial: &Layout, sets: &[Set], all_sets: &[Set]) {
    for &(_, column) in all_sets.iter().flat_map(|set| &set.columns) {
        layout.columns[column].ignore(beside::NO_FORECAST);
    }
    let has_one_name = distinct(sets.iter().map(|set| set.name.to_lowercase())).len() == 1;
    let has_models = layout.first_with(Model).is_some_and(|model| layout.columns[model].profile.distinct() > 1);
    for set in sets {
        // A prefix adds nothing to the model that a row or a file names, unless it tells two sets apart.
        let is_needless = (has_one_name || has_models) && set.is_nameless() || has_one_name && has_models;
        let model = if is_needless { String::new() } else { set.name.clone() };
        for &(property, column) in &set.columns {
            let given =
                GivenColumn { model: model.clone(), family: family_in_name(&set.name), property: Some(property) };
            give(layout, column, set.label.clone(), given);
            let own = &mut layout.columns[column];
            own.unit = own.unit.or(PropertyName::parse(&own.name.text).and_then(|name| name.unit));
        }
    }
    if beside::has_members_in_rows(trial, all_sets) {
        for index in trial.find(|column| column.is(MemberName) || column.is(Value)) {
            layout.columns[index].role = layout.columns[index].role.or(trial.columns[index].role);
        }
    }
}
