//! How each law's centre and spread follow from the ensemble.

use crate::distribution::Family;
use crate::math::{Real, exp};

/// The ensemble statistic that the spread grows with.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spread {
    /// The law's variance grows with the members' variance.
    Variance,
    /// The law's variance grows with the members' mean.
    Mean,
    /// The law's scale grows with the members' mean difference.
    MeanDifference,
}

/// A parameter that is the same for all cases.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Constant {
    Shift,
    Shape,
}

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub spread: Spread,
    pub constant: Option<Constant>,
    pub uses_dry_share: bool,
    /// The least centre, as a share of the window's scale, for laws whose mean must be positive; else 0.
    pub centre_floor: f64,
}

impl Link {
    pub fn of(family: Family) -> Self {
        let plain = Self { spread: Spread::Variance, constant: None, uses_dry_share: false, centre_floor: 0.0 };
        match family {
            Family::Normal | Family::Tn => plain,
            Family::Ln => Self { centre_floor: 0.05, ..plain },
            Family::Csg => Self { spread: Spread::Mean, constant: Some(Constant::Shift), centre_floor: 1e-3, ..plain },
            Family::Gev => {
                Self { spread: Spread::MeanDifference, constant: Some(Constant::Shape), uses_dry_share: true, ..plain }
            }
        }
    }
}

/// The linked quantities, kept valid and sensible for members unlike any in the window.
#[inline(always)]
pub(super) fn guarded<T: Real>(family: Family, [centre, spread, constant]: [T; 3], centre_floor: f64) -> [T; 3] {
    let centre = floored(centre, centre_floor);
    // The CRPS hardly minds whether rain has a chance of 10⁻³ or of none, so a CSG keeps zero within three deviations.
    let gap = (constant.value() - centre.value()) / 3.0;
    let is_too_sure = family == Family::Csg && gap > 0.0 && gap * gap > spread.value();
    [centre, if is_too_sure { ((constant - centre) * (1.0 / 3.0)).square() } else { spread }, constant]
}

/// Leaves a centre above twice the floor as it is, and bends a lower one smoothly toward the floor.
#[inline(always)]
fn floored<T: Real>(centre: T, floor: f64) -> T {
    if floor == 0.0 || centre.value() >= 2.0 * floor {
        return centre;
    }
    let decay = exp(centre.value() / floor - 2.0);
    centre.lift([floor * (1.0 + decay), decay, decay / floor])
}
