//! What every family of distributions implements.

use super::bounds::Bounds;
use crate::math::Real;

/// Rough quantiles at which an integral over a distribution is split, so that the CDF is smooth on each piece. Less
/// than 10⁻⁷ of the mass lies beyond either end.
pub(super) type Landmarks = [f64; 9];

/// The standard normal scores at which a family places its breakpoints, unless it has better ones.
pub(super) const LANDMARK_SCORES: Landmarks = [-5.3, -3.3, -2.1, -1.0, 0.0, 1.0, 2.1, 3.3, 5.3];

/// The scores that a fit needs of a family, with derivatives where `T` carries them.
pub(super) trait Scores<T: Real>: Sized {
    /// The distribution for the three linked quantities, which EMOS predicts: a centre, a spread, and a constant that
    /// some families ignore.
    fn from_linked(linked: [T; 3]) -> Self;
    fn crps(&self, y: f64) -> T;
    /// The log density of the continuous part.
    fn ln_density(&self, y: f64) -> T;
    fn ln_cdf(&self, y: f64) -> T;

    /// The log of the probability of y or more.
    fn ln_survival(&self, y: f64) -> T {
        (-self.ln_cdf(y).exp() + 1.0).ln()
    }

    /// Censors the distribution at the variable's bounds, if its family follows them.
    fn within(self, _: Bounds) -> Self {
        self
    }

    /// Mends linked quantities that would give a forecast too sure of itself.
    fn guarded(linked: [T; 3]) -> [T; 3] {
        linked
    }
}

/// The CDF, quantiles and transformations that a forecast needs of a distribution.
pub(super) trait Shape: Sized {
    /// The CDF, with whatever does not depend on the argument worked out once.
    fn cdf(&self) -> impl Fn(f64) -> f64;
    /// The CDF at each of `points`, good to about six digits. A distribution with a kernel in lanes is several times
    /// quicker.
    fn rough_cdf_into(&self, points: &[f64], values: &mut [f64]) {
        self.cdf_into(points, values);
    }
    fn quantile(&self, p: f64) -> f64;
    fn landmarks(&self) -> Landmarks;
    /// The distribution of `factor` times the variable.
    fn scaled(&self, factor: f64) -> Self;
    /// The parameters that the result files call p1, p2 and perhaps p3.
    fn parameters(&self) -> Vec<f64>;
    fn from_parameters(parameters: [f64; 3]) -> Self;

    /// Writes the CDF at each of `points` to `values`.
    #[inline(never)]
    fn cdf_into(&self, points: &[f64], values: &mut [f64]) {
        let cdf = self.cdf();
        values.iter_mut().zip(points).for_each(|(value, &x)| *value = cdf(x));
    }

    /// The two points at which it may hold a mass. An infinite one stands for none.
    fn masses(&self) -> Bounds {
        Bounds::NONE
    }

    /// The distribution stretched by `factor` about its centre, or about zero if it starts there.
    fn widened(&self, factor: f64) -> Self {
        self.scaled(factor)
    }
}

/// A scoring rule. The log score has a form of its own for an observation on either bound.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Rule {
    Crps,
    /// Minus the log density.
    Log,
    /// Minus the log of the probability up to the given value: a dry day, or a calm.
    LogBelow,
    /// Minus the log of the probability from the given value on: saturated air, or an overcast sky.
    LogAbove,
}

#[inline(always)]
pub(super) fn score<T: Real>(distribution: &impl Scores<T>, rule: Rule, y: f64) -> T {
    match rule {
        Rule::Crps => distribution.crps(y),
        Rule::Log => -distribution.ln_density(y),
        Rule::LogBelow => -distribution.ln_cdf(y),
        Rule::LogAbove => -distribution.ln_survival(y),
    }
}
