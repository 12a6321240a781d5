//! The nodes of a coarse quadrature rule, which is accurate enough for training, and the components' CDFs at those
//! nodes.

use crate::distribution::Parametric;
use crate::distribution::panels::{self, Reach};
use crate::math::quadrature;

/// All pairs (i, j) of components with j < i, ordered by i and then by j.
pub(super) fn pairs(components: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
    (0..components).flat_map(|i| (0..i).map(move |j| (i, j)))
}

#[derive(Clone, Default)]
pub(crate) struct Nodes {
    breaks: Vec<f64>,
    pub points: Vec<f64>,
    pub weights: Vec<f64>,
}

impl Nodes {
    pub fn place<const N: usize>(&mut self, rule: [(f64, f64); N], distributions: &[Parametric], kinks: &[f64]) {
        panels::breaks(distributions, kinks, Reach::Bulk, &mut self.breaks);
        self.points.clear();
        self.weights.clear();
        quadrature::place(rule, &self.breaks, &mut self.points, &mut self.weights);
    }
}

/// The components' CDFs at the nodes, with one row per component.
#[derive(Default)]
pub(crate) struct Cdfs {
    values: Vec<f64>,
    width: usize,
}

impl Cdfs {
    pub(super) fn evaluate(&mut self, distributions: &[Parametric], nodes: &Nodes) {
        self.width = nodes.points.len();
        self.values.resize(self.values.len().max(distributions.len() * self.width), 0.0);
        for (i, distribution) in distributions.iter().enumerate() {
            distribution.rough_cdf_into(&nodes.points, &mut self.values[i * self.width..][..self.width]);
        }
    }

    pub(super) fn of(&self, component: usize) -> &[f64] {
        &self.values[component * self.width..][..self.width]
    }

    /// The distance ∫ (Gᵢ − Gⱼ)² between the CDFs of each pair of components, in the order of [`pairs`].
    pub fn distances<'a>(
        &'a mut self,
        distributions: &[Parametric],
        nodes: &'a Nodes,
    ) -> impl Iterator<Item = f64> + use<'a> {
        self.evaluate(distributions, nodes);
        pairs(distributions.len()).map(|(i, j)| {
            let gaps = self.of(i).iter().zip(self.of(j)).map(|(g, h)| g - h);
            gaps.zip(&nodes.weights).map(|(gap, weight)| weight * gap * gap).sum::<f64>()
        })
    }
}
