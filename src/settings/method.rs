//! The one list of methods. The flags, the form, the default sets, the colours and the shared tests follow from it.

use super::choices::word;
use crate::Variable::{self, Cloud, Flow, Humidity, Other, Precipitation, Radiation, Temperature, Wind};
use crate::distribution::Family;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// What is known of a method before it is run.
pub(crate) struct Facts {
    pub label: &'static str,
    pub role: Role,
    /// The variables that it is offered for.
    pub suits: &'static [Variable],
    /// Those for which it runs unasked.
    pub is_default_for: &'static [Variable],
    /// The time of a block's fit beside that of a plain EMOS fit.
    pub cost: f64,
    /// 0xRRGGBB on light and on dark paper. Hues after Okabe and Ito, and Tol.
    pub colours: [u32; 2],
    pub marker: Marker,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    /// Needs no fit.
    Reference,
    /// EMOS with one distribution.
    Emos(Family),
    /// Any other fit that gives one distribution.
    Model,
    /// Two distributions, fitted together.
    Joint,
    /// Combines the study's components.
    Pool,
    /// A pool with components of its own.
    Recipe,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Marker {
    Circle,
    Square,
    Up,
    Down,
    Diamond,
    Left,
    Right,
    Star,
    Sparkle,
    Hexagon,
    Pentagon,
    Cross,
}

macro_rules! methods {
    ($(
        $(#[doc = $words:literal])+
        $name:ident: $label:literal, $role:expr, $suits:expr, $is_default_for:expr, $cost:literal, $colours:expr, $marker:ident;
    )*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, JsonSchema)]
        #[cfg_attr(feature = "web", derive(tsify::Tsify))]
        #[serde(rename_all = "kebab-case")]
        pub(crate) enum Method { $($(#[doc = $words])+ $name),* }

        impl Method {
            /// In the order of the table.
            pub const ALL: &[Self] = &[$(Self::$name),*];

            pub fn facts(self) -> Facts {
                use Role::*;
                match self { $(Self::$name => Facts {
                    label: $label,
                    role: $role,
                    suits: $suits,
                    is_default_for: $is_default_for,
                    cost: $cost,
                    colours: $colours,
                    marker: Marker::$marker,
                }),* }
            }
        }
    };
}

const ANY: &[Variable] = Variable::ALL;
const NONE: &[Variable] = &[];
/// Those that the paper has distributions for.
const PAPERS: &[Variable] = &[Wind, Precipitation];
const SKEWED: &[Variable] = &[Wind, Flow];
const RAIN: &[Variable] = &[Precipitation];
const SYMMETRIC: &[Variable] = &[Temperature, Humidity, Cloud, Radiation, Other];
/// Those for which neither of the symmetric distributions is known to be the better.
const UNSETTLED: &[Variable] = &[Humidity, Cloud, Radiation, Other];

// The words, and then the fields of `Facts`.
methods! {
    /// The raw ensemble, uncalibrated.
    Raw: "Raw", Reference, ANY, ANY, 0.0, [0x747c87, 0x98a1ad], Cross;
    /// The station's own past observations, recent or of the same season.
    Climatology: "Climatology", Reference, ANY, ANY, 0.0, [0xa08a5a, 0xcdb58a], Hexagon;
    /// EMOS with a normal distribution, censored at any bounds.
    Normal: "Normal", Emos(Family::Normal), SYMMETRIC, SYMMETRIC, 1.0, [0x28418f, 0x8aa6f2], Star;
    /// EMOS with a normal distribution truncated at zero.
    Tn: "TN", Emos(Family::Tn), SKEWED, SKEWED, 1.0, [0x0072b2, 0x4aa8e8], Circle;
    /// EMOS with a log-normal distribution.
    Ln: "LN", Emos(Family::Ln), SKEWED, SKEWED, 1.0, [0xd68f00, 0xf0b429], Square;
    /// EMOS with a shifted gamma distribution censored at zero.
    Csg: "CSG", Emos(Family::Csg), RAIN, RAIN, 1.0, [0x1a5fb4, 0x62a0ea], Up;
    /// EMOS with a generalised extreme value distribution censored at zero.
    Gev: "GEV", Emos(Family::Gev), RAIN, RAIN, 1.0, [0xc99a06, 0xe8c547], Down;
    /// EMOS with a logistic distribution, which has heavier tails and is censored at the variable's bounds.
    Logistic: "Logistic", Emos(Family::Logistic), ANY, UNSETTLED, 1.0, [0xb5452b, 0xee8f78], Right;
    /// EMOS on all past years, with seasons, the station's last errors and any predictors.
    Seasonal: "Seasonal", Model, ANY, NONE, 3.0, [0x00838f, 0x4dd0e1], Pentagon;
    /// A quantile regression forest on all past years, with the same predictors as Seasonal.
    Forest: "Forest", Model, ANY, NONE, 5.0, [0x2e7d32, 0x81c784], Sparkle;
    /// Bayesian model averaging: a weighted mixture of kernels around the members.
    Bma: "BMA", Model, ANY, NONE, 8.0, [0x8e24aa, 0xd48ae0], Hexagon;
    /// Two distributions and their weight, fitted together by maximum likelihood.
    Mixture: "Mixture", Joint, PAPERS, &[Wind], 6.0, [0x3fa7e0, 0xa3dcfa], Diamond;
    /// Regime switching: truncated normal in light winds, log-normal in strong ones.
    Switching: "Switching", Joint, &[Wind], NONE, 10.0, [0x7d8a1e, 0xbcc957], Left;
    /// Linear pool: a weighted mean of the components' CDFs.
    Lp: "LP", Pool, ANY, PAPERS, 0.3, [0x009e73, 0x2cc49a], Circle;
    /// Plug-in linear pool: the weight comes from today's coefficients applied to the window.
    LpPi: "LP-PI", Pool, ANY, PAPERS, 1.0, [0x11666b, 0x35a3ad], Square;
    /// Spread-adjusted linear pool: the pool, stretched by a factor c.
    Slp: "SLP", Pool, ANY, PAPERS, 1.0, [0xcc79a7, 0xe9a6cb], Up;
    /// Beta-transformed linear pool: the pool, passed through a beta CDF.
    Blp: "BLP", Pool, ANY, PAPERS, 1.0, [0xd55e00, 0xf5823b], Diamond;
    /// Beta mixture: the pool, passed through a mixture of a few beta CDFs.
    Bm: "BM", Pool, ANY, NONE, 10.0, [0x6f4a26, 0xc49a6c], Left;
    /// Bayesian beta mixture, with as many beta CDFs as the data ask for.
    Bmc: "BMC", Pool, ANY, PAPERS, 20.0, [0x5b3fb5, 0xa995f5], Down;
    /// A pool of EMOS, Seasonal and Forest, weighted by their past scores.
    Auto: "Auto", Recipe, ANY, ANY, 6.0, [0x9c1750, 0xf2668b], Star;
}

impl Method {
    pub fn id(self) -> String {
        word(&self)
    }

    /// The method of a row, or of a component such as `tn:local`.
    pub fn of_id(id: &str) -> Option<Self> {
        super::choices::from_word(id.split(':').next()?)
    }

    pub fn role(self) -> Role {
        self.facts().role
    }

    /// Whether pools can combine it.
    pub fn is_component(self) -> bool {
        matches!(self.role(), Role::Emos(_) | Role::Model)
    }

    /// Whether it trains on all past dates unless told otherwise.
    pub fn has_long_memory(self) -> bool {
        matches!(self, Self::Seasonal | Self::Forest)
    }

    /// What runs for a variable unless methods are named.
    pub fn defaults(variable: Variable) -> impl Iterator<Item = Self> {
        Self::ALL.iter().copied().filter(move |method| method.facts().is_default_for.contains(&variable))
    }

    /// What the pools combine unless components are named.
    pub fn default_distributions(variable: Variable) -> Vec<Self> {
        Self::defaults(variable).filter(|method| method.is_component()).collect()
    }

    /// Adds to its entry in the schema what the form needs.
    pub(super) fn describe(self, entry: &mut serde_json::Value) {
        let Facts { label, role, suits, is_default_for, .. } = self.facts();
        let role = match role {
            Role::Reference => "reference",
            Role::Emos(_) => "law",
            Role::Model => "model",
            Role::Joint => "joint",
            Role::Pool => "pool",
            Role::Recipe => "recipe",
        };
        (entry["title"], entry["role"]) = (label.into(), role.into());
        (entry["suits"], entry["defaultFor"]) = (serde_json::json!(suits), serde_json::json!(is_default_for));
    }
}
