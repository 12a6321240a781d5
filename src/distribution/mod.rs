//! Distributions. Each distribution that EMOS can fit has one file, and one line in `families!` below.

mod blend;
mod bounds;
mod censored;
mod censored_gamma;
mod censored_gev;
mod censored_normal;
mod ensemble;
pub(crate) mod lanes;
pub(crate) mod link;
mod log_normal;
mod logistic;
mod normal;
pub(crate) mod panels;
mod prediction;
mod smoothed;
mod stored;
pub(crate) mod tabulated;
#[cfg(test)]
pub(crate) mod tests;
mod truncated_normal;
mod weighted_sample;

pub(crate) use blend::{Blend, Blended, Combiner, Draw, Stretch};
pub(crate) use bounds::Bounds;
pub(crate) use ensemble::Ensemble;
pub(crate) use logistic::Logistic;
pub(crate) use normal::Normal;
pub(crate) use prediction::Prediction;
pub(crate) use smoothed::Smoothed;
pub(crate) use stored::{StoredDistribution, StoredDistributions};
pub(crate) use tabulated::Tabulated;
pub(crate) use weighted_sample::WeightedSample;

use crate::math::{Jet, Real};
use link::{Link, Support};
use serde::{Deserialize, Serialize};

/// Rough quantiles from far in one tail to far in the other, between which the CDF is smooth.
/// Less than 10⁻⁷ of the mass lies beyond either end.
type Landmarks = [f64; 9];

/// The normal scores at which distributions place their landmarks, where they have no better idea.
const LANDMARK_SCORES: Landmarks = [-5.3, -3.3, -2.1, -1.0, 0.0, 1.0, 2.1, 3.3, 5.3];

/// What a fit needs of a distribution, with derivatives where `T` carries them.
trait Scores<T: Real>: Sized {
    /// From the three quantities that EMOS predicts: a centre, a spread, and a constant that some distributions ignore.
    fn from_linked(linked: [T; 3]) -> Self;
    fn crps(&self, y: f64) -> T;
    /// Of the continuous part.
    fn ln_density(&self, y: f64) -> T;
    fn ln_cdf(&self, y: f64) -> T;

    /// Of the chance of y or more.
    fn ln_survival(&self, y: f64) -> T {
        (-self.ln_cdf(y).exp() + 1.0).ln()
    }

    /// For a distribution that follows the variable's bounds.
    fn within(self, _: Bounds) -> Self {
        self
    }

    /// Mends linked quantities that would give a forecast too sure of itself.
    fn guarded(linked: [T; 3]) -> [T; 3] {
        linked
    }
}

/// What a forecast needs of a distribution.
trait Shape: Sized {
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
    /// p1, p2 and perhaps p3.
    fn parameters(&self) -> Vec<f64>;
    #[cfg(test)]
    fn from_parameters(parameters: [f64; 3]) -> Self;

    #[inline(never)]
    fn cdf_into(&self, points: &[f64], values: &mut [f64]) {
        let cdf = self.cdf();
        values.iter_mut().zip(points).for_each(|(value, &x)| *value = cdf(x));
    }

    /// Where it may hold a mass.
    fn masses(&self) -> Bounds {
        Bounds::NONE
    }

    /// Spread out by `factor` about its centre, which for a distribution that starts at zero is zero.
    fn widened(&self, factor: f64) -> Self {
        self.scaled(factor)
    }
}

/// How an observation enters a score.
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

