//! Finds the columns that identify the station.

use crate::read::layout::ColumnRole::Station;
use crate::read::layout::{Layout, LayoutColumn};
use crate::read::naming::vocabulary::{
    FORECAST, LABEL, LATITUDE, LONGITUDE, MEMBER_NAME, OBSERVATION, PERHAPS_STATION, PLACE, STATION, VARIABLE_NAME,
};
use crate::read::naming::{find_label, loosely};
use std::collections::HashSet;

/// Only this many columns of text are tried, since each costs a pass over the sample.
const MOST_TEXT_COLUMNS: usize = 10;
/// A station's column tells this many more rows apart, which the hours that repeat when summer time ends seldom do.
const LEAST_GAIN: usize = 5;
/// In a short table, it is enough to tell apart one more row in this many.
const ROWS_PER_GAIN: usize = 50;
/// Only this many other columns are tried as the station's name, since all pairs of them are compared.
const MOST_OTHER_NAMES: usize = 5;

fn is_coordinate(column: &LayoutColumn) -> bool {
    !column.is_numbered() && (column.name.has(LATITUDE) || column.name.has(LONGITUDE))
}

fn names_station(column: &LayoutColumn) -> bool {
    let is_measurement = column.name.has(OBSERVATION) && !column.name.has(LABEL)
        || column.name.has(FORECAST)
        || find_label(&column.name.text, &[]).is_some();
    column.name.has(STATION)
        && !column.is_numbered()
        && !is_coordinate(column)
        && !column.name.has(PLACE)
        && !column.name.has_word("type")
        && (column.name.is(STATION) || !column.profile.is_numeric() || column.profile.is_whole())
        && (!is_measurement || !column.profile.is_numeric())
        && !column.profile.is_blank()
}

fn may_name_station(column: &LayoutColumn) -> bool {
    // A column whose numbers differ in every row is the row's id and not the station's.
    let repeats = column.profile.distinct() < column.profile.cells.len() || !column.profile.is_numeric();
    column.name.is(PERHAPS_STATION) && !column.is_numbered() && repeats && !column.profile.is_blank()
}

pub(super) fn assign_named(layout: &mut Layout) {
    // If there are both a name and an id, the one that tells more stations apart is taken.
    let best = layout
        .unassigned(names_station)
        .into_iter()
        .rev()
        .max_by_key(|&index| layout.columns[index].profile.distinct());
    if let Some(best) = best.filter(|_| !layout.has(Station)) {
        layout.columns[best].role = Some(Station);
    }
    layout.assign_first(Station, |column| may_name_station(column) && !column.name.has_word("name"));
    layout.ignore_unassigned("another name for the station", names_station);
}

/// Finds a station's column with a vague name or none. This runs after the members' names are found, since a column
/// called "name" may hold either.
pub(super) fn assign_unnamed(layout: &mut Layout) {
    layout.assign_first(Station, may_name_station);
    if !layout.has(Station) {
        assign_by_values(layout);
    }
    layout.ignore_unassigned("a coordinate", is_coordinate);
}

/// Takes as the station the column of text, or else the position, that tells the rows of one time apart.
fn assign_by_values(layout: &mut Layout) {
    let texts = layout.unassigned(|column| {
        let is_something_else =
            [LABEL, MEMBER_NAME, VARIABLE_NAME, OBSERVATION].into_iter().any(|w| column.name.has(w));
        !column.profile.is_numeric() && !is_something_else && !column.is_numbered()
    });
    let mut candidates: Vec<Vec<usize>> = texts.into_iter().take(MOST_TEXT_COLUMNS).map(|text| vec![text]).collect();
    candidates.push(layout.unassigned(is_coordinate));
    let without = layout.distinct_rows(&[]);
    let Some(best) = candidates.into_iter().rev().max_by_key(|columns| layout.distinct_rows(columns)) else { return };
    let gain = layout.distinct_rows(&best) - without;
    if gain >= LEAST_GAIN || ROWS_PER_GAIN * gain >= layout.batch.sample.len() {
        best.into_iter().for_each(|index| layout.columns[index].role = Some(Station));
    }
}

/// Where a table names its stations in two ways, uses the way that the forecasts' table shares.
pub(super) fn align(layouts: &mut [Layout]) {
    let Some(main) = layouts.iter().position(Layout::has_forecasts) else { return };
    for other in (0..layouts.len()).filter(|&other| other != main) {
        let (ours, theirs) = (ways_of_naming(&layouts[main]), ways_of_naming(&layouts[other]));
        let mut pairs = ours.iter().flat_map(|our| theirs.iter().map(move |their| (our, their)));
        let Some((our, their)) = pairs.find(|(our, their)| !our.1.is_disjoint(&their.1)) else { continue };
        for (table, old, new) in [(main, ours[0].0, our.0), (other, theirs[0].0, their.0)] {
            layouts[table].columns[old].ignore("another name for the station");
            layouts[table].columns[new].role = Some(Station);
            layouts[table].columns[new].remark = None;
        }
    }
}

/// The station's column and the columns that could take its place, each with the names in it.
fn ways_of_naming(layout: &Layout) -> Vec<(usize, HashSet<String>)> {
    let &[station] = layout.with_role(Station).as_slice() else { return Vec::new() };
    let is_free = !layout.columns[station].is_set_by_user;
    let others = layout.find(|c| is_free && !c.is_set_by_user && (names_station(c) || may_name_station(c)));
    let names = |column: usize| (column, layout.columns[column].profile.cells.iter().map(|c| loosely(c)).collect());
    [station].into_iter().chain(others.into_iter().take(MOST_OTHER_NAMES)).map(names).collect()
}
