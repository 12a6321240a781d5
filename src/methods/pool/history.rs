//! What pools learn from.

use crate::distribution::{Bounds, Parametric};

/// Past cases, oldest first: what the components forecast, and what was observed.
#[derive(Clone)]
pub(crate) struct History {
    pub components: usize,
    /// One row of components per case.
    pub distributions: Vec<Parametric>,
    pub observations: Vec<f64>,
    pub bounds: Bounds,
}

impl History {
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
