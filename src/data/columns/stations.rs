//! Finds the columns that say where.

use super::quantity::find_label;
use super::vocabulary::{
    FORECAST, LABEL, LATITUDE, LONGITUDE, MEMBER_NAME, OBSERVATION, PERHAPS_STATION, PLACE, STATION, VARIABLE_NAME,
};
use super::{Column, Layout};
use crate::data::report::ColumnRole::Station;
use std::collections::HashSet;

fn is_coordinate(column: &Column) -> bool {
    !column.is_numbered() && (column.name.has(LATITUDE) || column.name.has(LONGITUDE))
}

fn names_station(column: &Column) -> bool {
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

fn may_name_station(column: &Column) -> bool {
    // The id of a row differs in every row.
    let repeats = column.profile.distinct() < column.profile.cells.len() || !column.profile.is_numeric();
    column.name.is(PERHAPS_STATION) && !column.is_numbered() && repeats && !column.profile.is_blank()
}

pub(super) fn assign(layout: &mut Layout) {
    // Of a name and an id, the one that tells more stations apart.
    let best =
        layout.open(names_station).into_iter().rev().max_by_key(|&index| layout.columns[index].profile.distinct());
    if let Some(best) = best.filter(|_| !layout.has(Station)) {
        layout.columns[best].role = Some(Station);
    }
    layout.assign_first(Station, |column| may_name_station(column) && !column.name.has_word("name"));
    layout.ignore_open("another name for the station", names_station);
    super::long::assign_names(layout);
    layout.assign_first(Station, may_name_station);
    if !layout.has(Station) {
        assign_by_values(layout);
    }
    layout.ignore_open("a coordinate", is_coordinate);
}

/// Without a known name, the station is the text, or else the position, that tells rows of one time apart.
fn assign_by_values(layout: &mut Layout) {
    let texts = layout.open(|column| {
        let is_something_else =
            [LABEL, MEMBER_NAME, VARIABLE_NAME, OBSERVATION].into_iter().any(|w| column.name.has(w));
        !column.profile.is_numeric() && !is_something_else && !column.is_numbered()
    });
    let mut candidates: Vec<Vec<usize>> = texts.into_iter().take(10).map(|text| vec![text]).collect();
    candidates.push(layout.open(is_coordinate));
    let without = layout.distinct_rows(&[]);
    let Some(best) = candidates.into_iter().rev().max_by_key(|columns| layout.distinct_rows(columns)) else { return };
    if layout.distinct_rows(&best) > without {
        best.into_iter().for_each(|index| layout.columns[index].role = Some(Station));
    }
}

/// Where one table names its stations in two ways, uses the way that another table shares.
pub(super) fn align(layouts: &mut [Layout]) {
    let names = |layout: &Layout, column: usize| -> HashSet<String> {
        layout.columns[column].profile.cells.iter().map(|cell| cell.to_lowercase()).collect()
    };
    for other in 1..layouts.len() {
        let options = |layout: &Layout| {
            let mut options = layout.with_role(Station);
            if options.len() == 1 && !layout.columns[options[0]].is_set_by_user {
                let is_other_name = |c: &Column| !c.is_set_by_user && (names_station(c) || may_name_station(c));
                options
                    .extend((0..layout.columns.len()).filter(|&index| is_other_name(&layout.columns[index])).take(5));
            } else if options.len() > 1 {
                options.clear();
            }
            options
        };
        let (ours, theirs) = (options(&layouts[0]), options(&layouts[other]));
        let mut pairs = ours.iter().flat_map(|&our| theirs.iter().map(move |&their| (our, their)));
        let shared = pairs.find(|&(our, their)| !names(&layouts[0], our).is_disjoint(&names(&layouts[other], their)));
        let Some((our, their)) = shared else { continue };
        for (table, old, new) in [(0, ours[0], our), (other, theirs[0], their)] {
            layouts[table].columns[old].ignore("another name for the station");
            layouts[table].columns[new].role = Some(Station);
            layouts[table].columns[new].remark = None;
        }
    }
}
