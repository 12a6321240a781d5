//! The nodes of a coarse rule, which is good enough to train on, and the components' CDFs there.

use crate::distribution::Parametric;
use crate::distribution::panels::{self, Reach};
use crate::math::quadrature;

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

/// One row per component.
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

    /// ∫ (Gᵢ − Gⱼ)², in the order of [`pairs`].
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
