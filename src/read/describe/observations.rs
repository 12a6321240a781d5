//! Finds the column of observations, or the columns that might be it.

use super::non_members::counts_rows;
use crate::read::layout::ColumnRole::Observation;
use crate::read::layout::{Layout, LayoutColumn};
use crate::read::naming::Meaning;
use crate::read::naming::vocabulary::{LABEL, OBSERVATION, PERHAPS_OBSERVATION, VALUE};

/// A heading with more words is a sentence, which may mention a measurement without being one.
const MOST_WORDS: usize = 4;
/// A flag takes at most this many values, and cloud cover in oktas takes more.
const MOST_FLAG_VALUES: usize = 5;

pub(super) fn assign_beside_forecasts(layout: &mut Layout) {
    if !layout.has(Observation) {
        let named = layout.unassigned(|column| column.name.is_of_observation());
        let has_numeric = named.iter().any(|&index| layout.columns[index].profile.is_numeric());
        // If only a column of text is named as the observation, it gets the role too, so that reading names its first
        // bad cell.
        for index in named {
            if layout.columns[index].profile.is_numeric() || !has_numeric {
                layout.columns[index].role = Some(Observation);
            }
        }
    }
    let has_x = layout.has_heading(&["x"]);
    layout.assign_first(Observation, |column| {
        let is_coordinate = has_x && column.heading.eq_ignore_ascii_case("y");
        column.name.is(PERHAPS_OBSERVATION) && column.set_size == 1 && column.profile.is_numeric() && !is_coordinate
    });
    layout.ignore_unassigned("about the observation", |column| column.name.has(OBSERVATION));
}

/// Leaves unassigned the columns of a station's file that may be the observation. Which of them follows the forecasts
/// shows only when the files are joined.
pub(super) fn leave_candidates_open(layout: &mut Layout) {
    let is_unexplained = |column: &LayoutColumn| Meaning::of(column.heading, column.legend) == Meaning::Unknown;
    let is_named = |column: &LayoutColumn| column.name.is_of_observation() && column.name.words.len() <= MOST_WORDS;
    layout.ignore_unassigned("no name", |column| column.heading.is_empty());
    layout.ignore_unassigned("text", |column| !column.profile.is_numeric() && !is_named(column));
    layout.ignore_unassigned("empty", |column| column.profile.numbers().next().is_none() && !is_named(column));
    layout.ignore_unassigned("a height or position", |column| is_unexplained(column) && column.name.is_of_place());
    layout.ignore_unassigned("an index, id or flag", |column| {
        let is_label = column.name.has(LABEL) && !column.name.has(VALUE) && !column.profile.has_fractions();
        is_label && !could_be_oktas(column) || is_unexplained(column) && !is_named(column) && counts_rows(column)
    });
    let has_named = !layout.unassigned(|column| is_named(column) && column.profile.is_numeric()).is_empty();
    if layout.has(Observation) || has_named {
        let is_given = layout.has(Observation);
        layout.ignore_unassigned("not the observation", |c| is_given || !is_named(c) || !c.profile.is_numeric());
    }
}

/// Whether the column may be cloud cover in oktas. Weather services call it N, and write 9 or -1 where the sky is
/// hidden.
fn could_be_oktas(column: &LayoutColumn) -> bool {
    let fits = column.profile.range().is_some_and(|(low, high)| low >= -1.0 && high <= 9.0);
    column.name.has_word("n") && fits && column.profile.distinct() > MOST_FLAG_VALUES
}

/// Ignores guessed observations beside the forecasts where better ones exist. A station's file outranks a column such
/// as "analysis", and the user's choice outranks any guess.
pub(super) fn defer_to_station_files(layouts: &mut [Layout]) {
    let station_files = || layouts.iter().filter(|layout| !layout.has_forecasts());
    let is_given = station_files().any(|layout| layout.has(Observation));
    let has_station_file = station_files().next().is_some();
    let columns = layouts.iter_mut().filter(|layout| layout.has_forecasts()).flat_map(|layout| &mut layout.columns);
    for column in columns.filter(|column| column.is_guessed(Observation)) {
        if is_given || has_station_file && !column.name.is_of_observation() {
            column.ignore("the observations are in another file");
        }
    }
}
