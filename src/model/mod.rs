//! A fitted method that is kept for later runs: its file, the matching of new cases to it, and its forecasts.

mod arrangement;
mod file;
mod kept;
mod layout;
mod mismatches;
mod predicted;
mod prediction;
mod reading;
mod table;

#[cfg(feature = "web")]
pub(crate) use file::SIGNATURE;
pub(crate) use file::{from_bytes, read_bytes, to_bytes};
pub(crate) use kept::KeptModel;
pub(crate) use predicted::{Predicted, PredictedCase};
pub(crate) use prediction::predict;
pub(crate) use reading::read;
pub(crate) use table::{Columns, write_table};
