//! A quantile regression forest: a case's forecast is the past cases that share its leaves.

mod split;
mod tally;
mod tree;

use crate::data::Variable;
use crate::distribution::{Smoothed, StoredDistribution};
use crate::math::lanes::ROUNDER;
use crate::math::ln;
use crate::math::random::Stream;
use crate::math::sample::{covariance, mean, quantile, sorted};
use crate::methods::covariate_fit::{CovariateFit, DesignEffect, Report, Seasons, Window};
use crate::methods::features::{Covariate, Kind, Scale, Standardised};
use crate::methods::training::{Cases, FittedModel, Status, TrainingData};
use serde::{Deserialize, Serialize};
use split::{Rows, Splitter, Training};
use tally::{Bins, Residual, Tally};
use tree::Tree;

const TREES: usize = 60;
/// The least cases in a leaf: of residuals, and of amounts, many of which are zero.
const FEWEST_IN_LEAF: [usize; 2] = [4, 10];
/// The share of the covariates that each split tries.
const TRIED_SHARE: f64 = 0.6;
/// In a record of one season a year, a split on a yearly wave counts as gaining this share of what it does.
const TRUST_IN_IDLE_WAVES: f32 = 1.0 / 12.0;
/// From a longer record, each tree draws about this many cases.
const MOST_PER_TREE: f64 = 2500.0;
/// New cases join the leaves until they are this share of those that the trees were grown on.
const REGROWN_AT: f64 = 1.0 / 6.0;
/// Steps per standard deviation of a covariate, and of the targets.
const STEPS: f32 = 1000.0;
/// Where more of the observations than this lie on a bound, residuals would smear that mass out.
const MOSTLY_BOUND: f64 = 0.25;
/// The weight that every forecast gives the whole record, so that it never rules out what its leaves have not seen.
const BACKGROUND_WEIGHT: f64 = 0.003;
const BACKGROUND_VALUES: usize = 20;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Forest {
    pub seed: u32,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct ForestModel {
    scales: Vec<Standardised>,
    /// The intercept and slope of the line through the ensemble mean; none for a forest of amounts.
    line: Option<[f64; 2]>,
    /// The residuals about that line of the cases in the leaves.
    residuals: Vec<Residual>,
    bins: Bins,
    /// Quantiles of the observations between the bounds.
    background: Vec<f64>,
    least_scale: f64,
    trees: Vec<Tree>,
    /// The number of cases that the trees were grown on.
    grown_on: usize,
    /// The last training row in their leaves.
    last_row: usize,
    /// Per covariate, its share of what the splits gained.
    importances: Vec<f64>,
}

impl CovariateFit for Forest {
    type Model = ForestModel;

    fn names(cases: &Cases) -> Vec<String> {
        cases.features.covariates.0.iter().map(|covariate| format!("importance_{}", covariate.name)).collect()
    }

    fn fit(&self, window: &Window, previous: Option<ForestModel>) -> (ForestModel, Report) {
        let Window { data, rows, set, target } = *window;
        let stream = &mut set.stream(self.seed, target.day);
        let mut model = previous.unwrap_or_default();
        let new = &rows[rows.partition_point(|&row| row <= model.last_row)..];
        if ((model.residuals.len() + new.len()) as f64) < (1.0 + REGROWN_AT) * model.grown_on as f64 {
            model.add_to_leaves(data, new, stream);
        } else {
            model.grow(data, rows, stream);
        }
        model.last_row = rows[rows.len() - 1];
        let report = Report { status: Status::Converged, training_score: None, values: model.importances.clone() };
        (model, report)
    }
}

impl ForestModel {
    fn on_line(&self, cases: &Cases, row: usize) -> f64 {
        self.line.map_or(0.0, |[intercept, slope]| intercept + slope * ensemble_mean(cases, row))
    }

    /// The rows' covariates in whole steps, with one column for each.
    fn steps(&self, cases: &Cases, rows: &[usize]) -> Vec<Vec<f32>> {
        let covariates = self.scales.iter().zip(&cases.features.covariates.0);
        covariates.map(|(scale, own)| scale.column(&own.values, rows).into_iter().map(whole_steps).collect()).collect()
    }

    /// Draws those of `count` cases that one tree takes. The gaps between them are geometric, so the others cost no draws.
    fn drawn(&self, count: usize, stream: &mut Stream) -> Vec<u32> {
        let share = MOST_PER_TREE / self.grown_on as f64;
        if share >= 1.0 {
            return (0..count as u32).collect();
        }
        let (per_ln, mut next) = (1.0 / ln(1.0 - share), 0);
        let mut draw = || {
            next += 1 + (ln(stream.uniform()) * per_ln) as u32;
            next - 1
        };
        std::iter::from_fn(|| Some(draw()).filter(|&case| (case as usize) < count)).collect()
    }

    fn training(&self, data: &TrainingData, rows: &[usize], residuals: &[f64]) -> Training {
        let columns = self.steps(&data.cases, rows);
        // On the scale of roots, a few downpours do not decide every split.
        let targets = if self.line.is_some() { residuals.to_vec() } else { data.scaled_observations(rows) };
        let (centre, size) =
            (mean(targets.iter().copied()), covariance(&targets, &targets).sqrt().max(1e-9 * self.least_scale));
        let design_effect = DesignEffect::new(&data.cases, rows, residuals);
        // Within one season the waves only number the days, and would split the few cases by chance.
        let is_one_season = Seasons::of(&data.cases, rows).is_one_season();
        let trust = |(steps, covariate): (&Vec<f32>, &Covariate)| match covariate.kind {
            Kind::Season(_) if is_one_season => TRUST_IN_IDLE_WAVES,
            _ => (1.0 / libm::cbrt(design_effect.factor(steps))) as f32,
        };
        Training {
            trust: columns.iter().zip(&data.cases.features.covariates.0).map(trust).collect(),
            tried: (TRIED_SHARE * columns.len() as f64).ceil() as usize,
            fewest_in_leaf: FEWEST_IN_LEAF[usize::from(self.line.is_none())],
            rows: Rows::new(&columns),
            targets: targets.iter().map(|target| whole_steps(((target - centre) / size) as f32)).collect(),
        }
    }

    fn grow(&mut self, data: &TrainingData, rows: &[usize], stream: &mut Stream) {
        let cases = &data.cases;
        let observed = data.observations_at(rows);
        self.scales = cases.features.covariates.0.iter().map(|own| Standardised::new(&own.values, rows)).collect();
        self.line = fit_line(cases, rows, &observed);
        let residuals: Vec<f64> = rows.iter().zip(&observed).map(|(&row, y)| y - self.on_line(cases, row)).collect();
        let between = sorted(observed.iter().copied().filter(|&y| cases.bounds.surround(y)));
        let levels = (0..BACKGROUND_VALUES).map(|k| (k as f64 + 0.5) / BACKGROUND_VALUES as f64);
        self.background = levels.map(|level| quantile(&between, level)).collect();
        self.bins = Bins::new(&if self.line.is_some() { sorted(residuals.iter().copied()) } else { between });
        self.residuals = residuals.iter().map(|&residual| self.bins.place(residual)).collect();
        let variance = covariance(&residuals, &residuals).max(1e-3 * covariance(&observed, &observed));
        (self.least_scale, self.grown_on) = (0.05 * variance.sqrt(), rows.len());

        let (training, mut gains) = (self.training(data, rows, &residuals), vec![0.0; self.scales.len()]);
        let mut splitter = Splitter::new(&training);
        let tree = |_| Tree::grow(&mut splitter, self.drawn(rows.len(), stream), stream, &mut gains);
        self.trees = (0..TREES).map(tree).collect();
        let total = gains.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        self.importances = gains.iter().map(|gain| gain / total).collect();
    }

    /// The latest cases tell most, and joining the leaves costs far less than growing new trees.
    fn add_to_leaves(&mut self, data: &TrainingData, rows: &[usize], stream: &mut Stream) {
        let cases = &data.cases;
        let (steps, first) = (Rows::new(&self.steps(cases, rows)), self.residuals.len() as u32);
        for tree in 0..TREES {
            let drawn = self.drawn(rows.len(), stream);
            self.trees[tree].add(&steps, &drawn, first);
        }
        for &row in rows {
            self.residuals.push(self.bins.place(data.observations[row] - self.on_line(cases, row)));
        }
    }

    /// The tally that every forecast starts from.
    fn background(&self, cases: &Cases, row: usize) -> Tally {
        let (centre, weight) = (self.on_line(cases, row), BACKGROUND_WEIGHT * TREES as f64 / BACKGROUND_VALUES as f64);
        let mut tally = Tally::new(centre, cases.bounds);
        self.background.iter().for_each(|value| tally.add(self.bins.place(value - centre), weight));
        tally
    }
}

/// A row's ensemble mean in the variable's own unit.
fn ensemble_mean(cases: &Cases, row: usize) -> f64 {
    let mean = cases.features.covariates.means()[row];
    if cases.scale() == Scale::Sqrt { mean * mean } else { mean }
}

/// The regression of the observations on the ensemble mean, unless the forest is to predict amounts.
fn fit_line(cases: &Cases, rows: &[usize], observed: &[f64]) -> Option<[f64; 2]> {
    let bound_share = mean(observed.iter().map(|&y| f64::from(!cases.bounds.surround(y))));
    if cases.variable == Variable::Precipitation || bound_share > MOSTLY_BOUND {
        return None;
    }
    let means: Vec<f64> = rows.iter().map(|&row| ensemble_mean(cases, row)).collect();
    // Where the means hardly vary the slope leans to 1.
    let doubt = 1e-3 * covariance(observed, observed);
    let slope = ((covariance(&means, observed) + doubt) / (covariance(&means, &means) + doubt)).clamp(0.0, 4.0);
    Some([mean(observed.iter().copied()) - slope * mean(means), slope])
}

/// Rounds a standard score to whole steps, without the call that `round` is on some processors.
fn whole_steps(score: f32) -> f32 {
    (STEPS * score + ROUNDER) - ROUNDER
}

impl FittedModel for ForestModel {
    fn suits(&self, cases: &Cases) -> bool {
        let has_scales =
            self.scales.len() == cases.features.covariates.0.len() && self.scales.iter().all(Standardised::is_sound);
        let has_trees = self.trees.len() == TREES
            && self.trees.iter().all(|tree| tree.suits(self.scales.len(), self.residuals.len()));
        let has_background =
            self.background.len() == BACKGROUND_VALUES && self.background.iter().all(|own| own.is_finite());
        has_scales && has_trees && has_background
    }

    fn predict(&self, cases: &Cases, rows: &[usize]) -> Vec<StoredDistribution> {
        let steps = Rows::new(&self.steps(cases, rows));
        // Tree by tree, so that each is fetched into the processor's cache only once.
        let positions = Vec::from_iter(0..rows.len() as u32);
        let leaves: Vec<Vec<&[u32]>> = self.trees.iter().map(|tree| tree.leaves(&steps, &positions)).collect();
        let distribution = |(position, &row): (usize, &usize)| {
            let mut tally = self.background(cases, row);
            for leaf in leaves.iter().map(|of_tree| of_tree[position]) {
                let weight = 1.0 / leaf.len() as f64;
                leaf.iter().for_each(|&case| tally.add(self.residuals[case as usize], weight));
            }
            let (inside, masses) = tally.sample();
            StoredDistribution::Smoothed(Smoothed::new(&inside, masses, self.least_scale))
        };
        rows.iter().enumerate().map(distribution).collect()
    }
}
