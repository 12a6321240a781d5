//! Settings that are one of a few words.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

macro_rules! choice {
    ($($definition:item)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
        #[cfg_attr(feature = "web", derive(tsify::Tsify))]
        #[serde(rename_all = "kebab-case")]
        #[non_exhaustive]
        $definition
    )*};
}

choice! {
    /// The choices of one of the paper's case studies.
    pub enum Preset {
        /// The UWME studies: windows of 30 dates for wind and 70 for precipitation.
        Paper,
        /// The ALADIN-HUNEPS studies: windows of 43 dates for wind and 55 for precipitation.
        PaperAladin,
    }

    /// The score that EMOS fits minimise.
    pub enum Objective {
        /// Minimum CRPS, which resists outliers.
        Crps,
        /// Minimum log score, that is, maximum likelihood.
        Log,
    }

    /// The signs that the slopes of the members may have.
    pub enum Slopes {
        /// A higher member never lowers the forecast.
        NonNegative,
        /// Any sign, as the paper allows for wind.
        Free,
    }

    /// How the Bayesian beta mixture treats dry observations.
    pub enum DryDays {
        /// By their probability.
        Exact,
        /// By uniform draws below each component's mass at zero, as in the paper.
        StopGap,
    }

    /// What is done with observations that cannot be believed.
    pub enum Doubtful {
        /// Train and score on them like any others.
        Keep,
        /// Treat them as missing.
        LeaveOut,
    }

    /// The variance that a Diebold-Mariano test rests on.
    pub enum DmBasis {
        /// Allow for stations that share their weather, and for errors that persist. Agrees with the intervals.
        Robust,
        /// Average each date first; overstates significance where errors persist beyond the lead time.
        Dates,
        /// Count every case, as in the paper; overstates significance where stations share their weather.
        Cases,
    }
}
