//! What EMOS must know of a family: how its parameters follow from the ensemble, and where its fit needs care.
//!
//! Lengths are shares of the window's scale, the standard deviation of its observations.

use crate::math::newton::Parameter;

/// No fit may have a smaller standard deviation.
const LEAST_SPREAD: f64 = 0.03;

/// How EMOS links a family to the ensemble.
#[derive(Clone, Copy)]
pub(crate) struct Link {
    pub spread: Spread,
    pub constant: Option<Constant>,
    /// The limit of the coefficient ν, if the centre also follows the share of dry members.
    pub largest_nu: Option<f64>,
    /// The least centre of a family whose mean must be positive. It is 0 for the others.
    pub centre_floor: f64,
    /// The least standard deviation, given the number of wet cases.
    pub least_spread: fn(f64) -> f64,
    /// The least β of a beta transform that leaves its CRPS finite.
    pub least_beta: f64,
    pub support: Support,
}

/// Where a family's distributions put their mass.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Support {
    /// The whole line, whatever the variable's bounds are.
    Everywhere,
    AboveZero,
    CensoredAtZero,
    CensoredAtBounds,
}

/// The ensemble statistic that the spread grows with.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Spread {
    /// The distribution's variance grows with the members' variance.
    Variance,
    /// The distribution's variance grows with the members' mean.
    Mean,
    /// The distribution's scale grows with the members' mean difference.
    MeanDifference,
}

/// A third parameter, which is the same for all cases.
#[derive(Clone, Copy)]
pub(crate) struct Constant {
    pub name: &'static str,
    /// Whether it is taken off the centre, and so has the variable's unit.
    pub is_shift: bool,
    /// Gives its limits, from the window's scale and number of wet cases.
    pub parameter: fn(f64, f64) -> Parameter,
    /// Its value where a window cannot be fitted.
    pub fallback: f64,
    pub restart: Restart,
}

/// How to keep a search that follows the last window's from staying in a false minimum.
#[derive(Clone, Copy)]
pub(crate) enum Restart {
    /// Search below and above `divide` separately, from a start on each side.
    EitherSide { divide: f64, starts: [f64; 2] },
    /// Try a fresh start from zero too, if the constant is larger in size than this.
    Beyond(f64),
}

impl Link {
    pub const PLAIN: Self = Self {
        spread: Spread::Variance,
        constant: None,
        largest_nu: None,
        centre_floor: 0.0,
        least_spread: |_| LEAST_SPREAD,
        least_beta: 0.0,
        support: Support::Everywhere,
    };

    /// The link that families for precipitation start from. A few wet cases can be fitted almost exactly, by a spike or
    /// by a tail with next to no mean, so the least spread is larger where there are few.
    pub const CENSORED_AT_ZERO: Self = Self {
        least_spread: |wet_cases| (2.0 / wet_cases).clamp(LEAST_SPREAD, 0.3),
        support: Support::CensoredAtZero,
        ..Self::PLAIN
    };

    /// The number of quantities that EMOS predicts for this family.
    pub const fn linked(&self) -> usize {
        if self.constant.is_some() { 3 } else { 2 }
    }

    /// The units of the linked quantities, where the variable is measured in `unit`.
    pub fn units(&self, unit: f64) -> [f64; 3] {
        let of_spread = if self.spread == Spread::MeanDifference { unit } else { unit * unit };
        [unit, of_spread, if self.has_shift() { unit } else { 1.0 }]
    }

    pub fn has_shift(&self) -> bool {
        self.constant.is_some_and(|constant| constant.is_shift)
    }
}
