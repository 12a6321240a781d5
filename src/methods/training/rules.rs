//! Which dates and stations a fit trains on.

use crate::data::Day;
use crate::math::random::{Stream, tag};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The dates that a fit trains on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Time {
    /// The most recent dates, as many as the window.
    Rolling,
    /// All past dates, once there are as many as the window.
    Expanding,
}

/// The stations that a fit trains on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Space {
    /// All stations together.
    Regional,
    /// Each station by itself.
    Local,
    /// Clusters of stations with similar climate and errors.
    SemiLocal,
}

/// The rules by which one fit chooses its training cases.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct TrainingRules {
    /// The days from the last observation that is known to the forecast.
    pub lag: i32,
    /// Training starts once this many dates are known.
    pub window: usize,
    /// Training never takes more dates than this.
    pub longest: usize,
    pub space: Space,
    pub clusters: Option<u32>,
    /// If set, a fit serves later dates too, until one in so many of the training cases is new.
    pub renewal: Option<usize>,
    /// If set, a longer record is thinned evenly to about this many cases.
    pub most_cases: Option<usize>,
    /// Whether wild observations are winsorised first. The paper's methods take them as they are.
    pub is_winsorised: bool,
    /// Whether a pool begins with its components, before it has a window of their forecasts.
    pub is_early: bool,
}

/// The stations that one model is trained on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum TrainingSet {
    Regional,
    Cluster(u32),
    Station(u32),
}

impl TrainingSet {
    /// The random stream of this set's fit on a day, which no other fit shares.
    pub fn stream(self, seed: u32, day: Day) -> Stream {
        Stream::new(seed, &[tag(&format!("{self:?}")), day.0 as u64])
    }
}
