//! The parameters that someone else may give a family, and the ranges within which its functions hold.

use super::family::Family;
use std::ops::RangeInclusive;

/// No weather quantity comes near this size. A larger number is a fill value, and its square could overflow a fit.
pub(crate) const LARGEST_VALUE: f64 = 1e15;

const ANY: RangeInclusive<f64> = -LARGEST_VALUE..=LARGEST_VALUE;
/// A scale below this range would make standardised values overflow.
const POSITIVE: RangeInclusive<f64> = 1e-15..=LARGEST_VALUE;
/// A GEV distribution has no mean, and so no CRPS, from a shape of 1 on. Toward -1 its density grows without bound.
const GEV_SHAPES: RangeInclusive<f64> = -0.5..=0.95;
/// Beyond these shapes a gamma distribution is all but a point or a normal one, and its functions lose their digits.
const GAMMA_SHAPES: RangeInclusive<f64> = 1e-6..=1e8;
/// With these parameters of its logarithm, a log-normal distribution keeps its mean well within range.
const LOG_MEANS: RangeInclusive<f64> = -30.0..=30.0;
const LOG_SDS: RangeInclusive<f64> = 1e-6..=3.0;

/// A parameter's name in words, and its range.
pub(crate) type ParameterRange = (&'static str, RangeInclusive<f64>);

impl Family {
    /// Its parameters, in the order of the columns p1, p2 and p3 of the result files.
    pub fn parameter_ranges(self) -> &'static [ParameterRange] {
        match self {
            Self::Normal | Self::CensoredNormal => const { &[("mean", ANY), ("standard deviation", POSITIVE)] },
            Self::Tn | Self::Logistic => const { &[("location", ANY), ("scale", POSITIVE)] },
            Self::Ln => {
                const { &[("mean of the logarithm", LOG_MEANS), ("standard deviation of the logarithm", LOG_SDS)] }
            }
            Self::Csg => const { &[("shape", GAMMA_SHAPES), ("scale", POSITIVE), ("shift", POSITIVE)] },
            Self::Gev => const { &[("location", ANY), ("scale", POSITIVE), ("shape", GEV_SHAPES)] },
        }
    }
}
