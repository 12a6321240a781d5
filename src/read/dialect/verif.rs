//! Recognises Verif's text format, in which `p5` is the chance of a value below 5, `q0.9` a quantile and `e0` a member.

use crate::read::layout::ColumnRole::{IssueDate, Lead, Member};
use crate::read::layout::{Layout, LayoutColumn};
use crate::read::options::Delimiter;

fn is_letter_and_number(column: &LayoutColumn, letter: char) -> bool {
    column.heading.strip_prefix(letter).is_some_and(|number| number.parse::<f64>().is_ok())
}

pub(super) fn describe(layout: &mut Layout) -> bool {
    let has_spaces = layout.batch.first().table.delimiter() == Delimiter::Spaces;
    let is_verif = layout.has_heading(&["date", "unixtime"])
        && layout.has_heading(&["leadtime", "offset"])
        && !layout.has_heading(&["station"])
        && (layout.has_heading(&["fcst", "e0"]) || has_spaces && layout.has_heading(&["location", "id"]));
    if !is_verif {
        return false;
    }
    layout.lone_date = Some(IssueDate);
    layout.assign_heading(Lead, &["leadtime", "offset"]);
    layout.assign_all(Member, |column| is_letter_and_number(column, 'e'));
    let has_ensemble = layout.columns.iter().any(|column| column.is_guessed(Member));
    if has_ensemble || has_spaces && layout.has_heading(&["fcst"]) {
        layout.ignore_unassigned("a probability, not a member", |column| is_letter_and_number(column, 'p'));
        layout.ignore_unassigned("a quantile, not a member", |column| is_letter_and_number(column, 'q'));
        layout.assign_all(Member, |column| !has_ensemble && column.heading.eq_ignore_ascii_case("fcst"));
        layout.ignore_unassigned("not a member in Verif's format", |column| {
            let is_place = ["id", "lat", "lon", "altitude", "elev"].contains(&column.heading);
            let is_hour = ["hour", "time"].contains(&column.heading);
            column.profile.is_numeric() && !column.name.is_of_key() && !is_place && !is_hour
        });
    }
    true
}
