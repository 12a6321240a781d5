//! The CDF, density, quantiles and scores of one case's blended distributions.

use super::blend::{Blend, Draw, Stretch};
use super::bounds::Bounds;
use super::combiner::{Combiner, Group};
use super::family::Parametric;
use super::panels::{self, Reach};
use super::quantile_average::quantile_average;
use super::traits::Rule;
use crate::math::beta_table::{Place, Table};
use crate::math::sample::mean;
use crate::math::{Search, dot, exp_all, ln, quadrature};

/// Panels are halved until the coarser of two rules has this relative error. The finer rule, which is kept, is some 100
/// times better.
const INTEGRAL_TOLERANCE: f64 = 1e-5;
/// This absolute error is allowed besides, so that an integral of nearly zero ends too.
const ABSOLUTE_TOLERANCE: f64 = 1e-12;
/// The CDF at a quantile may miss the level by this much.
const QUANTILE_TOLERANCE: f64 = 1e-6;
/// A table's slope is too inexact for a density where the slope, or the distance from 0 or 1, is below this.
const TABLED_FROM: f64 = 0.01;

type CdfInto = fn(&Parametric, &[f64], &mut [f64]);

/// The forecast for one case: a single distribution, or a blend of several.
pub(crate) struct Blended<'a> {
    distributions: Vec<Parametric>,
    /// The weights are empty for a calibrated blend, whose draws have their own.
    weights: Vec<f64>,
    combiner: &'a Combiner,
}

impl Combiner {
    /// The forecast that this blend makes of one case's components.
    pub fn forecast(&self, distributions: &[Parametric]) -> Blended<'_> {
        let (distributions, weights) = match &self.blend {
            Blend::Linear { weights, stretch } => weighted(distributions, weights, *stretch),
            Blend::Calibrated(_) => (distributions.to_vec(), Vec::new()),
            Blend::Quantiles(weights) => match weighted(distributions, weights, Stretch::None) {
                (alone, weights) if alone.len() == 1 => (alone, weights),
                (several, weights) => (vec![quantile_average(&several, &weights)], vec![1.0]),
            },
        };
        Blended { distributions, weights, combiner: self }
    }
}

/// The distributions that have any weight, stretched, and their weights.
fn weighted(distributions: &[Parametric], weights: &[f64], stretch: Stretch) -> (Vec<Parametric>, Vec<f64>) {
    let stretched = |distribution: &Parametric| match stretch {
        Stretch::None => distribution.clone(),
        Stretch::AboutZero(c) => distribution.scaled(c),
        Stretch::AboutMedian(c) => distribution.widened(c),
    };
    let used = distributions.iter().zip(weights).filter(|(_, weight)| **weight > 0.0);
    used.map(|(distribution, weight)| (stretched(distribution), *weight)).unzip()
}

