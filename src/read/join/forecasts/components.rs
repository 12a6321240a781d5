//! Computes the wind's speed from its eastward and northward components.

use super::ensemble::Ensemble;
use crate::data::{Unit, Variable};

pub(crate) fn speed(eastward: f64, northward: f64) -> f64 {
    // Rounding keeps the table short, far below what a model resolves.
    ((eastward * eastward + northward * northward).sqrt() * 1e6).round() / 1e6
}

/// Replaces the eastward components by speeds. A member that lacks either component is missing.
pub(crate) fn combine(eastward: &mut Ensemble, northward: &Ensemble) {
    let partner = |name: &String| northward.member_names.iter().position(|other| other == name);
    let partners: Vec<Option<usize>> = eastward.member_names.iter().map(partner).collect();
    for case in 0..eastward.cases.len() {
        let others = northward.cases.binary_search(&eastward.cases[case]).ok().map(|same| northward.members(same));
        for (value, partner) in eastward.members_mut(case).iter_mut().zip(&partners) {
            *value = speed(*value, others.zip(*partner).map_or(f64::NAN, |(others, member)| others[member]));
        }
    }
    // Components come straight from a model, so they are in m/s unless a unit is stated.
    eastward.unit = eastward.unit.or(Some(Unit::standard(Variable::Wind)));
}
