//! The integrals that linear pools learn from, worked out once for each case, whichever pools and blocks need them.

use super::linear::Integrator;
use crate::distribution::Parametric;
use crate::methods::training::{BlockFits, BlockTerms};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Works out the terms of those cases of one block that all components forecast.
#[derive(Serialize, Deserialize)]
pub(crate) struct TermsJob {
    pub components: Vec<Arc<BlockFits>>,
    pub first_case: usize,
    pub observations: Vec<f64>,
}

impl TermsJob {
    pub fn run(&self) -> BlockTerms {
        let (mut integrator, count) = (Integrator::default(), self.components.len());
        let width = count * (count + 1) / 2;
        let mut values = vec![0.0; width * self.observations.len()];
        for ((case, &y), terms) in (self.first_case..).zip(&self.observations).zip(values.chunks_mut(width)) {
            if !y.is_nan() {
                let distributions: Vec<Parametric> =
                    self.components.iter().flat_map(|component| component.distributions(case)).collect();
                terms.iter_mut().zip(integrator.terms(&distributions, y)).for_each(|(kept, term)| *kept = term as f32);
            }
        }
        BlockTerms { first_case: self.first_case, width, values }
    }
}
