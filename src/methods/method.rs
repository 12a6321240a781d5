//! The names of the methods. What each one is and does stands in `list.rs`.

use crate::data::{from_word, word};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use std::fmt;

/// The id of a given forecast is this, and then its name.
pub(crate) const GIVEN: &str = crate::data::export::GIVEN_PREFIX;
/// The id of a fit to one model's members ends in this, and then the model's name.
pub(crate) const MODEL: &str = ":model=";

/// Declares the enum together with the list of its variants, so that the two cannot differ.
macro_rules! methods {
    ($($(#[doc = $words:literal])+ $name:ident,)*) => {
        /// A way to turn an ensemble into a forecast distribution. It displays as its id, such as `lp-pi`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
        #[cfg_attr(feature = "web", derive(tsify::Tsify))]
        #[serde(rename_all = "kebab-case")]
        #[non_exhaustive]
        pub enum Method {
            $($(#[doc = $words])+ $name),*
        }

        impl Method {
            /// All methods, in the order of the score table.
            pub const ALL: &[Self] = &[$(Self::$name),*];
        }
    };
}

methods! {
    /// The raw ensemble, uncalibrated.
    Raw,
    /// The station's own past observations, recent or of the same season.
    Climatology,
    /// The distributions that the files give, each as it stands.
    Given,
    /// EMOS with a normal distribution, censored at any bounds.
    Normal,
    /// EMOS with a normal distribution truncated at zero.
    Tn,
    /// EMOS with a log-normal distribution.
    Ln,
    /// EMOS with a shifted gamma distribution censored at zero.
    Csg,
    /// EMOS with a generalised extreme value distribution censored at zero.
    Gev,
    /// EMOS with a logistic distribution, which has heavier tails and is censored at the variable's bounds.
    Logistic,
    /// EMOS on all past years, with seasons, the station's last errors and any predictors.
    Seasonal,
    /// A quantile regression forest on all past years, with the same predictors as Seasonal.
    Forest,
    /// Bayesian model averaging: a weighted mixture of kernels around the members.
    Bma,
    /// Two distributions and their weight, fitted together by maximum likelihood.
    Mixture,
    /// Regime switching: truncated normal in light winds, log-normal in strong ones.
    Switching,
    /// Linear pool: a weighted mean of the components' CDFs.
    Lp,
    /// Plug-in linear pool: the weight comes from today's coefficients applied to the window.
    LpPi,
    /// Spread-adjusted linear pool: the pool, stretched by a factor c.
    Slp,
    /// Beta-transformed linear pool: the pool, passed through a beta CDF.
    Blp,
    /// Beta mixture: the pool, passed through a mixture of a few beta CDFs.
    Bm,
    /// Bayesian beta mixture, with as many beta CDFs as the data ask for.
    Bmc,
    /// Quantile average: a weighted mean of the components' quantiles.
    Qa,
    /// A pool of EMOS, Seasonal and Forest, weighted by their past scores.
    Auto,
}

impl Method {
    pub(crate) fn id(self) -> String {
        word(&self)
    }

    /// The method of a row, or of a component such as `tn:local`.
    pub(crate) fn of_id(id: &str) -> Option<Self> {
        from_word(id.split(':').next()?)
    }
}

/// The name of the one model behind a row, if it is a given forecast or a fit to that model's members.
pub(crate) fn model_of_id(id: &str) -> Option<&str> {
    id.strip_prefix(GIVEN).or_else(|| Some(id.split_once(MODEL)?.1))
}

/// The label of such a row. It starts with the model's name, so that it still tells models apart when it is cut short.
pub(crate) fn model_label(id: &str) -> Option<String> {
    let name = model_of_id(id)?;
    match id.split_once(MODEL).filter(|_| !id.starts_with(GIVEN)) {
        Some((fit, _)) => Some(format!("{name} ({})", fit.replace(':', " "))),
        // A result file names its forecasts as the methods are named.
        None if from_word::<Method>(&name.to_lowercase()).is_some() => Some(format!("{name} (given)")),
        None => Some(name.into()),
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(&self.id())
    }
}
