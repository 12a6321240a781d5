//! Finds the forecasts that files give as distributions, and whose they are. Start at `recognise.rs`.

mod assign;
mod beside;
mod files;
mod models;
mod paths;
mod recognise;
mod rows;
mod sets;

pub(super) use beside::ignore_non_members;
pub(super) use files::{have_rivals, models_of_files, name_after_files};
pub(super) use recognise::{recognise, summarised_model};
