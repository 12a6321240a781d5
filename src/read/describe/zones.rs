//! Finds the column that states each row's time zone, by its name or by its cells.

use crate::read::cell::{is_date, is_zone, parse_clock, zone_of_cell};
use crate::read::layout::{Layout, LayoutColumn};
use crate::read::naming::vocabulary::{STATION, TIME, ZONE};

pub(super) fn assign(layout: &mut Layout) {
    let zones = layout.unassigned(|column| is_named(column) || holds_zones(column));
    // Of a zone's name and its offset, the offset is the one that can be used.
    let is_understood = |&column: &usize| layout.columns[column].profile.mostly(|cell| zone_of_cell(cell).is_some());
    layout.zone_column = zones.iter().copied().find(is_understood).or(zones.first().copied());
    for column in zones {
        layout.columns[column].ignore("the zone, which counts where it is a fixed offset");
    }
}

fn is_named(column: &LayoutColumn) -> bool {
    let name = &column.name;
    // Numbers under a longer name, such as tz_id, need not be offsets.
    if column.profile.is_numeric() {
        return name.is(ZONE);
    }
    let looks_like_code =
        |cell: &str| cell.len() > 2 && cell.ends_with('T') && cell.bytes().all(|b| b.is_ascii_uppercase());
    let names_zone = name.has_word("zone") && (name.has(TIME) || column.profile.mostly(looks_like_code));
    let holds_times = || column.profile.mostly(|cell| is_date(cell) || parse_clock(cell).is_some());
    name.is(ZONE) || (name.has(ZONE) || names_zone) && !holds_times()
}

fn holds_zones(column: &LayoutColumn) -> bool {
    // WET and WEST are zones, but more often a road's state and a region.
    let is_plain_zone = |cell: &str| is_zone(cell) && !matches!(cell, "WET" | "WEST");
    let may_be_another_key = column.name.has(STATION) || column.name.is_of_lead();
    !may_be_another_key && !column.profile.is_numeric() && column.profile.mostly(is_plain_zone)
}
