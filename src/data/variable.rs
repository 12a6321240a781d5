//! The kinds of quantity that are forecast.

use crate::distribution::Bounds;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The weather quantity that is forecast.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, JsonSchema)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Variable {
    /// Wind speed: never negative.
    Wind,
    /// Precipitation amount: never negative, and often exactly zero.
    Precipitation,
    /// Temperature.
    Temperature,
    /// Relative humidity, from 0 to 100%.
    Humidity,
    /// Cloud cover, from 0 to 100%.
    Cloud,
    /// Radiation: never negative, and zero at night.
    Radiation,
    /// River flow: never negative, and skewed.
    Flow,
    /// Any other quantity. It has no bounds unless they are set.
    Other,
}

impl Variable {
    pub(crate) const ALL: &[Self] = &[
        Self::Wind,
        Self::Precipitation,
        Self::Temperature,
        Self::Humidity,
        Self::Cloud,
        Self::Radiation,
        Self::Flow,
        Self::Other,
    ];

    /// The bounds that apply unless the user sets others.
    pub(crate) fn bounds(self) -> Bounds {
        match self {
            Self::Wind | Self::Precipitation | Self::Radiation | Self::Flow => Bounds::NON_NEGATIVE,
            Self::Humidity | Self::Cloud => Bounds { low: 0.0, high: 100.0 },
            Self::Temperature | Self::Other => Bounds::NONE,
        }
    }

    pub(crate) fn is_non_negative(self) -> bool {
        self.bounds().starts_at_zero()
    }

    /// Whether its errors grow with its size, and lean to the high side.
    pub(crate) fn is_skewed(self) -> bool {
        matches!(self, Self::Wind | Self::Precipitation | Self::Flow)
    }

    /// The name by which the option `variable` selects it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Wind => "wind",
            Self::Precipitation => "precipitation",
            Self::Temperature => "temperature",
            Self::Humidity => "humidity",
            Self::Cloud => "cloud",
            Self::Radiation => "radiation",
            Self::Flow => "flow",
            Self::Other => "other",
        }
    }

    /// The variable's name as it reads within a sentence.
    pub(crate) fn spoken(self) -> &'static str {
        match self {
            Self::Cloud => "cloud cover",
            Self::Flow => "river flow",
            Self::Other => "some other quantity",
            _ => self.name(),
        }
    }
}
