//! The beta-transformed linear pool.
//!
//! On fixed quadrature nodes its CRPS is a weighted sum of squares, so the Gauss-Newton Hessian serves.

use super::fit::{Pool, PoolFit, equal_weights, shrink, weights_and};
use super::history::History;
use super::linear::Terms;
use super::nodes::{Cdfs, Nodes};
use super::sharing::allow_for_gaps;
use crate::distribution::{Blend, Draw, Gaps};
use crate::math::beta_table::{Beta, Place, Table};
use crate::math::dot;
use crate::math::newton::{Expansion, Parameter};
use crate::math::quadrature::THREE_POINTS;
use crate::math::random::Stream;
use crate::math::rolling::Tracker;
use std::ops::Range;

const SHAPE: Parameter = Parameter::new(0.2, 20.0, 0.5);
/// This many nodes are handled at a time, so that their columns stay in the processor's cache.
const BATCH: usize = 256;
/// The slope of the beta CDF is capped at this. It is steeper only at its very ends, where the slope says nothing of a
/// finite step and would hold a weight at zero.
const STEEPEST: f64 = 100.0;
/// The search ends once less than this share of the summed CRPS is left to gain.
const RELATIVE_TOLERANCE: f64 = 1e-6;
/// The size of the summed CRPS is estimated from this many of the window's last cases.
const CASES_FOR_MAGNITUDE: usize = 50;
/// A window of n cases keeps both shapes above k/(k + √n), where k is this constant. A small shape makes a very heavy
/// tail, which a few cases cannot justify.
const SHAPE_CAUTION: f64 = 5.0;

pub(crate) struct BetaPool {
    nodes: AllNodes,
    /// The linear pool's terms, which are kept only if the fit is shrunk toward that pool.
    plain: Option<Terms>,
    shrinkage: f64,
    least_beta: f64,
    tracker: Tracker,
}

/// The quadrature nodes of all cases, one case after another.
struct AllNodes {
    /// The index of each case's first node, followed by the number of all nodes.
    starts: Vec<usize>,
    sqrt_weights: Vec<f64>,
    /// The outcome at each node is 1 if the node lies at or above the observation, and otherwise 0.
    outcomes: Vec<f64>,
    /// The components' CDFs at the nodes, with one column per component. They are zero in a gap.
    cdfs: Vec<Vec<f64>>,
    /// The nodes of each case that lacks components, with its gaps.
    incomplete: Vec<(Range<usize>, Gaps)>,
}

impl BetaPool {
    pub fn new(history: &History, shrinkage: f64) -> Self {
        let cdfs = vec![Vec::new(); history.components];
        let mut all =
            AllNodes { starts: vec![0], sqrt_weights: Vec::new(), outcomes: Vec::new(), cdfs, incomplete: Vec::new() };
        let (mut nodes, mut cdfs) = (Nodes::default(), Cdfs::default());
        for ((distributions, y), &gaps) in history.cases().zip(&history.gaps) {
            let first = all.outcomes.len();
            nodes.place(THREE_POINTS, distributions, &[y]);
            cdfs.evaluate(distributions, &nodes);
            all.sqrt_weights.extend(nodes.weights.iter().map(|weight| weight.sqrt()));
            all.outcomes.extend(nodes.points.iter().map(|&x| f64::from(x >= y)));
            for (i, column) in all.cdfs.iter_mut().enumerate() {
                column.extend(cdfs.of(i).iter().map(|&cdf| if gaps.has(i) { 0.0 } else { cdf }));
            }
            all.incomplete.extend((!gaps.is_empty()).then_some((first..all.outcomes.len(), gaps)));
            all.starts.push(all.outcomes.len());
        }
        Self {
            nodes: all,
            plain: (shrinkage > 0.0).then(|| Terms::new(history)),
            shrinkage,
            least_beta: history.least_beta(),
            tracker: Tracker::default(),
        }
    }
}

impl AllNodes {
    /// The parts of a range of nodes that belong to incomplete cases, counted from its start, each with its gaps.
    fn incomplete_in(&self, nodes: Range<usize>) -> impl Iterator<Item = (Range<usize>, Gaps)> {
        let first = self.incomplete.partition_point(|(own, _)| own.end <= nodes.start);
        let overlapping = self.incomplete[first..].iter().take_while(move |(own, _)| own.start < nodes.end);
        overlapping.map(move |(own, gaps)| {
            (own.start.saturating_sub(nodes.start)..own.end.min(nodes.end) - nodes.start, *gaps)
        })
    }

