//! All that the rest of the engine knows of a method.

use super::any::AnyEstimator;
use super::features::FeatureKind;
use super::hyperparameters::Hyperparameters;
use super::method::Method;
use super::training::Time;
use crate::data::Variable;
use serde::{Deserialize, Serialize};

pub(crate) struct Descriptor {
    pub label: &'static str,
    pub role: Role,
    /// The variables that the method is offered for.
    pub suits: &'static [Variable],
    /// The variables for which it runs unasked.
    pub is_default_for: &'static [Variable],
    /// The time that fitting a block takes, as a multiple of plain EMOS's.
    pub cost: f64,
    /// Its colour as 0xRRGGBB on light and on dark paper. The hues follow Okabe and Ito, and Tol.
    pub colours: [u32; 2],
    pub marker: Marker,
    pub procedure: Procedure,
}

/// The group in which a method is listed.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Role {
    /// The method is a yardstick for the others.
    Reference,
    /// The method stands for forecasts that were made elsewhere.
    Given,
    /// The method is EMOS with one distribution.
    Emos,
    /// The method is any other fit that gives one distribution.
    Model,
    /// The method fits two distributions together.
    Joint,
    /// The method combines the study's components.
    Pool,
    /// The method is a pool with components of its own.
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

/// How a method comes to its forecasts.
#[derive(Clone, Copy)]
pub(crate) enum Procedure {
    Reference(Reference),
    Fit(Fitting),
}

/// A forecast that needs no search, and is worked out whenever it is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) enum Reference {
    Raw,
    Climatology,
}

#[derive(Clone, Copy)]
pub(crate) struct Fitting {
    /// Makes the estimator, unless the method does not suit the data.
    pub constructor: fn(&Hyperparameters) -> Option<AnyEstimator>,
    /// A pool has no features, since it sees only its components' forecasts.
    pub features: Option<FeatureKind>,
    pub policy: Policy,
    pub sources: Sources,
}

/// Where a method's training departs from the settings.
#[derive(Clone, Copy)]
pub(crate) struct Policy {
    /// The dates that it trains on, if they are not those of the settings. A component may still name others.
    pub time: Option<Time>,
    /// The most dates that it trains on, which limits its cost per date.
    pub most_dates: Option<usize>,
    /// If set, a fit serves later dates too, until one in so many of the training cases is new.
    pub renewal: Option<usize>,
    /// If set, a longer record is thinned to about this many cases.
    pub most_cases: Option<usize>,
    pub is_winsorised: bool,
    /// Whether a pool always begins with its components, and does not wait for a window of their forecasts.
    pub is_early: bool,
    /// Whether its forecasts are moved and widened at sites with few observations or none.
    pub corrects_sites: bool,
}

impl Policy {
    /// The paper's methods follow the settings, and are refitted on every date.
    pub const PAPERS: Self = Self {
        time: None,
        most_dates: None,
        renewal: None,
        most_cases: None,
        is_winsorised: false,
        is_early: false,
        corrects_sites: false,
    };

    /// The policy of a method that learns nothing, and so begins on the first date.
    pub const UNTRAINED: Self =
        Self { time: Some(Time::Expanding), most_dates: Some(1), is_early: true, ..Self::PAPERS };
}

/// The other methods that a fit builds on.
#[derive(Clone, Copy)]
pub(crate) enum Sources {
    None,
    /// The method has no fit as a whole: each given forecast has its own.
    Given,
    /// A joint fit starts from the separate fits of these methods.
    SeparateFits(fn(Variable) -> Vec<Method>),
    /// A pool combines the components that the settings name.
    Chosen(Evidence),
    /// A pool brings its own components. No setting of the other methods changes them.
    Own(Evidence, fn(Variable) -> Vec<Part>),
}

/// What a pool learns from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
pub(crate) enum Evidence {
    /// The integrals that make up the CRPS of the linear pool of the components' past forecasts.
    Terms,
    /// The components' past forecasts.
    Forecasts,
    TermsAndForecasts,
    /// The components' latest coefficients, applied to the cases that they were fitted on.
    Coefficients,
}

/// One of the components that a pool brings itself.
pub(crate) struct Part {
    pub method: Method,
    pub is_adaptive: bool,
    /// The policy that replaces the method's own, if any.
    pub policy: Option<Policy>,
}
