//! Whether numbers from a stranger's model make a distribution. No function of one that does can fail, or run for ever.

use super::blend::{Blend, Draw, Stretch};
use super::family::{Family, Parametric};
use super::parameters::LARGEST_VALUE;
use super::stored::StoredDistribution;
use std::ops::RangeInclusive;

/// A smaller scale than this share of its location is lost in rounding.
const LEAST_RELATIVE_SCALE: f64 = 1e-14;
const SCALES: RangeInclusive<f64> = 1e-100..=LARGEST_VALUE;
/// These ranges are far wider than any that a fit reaches.
const FACTORS: RangeInclusive<f64> = 1e-2..=1e2;
const BETA_SHAPES: RangeInclusive<f64> = 1e-6..=1e6;
const GAMMA_SHAPES: RangeInclusive<f64> = 1e-30..=1e12;
const MOST_DRAWS: usize = 1000;
const MOST_BETAS: usize = 1000;

fn are_location_and_scale(location: f64, scale: f64) -> bool {
    location.abs() <= LARGEST_VALUE && SCALES.contains(&scale) && scale >= LEAST_RELATIVE_SCALE * location.abs()
}

fn are_shares(shares: impl Iterator<Item = f64> + Clone) -> bool {
    shares.clone().all(|share| share >= 0.0) && (shares.sum::<f64>() - 1.0).abs() < 1e-4
}

impl StoredDistribution {
    pub fn is_sound(&self) -> bool {
        match self {
            Self::Whole(distribution) => distribution.is_sound(),
            &Self::Logistic { location, scale } | &Self::RootLogistic { location, scale } => {
                are_location_and_scale(location, scale)
            }
            Self::Smoothed(sample) => are_location_and_scale(sample.first, sample.least_scale) && sample.is_finite(),
            Self::Points { first, least_scale, points } => {
                are_location_and_scale(*first, *least_scale)
                    && !points.is_empty()
                    && points.as_flattened().iter().all(|own| own.is_finite())
            }
        }
    }
}

impl Parametric {
    /// A distribution of no family comes from the user's own files, and not from a model.
    fn is_sound(&self) -> bool {
        match (self.family(), &self.parameters()[..]) {
            (None, _) => true,
            (Some(Family::Ln), &[mean, sd]) => mean.abs() < 100.0 && are_location_and_scale(mean, sd) && sd < 20.0,
            (Some(Family::Csg), &[shape, scale, shift]) => {
                GAMMA_SHAPES.contains(&shape) && SCALES.contains(&scale) && SCALES.contains(&shift)
            }
            (Some(Family::Gev), &[location, scale, shape]) => {
                are_location_and_scale(location, scale) && shape.abs() < 1.0
            }
            (_, &[location, scale]) => are_location_and_scale(location, scale),
            _ => false,
        }
    }
}

impl Blend {
    /// Whether it is a blend of so many distributions.
    pub fn is_sound(&self, count: usize) -> bool {
        let are_weights = |weights: &[f64]| weights.len() == count && are_shares(weights.iter().copied());
        match self {
            Self::Linear { weights, stretch: Stretch::None } | Self::Quantiles(weights) => are_weights(weights),
            Self::Linear { weights, stretch: Stretch::AboutZero(c) | Stretch::AboutMedian(c) } => {
                are_weights(weights) && FACTORS.contains(c)
            }
            Self::Calibrated(draws) => {
                let is_sound = |draw: &Draw| {
                    let mut shapes = draw.betas.iter().flat_map(|(_, own)| [own.alpha, own.beta]);
                    let has_shares =
                        draw.betas.len() <= MOST_BETAS && are_shares(draw.betas.iter().map(|(share, _)| *share));
                    are_weights(&draw.weights) && has_shares && shapes.all(|shape| BETA_SHAPES.contains(&shape))
                };
                (1..=MOST_DRAWS).contains(&draws.len()) && draws.iter().all(is_sound)
            }
        }
    }
}
