//! A finite mixture of beta transforms, by maximum likelihood.
//!
//! The parameters are the pool's weights, the betas' weights, and each beta's ln α and ln β. A faint penalty keeps a
//! beta from closing in on a single case, where the likelihood has no bound.

use super::fit::{Pool, PoolFit, equal_weights, weights_and};
use super::history::History;
use super::likelihood::{Evidence, Likelihood};
use super::sharing::allow_for_gaps;
use crate::distribution::{Blend, Draw};
use crate::math::CompactSort;
use crate::math::beta_table::{Beta, Place, Table};
use crate::math::newton::{Expansion, Parameter};
use crate::math::random::Stream;
use crate::math::rolling::Tracker;
use crate::math::{exp, ln};
use std::ops::Range;

const LN_SHAPE: Parameter = Parameter::new(-1.6, 4.6, 1.0).pulled(0.0, 1.0);
/// This is added to each case's mixed density, so that its logarithm stays finite.
const DENSITY_FLOOR: f64 = 1e-12;
/// No weight may fall below this. At exactly 0, a case that only that component allows would make the gradient
/// overflow.
const LEAST_WEIGHT: f64 = 1e-4;
/// The search ends once less than this is left to gain in the summed log score.
const TOLERANCE: f64 = 1e-4;

pub(crate) struct BetaMixture {
    likelihood: Likelihood,
    betas: usize,
    least_beta: f64,
    tracker: Tracker,
}

impl BetaMixture {
    pub fn new(history: History, betas: usize) -> Self {
        Self {
            least_beta: history.least_beta(),
            likelihood: Likelihood::new(history),
            betas,
            tracker: Tracker::default(),
        }
    }
}

fn unpack(point: &[f64], components: usize) -> Draw {
    let (weights, rest) = point.split_at(components);
    let (shares, shapes) = rest.split_at(rest.len() / 3);
    let distributions = shapes.chunks(2).map(|pair| Beta { alpha: exp(pair[0]), beta: exp(pair[1]) });
    Draw { weights: weights.to_vec(), betas: shares.iter().copied().zip(distributions).collect() }
}

/// Adds the cases' log scores and their derivatives to `total`. The outer product of each case's gradient stands in for
/// the Hessian.
fn add(evidence: &Evidence, point: &[f64], cases: Range<usize>, total: &mut Expansion) {
    let Draw { weights, betas } = unpack(point, evidence.cdfs.len());
    let has_masses = cases.clone().any(|case| evidence.is_dry[case] || evidence.is_full[case]);
    let prepared: Vec<_> = betas
        .iter()
        .map(|(_, distribution)| {
            (distribution.ln_normaliser(), has_masses.then(|| Table::with_derivatives(*distribution)))
        })
        .collect();
    let mut columns = vec![vec![0.0; cases.len()]; point.len()];
    let mut row = vec![0.0; point.len()];
    for (k, case) in cases.enumerate() {
        let ([u, density], is_dry, is_full) =
            (evidence.pooled(&weights, case), evidence.is_dry[case], evidence.is_full[case]);
        let (place, ln_u, ln_rest) = (Place::of(u), ln(u), ln(1.0 - u));
        let (by_weight, rest) = row.split_at_mut(weights.len());
        let (by_share, by_shape) = rest.split_at_mut(betas.len());
        let (mut mixed, mut mixed_slope) = (DENSITY_FLOOR, 0.0);
        for (l, ((share, distribution), ([ln_normaliser, mean_ln_u, mean_ln_rest], tables))) in
            betas.iter().zip(&prepared).enumerate()
        {
            let [value, slope, by_alpha, by_beta] = match tables {
                Some([cdf, by_alpha, by_beta]) if is_dry => {
                    [cdf.value(place).max(0.0), cdf.slope(place), by_alpha.value(place), by_beta.value(place)]
                }
                Some([cdf, by_alpha, by_beta]) if is_full => [
                    (1.0 - cdf.value(place)).max(0.0),
                    -cdf.slope(place),
                    -by_alpha.value(place),
                    -by_beta.value(place),
                ],
                _ => {
                    let value =
                        exp((distribution.alpha - 1.0) * ln_u + (distribution.beta - 1.0) * ln_rest - ln_normaliser);
                    let slope = (distribution.alpha - 1.0) / u - (distribution.beta - 1.0) / (1.0 - u);
                    [1.0, slope, ln_u - mean_ln_u, ln_rest - mean_ln_rest].map(|factor| factor * value)
                }
            };
            mixed += share * value;
            mixed_slope += share * slope;
            by_share[l] = value;
            by_shape[2 * l] = share * by_alpha * distribution.alpha;
            by_shape[2 * l + 1] = share * by_beta * distribution.beta;
        }
        by_share.iter_mut().for_each(|entry| *entry = *entry / mixed - 1.0);
        by_shape.iter_mut().for_each(|entry| *entry /= mixed);
        let gaps = evidence.gaps[case];
        let present = gaps.present_weight(&weights);
        for (i, entry) in by_weight.iter_mut().enumerate() {
            let of_density = if is_dry || is_full { 0.0 } else { evidence.densities[i][case] / density - 1.0 };
            let slope = mixed_slope / mixed * (evidence.cdfs[i][case] - u) + of_density;
            *entry = if gaps.has(i) { 0.0 } else { slope / present };
        }
        total.value -= if is_dry || is_full { ln(mixed) } else { ln(mixed * density) + evidence.ln_scales[case] };
        columns.iter_mut().zip(&row).for_each(|(column, entry)| column[k] = *entry);
    }
    total.gradient.iter_mut().zip(&columns).for_each(|(slope, column)| *slope -= column.iter().sum::<f64>());
    total.add_gram(&columns, 1.0);
}

