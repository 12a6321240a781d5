//! Interprets labelled arrays by the CF conventions, as xarray, the EUMETNET benchmark, Verif and IMPROVER write them.
//!
//! The arrays in use become the typed columns of a table whose roles are declared, which is then read like any other table.
//! Start at `files.rs`, which calls the steps in order.

mod axes;
mod bounds;
mod columns;
mod field_kind;
mod field_table;
mod fields;
mod files;
mod inventory;
mod labels;
mod members;
mod narrowing;
mod places;
mod purpose;
mod ragged;
mod rows;
mod structure;
mod time_units;
mod timeline;
mod timing;
mod unread;
mod whole_days;
mod windows;

pub(super) use columns::describe;
pub(crate) use files::ArrayReader;
pub(crate) use inventory::Entry;
pub(crate) use members::match_by_position;
pub(crate) use unread::Unread;
pub(crate) use whole_days::mark as mark_whole_days;
