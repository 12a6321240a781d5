//! The integrals that linear pools learn from, worked out once for each case, whichever pools and blocks need them.

use super::linear::{Integrator, width};
use crate::distribution::Gaps;
use crate::methods::training::{BlockFits, BlockTerms, of_components};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// Works out the terms of the cases of one block, from the date on which all components have begun.
#[derive(Serialize, Deserialize)]
pub(crate) struct TermsJob {
    pub components: Vec<Arc<BlockFits>>,
    pub first_case: usize,
    pub observations: Vec<f64>,
}

impl TermsJob {
    pub fn run(&self) -> BlockTerms {
        let (mut integrator, width) = (Integrator::default(), width(self.components.len()));
        let mut values = vec![0.0; width * self.observations.len()];
        let mut gaps = vec![Gaps::NONE; self.observations.len()];
        for (position, &y) in self.observations.iter().enumerate().filter(|(_, y)| !y.is_nan()) {
            let Some((distributions, own)) = of_components(&self.components, self.first_case + position) else {
                continue;
            };
            let terms = values[position * width..].iter_mut().zip(integrator.terms(&distributions, y));
            terms.for_each(|(kept, term)| *kept = term as f32);
            gaps[position] = own;
        }
        BlockTerms { first_case: self.first_case, width, values, gaps }
    }
}
