//! The plug-in pool, which learns from its window's cases under the target date's own coefficients.

use super::{FitJob, Target};
use crate::distribution::Parametric;
use crate::math::quadrature::TWO_POINTS;
use crate::methods::emos::Design;
use crate::methods::pool::{Cdfs, Nodes, PoolFit, best_pool};
use crate::study::fitted::{Fit, Set};
use crate::study::stage::{Form, Kind, Stage};
use std::collections::HashMap;

/// With a window of this many cases, the distributions change so little that a case's nodes serve for `NODE_DATES`
/// dates.
const STEADY_CASES: usize = 1000;
const NODE_DATES: usize = 8;

pub(super) struct PlugIn<'a> {
    job: &'a FitJob,
    /// For all the job's rows, of each component that is a distribution.
    designs: Vec<Option<Design>>,
}

/// One component's coefficients on the target date.
struct Today<'a> {
    regional: Option<&'a Fit>,
    of_stations: HashMap<u32, &'a Fit>,
}

impl<'a> PlugIn<'a> {
    pub fn new(job: &'a FitJob) -> Self {
        let mut predictors = job.predictors.iter();
        let design = |kind: &Kind| match kind {
            Kind::Regression { form: Form::Single(family), .. } => Some(Design::new(*family, predictors.next()?)),
            _ => None,
        };
        Self { job, designs: job.stage.components().iter().map(|(_, component)| &component.kind).map(design).collect() }
    }

    fn today(&self, component: usize, target: &Target) -> Today<'a> {
        let (job, mut today) = (self.job, Today { regional: None, of_stations: HashMap::new() });
        for row in target.rows.clone() {
            match job.block(component, job.first_case + row).fit(job.first_case + row) {
                fit if fit.set == Set::Regional => today.regional = Some(fit),
                fit => drop(today.of_stations.insert(job.stations[row], fit)),
            }
        }
        today
    }

    /// A distribution that was fitted to the same cases by the CRPS has told its mean already.
    fn known_score(&self, component: &Stage, today: &Today, set: Set) -> Option<f64> {
        let is_by_crps = matches!(&component.kind, Kind::Regression { options, .. } if !options.uses_likelihood);
        let has_same_cases = component.training == self.job.stage.training && today.of_stations.is_empty();
        today.regional.filter(|_| is_by_crps && has_same_cases && set == Set::Regional)?.outcome.training_score
    }

    /// None for a station that has no coefficients that day. A component that is no distribution gives the forecasts
    /// that it issued, since a forest would fit its own past too well.
    fn distributions(&self, component: usize, today: &Today, rows: &[usize]) -> Vec<Option<Parametric>> {
        let Some(design) = &self.designs[component] else {
            return rows.iter().map(|&row| self.job.issued(component, row)).collect();
        };
        match today.regional.and_then(|fit| fit.outcome.model.as_ref()) {
            Some(model) if today.of_stations.is_empty() => {
                design.distributions(model, rows).into_iter().map(Some).collect()
            }
            _ => {
                let fit = |row: usize| today.of_stations.get(&self.job.stations[row]).copied().or(today.regional);
                rows.iter().map(|&row| Some(design.distribution(fit(row)?.outcome.model.as_ref()?, row))).collect()
            }
        }
    }

    /// `nodes` are those of the rows, from earlier dates.
    pub fn fit(&self, rows: &[usize], nodes: &mut [Nodes], set: Set, target: &Target) -> PoolFit {
        let (job, count) = (self.job, self.designs.len());
        let todays: Vec<Today> = (0..count).map(|component| self.today(component, target)).collect();
        let stages = job.stage.components().iter().map(|(_, stage)| stage);
        let known: Option<Vec<f64>> =
            stages.zip(&todays).map(|(stage, today)| self.known_score(stage, today, set)).collect();
        let (mut sums, mut cases) = (vec![0.0; count * (count + 1) / 2], 0.0);
        let (mut cdfs, mut distributions) = (Cdfs::default(), Vec::<Parametric>::new());
        let mut of_components: Vec<_> =
            (0..count).map(|k| self.distributions(k, &todays[k], rows).into_iter()).collect();
        let is_steady = rows.len() >= STEADY_CASES && todays.iter().all(|today| today.of_stations.is_empty());
        for (&row, nodes) in rows.iter().zip(nodes) {
            distributions.clear();
            distributions.extend(of_components.iter_mut().filter_map(|own| own.next()?));
            if distributions.len() == count {
                if nodes.points.is_empty() || !is_steady || target.date.is_multiple_of(NODE_DATES) {
                    nodes.place(TWO_POINTS, &distributions, &[]);
                }
                let score = |k: usize| {
                    known.as_ref().map_or_else(|| distributions[k].crps(job.observations[row]), |means| means[k])
                };
                let terms = (0..count).map(score).chain(cdfs.distances(&distributions, nodes));
                sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += term);
                cases += 1.0;
            }
        }
        best_pool(count, &sums, cases, 0.0)
    }
}
