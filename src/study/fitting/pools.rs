//! Learners that combine the components' distributions.

use super::fading::Fading;
use super::plug_in::PlugIn;
use super::{FitJob, Learner, Learners, Target};
use crate::distribution::Blend;
use crate::distribution::Bounds;
use crate::math::random::{Stream, tag};
use crate::methods::emos::Status;
use crate::methods::pool::bayesian::BayesianPool;
use crate::methods::pool::{BetaMixture, BetaPool, History, Nodes, Pool, PoolFit, SpreadPool, Terms, equal_weights};
use crate::study::fitted::{Outcome, Set};
use crate::study::stage::Pooling;
use std::ops::Range;
use std::rc::Rc;

/// A narrower set than the region needs this many cases, and this many of them not zero. So does an early pool, to
/// leave its equal weights.
const AMPLE: [usize; 2] = [20, 8];
/// With fewer, a pool that reshapes its components falls back to their plain mean.
const FEWEST: [usize; 2] = [12, 3];

enum Fitter<'a> {
    OutOfSample(Box<dyn Pool>),
    /// With the nodes of each row.
    PlugIn(Rc<PlugIn<'a>>, Set, Vec<Nodes>),
    Fading(Fading),
}

struct Pooler<'a> {
    job: &'a FitJob,
    rows: Vec<usize>,
    fitter: Fitter<'a>,
    bounds: Bounds,
    /// The seed, and a tag for the set.
    chance: (u32, u64),
}

pub(super) fn learners(job: &FitJob, pooling: Pooling, bounds: Bounds) -> Learners<'_> {
    let plug_in = Rc::new(PlugIn::new(job));
    Box::new(move |set, rows| {
        let history = || {
            let distributions =
                rows.iter().flat_map(|&row| (0..job.stage.components().len()).filter_map(move |k| job.issued(k, row)));
            History {
                components: job.stage.components().len(),
                distributions: distributions.collect(),
                observations: job.observations_at(rows),
                bounds,
            }
        };
        let terms = || {
            let values = rows.iter().flat_map(|&row| job.terms_of(row)).map(|&term| term.into());
            Terms::known(job.stage.components().len(), values.collect())
        };
        let fitter = match pooling {
            Pooling::Linear => Fitter::OutOfSample(Box::new(terms())),
            Pooling::Spread { shrinkage } => {
                Fitter::OutOfSample(Box::new(SpreadPool::new(history(), terms(), shrinkage)))
            }
            Pooling::Beta { shrinkage } => Fitter::OutOfSample(Box::new(BetaPool::new(&history(), shrinkage))),
            Pooling::BetaMixture { betas } => Fitter::OutOfSample(Box::new(BetaMixture::new(history(), betas))),
            Pooling::Bayesian { sampling, .. } => Fitter::OutOfSample(Box::new(BayesianPool::new(history(), sampling))),
            Pooling::PlugIn => Fitter::PlugIn(plug_in.clone(), set, vec![Nodes::default(); rows.len()]),
            Pooling::Fading => Fitter::Fading(Fading::new(job, rows)),
        };
        let seed = if let Pooling::Bayesian { seed, .. } = pooling { seed } else { 0 };
        Box::new(Pooler { job, rows: rows.to_vec(), fitter, bounds, chance: (seed, tag(&format!("{set:?}"))) })
    })
}

impl Learner for Pooler<'_> {
    fn is_ample(&self, window: Range<usize>) -> bool {
        self.holds(window, AMPLE)
    }

    fn fit(&mut self, window: Range<usize>, target: &Target) -> (Vec<String>, Outcome) {
        if let Fitter::OutOfSample(pool) = &self.fitter {
            let (neutral, is_early) = (pool.neutral_parameters(), self.job.stage.training.is_early);
            if is_early && !self.holds(window.clone(), AMPLE) {
                return self.plain_mean(neutral.unwrap_or_default(), Status::of_search(true));
            }
            if let Some(parameters) = neutral.filter(|_| !self.holds(window.clone(), FEWEST)) {
                return self.plain_mean(parameters, Status::Fallback);
            }
        }
        let today = self.job.days[target.rows.start].0;
        let fit = match &mut self.fitter {
            Fitter::OutOfSample(pool) => {
                pool.fit(window, &mut Stream::new(self.chance.0, &[self.chance.1, today as u64]))
            }
            Fitter::PlugIn(plug_in, set, nodes) => {
                plug_in.fit(&self.rows[window.clone()], &mut nodes[window], *set, target)
            }
            Fitter::Fading(fading) => fading.fit(window, today),
        };
        let status = Status::of_search(fit.converged);
        self.outcome(fit, status)
    }
}

impl Pooler<'_> {
    fn holds(&self, window: Range<usize>, [cases, wet_cases]: [usize; 2]) -> bool {
        self.bounds.holds(self.rows[window].iter().map(|&row| self.job.observations[row]), cases, wet_cases)
    }

    fn plain_mean(&self, parameters: Vec<(String, f64)>, status: Status) -> (Vec<String>, Outcome) {
        let blend = Blend::linear(equal_weights(self.job.stage.components().len()));
        self.outcome(PoolFit { blend, training_score: None, converged: true, parameters, chain: None }, status)
    }

    fn outcome(&self, fit: PoolFit, status: Status) -> (Vec<String>, Outcome) {
        let PoolFit { blend, training_score, parameters, chain, .. } = fit;
        let (names, values) = self.named_weights(&blend).into_iter().chain(parameters).unzip();
        (names, Outcome { status, training_score, values, blend, model: None, chain })
    }

    /// `weight` is the first component's. Where that does not tell the rest, each is named.
    fn named_weights(&self, blend: &Blend) -> Vec<(String, f64)> {
        let (weights, components) = (blend.weights(), self.job.stage.components());
        let names_each = weights.len() > 2 || matches!(self.fitter, Fitter::Fading(_));
        let each = components
            .iter()
            .zip(&weights)
            .filter(|_| names_each)
            .map(|((id, _), weight)| (format!("weight_{id}"), *weight));
        [("weight".to_owned(), weights[0])].into_iter().chain(each).collect()
    }
}
