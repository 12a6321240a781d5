//! The list of families, and the two enums that choose among them.

use super::bounds::Bounds;
use super::lanes::kernel::{Leftovers, fill};
use super::lanes::{self, CHUNKS, Column, Jets};
use super::link::{Link, Support};
use super::piecewise::Piecewise;
use super::standard::{Bell, Sigmoid};
use super::tabulated::Tabulated;
use super::traits::{Landmarks, Rule, Scores, Shape, score};
use super::{censored_gamma, censored_gev, censored_normal, log_normal, logistic, normal, truncated_normal};
use crate::math::lanes::Chunk;
use crate::math::{Jet, Real, exp};
use serde::{Deserialize, Serialize};

// Defines `Family` and `Parametric` from the list of families, with the methods that dispatch on them.
macro_rules! families {
    ($($name:ident: $file:ident::$distribution:ident;)*) => {
        /// A family of distributions that EMOS can fit.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub(crate) enum Family { $($name),* }

        /// A single distribution: a member of a family, a tabulated one, or one through given quantiles.
        #[derive(Clone, Debug, Serialize, Deserialize)]
        pub(crate) enum Parametric {
            $($name($file::$distribution),)*
            Piecewise(Piecewise),
            #[serde(skip)]
            Tabulated(Tabulated),
        }

        impl Family {
            #[cfg(test)]
            pub const ALL: &[Self] = &[$(Self::$name),*];

            /// The distribution with the parameters that the result files call p1, p2 and p3, and with no bounds of its own.
            pub fn with_parameters(self, parameters: [f64; 3]) -> Parametric {
                match self {
                    $(Self::$name => Parametric::$name($file::$distribution::from_parameters(parameters))),*
                }
            }

            pub fn link(self) -> Link {
                match self { $(Self::$name => $file::LINK),* }
            }

            /// The family's distribution for the linked quantities.
            pub fn distribution(self, linked: [f64; 3], bounds: Bounds) -> Parametric {
                match self {
                    $(Self::$name => Parametric::$name($file::$distribution::from_linked(linked).within(bounds))),*
                }
            }

            /// Mends linked quantities that would give a forecast too sure of itself.
            #[inline(always)]
            pub fn guarded<T: Real>(self, linked: [T; 3]) -> [T; 3] {
                match self { $(Self::$name => $file::$distribution::<T>::guarded(linked)),* }
            }

            /// The score, with derivatives in the family's linked quantities. `N` must be their number, so that no
            /// family is compiled for a size that it never has.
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
            /// The family, which a tabulated or a piecewise distribution lacks.
            pub fn family(&self) -> Option<Family> {
                match self { $(Self::$name(_) => Some(Family::$name),)* Self::Piecewise(_) | Self::Tabulated(_) => None }
            }

            pub fn score(&self, rule: Rule, y: f64) -> f64 {
                match self {
                    $(Self::$name(distribution) => score(distribution, rule, y),)*
                    Self::Piecewise(distribution) => distribution.score(rule, y),
                    Self::Tabulated(distribution) => distribution.score(rule, y),
                }
            }
        }

        distribution_functions!($($name)* Piecewise Tabulated);
    };
}

// Passes the methods of `Shape` on from `Parametric` to each of its variants.
macro_rules! distribution_functions {
    ($($name:ident)*) => {
        impl Parametric {
            /// The CDF at each of `points`.
            pub fn cdf_into(&self, points: &[f64], values: &mut [f64]) {
                match self { $(Self::$name(distribution) => distribution.cdf_into(points, values)),* }
            }

            /// The CDF at each of `points` to about six digits, which is enough for integrals and searches.
            pub fn rough_cdf_into(&self, points: &[f64], values: &mut [f64]) {
                match self { $(Self::$name(distribution) => distribution.rough_cdf_into(points, values)),* }
            }

            /// The quantile at a level strictly between 0 and 1.
            pub fn quantile(&self, p: f64) -> f64 {
                match self { $(Self::$name(distribution) => distribution.quantile(p)),* }
            }

            pub(super) fn landmarks(&self) -> Landmarks {
                match self { $(Self::$name(distribution) => distribution.landmarks()),* }
            }

            /// The two points at which it may hold a mass. An infinite one stands for none.
            pub fn masses(&self) -> Bounds {
                match self { $(Self::$name(distribution) => distribution.masses()),* }
            }

            /// The distribution of `factor` times the variable.
            pub fn scaled(&self, factor: f64) -> Self {
                match self { $(Self::$name(distribution) => Self::$name(distribution.scaled(factor))),* }
            }

            /// The distribution stretched by `factor` about its centre, or about zero if it starts there.
            pub fn widened(&self, factor: f64) -> Self {
                match self { $(Self::$name(distribution) => Self::$name(distribution.widened(factor))),* }
            }

            pub fn parameters(&self) -> Vec<f64> {
                match self { $(Self::$name(distribution) => distribution.parameters()),* }
            }
        }
    };
}

