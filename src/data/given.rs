//! Forecasts that the files give as distributions, beside an ensemble or in its place.

use super::shared::Shared;
use super::unit::rounded;
use super::variable::Variable;
use crate::distribution::{Blend, Bounds, Combiner, Form, Parametric, Prediction};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// So many quantiles stand in for the members, at 1%, 3%, … 99%, where they come nearest to their distribution.
pub(crate) const STAND_INS: usize = 50;

/// The middles of five equal shares of the probability.
pub(crate) const ROUGH_LEVELS: [f64; 5] = [0.1, 0.3, 0.5, 0.7, 0.9];

/// One model's distributions for all cases.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Given {
    pub name: String,
    pub form: Form,
    /// One row of the form's width for each case, which [`Form::mend`] has passed. A row of NaN is a gap.
    pub values: Shared,
}

/// Where a dataset's members come from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum MemberOrigin {
    Ensemble,
    /// They are quantiles of one lone set of summaries, as this sentence says, and count as an ensemble.
    Summaries(String),
    /// They are quantiles of the equal pool of the given forecasts, and serve only the methods that need members.
    EqualPool,
}

impl MemberOrigin {
    /// A sentence on what the method `raw` is, unless it is an ensemble.
    pub fn note(&self) -> Option<String> {
        match self {
            Self::Ensemble => None,
            Self::Summaries(sentence) => Some(sentence.clone()),
            Self::EqualPool => Some(format!(
                "The files hold no ensemble, so Raw is the equal pool of the given forecasts. For the methods that need \
                 members, {STAND_INS} of its quantiles stand in."
            )),
        }
    }
}

impl Given {
    pub fn row(&self, case: usize) -> &[f64] {
        &self.values[case * self.form.width()..][..self.form.width()]
    }

    pub fn forecasts(&self, case: usize) -> bool {
        self.row(case).iter().any(|value| !value.is_nan())
    }

    /// A case's distribution, unless it is a gap.
    pub fn distribution(&self, case: usize, variable: Variable, bounds: Bounds) -> Option<Parametric> {
        let is_skewed = variable.is_skewed() && bounds == Bounds::NON_NEGATIVE;
        self.forecasts(case).then(|| self.form.distribution(self.row(case), bounds, is_skewed))
    }

    /// Five quantiles of a case's distribution, which tell its size before bounds are known or where little more is
    /// needed. They are NaN for a gap.
    pub fn rough_quantiles(&self, case: usize, variable: Variable, bounds: Bounds) -> [f64; ROUGH_LEVELS.len()] {
        let distribution = self.distribution(case, variable, bounds);
        ROUGH_LEVELS.map(|level| distribution.as_ref().map_or(f64::NAN, |own| own.quantile(level)))
    }

    pub fn select(&self, cases: &[usize]) -> Self {
        self.with_values(cases.iter().flat_map(|&case| self.row(case)).copied().collect())
    }

    pub fn slice(&self, cases: Range<usize>) -> Self {
        let width = self.form.width();
        self.with_values(self.values.slice(cases.start * width..cases.end * width))
    }

    fn with_values(&self, values: Shared) -> Self {
        Self { name: self.name.clone(), form: self.form.clone(), values }
    }
}

/// The members that stand in for a case's equal pool. They are NaN if no model forecasts the case.
pub(crate) fn stand_in_members(given: &[Given], case: usize, variable: Variable, bounds: Bounds) -> Vec<f64> {
    let present: Vec<Parametric> = given.iter().filter_map(|own| own.distribution(case, variable, bounds)).collect();
    if present.is_empty() {
        return vec![f64::NAN; STAND_INS];
    }
    let levels: [f64; STAND_INS] = std::array::from_fn(|member| (member as f64 + 0.5) / STAND_INS as f64);
    let combiner = Combiner::new(&Blend::equal(present.len()));
    Prediction::Blended(&combiner.forecast(&present)).quantiles_at(&levels).into_iter().map(rounded).collect()
}
