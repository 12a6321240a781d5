//! What fitting one method on one block of dates leaves behind, and the forecasts that follow from it.

use super::rules::TrainingSet;
use super::summary::{ChainDiagnostics, Regression, Status};
use crate::data::CompactColumn;
use crate::distribution::{Blend, Blended, Combiner, Gaps, Parametric, StoredDistributions};
use crate::math::CompactSort;
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::sync::Arc;

/// The record of one fit: its [`Summary`](super::Summary) and its model's blend.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Fit {
    pub date: usize,
    pub set: TrainingSet,
    pub status: Status,
    pub training_score: Option<f64>,
    /// The coefficients in the order of [`BlockFits::names`]. A Bayesian pool that has not begun its chain has only
    /// the weights.
    pub values: Vec<f64>,
    pub blend: Blend,
    pub regression: Option<Regression>,
    pub chain: Option<ChainDiagnostics>,
}

/// One method's fits on one block of dates, with the distributions that they gave each case.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct BlockFits {
    /// The names of the coefficients.
    pub names: Vec<String>,
    /// The fits in order of date.
    pub fits: Vec<Fit>,
    pub first_case: usize,
    /// For each case, the number of the fit that serves it.
    pub(super) fit_of_case: CompactColumn,
    /// Whether narrower sets than the region were asked for, which makes a regional fit a fallback.
    pub is_narrow: bool,
    /// A pool has none, since its distributions are its components'.
    pub distributions: StoredDistributions,
}

impl BlockFits {
    /// The fit that serves a case.
    pub fn fit(&self, case: usize) -> &Fit {
        &self.fits[self.number_of_fit(case)]
    }

    fn number_of_fit(&self, case: usize) -> usize {
        self.fit_of_case.at(case - self.first_case) as usize
    }

    pub fn is_fallback(&self, fit: &Fit) -> bool {
        fit.status == Status::Fallback || (self.is_narrow && fit.set == TrainingSet::Regional)
    }

    pub fn fit_of(&self, date: usize, set: TrainingSet) -> Option<&Fit> {
        let from_date = &self.fits[self.fits.partition_point(|fit| fit.date < date)..];
        from_date.iter().take_while(|fit| fit.date == date).find(|fit| fit.set == set)
    }

    pub fn distributions(&self, case: usize) -> impl Iterator<Item = Parametric> {
        self.distributions.of(case - self.first_case)
    }

    /// Whether a case has any distribution of the method's own.
    pub fn has_distribution(&self, case: usize) -> bool {
        self.distributions.has_any(case - self.first_case)
    }

    /// About how many bytes it takes in memory.
    pub fn bytes(&self) -> usize {
        const PER_FIT: usize = 300;
        const PER_COEFFICIENT: usize = 16;
        const PER_DRAW: usize = 250;

        let of_fit = |fit: &Fit| PER_FIT + PER_COEFFICIENT * self.names.len() + PER_DRAW * fit.blend.draws().len();
        self.fits.iter().map(of_fit).sum::<usize>() + self.fit_of_case.bytes() + self.distributions.bytes()
    }
}

/// A method's forecasts for one block: its own fits, and those of its components.
#[derive(Serialize, Deserialize)]
pub(crate) struct BlockForecasts {
    pub own: Arc<BlockFits>,
    pub components: Vec<Arc<BlockFits>>,
}

impl BlockForecasts {
    /// Whether a case is no gap. A pool forecasts it if any component does.
    pub fn forecasts(&self, case: usize) -> bool {
        self.own.has_distribution(case) || self.components.iter().any(|component| component.has_distribution(case))
    }

    /// Applies a function to the forecast of each case, none of which may be a gap. Cases of one fit are taken together,
    /// since its tables are costly.
    pub fn map<T>(&self, cases: &[usize], mut apply: impl FnMut(usize, &Blended) -> T) -> Vec<T> {
        let fit_of = |position: &usize| self.own.number_of_fit(cases[*position]);
        let mut order: Vec<usize> = (0..cases.len()).collect();
        order.compact_sort_by_key(fit_of);
        let mut results: Vec<Option<T>> = cases.iter().map(|_| None).collect();
        for positions in order.chunk_by(|a, b| fit_of(a) == fit_of(b)) {
            let complete = Combiner::new(&self.own.fit(cases[positions[0]]).blend);
            let mut incomplete: BTreeMap<Gaps, Combiner> = BTreeMap::new();
            for &position in positions {
                let (distributions, gaps) = self.distributions(cases[position]);
                let combiner = match gaps.is_empty() {
                    true => &complete,
                    false => incomplete.entry(gaps).or_insert_with(|| complete.sharing(gaps)),
                };
                results[position] = Some(apply(cases[position], &combiner.forecast(&distributions)));
            }
        }
        results.into_iter().flatten().collect()
    }

    /// The distributions that a case's blend combines, and the components that it lacks.
    fn distributions(&self, case: usize) -> (Vec<Parametric>, Gaps) {
        match self.components.is_empty() {
            true => (self.own.distributions(case).collect(), Gaps::NONE),
            false => of_components(&self.components, case).unwrap_or_default(),
        }
    }

    /// Whether the case's fit is a fallback, or a component with a say in it could not be fitted at all.
    pub fn is_fallback(&self, case: usize) -> bool {
        let own = self.own.fit(case);
        let leans_on_fallback = |(k, component): (usize, &Arc<BlockFits>)| {
            component.fit(case).status == Status::Fallback
                && component.has_distribution(case)
                && own.blend.weights()[k] > 0.0
        };
        self.own.is_fallback(own) || self.components.iter().enumerate().any(leans_on_fallback)
    }
}

/// Each component's distribution for a case, and the gaps among them, unless none forecasts it.
pub(crate) fn of_components(components: &[Arc<BlockFits>], case: usize) -> Option<(Vec<Parametric>, Gaps)> {
    Gaps::fill(components.iter().map(|component| component.distributions(case).next()))
}
