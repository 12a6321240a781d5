//! Decides which fresh searches the fit of one window makes to escape a false minimum, by the rules of its family.

use super::design::{Design, Role};
use crate::distribution::link::{Link, Restart};
use crate::math::newton::Problem;

/// A coefficient rests on the dividing value if it is nearer to it than this share of that value.
const ON_DIVIDE: f64 = 1e-6;

pub(super) struct Restarts {
    /// The coefficient whose range is searched in two parts, and where it is divided.
    divide: Option<(usize, f64)>,
    /// The value that the family's constant starts from in each of the two parts.
    starts: [f64; 2],
    /// Indices of coefficients, each with the size beyond which the result of a warm start is doubted.
    limits: Vec<(usize, f64)>,
    may_recheck: bool,
}

impl Restarts {
    /// `may_recheck` allows the checks that often lead to a fresh search, and `may_divide` allows two searches in place
    /// of one.
    pub fn new(link: Link, design: &Design, scale: f64, may_recheck: bool, may_divide: bool) -> Self {
        let position = |role: Role| design.columns.iter().position(|column| column.role == role);
        let mut restarts = Self { divide: None, starts: [0.0; 2], limits: Vec::new(), may_recheck };
        match link.constant.map(|constant| constant.restart).zip(position(Role::Constant)) {
            Some((Restart::EitherSide { divide, starts }, constant)) => {
                restarts.divide = may_divide.then_some((constant, divide * scale));
                restarts.starts = starts.map(|start| start * scale);
            }
            Some((Restart::Beyond(limit), constant)) => restarts.limits.push((constant, limit)),
            None => (),
        }
        // At a large ν the cases with dry members are all but certain, and the score is flat.
        restarts.limits.extend(position(Role::DryShare).filter(|_| may_recheck).map(|nu| (nu, scale)));
        restarts
    }

    /// The searches to make, each with the constant to start from.
    pub fn searches(&self, whole: &Problem) -> Vec<(Problem, f64)> {
        let parts = self.divide.map_or_else(|| vec![whole.clone()], |(constant, at)| whole.split(constant, at).into());
        parts.into_iter().zip(self.starts).collect()
    }

    /// Whether a search that came to rest here should be checked against a fresh one.
    pub fn is_suspect(&self, point: &[f64]) -> bool {
        let rests_on_divide = self.divide.is_some_and(|(constant, at)| (point[constant] - at).abs() < ON_DIVIDE * at);
        (self.may_recheck && rests_on_divide) || self.limits.iter().any(|&(k, limit)| point[k].abs() > limit)
    }
}
