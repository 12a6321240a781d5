//! From tables with known roles to an archive. `steps.rs` is the table of contents.

mod align;
mod bounds;
mod column_use;
mod conflicts;
mod findings;
mod forecasts;
mod given_units;
mod keyed;
mod keys;
mod left_out;
mod observations;
mod steps;
mod values;
mod variable;
mod wanted;

pub(super) use column_use::ColumnUse;
pub(super) use forecasts::daily::offers as daily_offers;
pub(super) use left_out::{LeftOut, LeftOutRows};
pub(super) use observations::probe::Probe;
pub(super) use steps::{Joined, join};
pub(super) use wanted::minutes_of;