    /// Adds the cases' CRPS and its derivatives to `total`. The point holds the weights, and then α and β.
    fn add(&self, point: &[f64], cases: Range<usize>, total: &mut Expansion) {
        let count = self.cdfs.len();
        let [curve, by_alpha, by_beta] = Table::with_derivatives(Beta { alpha: point[count], beta: point[count + 1] });
        let mut columns = vec![vec![0.0; BATCH]; count + 2];
        let (mut residuals, mut slopes) = ([0.0; BATCH], [0.0; BATCH]);
        for start in (self.starts[cases.start]..self.starts[cases.end]).step_by(BATCH) {
            let batch = start..(start + BATCH).min(self.starts[cases.end]);
            let size = batch.len();
            let mut pooled = [0.0; BATCH];
            for (cdfs, weight) in self.cdfs.iter().zip(point) {
                pooled.iter_mut().zip(&cdfs[batch.clone()]).for_each(|(u, cdf)| *u += weight * cdf);
            }
            for (own, gaps) in self.incomplete_in(batch.clone()) {
                let present = gaps.present_weight(&point[..count]);
                pooled[own].iter_mut().for_each(|u| *u /= present);
            }
            columns.iter_mut().for_each(|column| column.truncate(size));
            let (weight_columns, [alphas, betas]) = columns.split_at_mut(count) else { return };
            let (sqrt_weights, outcomes) = (&self.sqrt_weights[batch.clone()], &self.outcomes[batch.clone()]);
            let mut positions = pooled;
            for (k, (place, sqrt_weight)) in Place::of_all(&mut positions[..size]).zip(sqrt_weights).enumerate() {
                residuals[k] = sqrt_weight * (curve.value(place) - outcomes[k]);
                slopes[k] = sqrt_weight * curve.slope(place).min(STEEPEST);
                alphas[k] = sqrt_weight * by_alpha.value(place);
                betas[k] = sqrt_weight * by_beta.value(place);
            }
            // Subtracting the pool's CDF from each component's changes nothing on the simplex, and keeps the columns
            // from being nearly collinear.
            for (column, cdfs) in weight_columns.iter_mut().zip(&self.cdfs) {
                let gaps = cdfs[batch.clone()].iter().zip(&pooled).zip(&slopes);
                column.iter_mut().zip(gaps).for_each(|(entry, ((cdf, u), slope))| *entry = slope * (cdf - u));
            }
            for (own, gaps) in self.incomplete_in(batch) {
                let rate = 1.0 / gaps.present_weight(&point[..count]);
                for (i, column) in weight_columns.iter_mut().enumerate() {
                    column[own.clone()].iter_mut().for_each(|entry| *entry *= if gaps.has(i) { 0.0 } else { rate });
                }
            }
            total.value += dot(&residuals[..size], &residuals);
            total.gradient.iter_mut().zip(&columns).for_each(|(slope, column)| *slope += 2.0 * dot(column, &residuals));
            total.add_gram(&columns, 2.0);
        }
    }

    /// A rough size of the summed CRPS, taken from the first component that is present, which scales the search's tolerance.
    fn magnitude(&self, cases: &Range<usize>) -> f64 {
        let last_few =
            self.starts[cases.end.saturating_sub(CASES_FOR_MAGNITUDE).max(cases.start)]..self.starts[cases.end];
        let mut cdfs = self.cdfs[0][last_few.clone()].to_vec();
        for (own, gaps) in self.incomplete_in(last_few.clone()) {
            let first = (0..self.cdfs.len()).find(|&i| !gaps.has(i)).unwrap_or(0);
            cdfs[own.clone()].copy_from_slice(&self.cdfs[first][last_few.start..][own]);
        }
        let misses: Vec<_> =
            last_few.zip(cdfs).map(|(k, cdf)| self.sqrt_weights[k] * (cdf - self.outcomes[k])).collect();
        dot(&misses, &misses) * (cases.len() as f64 / CASES_FOR_MAGNITUDE as f64).max(1.0)
    }
}

impl Pool for BetaPool {
    fn neutral_parameters(&self) -> Option<Vec<(String, f64)>> {
        Some(vec![("alpha".into(), 1.0), ("beta".into(), 1.0)])
    }

    fn fit(&mut self, window: Range<usize>, _: &mut Stream) -> PoolFit {
        let (nodes, count) = (&self.nodes, self.nodes.cdfs.len());
        let sum = |point: &[f64], cases: Range<usize>, total: &mut Expansion| nodes.add(point, cases, total);
        let shape = Parameter {
            lower: SHAPE.lower.max(SHAPE_CAUTION / (SHAPE_CAUTION + (window.len() as f64).sqrt())),
            ..SHAPE
        };
        let magnitude = nodes.magnitude(&window);
        let mut problem = weights_and(
            count,
            &[shape, Parameter { lower: shape.lower.max(self.least_beta), ..shape }],
            RELATIVE_TOLERANCE * magnitude,
        );
        if nodes.incomplete_in(nodes.starts[window.start]..nodes.starts[window.end]).next().is_some() {
            allow_for_gaps(&mut problem, count, magnitude / window.len() as f64);
        }
        let start = [equal_weights(count), vec![1.0; 2]].concat();
        let best = self.tracker.minimise(&problem, window.clone(), &sum, |_| false, || vec![start.clone()]);
        let (mut point, mut total, converged) = best
            .map_or((start, f64::NAN, false), |best| (best.point.clone(), problem.unpenalised(&best), best.converged));
        if let Some(plain) = &self.plain {
            shrink(&mut point, &plain.best_of(window.clone()).blend.weights(), window.len(), self.shrinkage);
            total =
                problem.evaluate(point.clone(), &mut |point, total| sum(point, window.clone(), total)).expansion.value;
        }
        let distribution = Beta { alpha: point[count], beta: point[count + 1] };
        let blend =
            Blend::Calibrated(vec![Draw { weights: point[..count].to_vec(), betas: vec![(1.0, distribution)] }]);
        PoolFit::new(blend, total / window.len() as f64, converged)
            .with("alpha", distribution.alpha)
            .with("beta", distribution.beta)
    }
}
