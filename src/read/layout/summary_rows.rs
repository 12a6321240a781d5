//! Tells which summary of an ensemble a row holds, in a table with one row for each summary.

use super::role::{ColumnRole, Summary};
use crate::read::naming::vocabulary::{CONTROL, MEAN, MEDIAN, SPREAD, VARIANCE};
use crate::read::naming::{Name, split_level};

#[derive(Clone, Copy)]
pub(crate) enum SummaryRows {
    MeanAndSpread,
    /// The levels are shares of `whole`, which is 1 or 100.
    Quantiles {
        whole: f64,
    },
}

impl SummaryRows {
    /// The summary in the rows of this name, if it is one of those that are read.
    pub fn summary(self, text: &str) -> Option<Summary> {
        let name = Name::new(text);
        match self {
            Self::MeanAndSpread if name.has(SPREAD) => Some(Summary::Spread),
            Self::MeanAndSpread if name.has(VARIANCE) => Some(Summary::Variance),
            Self::MeanAndSpread => (name.has(MEAN) || name.words == ["mu"]).then_some(Summary::Mean),
            Self::Quantiles { .. } if name.is(MEDIAN) => Some(Summary::Quantile(0.5)),
            Self::Quantiles { whole } => {
                let level = split_level(text).1.parse::<f64>().ok()? / whole;
                (0.0 < level && level < 1.0 && !name.has(CONTROL)).then_some(Summary::Quantile(level))
            }
        }
    }

    /// The role of the rows of this name. It is `None` for a name that is no summary, such as "obs" or "control".
    pub fn role(self, text: &str) -> Option<ColumnRole> {
        let is_level = !split_level(text).1.is_empty() && !Name::new(text).has(CONTROL);
        match self.summary(text) {
            Some(_) => Some(ColumnRole::Member),
            None => is_level.then_some(ColumnRole::Ignore),
        }
    }
}
