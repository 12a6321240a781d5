//! EMOS on all past years: a censored logistic distribution whose location and log spread are ridge regressions on the
//! season and on every other covariate. Each station with a record of its own is then refitted, held close to the
//! region.

mod sample;
mod terms;

use crate::distribution::StoredDistribution;
use crate::math::newton::{Minimum, Parameter, Problem};

use crate::math::sample::{covariance, mean};
use crate::math::sum;
use crate::methods::covariate_fit::{CovariateFit, DesignEffect, Report, Seasons, Window};
use crate::methods::emos::Regressor;
use crate::methods::features::fading_weights;
use crate::methods::training::{AMPLE_CASES, Cases, FittedModel, Status, TrainingData, is_among};
use sample::{Sample, spread};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use terms::{Channel, Terms};

/// A station with fewer cases takes the region's fit.
const FEWEST_OWN: usize = 60;
/// A forecast's log spread is held below this, so that unusual covariates cannot make it absurdly wide.
const LARGEST_LN_SPREAD: f64 = 3.0;
/// The days after which a case counts half, since forecast models change.
const HALF_LIFE: f64 = 700.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Seasonal;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct SeasonalModel {
    terms: Terms,
    /// The ensemble's mean error.
    bias: f64,
    /// The size of the errors about their mean. The fit measures everything in this unit.
    unit: f64,
    /// The region's coefficients, one per term.
    region: Vec<f64>,
    /// The coefficients of each station that has a record of its own.
    stations: BTreeMap<u32, Vec<f64>>,
}

impl CovariateFit for Seasonal {
    type Model = SeasonalModel;

    fn names(cases: &Cases) -> Vec<String> {
        terms::names(&cases.features.covariates)
    }

    fn fit(&self, window: &Window, previous: Option<SeasonalModel>) -> (SeasonalModel, Report) {
        let data = window.data;
        let share = AMPLE_CASES as f64 / window.rows.len() as f64;
        let is_taken = |&row: &usize| is_among(share, data.cases.days[row], data.cases.stations[row]);
        let rows: Vec<usize> = window.rows.iter().copied().filter(is_taken).collect();

        let covariates = &data.cases.features.covariates;
        let observed = data.scaled_observations(&rows);
        let errors: Vec<f64> = rows.iter().zip(&observed).map(|(&row, y)| y - covariates.means()[row]).collect();
        let unit = covariance(&errors, &errors).max(1e-3 * covariance(&observed, &observed)).sqrt();
        let terms = Terms::new(covariates, &rows);
        let (region, stations) = match previous {
            Some(previous) => (previous.region, previous.stations),
            None => (vec![0.0; terms.len()], BTreeMap::new()),
        };
        let mut model = SeasonalModel { terms, bias: mean(errors.iter().copied()), unit, region, stations };

        let (best, score) = model.fit_region(data, &rows, &errors);
        model.region = best.point;
        model.stations = model.fit_stations(data, window.rows);
        let status = Status::of_search(best.converged);
        let report = Report { status, training_score: Some(score * unit), values: model.coefficients() };
        (model, report)
    }
}

impl FittedModel for SeasonalModel {
    fn suits(&self, cases: &Cases) -> bool {
        let has_all_terms = |coefficients: &Vec<f64>| coefficients.len() == self.terms.len();
        self.terms.suit(&cases.features.covariates) && self.stations.values().chain([&self.region]).all(has_all_terms)
    }

    fn predict(&self, cases: &Cases, rows: &[usize]) -> Vec<StoredDistribution> {
        let covariates = &cases.features.covariates;
        let columns = self.terms.columns(covariates, rows);
        let distribution = |(position, &row): (usize, &usize)| {
            let coefficients = self.stations.get(&cases.stations[row]).unwrap_or(&self.region);
            let [location, ln_spread] = self.terms.linked(coefficients, &columns, position);
            let location = covariates.means()[row] + self.bias + self.unit * location;
            cases.scale().logistic(location, self.unit * spread(ln_spread.min(LARGEST_LN_SPREAD)))
        };
        rows.iter().enumerate().map(distribution).collect()
    }
}