/// The start of the search: betas that lie side by side and together are uniform. Equal betas would stay equal by
/// symmetry.
fn side_by_side(components: usize, betas: usize) -> Vec<f64> {
    let shapes = (1..=betas).flat_map(|l| [ln(l as f64), ln((betas + 1 - l) as f64)]);
    [equal_weights(components), equal_weights(betas), shapes.collect()].concat()
}

fn named(betas: &[(f64, Beta)]) -> Vec<(String, f64)> {
    let of_beta = |((share, distribution), l): (&(f64, Beta), usize)| {
        [("share", *share), ("alpha", distribution.alpha), ("beta", distribution.beta)]
            .map(|(name, value)| (format!("{name}_{l}"), value))
    };
    betas.iter().zip(1..).flat_map(of_beta).collect()
}

impl Pool for BetaMixture {
    fn neutral_parameters(&self) -> Option<Vec<(String, f64)>> {
        Some(named(&vec![(1.0 / self.betas as f64, Beta { alpha: 1.0, beta: 1.0 }); self.betas]))
    }

    fn fit(&mut self, window: Range<usize>, _: &mut Stream) -> PoolFit {
        let (count, betas) = (self.likelihood.components(), self.betas);
        let evidence = self.likelihood.for_window(window.clone());
        let ln_beta = Parameter { lower: LN_SHAPE.lower.max(ln(self.least_beta)), ..LN_SHAPE };
        let share = Parameter::WEIGHT.pulled(1.0 / betas as f64, 1.0);
        let mut problem =
            weights_and(count, &[vec![share; betas], [LN_SHAPE, ln_beta].repeat(betas)].concat(), TOLERANCE);
        problem.simplices.push(count..count + betas);
        problem.parameters[..count + betas].iter_mut().for_each(|weight| weight.lower = LEAST_WEIGHT);
        if evidence.gaps[window.clone()].iter().any(|gaps| !gaps.is_empty()) {
            // Log scores have no unit, and differ by about 1 from case to case.
            allow_for_gaps(&mut problem, count, 1.0);
        }
        let sum = |point: &[f64], cases: Range<usize>, total: &mut Expansion| add(evidence, point, cases, total);
        let start = side_by_side(count, betas);
        let best = self.tracker.minimise(&problem, window.clone(), &sum, |_| false, || vec![start.clone()]);
        let score = best.as_ref().map_or(f64::NAN, |best| problem.unpenalised(best) / window.len() as f64);
        let converged = best.as_ref().is_some_and(|best| best.converged);
        let mut draw = unpack(&best.map_or(start, |best| best.point), count);
        draw.betas.compact_sort_by(|(_, a), (_, b)| (a.alpha / a.beta).total_cmp(&(b.alpha / b.beta)));
        PoolFit { parameters: named(&draw.betas), ..PoolFit::new(Blend::Calibrated(vec![draw]), score, converged) }
    }
}
