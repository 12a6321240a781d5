//! What BMA learns of each group of members by itself: a line for the kernel's centre, and for rain the chance of none.

use super::kernel::Kernel;
use crate::math::newton::{Expansion, Parameter, Problem};
use crate::math::sample::{covariance, mean};
use crate::math::{dot, exp, ln};
use serde::{Deserialize, Serialize};

/// The cases' worth by which the dry chance's coefficients lean to zero. Without it, they run off where the members
/// happen to separate the wet days from the dry.
const RIDGE: f64 = 0.05;

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Correction {
    pub line: [f64; 2],
    /// The log odds of a dry day: an intercept, a slope on the member's cube root, and a step for a dry member.
    pub dry_odds: [f64; 3],
}

impl Correction {
    /// Fits every pair of a transformed member and its transformed observation. `size` is the scale of the latter.
    pub fn fit(&mut self, kernel: Kernel, pairs: &[(f64, f64)], size: f64) {
        let (members, observed): (Vec<f64>, Vec<f64>) =
            pairs.iter().filter(|(_, y)| kernel != Kernel::Rain || *y > 0.0).copied().unzip();
        let ridge = 1e-4 * size * size;
        let slope = (covariance(&members, &observed) + ridge) / (covariance(&members, &members) + ridge);
        let slope = slope.clamp(if kernel == Kernel::Normal { -10.0 } else { 0.0 }, 10.0);
        self.line = [mean(observed) - slope * mean(members), slope];
        if kernel == Kernel::Rain {
            self.fit_dry_odds(pairs, size);
        }
    }

    fn fit_dry_odds(&mut self, pairs: &[(f64, f64)], size: f64) {
        // More rain in a member must not make a dry day likelier.
        let limits = [
            Parameter::new(-10.0, 10.0, 1.0),
            Parameter::new(-20.0 / size, 0.0, 1.0 / size),
            Parameter::new(0.0, 10.0, 1.0),
        ];
        let parameters = limits.map(|parameter| parameter.pulled(0.0, RIDGE)).into();
        let problem = Problem { parameters, simplices: Vec::new(), tolerance: 1e-6 * pairs.len() as f64 };
        let best = problem.minimise(&self.dry_odds, &mut |point: &[f64], total: &mut Expansion| {
            for &(member, y) in pairs {
                let (inputs, is_dry) = (inputs(member), f64::from(y == 0.0));
                let log_odds = dot(point, &inputs);
                let chance = 1.0 / (1.0 + exp(-log_odds));
                total.value -= ln(chance) - (1.0 - is_dry) * log_odds;
                for (i, input) in inputs.iter().enumerate() {
                    total.gradient[i] += (chance - is_dry) * input;
                    (0..=i).for_each(|j| total.add_curvature(i, j, chance * (1.0 - chance) * input * inputs[j]));
                }
            }
        });
        self.dry_odds.copy_from_slice(&best.point);
    }

    pub fn dry_chance(&self, member: f64) -> f64 {
        (1.0 / (1.0 + exp(-dot(&self.dry_odds, &inputs(member))))).clamp(1e-6, 1.0 - 1e-4)
    }
}

fn inputs(member: f64) -> [f64; 3] {
    [1.0, member, f64::from(member == 0.0)]
}