impl SeasonalModel {
    /// The region's coefficients on the variable's own scale.
    fn coefficients(&self) -> Vec<f64> {
        let size = |channel: Channel| if channel == Channel::Location { self.unit } else { 1.0 };
        let mut values: Vec<f64> =
            self.terms.channels().zip(&self.region).map(|(channel, value)| value * size(channel)).collect();
        values[0] += self.bias;
        values
    }

    /// A value of the variable as the ensemble's error in a row, in the fit's unit.
    fn reduced(&self, cases: &Cases, row: usize, value: f64) -> f32 {
        ((cases.scale().apply(value) - cases.features.covariates.means()[row] - self.bias) / self.unit) as f32
    }

    /// The rows as the search sees them. `columns` holds their values of each term.
    fn sample(&self, data: &TrainingData, rows: &[usize], columns: Vec<Vec<f32>>) -> Sample {
        let Cases { days, bounds, .. } = &data.cases;
        let dates: Vec<&[usize]> = rows.chunk_by(|&a, &b| days[a] == days[b]).collect();
        let newest = days[rows[rows.len() - 1]];
        let weights = fading_weights(&Vec::from_iter(dates.iter().map(|same| days[same[0]])), newest, HALF_LIFE);
        let weights_of_date = |(same, weight): (&&[usize], f64)| std::iter::repeat_n(weight as f32, same.len());
        let reduced_bound = |end: f64| rows.iter().map(|&row| self.reduced(&data.cases, row, end)).collect();
        let regressor = |(channel, column)| Regressor::of_unit_size(channel as usize, column);
        Sample {
            regressors: self.terms.channels().zip(columns).map(regressor).collect(),
            observed: rows.iter().map(|&row| self.reduced(&data.cases, row, data.observations[row])).collect(),
            bounds: bounds.ends().map(|end| end.map(reduced_bound)),
            weights: dates.iter().zip(weights).flat_map(weights_of_date).collect(),
        }
    }

    /// Searches from the present coefficients. `errors` are those of the rows' ensemble means.
    fn fit_region(&self, data: &TrainingData, rows: &[usize], errors: &[f64]) -> (Minimum, f64) {
        let features = &data.cases.features;
        let columns = self.terms.columns(&features.covariates, rows);
        let design_effect = DesignEffect::new(&data.cases, rows, errors);
        let ridges = self.terms.ridges(&features.covariates, Seasons::of(&data.cases, rows), data.rules.lag);
        let pulls: Vec<_> =
            ridges.zip(&columns).map(|(ridge, column)| (0.0, ridge * design_effect.factor(column))).collect();
        minimise(&self.sample(data, rows, columns), &self.region, pulls.into_iter())
    }

    fn fit_stations(&self, data: &TrainingData, rows: &[usize]) -> BTreeMap<u32, Vec<f64>> {
        let mut rows_of: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
        rows.iter().for_each(|&row| rows_of.entry(data.cases.stations[row]).or_default().push(row));
        rows_of.retain(|_, own| (FEWEST_OWN..rows.len()).contains(&own.len()));
        let fit = |(station, own): (u32, Vec<usize>)| {
            let start = self.stations.get(&station).unwrap_or(&self.region);
            let pulls = self.region.iter().copied().zip(self.terms.ties_to_region());
            let sample = self.sample(data, &own, self.terms.columns(&data.cases.features.covariates, &own));
            (station, minimise(&sample, start, pulls).0.point)
        };
        rows_of.into_iter().map(fit).collect()
    }
}

/// Finds the least CRPS, and its mean. Each coefficient has a pull: a centre, and a strength in cases.
fn minimise(sample: &Sample, start: &[f64], pulls: impl Iterator<Item = (f64, f64)>) -> (Minimum, f64) {
    let parameter = Parameter::new(-50.0, 50.0, 1.0);
    let parameters = pulls.map(|(centre, strength)| parameter.pulled(centre, strength)).collect();
    let problem = Problem { parameters, simplices: Vec::new(), tolerance: 1e-5 * sample.weights.len() as f64 };
    let best = problem.minimise(start, &mut |point, total| sample.add_crps(point, total));
    let mean_score = problem.unpenalised(&best) / sum(&sample.weights);
    (best, mean_score)
}