// Each line gives a variant's name, the family's file and its type. The order is that of stored distributions.
families! {
    Normal: normal::Normal;
    Tn: truncated_normal::TruncatedNormal;
    Ln: log_normal::LogNormal;
    Csg: censored_gamma::CensoredGamma;
    Gev: censored_gev::CensoredGev;
    Logistic: logistic::Logistic;
    CensoredNormal: censored_normal::CensoredNormal;
}

impl Family {
    /// Whether it gives the variable's lower bound a mass.
    pub fn is_censored(self) -> bool {
        matches!(self.link().support, Support::CensoredAtZero | Support::CensoredAtBounds)
    }

    /// Fills `jets` with the CRPS of the guarded distributions. The linked quantities and the observations must be of
    /// about unit size.
    pub fn crps_in_lanes(self, bounds: Bounds, linked: &[Column], observed: &[Chunk], jets: &mut Jets) -> Leftovers {
        use lanes::censored::Crps;
        match self {
            Self::Normal => fill(&Crps::<Bell>::new(Bounds::NONE), linked, observed, jets),
            Self::CensoredNormal => fill(&Crps::<Bell>::new(bounds), linked, observed, jets),
            Self::Logistic => fill(&Crps::<Sigmoid>::new(bounds), linked, observed, jets),
            Self::Tn => fill(&lanes::truncated_normal::Crps, linked, observed, jets),
            Self::Ln => fill(&lanes::log_normal::Crps, linked, observed, jets),
            Self::Csg => fill(&lanes::censored_gamma::Crps, linked, observed, jets),
            Self::Gev => fill(&lanes::censored_gev::Crps::new(linked[2][0][0].into()), linked, observed, jets),
        }
    }

    /// Fills `jets` with the log score. Only the two families of the usual mixture have such a kernel, so the others
    /// leave every case to the plain one.
    pub fn log_score_in_lanes(self, linked: &[Column], observed: &[Chunk], jets: &mut Jets) -> Leftovers {
        match self {
            Self::Tn => fill(&lanes::truncated_normal::LogScore, linked, observed, jets),
            Self::Ln => fill(&lanes::log_normal::LogScore, linked, observed, jets),
            _ => [u8::MAX; CHUNKS],
        }
    }
}

impl Parametric {
    pub fn cdf(&self, x: f64) -> f64 {
        let mut value = [0.0];
        self.cdf_into(&[x], &mut value);
        value[0]
    }

    /// The density of the continuous part.
    pub fn density(&self, x: f64) -> f64 {
        exp(-self.score(Rule::Log, x))
    }

    pub fn crps(&self, y: f64) -> f64 {
        // The closed forms are differences, and can round to just below zero.
        self.score(Rule::Crps, y).max(0.0)
    }

    /// The range outside which its family, or its censoring, gives no value a chance.
    pub fn support(&self) -> Bounds {
        let starts_at_zero = self.family().is_some_and(|family| family.link().support == Support::AboveZero);
        if starts_at_zero { Bounds::NON_NEGATIVE } else { self.masses() }
    }

    /// Whether it holds a mass at a lower bound.
    pub fn is_censored(&self) -> bool {
        self.masses().low.is_finite()
    }

    /// The probability of exactly x.
    pub fn mass_at(&self, x: f64) -> f64 {
        match self.masses() {
            Bounds { low, .. } if x == low => self.cdf(x),
            Bounds { high, .. } if x == high => exp(-self.score(Rule::LogAbove, x)),
            _ => self.as_piecewise().map_or(0.0, |piecewise| piecewise.inner_mass_at(x)),
        }
    }

    /// The values between the bounds that hold a mass. Only given quantiles have any, where they are equal.
    pub fn inner_masses(&self) -> impl Iterator<Item = f64> {
        self.as_piecewise().into_iter().flat_map(Piecewise::inner_masses)
    }

    pub(super) fn as_piecewise(&self) -> Option<&Piecewise> {
        if let Self::Piecewise(piecewise) = self { Some(piecewise) } else { None }
    }
}