impl Blended<'_> {
    fn draws(&self) -> &[Draw] {
        self.combiner.blend.draws()
    }

    /// The components' CDFs at the points, with one row for each component.
    fn component_cdfs(&self, points: &[f64], cdf_into: CdfInto) -> Vec<f64> {
        let mut cdfs = vec![0.0; self.distributions.len() * points.len()];
        for (distribution, row) in self.distributions.iter().zip(cdfs.chunks_mut(points.len())) {
            cdf_into(distribution, points, row);
        }
        cdfs
    }

    /// Writes the CDF at each of `points` to `values`, good to about six digits.
    fn rough_cdf_into(&self, points: &[f64], values: &mut [f64]) {
        self.blend_into(points, &self.component_cdfs(points, Parametric::rough_cdf_into), values);
    }

    /// Blends the components' CDFs at the points, and writes the result to `values`.
    fn blend_into(&self, points: &[f64], cdfs: &[f64], values: &mut [f64]) {
        mix(&self.weights, cdfs, values);
        let mut pooled = vec![0.0; if self.draws().is_empty() { 0 } else { points.len() }];
        for Group { share, weights, curve } in &self.combiner.groups {
            mix(weights, cdfs, &mut pooled);
            let places = Place::of_all(&mut pooled);
            values.iter_mut().zip(places).for_each(|(value, place)| *value += share * curve.value(place));
        }
        // A steep beta would turn the weights' rounding into a chance beyond the bound.
        let high = self.distributions.iter().map(|distribution| distribution.masses().high).fold(f64::MIN, f64::max);
        for (value, &x) in values.iter_mut().zip(points) {
            *value = if x >= high { 1.0 } else { value.clamp(0.0, 1.0) };
        }
    }

    pub fn cdf(&self, x: f64) -> f64 {
        let mut value = [0.0];
        self.blend_into(&[x], &self.component_cdfs(&[x], Parametric::cdf_into), &mut value);
        value[0]
    }

    /// For each draw, the CDF just below y and at y. The two differ where y holds a mass.
    pub fn jumps(&self, y: f64) -> Vec<[f64; 2]> {
        let at: Vec<f64> = self.component_cdfs(&[y], Parametric::cdf_into);
        let below = self.distributions.iter().zip(&at).map(|(distribution, at)| at - distribution.mass_at(y));
        let sides = [below.collect(), at];
        if self.draws().is_empty() {
            return vec![sides.map(|cdfs| dot(&self.weights, &cdfs).clamp(0.0, 1.0))];
        }
        let jumps = sides[0] != sides[1];
        let jump = |(draw, table): (&Draw, &Table)| {
            let side = |side: usize| table.value(Place::of(dot(&draw.weights, &sides[side]))).clamp(0.0, 1.0);
            if jumps { [side(0), side(1)] } else { [side(1); 2] }
        };
        self.draws().iter().zip(&self.combiner.tables).map(jump).collect()
    }

    pub fn may_jump_at(&self, x: f64) -> bool {
        let on_bound = |Bounds { low, high }| x == low || x == high;
        self.distributions.iter().any(|own| on_bound(own.masses()) || own.inner_masses().any(|mass| mass == x))
    }

    /// The density of the continuous part.
    pub fn density(&self, x: f64) -> f64 {
        let densities: Vec<f64> = self.distributions.iter().map(|distribution| distribution.density(x)).collect();
        if self.draws().is_empty() {
            return dot(&self.weights, &densities);
        }
        let cdfs = self.component_cdfs(&[x], Parametric::cdf_into);
        self.tabled_density(&cdfs, &densities).unwrap_or_else(|| self.summed_density(&cdfs, &densities))
    }

    /// The density from the groups' tables, which spares evaluating hundreds of betas. It is `None` for a single draw,
    /// and where the tables are too inexact.
    fn tabled_density(&self, cdfs: &[f64], densities: &[f64]) -> Option<f64> {
        let of_group = |Group { share, weights, curve }: &Group| {
            let u = dot(weights, cdfs);
            let slope = curve.slope(Place::of(u));
            (u.min(1.0 - u) > TABLED_FROM && slope > TABLED_FROM).then(|| share * slope * dot(weights, densities))
        };
        (self.draws().len() > 1).then(|| self.combiner.groups.iter().map(of_group).sum())?
    }

    /// The density as a sum over all betas, from the components' CDFs and densities at one point.
    fn summed_density(&self, cdfs: &[f64], densities: &[f64]) -> f64 {
        let mut curves = self.combiner.ln_factors.clone();
        let mut ln_curves = curves.iter_mut();
        for draw in self.draws() {
            let u = dot(&draw.weights, cdfs).clamp(1e-300, 1.0 - f64::EPSILON);
            let (ln_u, ln_rest) = (ln(u), ln(1.0 - u));
            for ((_, distribution), ln_curve) in draw.betas.iter().zip(&mut ln_curves) {
                *ln_curve += (distribution.alpha - 1.0) * ln_u + (distribution.beta - 1.0) * ln_rest;
            }
        }
        exp_all(&mut curves);
        let mut curves = curves.into_iter();
        let of_draw = |draw: &Draw| curves.by_ref().take(draw.betas.len()).sum::<f64>() * dot(&draw.weights, densities);
        mean(self.draws().iter().map(of_draw))
    }

    pub fn log_score(&self, rule: Rule, y: f64) -> f64 {
        match (self.single_distribution(), rule) {
            (Some(distribution), _) => distribution.score(rule, y),
            (None, Rule::LogBelow) => -ln(self.cdf(y)),
            (None, Rule::LogAbove) => -ln(1.0 - self.cdf(y.next_down())),
            (None, _) => -ln(self.density(y)),
        }
    }

    pub fn is_censored(&self) -> bool {
        self.distributions.iter().all(Parametric::is_censored)
    }

    /// The only component, if the forecast is nothing but that.
    pub fn single_distribution(&self) -> Option<&Parametric> {
        (self.weights.len() == 1).then(|| &self.distributions[0])
    }

    pub fn crps(&self, y: f64) -> f64 {
        if let Some(distribution) = self.single_distribution() {
            return distribution.crps(y);
        }
        if !self.draws().is_empty() {
            return self.crps_above(f64::NEG_INFINITY, y);
        }
        // A linear pool's CRPS is the weighted mean of its components', less the integral of their CDFs' variance.
        let components = self.distributions.iter().zip(&self.weights);
        let mean: f64 = components.map(|(distribution, weight)| weight * distribution.crps(y)).sum();
        let disagreement = quadrature::integrate(
            &self.breaks(&[]),
            |_| INTEGRAL_TOLERANCE * mean,
            |nodes, values| {
                let mut cdfs = self.component_cdfs(nodes, Parametric::rough_cdf_into);
                mix(&self.weights, &cdfs, values);
                for row in cdfs.chunks_mut(nodes.len()) {
                    row.iter_mut().zip(&*values).for_each(|(cdf, pooled)| *cdf = (*cdf - pooled) * (*cdf - pooled));
                }
                mix(&self.weights, &cdfs, values);
            },
        );
        (mean - disagreement).max(0.0)
    }

    /// The part of the CRPS integral that lies above a threshold.
    pub fn crps_above(&self, threshold: f64, y: f64) -> f64 {
        let mut breaks = if threshold.is_finite() { self.breaks(&[y, threshold]) } else { self.breaks(&[y]) };
        breaks.retain(|&x| x >= threshold);
        self.integrate_gap(&breaks, y, |gap| gap * gap)
    }

    /// E|X − y|.
    pub fn mean_distance(&self, y: f64) -> f64 {
        self.integrate_gap(&self.breaks(&[y]), y, f64::abs)
    }

    /// Integrates a function of the gap between the CDF and the step at y.
    fn integrate_gap(&self, breaks: &[f64], y: f64, of_gap: impl Fn(f64) -> f64) -> f64 {
        quadrature::integrate(
            breaks,
            |total| INTEGRAL_TOLERANCE * total + ABSOLUTE_TOLERANCE,
            |nodes, values| {
                self.rough_cdf_into(nodes, values);
                values.iter_mut().zip(nodes).for_each(|(value, &x)| *value = of_gap(*value - f64::from(x >= y)));
            },
        )
    }

    /// Writes the quantile at each of `levels` to `quantiles`.
    pub fn quantiles_into(&self, levels: &[f64], quantiles: &mut [f64]) {
        if let Some(distribution) = self.single_distribution() {
            return quantiles.iter_mut().zip(levels).for_each(|(quantile, &p)| *quantile = distribution.quantile(p));
        }
        let mut searches = self.searches(levels);
        // The searches advance side by side, since the CDF is cheaper in batches.
        let (mut open, mut points) = (Vec::with_capacity(levels.len()), Vec::with_capacity(levels.len()));
        loop {
            open.clear();
            points.clear();
            for (k, search) in searches.iter().enumerate() {
                if let Some(x) = search.next(QUANTILE_TOLERANCE) {
                    open.push(k);
                    points.push(x);
                }
            }
            if open.is_empty() {
                break;
            }
            let cdfs = &mut quantiles[..open.len()];
            self.rough_cdf_into(&points, cdfs);
            open.iter().enumerate().for_each(|(j, &k)| searches[k].narrow(points[j], cdfs[j] - levels[k]));
        }
        quantiles.iter_mut().zip(searches).for_each(|(quantile, search)| *quantile = search.root());
        // Two searches that end at one mass may differ in the last bit.
        for k in (1..levels.len()).filter(|&k| levels[k - 1] <= levels[k]) {
            quantiles[k] = quantiles[k].max(quantiles[k - 1]);
        }
    }

    /// For each level, a search within the panel that holds its quantile.
    fn searches(&self, levels: &[f64]) -> Vec<Search> {
        let breaks = self.breaks(&[]);
        let mut cdfs = vec![0.0; breaks.len()];
        self.rough_cdf_into(&breaks, &mut cdfs);
        let search = |&p: &f64| match cdfs.iter().position(|&cdf| cdf >= p) {
            None => Search::found(breaks[breaks.len() - 1]),
            Some(0) => Search::found(breaks[0]),
            Some(k) if self.may_jump_at(breaks[k]) && self.cdf(breaks[k].next_down()) < p => Search::found(breaks[k]),
            Some(k) => Search::new((breaks[k - 1], cdfs[k - 1] - p), (breaks[k], cdfs[k] - p)),
        };
        levels.iter().map(search).collect()
    }

    pub fn quantiles<const N: usize>(&self, levels: [f64; N]) -> [f64; N] {
        let mut quantiles = [0.0; N];
        self.quantiles_into(&levels, &mut quantiles);
        quantiles
    }

    /// The ends of the panels to integrate over, which include the `kinks`.
    fn breaks(&self, kinks: &[f64]) -> Vec<f64> {
        let mut breaks = Vec::with_capacity(16);
        panels::breaks(&self.distributions, kinks, Reach::Tails, &mut breaks);
        breaks
    }
}

/// Sets `values` to the weighted sum of the rows.
#[inline]
fn mix(weights: &[f64], rows: &[f64], values: &mut [f64]) {
    values.fill(0.0);
    for (weight, row) in weights.iter().zip(rows.chunks(values.len())) {
        values.iter_mut().zip(row).for_each(|(value, entry)| *value += weight * entry);
    }
}
