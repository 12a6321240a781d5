//! What pools learn from.

use crate::distribution::{Bounds, Gaps, Parametric};
use std::ops::Range;

/// Past cases, oldest first: what the components forecast, and what was observed.
#[derive(Clone)]
pub(crate) struct History {
    pub components: usize,
    /// One row of components per case.
    pub distributions: Vec<Parametric>,
    pub observations: Vec<f64>,
    /// The components that each case lacks. Their distributions must get no weight.
    pub gaps: Vec<Gaps>,
    pub bounds: Bounds,
}

impl History {
    pub fn new(components: usize, bounds: Bounds) -> Self {
        Self { components, distributions: Vec::new(), observations: Vec::new(), gaps: Vec::new(), bounds }
    }

    pub fn push(&mut self, distributions: impl IntoIterator<Item = Parametric>, gaps: Gaps, observation: f64) {
        self.distributions.extend(distributions);
        self.gaps.push(gaps);
        self.observations.push(observation);
    }

    pub(super) fn has_gaps(&self, cases: Range<usize>) -> bool {
        self.gaps[cases].iter().any(|gaps| !gaps.is_empty())
    }

    pub(super) fn distributions(&self, case: usize) -> &[Parametric] {
        &self.distributions[case * self.components..][..self.components]
    }

    /// The least β of a beta transform that leaves the pool's CRPS finite.
    pub(super) fn least_beta(&self) -> f64 {
        let families = self.distributions.iter().take(self.components).filter_map(Parametric::family);
        families.map(|family| family.link().least_beta).fold(0.0, f64::max)
    }

    pub(super) fn cases(&self) -> impl Iterator<Item = (&[Parametric], f64)> {
        self.distributions.chunks(self.components).zip(self.observations.iter().copied())
    }
}
