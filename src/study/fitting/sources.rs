//! What a pool's job knows of its components.

use super::FitJob;
use crate::distribution::Parametric;
use crate::study::fitted::Fitted;

impl FitJob {
    /// What a component forecast for a row, if it had begun by then.
    pub(super) fn issued(&self, component: usize, row: usize) -> Option<Parametric> {
        let case = self.first_case + row;
        (self.sources[component][0].first_case <= case)
            .then(|| self.block(component, case).distributions(case).next())?
    }

    pub(super) fn terms_of(&self, row: usize) -> &[f32] {
        let case = self.first_case + row;
        self.terms[self.terms.partition_point(|block| block.first_case <= case) - 1].of(case)
    }

    /// The block of a component that holds a case.
    pub(super) fn block(&self, component: usize, case: usize) -> &Fitted {
        let blocks = &self.sources[component];
        &blocks[blocks.partition_point(|block| block.first_case <= case) - 1]
    }
}
