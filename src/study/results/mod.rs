//! From a backtest's outputs to the score table, the comparisons and the files.

/// Declares types that the command prints and the page receives.
macro_rules! shown {
    ($($definition:item)*) => {$(
        #[derive(Clone, Debug, serde::Serialize)]
        #[cfg_attr(feature = "web", derive(tsify::Tsify))]
        #[serde(rename_all = "camelCase")]
        $definition
    )*};
}

pub(crate) mod comparison;
pub(crate) mod decomposition;
mod doubts;
pub(crate) mod files;
pub(crate) mod leads;
pub(crate) mod models;
mod patchy;
pub(crate) mod rows;
pub(crate) mod scenarios;
pub(crate) mod sheet;
pub(crate) mod table;
pub(crate) mod text;
pub(crate) mod threshold;
mod unobserved;
pub(crate) mod verdict;
mod warnings;
pub(crate) mod words;

pub(crate) use shown;
