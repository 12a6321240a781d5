//! Keeps a distribution valid and sensible for members unlike any in its window.

use crate::distribution::Family;
use crate::distribution::lanes::{Column, Jets};
use crate::math::exp;
use crate::math::lanes::packed;

/// The exponent of the bend stops at this, so that its derivatives do not underflow.
const LEAST_EXPONENT: f64 = -30.0;

pub(super) fn guarded(family: Family, [centre, spread, constant]: [f64; 3], centre_floor: f64) -> [f64; 3] {
    family.guarded([floored(centre, centre_floor).map_or(centre, |[raised, ..]| raised), spread, constant])
}

/// Bends a centre that lies below twice the floor smoothly toward the floor, and returns it with the bend's slope and
/// curvature. Returns `None` for a centre that needs no bending.
#[inline(always)]
fn floored(centre: f64, floor: f64) -> Option<[f64; 3]> {
    (floor > 0.0 && centre < 2.0 * floor).then(|| {
        let decay = exp((centre / floor - 2.0).max(LEAST_EXPONENT));
        [floor * (1.0 + decay), decay, decay / floor]
    })
}

/// The cases of a batch whose centre was raised to stay above the floor, each with the slope and curvature of the bend.
pub(super) struct Raised(Vec<(usize, [f32; 2])>);

impl Raised {
    pub fn new(centres: &mut [f32], floor: f64) -> Self {
        let raise = |(case, centre): (usize, &mut f32)| {
            let [raised, slope, curvature] = floored((*centre).into(), floor)?.map(|number| number as f32);
            *centre = raised;
            Some((case, [slope, curvature]))
        };
        Self(if floor > 0.0 { centres.iter_mut().enumerate().filter_map(raise).collect() } else { Vec::new() })
    }

    /// Turns derivatives in the raised centres into those in the centres as they were.
    pub fn apply(&self, jets: &mut Jets) {
        fn at(column: &mut Column, case: usize) -> &mut f32 {
            &mut column.as_flattened_mut()[case]
        }
        for &(case, [slope, curvature]) in &self.0 {
            (0..jets.slopes.len()).for_each(|other| *at(&mut jets.curvatures[packed(0, other)], case) *= slope);
            let (first, second) = (at(&mut jets.slopes[0], case), at(&mut jets.curvatures[0], case));
            (*first, *second) = (*first * slope, *second * slope + *first * curvature);
        }
    }
}
