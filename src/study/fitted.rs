//! What fitting one stage on one block of dates gives, and the forecasts that follow from it.

use super::column::Column;
use crate::distribution::{Blend, Blended, Combiner};
use crate::distribution::{Parametric, StoredDistributions};
use crate::methods::emos::{Model, Status};
use crate::methods::pool::bayesian::Diagnostics;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The stations that a fit trained on.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Set {
    Regional,
    Cluster(u32),
    Station(u32),
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Fit {
    pub date: usize,
    pub set: Set,
    pub outcome: Outcome,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Outcome {
    pub status: Status,
    pub training_score: Option<f64>,
    /// In the order of [`Fitted::names`]. A Bayesian pool that has not begun its chain has only the weights.
    pub values: Vec<f64>,
    pub blend: Blend,
    /// For a single distribution, so that the plug-in pool can apply it to other cases.
    pub model: Option<Model>,
    pub chain: Option<Diagnostics>,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Fitted {
    pub names: Vec<String>,
    /// In order of date.
    pub fits: Vec<Fit>,
    pub first_case: usize,
    /// Per case, the fit that serves it.
    pub fit_of_case: Column,
    /// Whether the stage asked for narrower sets than the region, which makes a regional fit a fallback.
    pub is_narrow: bool,
    /// None for pools, whose distributions are their components'.
    pub distributions: StoredDistributions,
}

impl Fitted {
    pub fn fit(&self, case: usize) -> &Fit {
        &self.fits[self.number_of_fit(case)]
    }

    fn number_of_fit(&self, case: usize) -> usize {
        self.fit_of_case.at(case - self.first_case) as usize
    }

    pub fn is_fallback(&self, fit: &Fit) -> bool {
        fit.outcome.status == Status::Fallback || (self.is_narrow && fit.set == Set::Regional)
    }

    pub fn fit_of(&self, date: usize, set: Set) -> Option<&Fit> {
        let from_date = &self.fits[self.fits.partition_point(|fit| fit.date < date)..];
        from_date.iter().take_while(|fit| fit.date == date).find(|fit| fit.set == set)
    }

    pub fn distributions(&self, case: usize) -> impl Iterator<Item = Parametric> {
        self.distributions.of(case - self.first_case)
    }

    /// Roughly, in memory.
    pub fn bytes(&self) -> usize {
        let draws = |fit: &Fit| if let Blend::Calibrated(draws) = &fit.outcome.blend { draws.len() } else { 0 };
        let fits: usize = self.fits.iter().map(|fit| 300 + 16 * self.names.len() + 250 * draws(fit)).sum();
        fits + self.fit_of_case.bytes() + self.distributions.bytes()
    }
}

/// A stage's fits for one block, with those of its components.
#[derive(Serialize, Deserialize)]
pub(crate) struct Forecasts {
    pub own: Arc<Fitted>,
    pub components: Vec<Arc<Fitted>>,
}

impl Forecasts {
    /// Applies a function to each case's forecast. Cases of one fit are taken together, since its tables are costly.
    pub fn map<T>(&self, cases: &[usize], mut apply: impl FnMut(usize, &Blended) -> T) -> Vec<T> {
        let fit_of = |position: &usize| self.own.number_of_fit(cases[*position]);
        let mut order: Vec<usize> = (0..cases.len()).collect();
        order.sort_by_key(fit_of);
        let mut results: Vec<Option<T>> = cases.iter().map(|_| None).collect();
        for positions in order.chunk_by(|a, b| fit_of(a) == fit_of(b)) {
            let combiner = Combiner::new(&self.own.fit(cases[positions[0]]).outcome.blend);
            for &position in positions {
                let case = cases[position];
                let distributions: Vec<Parametric> = self.all().flat_map(|fitted| fitted.distributions(case)).collect();
                results[position] = Some(apply(case, &combiner.forecast(&distributions)));
            }
        }
        results.into_iter().flatten().collect()
    }

    /// Whether the case's fit is a fallback, or a component with a say in it could not be fitted at all.
    pub fn is_fallback(&self, case: usize) -> bool {
        let own = self.own.fit(case);
        let leans_on_fallback = |(k, component): (usize, &Arc<Fitted>)| {
            component.fit(case).outcome.status == Status::Fallback && own.outcome.blend.weights()[k] > 0.0
        };
        self.own.is_fallback(own) || self.components.iter().enumerate().any(leans_on_fallback)
    }

    fn all(&self) -> impl Iterator<Item = &Arc<Fitted>> {
        [&self.own].into_iter().chain(&self.components)
    }
}
