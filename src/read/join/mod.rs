//! Joins tables whose roles are known into one archive of forecasts and observations. Start at `steps.rs`, which calls
//! the steps in order.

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
mod timing;
mod values;
mod variable;
mod wanted;

pub(super) use column_use::ColumnUse;
pub(super) use forecasts::daily::offers as daily_offers;
pub(super) use forecasts::given::leave_out::offer as offer_to_leave_out;
pub(super) use forecasts::members::MemberSelectors;
pub(super) use left_out::{LeftOut, LeftOutRows};
pub(super) use observations::mean_sample::MeanSample;
pub(super) use steps::{Joined, join};
pub(super) use wanted::minutes_of;
