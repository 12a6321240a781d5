//! Finds the observations.

use super::vocabulary::{CONTROL, FORECAST, OBSERVATION, PERHAPS_OBSERVATION, VALUE};
use super::{Column, Layout};
use crate::data::report::ColumnRole::{Member, MemberName, Observation};
use std::collections::HashSet;

pub(super) fn assign(layout: &mut Layout) {
    if !layout.has(Observation) {
        let named = layout.open(|column| column.name.is_of_observation());
        let has_numeric = named.iter().any(|&index| layout.columns[index].profile.is_numeric());
        // A column of text that is the only claimant gets the role too, so that its first bad cell is named.
        for index in named {
            if layout.columns[index].profile.is_numeric() || !has_numeric {
                layout.columns[index].role = Some(Observation);
            }
        }
    }
    let has_x = layout.columns.iter().any(|column| column.heading.eq_ignore_ascii_case("x"));
    layout.assign_first(Observation, |column| {
        let is_coordinate = has_x && column.heading.eq_ignore_ascii_case("y");
        column.name.is(PERHAPS_OBSERVATION) && column.series == 1 && column.profile.is_numeric() && !is_coordinate
    });
    layout.ignore_open("about the observation", |column| column.name.has(OBSERVATION));
}

/// Beside an ensemble without observations, a table that is no ensemble holds them, whatever it calls them.
pub(super) fn assign_in_separate_files(layouts: &mut [Layout]) {
    let size = |layout: &Layout| if layout.has(MemberName) { usize::MAX } else { layout.with_role(Member).len() };
    let Some(ensemble) = layouts.iter().rev().max_by_key(|layout| size(layout)) else { return };
    if ensemble.has(Observation) || size(ensemble) < 2 {
        return;
    }
    let is_member = |column: &Column| column.role == Some(Member);
    let members = ensemble.columns.iter().filter(|column| is_member(column));
    let members: HashSet<String> = members.map(|column| column.member.to_lowercase()).collect();
    let is_forecast = |column: &Column| {
        let is_shared = !column.member.is_empty() && members.contains(&column.member.to_lowercase());
        is_member(column)
            && (column.is_set_by_user
                || column.is_numbered()
                || is_shared
                || column.name.has(CONTROL)
                || column.name.has(FORECAST))
    };
    let ensemble = ensemble.table.index;
    let any_is_named = layouts.iter().any(|layout| layout.has(Observation));
    for layout in layouts.iter_mut().filter(|layout| layout.table.index != ensemble) {
        if layout.has(MemberName) || layout.columns.iter().any(is_forecast) {
            continue;
        }
        if layout.has(Observation) {
            layout.columns.iter_mut().filter(|c| is_member(c)).for_each(|c| c.ignore("not the observation"));
        } else if !any_is_named {
            turn_members_into_observations(layout);
        }
    }
}

fn turn_members_into_observations(layout: &mut Layout) {
    let is_telling = |column: &Column| column.label.is_some() || column.name.has(VALUE);
    let candidates = || layout.columns.iter().filter(|c| c.role == Some(Member) || c.is_side_variable());
    let any_is_telling = candidates().any(is_telling);
    for column in layout.columns.iter_mut().filter(|c| c.role == Some(Member) || c.is_side_variable()) {
        if is_telling(column) || !any_is_telling {
            column.role = Some(Observation);
            column.remark = Some("its file holds no ensemble".into());
            // With no member's number to keep apart, the whole name is the variable's.
            column.label = column.label.as_ref().map(|_| column.name.text.clone());
        } else {
            column.ignore("not the observation");
        }
    }
}
