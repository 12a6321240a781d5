//! The forms in which files give a distribution, and the distribution that each row of numbers stands for.

use super::bounds::Bounds;
use super::censored_normal::CensoredNormal;
use super::family::{Family, Parametric};
use super::logistic::Logistic;
use super::piecewise::{Knot, Piecewise};
use crate::math::normal;
use serde::{Deserialize, Serialize};

/// A gamma distribution whose spread is below this share of its mean is practically normal.
const LEAST_SKEWED_SPREAD: f64 = 0.01;
/// A plain gamma distribution is taken as one that is shifted by this much.
const LEAST_SHIFT: f64 = 1e-15;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Form {
    /// The quantiles at these rising levels, which lie strictly between 0 and 1. A row needs any two of them.
    Quantiles(Vec<f64>),
    /// The chances of at most these rising thresholds. A row needs any two of them.
    Chances(Vec<f64>),
    /// A mean and a standard deviation, of a normal distribution or, for a skewed variable, of a gamma distribution.
    MeanAndSpread,
    /// The family's [parameters](Family::parameter_ranges). A shift of 0 makes `Csg` the plain gamma distribution.
    Family(Family),
}

/// What [`Form::mend`] has found in a row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum RowFault {
    /// The quantiles or the chances were out of order, and are now sorted.
    Crossed,
    /// The numbers are too few or out of range, and are now all missing.
    NoDistribution,
}

impl Form {
    /// The number of values in a row.
    pub fn width(&self) -> usize {
        match self {
            Self::Quantiles(keys) | Self::Chances(keys) => keys.len(),
            Self::MeanAndSpread => 2,
            Self::Family(family) => family.parameter_ranges().len(),
        }
    }

    /// Whether its distributions start at zero, whatever the variable's bounds are.
    pub fn starts_at_zero(&self) -> bool {
        matches!(self, Self::Family(Family::Tn | Family::Ln | Family::Csg | Family::Gev))
    }

    /// Makes a row either a distribution or wholly missing, and says what was wrong with it.
    pub fn mend(&self, row: &mut [f64]) -> Option<RowFault> {
        let mut present: Vec<f64> = row.iter().copied().filter(|value| !value.is_nan()).collect();
        if present.is_empty() {
            return None;
        }
        if !self.is_valid(&present) {
            row.fill(f64::NAN);
            return Some(RowFault::NoDistribution);
        }
        if present.is_sorted() || !matches!(self, Self::Quantiles(_) | Self::Chances(_)) {
            return None;
        }
        present.sort_by(f64::total_cmp);
        row.iter_mut().filter(|value| !value.is_nan()).zip(present).for_each(|(value, sorted)| *value = sorted);
        Some(RowFault::Crossed)
    }

    fn is_valid(&self, present: &[f64]) -> bool {
        match self {
            Self::Quantiles(_) => present.len() >= 2,
            Self::Chances(_) => present.len() >= 2 && present.iter().all(|chance| (0.0..=1.0).contains(chance)),
            Self::MeanAndSpread => matches!(present, [_, sd] if *sd >= 0.0),
            Self::Family(family) => present.len() == self.width() && is_in_range(*family, parameters(*family, present)),
        }
    }

    /// The distribution of a row that is mended and not missing.
    pub fn distribution(&self, row: &[f64], bounds: Bounds, is_skewed: bool) -> Parametric {
        match self {
            Self::Quantiles(levels) => {
                let knot = |[level, value]: [f64; 2]| Knot { value, score: normal::quantile(level) };
                Parametric::Piecewise(Piecewise::of_quantiles(present(levels, row).map(knot), bounds))
            }
            Self::Chances(thresholds) => Parametric::Piecewise(Piecewise::of_chances(present(thresholds, row), bounds)),
            Self::MeanAndSpread => of_moments(row[0], row[1], bounds, is_skewed),
            Self::Family(family) => of_family(*family, parameters(*family, row), bounds),
        }
    }
}

/// Each level or threshold that has a value, with that value.
fn present(keys: &[f64], row: &[f64]) -> impl Iterator<Item = [f64; 2]> {
    keys.iter().zip(row).filter(|(_, value)| !value.is_nan()).map(|(&key, &value)| [key, value])
}

fn parameters(family: Family, row: &[f64]) -> [f64; 3] {
    match (family, row) {
        (Family::Csg, &[shape, scale, 0.0]) => [shape, scale, LEAST_SHIFT],
        _ => std::array::from_fn(|index| row.get(index).copied().unwrap_or(0.0)),
    }
}

fn is_in_range(family: Family, parameters: [f64; 3]) -> bool {
    family.parameter_ranges().iter().zip(parameters).all(|((_, range), value)| range.contains(&value))
}

/// The normal and the logistic distribution are censored at the bounds. The other families have a bound of their own.
fn of_family(family: Family, parameters: [f64; 3], bounds: Bounds) -> Parametric {
    let [location, scale, _] = parameters;
    match family {
        Family::Normal | Family::CensoredNormal if bounds != Bounds::NONE => {
            Parametric::CensoredNormal(CensoredNormal::new(location, scale, bounds))
        }
        Family::Logistic => Parametric::Logistic(Logistic::new(location, scale, bounds)),
        _ => family.with_parameters(parameters),
    }
}

fn of_moments(mean: f64, sd: f64, bounds: Bounds, is_skewed: bool) -> Parametric {
    let gamma = parameters(Family::Csg, &[mean * mean / (sd * sd), sd * sd / mean, 0.0]);
    if is_skewed && sd > LEAST_SKEWED_SPREAD * mean {
        // A variable that cannot be negative is surely zero if its mean is.
        let surely_zero = || Parametric::Piecewise(Piecewise::normal(0.0, 0.0, bounds));
        return if is_in_range(Family::Csg, gamma) { Family::Csg.with_parameters(gamma) } else { surely_zero() };
    }
    match is_in_range(Family::Normal, [mean, sd, 0.0]) {
        true => of_family(Family::Normal, [mean, sd, 0.0], bounds),
        false => Parametric::Piecewise(Piecewise::normal(mean, sd, bounds)),
    }
}
