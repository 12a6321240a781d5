//! The components that lack a forecast of one case. Their weight goes to the others, in proportion to those weights.

use super::family::Parametric;
use serde::{Deserialize, Serialize};

/// The gaps of a case are the bits of one word, which limits a pool to this many components.
pub(crate) const MOST_COMPONENTS: usize = u64::BITS as usize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Gaps(u64);

impl Gaps {
    pub const NONE: Self = Self(0);

    /// Takes, component by component, whether it is missing.
    pub fn of(are_missing: impl IntoIterator<Item = bool>) -> Self {
        Self(are_missing.into_iter().enumerate().filter(|(_, is_missing)| *is_missing).map(|(k, _)| 1 << k).sum())
    }

    /// One distribution for each component, and the gaps, unless every component is missing. A gap holds a copy of
    /// another component, so that integrals need not know of it. It must get no weight.
    pub fn fill(forecasts: impl IntoIterator<Item = Option<Parametric>>) -> Option<(Vec<Parametric>, Self)> {
        let forecasts: Vec<Option<Parametric>> = forecasts.into_iter().collect();
        let gaps = Self::of(forecasts.iter().map(Option::is_none));
        let first = forecasts.iter().flatten().next()?.clone();
        Some((forecasts.into_iter().map(|own| own.unwrap_or_else(|| first.clone())).collect(), gaps))
    }

    pub fn is_empty(self) -> bool {
        self == Self::NONE
    }

    pub fn has(self, component: usize) -> bool {
        !self.is_empty() && self.0 >> component & 1 == 1
    }

    /// The total weight of the components that are present. It is exactly 1 if all are.
    pub fn present_weight(self, weights: &[f64]) -> f64 {
        if self.is_empty() {
            return 1.0;
        }
        weights.iter().enumerate().filter(|(component, _)| !self.has(*component)).map(|(_, weight)| weight).sum()
    }

    /// The weights that apply in this case. If only components without weight are present, they count equally.
    pub fn share(self, weights: &[f64]) -> Vec<f64> {
        let total = self.present_weight(weights);
        if total == 0.0 {
            return self.share(&vec![1.0; weights.len()]);
        }
        let share = |(component, weight): (usize, &f64)| if self.has(component) { 0.0 } else { weight / total };
        weights.iter().enumerate().map(share).collect()
    }
}
