//! What a method that learns from covariates is given, and what it must answer.

use super::scale::Scale;
use super::table::Covariates;
use crate::Variable;
use crate::data::Day;
use crate::distribution::{Bounds, StoredDistribution};
use crate::math::random::Stream;
use crate::methods::emos::Status;

/// A run of cases, oldest first. Rows count from its start.
#[derive(Clone, Copy)]
pub(crate) struct Cases<'a> {
    pub variable: Variable,
    pub bounds: Bounds,
    pub covariates: &'a Covariates,
    pub days: &'a [Day],
    pub stations: &'a [u32],
    /// A model may look at those of its training rows alone.
    pub observations: &'a [f64],
}

/// Is fitted to one set of rows after another, and may start from the last fit.
pub(crate) trait Model {
    /// Of the numbers that every fit reports.
    fn names(&self) -> Vec<String>;
    /// There are at least a dozen rows. Their observations vary, and some lie between the bounds.
    fn fit(&mut self, rows: &[usize], stream: &mut Stream) -> Summary;
    /// Under the last fit.
    fn distributions(&self, rows: &[usize]) -> Vec<StoredDistribution>;
}

pub(crate) struct Summary {
    /// In the order of the model's names.
    pub values: Vec<f64>,
    pub training_score: Option<f64>,
    pub status: Status,
}

impl Cases<'_> {
    pub fn scale(&self) -> Scale {
        Scale::of(self.variable)
    }

    /// On the variable's scale.
    pub fn scaled_observations(&self, rows: &[usize]) -> Vec<f64> {
        let scale = self.scale();
        rows.iter().map(|&row| scale.apply(self.observations[row])).collect()
    }
}
