//! Recognises the formats of known producers, such as MET or Open-Meteo, and gives their columns roles without
//! guessing. Each producer has a file.

mod cf;
mod grib;
mod harp;
mod hub;
mod isd;
mod met;
mod open_meteo;
mod poolcast;
mod verif;

use super::format::Document;
use super::layout::Layout;

pub(super) use cf::{ArrayReader, Entry, Unread, mark_whole_days, match_by_position};
pub(super) use grib::GribFiles;
pub(super) use hub::{MODEL_OUTPUT, TARGET_DATA};

/// A function that returns whether the table is in its producer's format, and if so assigns the roles that it is sure
/// of.
type Dialect = fn(&mut Layout) -> bool;

const DIALECTS: [(&str, Dialect); 7] = [
    ("Poolcast", poolcast::describe),
    (MODEL_OUTPUT, hub::describe_model_output),
    (TARGET_DATA, hub::describe_target_data),
    ("MET", met::describe),
    ("harp", harp::describe),
    ("Verif", verif::describe),
    ("Open-Meteo", open_meteo::describe),
];

/// Functions that rewrite formats that are no plain table into one. Each row stays on its own line, so messages give
/// the right line numbers.
const REWRITES: [fn(&str) -> Option<String>; 2] = [met::as_table, isd::as_table];

pub(super) fn rewrite(document: &mut Document) {
    let is_text = document.schema.is_none();
    if let Some(table) = REWRITES.iter().filter(|_| is_text).find_map(|as_table| as_table(&document.text)) {
        document.text = table.into();
    }
}

pub(super) fn describe(layout: &mut Layout) {
    layout.producer = match layout.batch.first().table.declared() {
        [] => DIALECTS.iter().find(|(_, describe)| describe(layout)).map(|(producer, _)| *producer),
        _ => cf::describe(layout).then_some("CF"),
    };
    grib::describe(layout);
}
