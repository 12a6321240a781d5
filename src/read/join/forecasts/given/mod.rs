//! Reads the forecasts that the files give as distributions. Start at `steps.rs`, which calls the steps in order.

mod collect;
mod forms;
pub(crate) mod leave_out;
mod lone;
mod mend;
mod merge;
mod model;
mod row;
mod steps;
mod units;

pub(crate) use steps::ReadModels;
pub(super) use steps::{add, check_not_components};
pub(crate) use units::convert_all;
