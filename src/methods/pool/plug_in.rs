//! The plug-in pool, which learns from its window's cases under the target date's own coefficients.

use super::fit::AMPLE;
use super::linear::{Sums, best_pool};
use super::nodes::{Cdfs, Nodes};
use crate::distribution::{Blend, Gaps, Parametric};
use crate::math::quadrature::TWO_POINTS;
use crate::methods::emos::Design;
use crate::methods::training::{Estimator, Fit, InSample, Learner, Summary, Target, TrainingData, TrainingSet};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::ops::Range;

/// With a window of this many cases, the distributions change so little that a case's nodes serve for `NODE_DATES`
/// dates.
const STEADY_CASES: usize = 1000;
const NODE_DATES: usize = 8;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct PlugInPool;

struct PlugInLearner<'a> {
    data: &'a TrainingData,
    set: TrainingSet,
    rows: &'a [usize],
    /// The design of the learner's rows, for each component that is an EMOS distribution.
    designs: Vec<Option<Design>>,
    /// The quadrature nodes of each row, which earlier dates have placed.
    nodes: Vec<Nodes>,
}

/// One component's fits on the target date.
#[derive(Default)]
struct TodaysFits<'a> {
    regional: Option<&'a Fit>,
    of_stations: HashMap<u32, &'a Fit>,
}

impl Estimator for PlugInPool {
    type Model = Blend;

    fn learner<'a>(
        &'a self,
        data: &'a TrainingData,
        set: TrainingSet,
        rows: &'a [usize],
    ) -> impl Learner<Model = Blend> {
        let design = |in_sample: &InSample| Design::new(in_sample.family, &in_sample.predictors.select(rows));
        let designs = data.sources.iter().map(|source| source.in_sample.as_ref().map(design)).collect();
        PlugInLearner { data, set, rows, designs, nodes: vec![Nodes::default(); rows.len()] }
    }
}

impl<'a> PlugInLearner<'a> {
    fn todays_fits(&self, component: usize, target: &Target) -> TodaysFits<'a> {
        let data = self.data;
        let mut today = TodaysFits::default();
        let Some(block) = data.block_of(component, target.rows.start) else { return today };
        for row in target.rows.clone() {
            let fit = block.fit(data.first_case + row);
            if fit.set == TrainingSet::Regional {
                today.regional = Some(fit);
            } else {
                today.of_stations.insert(data.cases.stations[row], fit);
            }
        }
        today
    }

    /// A distribution that was fitted to the same cases by the CRPS has told its mean already.
    fn known_mean_crps(&self, component: usize, today: &TodaysFits) -> Option<f64> {
        let in_sample = self.data.sources[component].in_sample.as_ref()?;
        let has_same_cases = self.set == TrainingSet::Regional && today.of_stations.is_empty();
        today.regional.filter(|_| in_sample.knows_mean_crps && has_same_cases)?.training_score
    }

    /// A component's distributions for a window. A station that has no coefficients today gets none. A component that
    /// is no EMOS distribution gives the forecasts that it issued, since a forest would fit its own past too well.
    fn distributions(&self, component: usize, today: &TodaysFits, window: Range<usize>) -> Vec<Option<Parametric>> {
        let Some(design) = &self.designs[component] else {
            return self.rows[window].iter().map(|&row| self.data.issued(component, row)).collect();
        };
        if let Some(regression) = today.regional.and_then(|fit| fit.regression.as_ref())
            && today.of_stations.is_empty()
        {
            return design.distributions(regression, &Vec::from_iter(window)).into_iter().map(Some).collect();
        }
        let of_position = |position: usize| {
            let station = self.data.cases.stations[self.rows[position]];
            let fit = today.of_stations.get(&station).copied().or(today.regional)?;
            Some(design.distribution(fit.regression.as_ref()?, position))
        };
        window.map(of_position).collect()
    }
}

impl Learner for PlugInLearner<'_> {
    type Model = Blend;

    fn is_ample(&self, window: Range<usize>) -> bool {
        self.data.holds(&self.rows[window], AMPLE)
    }

    fn fit(&mut self, window: Range<usize>, target: &Target, _: Option<Blend>) -> (Blend, Summary) {
        let count = self.designs.len();
        let todays: Vec<TodaysFits> = (0..count).map(|component| self.todays_fits(component, target)).collect();
        let known: Option<Vec<f64>> = (0..count).map(|k| self.known_mean_crps(k, &todays[k])).collect();
        let mut of_components: Vec<_> =
            (0..count).map(|k| self.distributions(k, &todays[k], window.clone()).into_iter()).collect();
        let is_steady = window.len() >= STEADY_CASES && todays.iter().all(|today| today.of_stations.is_empty());
        let keeps_nodes = is_steady && !target.date.is_multiple_of(NODE_DATES);

        let mut sums = Sums::new(count);
        let mut cases = 0.0;
        let mut cdfs = Cdfs::default();
        for (&row, nodes) in self.rows[window.clone()].iter().zip(&mut self.nodes[window]) {
            let gaps = Gaps::of(self.data.sources.iter().map(|source| source.gaps.binary_search(&row).is_ok()));
            let forecasts = of_components.iter_mut().enumerate().map(|(k, own)| own.next()?.filter(|_| !gaps.has(k)));
            // A component that has not begun, or has no coefficients for the station, leaves nothing to learn from.
            let Some((distributions, _)) = Gaps::fill(forecasts).filter(|(_, missing)| *missing == gaps) else {
                continue;
            };
            if nodes.points.is_empty() || !keeps_nodes {
                nodes.place(TWO_POINTS, &distributions, &[]);
            }
            let crps = |k: usize| match &known {
                Some(means) => means[k],
                None => distributions[k].crps(self.data.observations[row]),
            };
            let terms = (0..count).map(crps).chain(cdfs.distances(&distributions, nodes));
            sums.add(gaps, terms);
            cases += 1.0;
        }
        best_pool(&sums, cases, 0.0).into_model(self.data, false)
    }
}