macro_rules! families {
    ($($name:ident: $file:ident::$distribution:ident;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub(crate) enum Family { $($name),* }

        #[derive(Clone, Debug, Serialize, Deserialize)]
        pub(crate) enum Parametric { $($name($file::$distribution),)* #[serde(skip)] Tabulated(Tabulated) }

        impl Family {
            #[cfg(test)]
            pub const ALL: &[Self] = &[$(Self::$name),*];

            #[cfg(test)]
            pub fn with_parameters(self, parameters: [f64; 3]) -> Parametric {
                match self { $(Self::$name => Parametric::$name(Shape::from_parameters(parameters))),* }
            }

            pub fn link(self) -> Link {
                match self { $(Self::$name => $file::LINK),* }
            }

            pub fn distribution(self, linked: [f64; 3], bounds: Bounds) -> Parametric {
                match self { $(Self::$name => Parametric::$name(Scores::within(Scores::from_linked(linked), bounds))),* }
            }

            #[inline(always)]
            pub fn guarded<T: Real>(self, linked: [T; 3]) -> [T; 3] {
                match self { $(Self::$name => $file::$distribution::<T>::guarded(linked)),* }
            }

            /// With derivatives in the family's own linked quantities. `N` must be their number, so that no
            /// distribution is compiled for a size that it never has.
            #[inline(always)]
            pub fn score<const N: usize, const H: usize>(
                self,
                linked: [Jet<N, H>; 3],
                bounds: Bounds,
                rule: Rule,
                y: f64,
            ) -> Jet<N, H> {
                match self {
                    $(Self::$name if const { N == $file::LINK.linked() } => {
                        score(&$file::$distribution::from_linked(linked).within(bounds), rule, y)
                    })*
                    _ => f64::NAN.into(),
                }
            }
        }

        impl Parametric {
            /// None for a table.
            pub fn family(&self) -> Option<Family> {
                match self { $(Self::$name(_) => Some(Family::$name),)* Self::Tabulated(_) => None }
            }

            pub fn score(&self, rule: Rule, y: f64) -> f64 {
                match self { $(Self::$name(distribution) => score(distribution, rule, y),)* Self::Tabulated(distribution) => distribution.score(rule, y) }
            }
        }

        shapes!($($name)* Tabulated);
    };
}

macro_rules! shapes {
    ($($name:ident)*) => {
        impl Parametric {
            /// The CDF at each of `points`.
            pub fn cdf_into(&self, points: &[f64], values: &mut [f64]) {
                match self { $(Self::$name(distribution) => distribution.cdf_into(points, values)),* }
            }

            /// The same to about six digits, for integrals and searches.
            pub fn rough_cdf_into(&self, points: &[f64], values: &mut [f64]) {
                match self { $(Self::$name(distribution) => distribution.rough_cdf_into(points, values)),* }
            }

            /// For p strictly between 0 and 1.
            pub fn quantile(&self, p: f64) -> f64 {
                match self { $(Self::$name(distribution) => distribution.quantile(p)),* }
            }

            fn landmarks(&self) -> Landmarks {
                match self { $(Self::$name(distribution) => distribution.landmarks()),* }
            }

            /// Where it may hold a mass.
            pub fn masses(&self) -> Bounds {
                match self { $(Self::$name(distribution) => distribution.masses()),* }
            }

            pub fn scaled(&self, factor: f64) -> Self {
                match self { $(Self::$name(distribution) => Self::$name(distribution.scaled(factor))),* }
            }

            pub fn widened(&self, factor: f64) -> Self {
                match self { $(Self::$name(distribution) => Self::$name(distribution.widened(factor))),* }
            }

            pub fn parameters(&self) -> Vec<f64> {
                match self { $(Self::$name(distribution) => distribution.parameters()),* }
            }
        }
    };
}

families! {
    Normal: normal::Normal;
    Tn: truncated_normal::TruncatedNormal;
    Ln: log_normal::LogNormal;
    Csg: censored_gamma::CensoredGamma;
    Gev: censored_gev::CensoredGev;
    Logistic: logistic::Logistic;
    CensoredNormal: censored_normal::CensoredNormal;
}

#[inline(always)]
fn score<T: Real>(distribution: &impl Scores<T>, rule: Rule, y: f64) -> T {
    match rule {
        Rule::Crps => distribution.crps(y),
        Rule::Log => -distribution.ln_density(y),
        Rule::LogBelow => -distribution.ln_cdf(y),
        Rule::LogAbove => -distribution.ln_survival(y),
    }
}

impl Family {
    /// Whether it gives the variable's lower bound a mass.
    pub fn is_censored(self) -> bool {
        matches!(self.link().support, Support::CensoredAtZero | Support::CensoredAtBounds)
    }
}

impl Parametric {
    pub fn cdf(&self, x: f64) -> f64 {
        let mut value = [0.0];
        self.cdf_into(&[x], &mut value);
        value[0]
    }

    /// Of the continuous part.
    pub fn density(&self, x: f64) -> f64 {
        crate::math::exp(-self.score(Rule::Log, x))
    }

    pub fn crps(&self, y: f64) -> f64 {
        // The closed forms are differences, and can round to just below zero.
        self.score(Rule::Crps, y).max(0.0)
    }

    /// Whether it holds a mass at a lower bound.
    pub fn is_censored(&self) -> bool {
        self.masses().low.is_finite()
    }

    pub fn mass_at(&self, x: f64) -> f64 {
        match self.masses() {
            Bounds { low, .. } if x == low => self.cdf(x),
            Bounds { high, .. } if x == high => crate::math::exp(-self.score(Rule::LogAbove, x)),
            _ => 0.0,
        }
    }
}
