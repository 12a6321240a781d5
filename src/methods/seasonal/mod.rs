//! EMOS on all past years: a censored logistic distribution whose location and log spread are ridge regressions on the
//! season and on every other covariate. Each station with a record of its own is then refitted, held close to the
//! region.

mod sample;
mod terms;

use crate::distribution::StoredDistribution;
use crate::math::newton::{Minimum, Parameter, Problem};
use crate::math::random::Stream;
use crate::math::sample::{covariance, mean};
use crate::math::{exp, sum};
use crate::methods::covariates::{AMPLE_CASES, Cases, Crowding, Model, Summary, is_among};
use crate::methods::emos::{Regressor, Status};
use sample::Sample;
use std::collections::BTreeMap;
use std::f64::consts::LN_2;
use terms::{Channel, Terms};

/// A station with fewer cases takes the region's fit.
const FEWEST_OWN: usize = 60;
/// A logistic distribution of this scale has about unit variance.
const UNIT_SPREAD: f64 = 0.5;
/// In units.
const LEAST_SPREAD: f64 = 0.05;
const LARGEST_LN_SPREAD: f64 = 3.0;
/// The days after which a case counts half, since forecast models change.
const HALF_LIFE: f64 = 700.0;

pub(crate) struct Seasonal<'a> {
    cases: Cases<'a>,
    terms: Terms<'a>,
    /// The ensemble's mean error, and the size of errors about it, in which the fit measures everything.
    bias: f64,
    unit: f64,
    region: Vec<f64>,
    stations: BTreeMap<u32, Vec<f64>>,
}

impl<'a> Seasonal<'a> {
    pub fn new(cases: Cases<'a>) -> Self {
        let terms = Terms::new(cases.covariates);
        Self { cases, region: vec![0.0; terms.len()], terms, bias: 0.0, unit: 1.0, stations: BTreeMap::new() }
    }

    /// A value of the variable as the ensemble's error, in units.
    fn reduced(&self, row: usize, value: f64) -> f64 {
        (self.cases.scale().apply(value) - self.cases.covariates.means()[row] - self.bias) / self.unit
    }

    /// With one column per term.
    fn sample(&self, rows: &[usize], columns: Vec<Vec<f32>>) -> Sample {
        let Cases { days, observations, bounds, .. } = self.cases;
        let newest = days[rows[rows.len() - 1]].0;
        let of_date = |same: &[usize]| {
            let worth = exp(f64::from(days[same[0]].0 - newest) * LN_2 / HALF_LIFE);
            std::iter::repeat_n(worth as f32, same.len())
        };
        let reduced =
            |value: &dyn Fn(usize) -> f64| rows.iter().map(|&row| self.reduced(row, value(row)) as f32).collect();
        let regressor = |(channel, column)| Regressor::of_unit_size(channel as usize, column);
        Sample {
            regressors: self.terms.channels().zip(columns).map(regressor).collect(),
            observed: reduced(&|row| observations[row]),
            bounds: bounds.ends().map(|end| end.map(|end| reduced(&|_| end))),
            worth: rows.chunk_by(|&a, &b| days[a] == days[b]).flat_map(of_date).collect(),
        }
    }

    /// The least CRPS, and its mean. Each coefficient has a pull: a centre, and a strength in cases.
    fn minimise(&self, sample: &Sample, start: &[f64], pulls: impl Iterator<Item = (f64, f64)>) -> (Minimum, f64) {
        let parameter = Parameter::new(-50.0, 50.0, 1.0);
        let parameters = pulls.map(|(centre, strength)| parameter.pulled(centre, strength)).collect();
        let problem = Problem { parameters, simplices: Vec::new(), tolerance: 1e-5 * sample.worth.len() as f64 };
        let best = problem.minimise(start, &mut |point, total| sample.add_crps(point, total));
        let mean_score = problem.unpenalised(&best) / sum(&sample.worth);
        (best, mean_score)
    }

    /// `errors` are those of the ensemble mean.
    fn fit_region(&self, rows: &[usize], errors: &[f64]) -> (Minimum, f64) {
        let (columns, crowding) = (self.terms.columns(rows), Crowding::new(self.cases, rows, errors));
        let ridges = self.terms.ridges(self.cases.days[rows[rows.len() - 1]].0 - self.cases.days[rows[0]].0);
        let pulls: Vec<_> =
            ridges.zip(&columns).map(|(ridge, column)| (0.0, ridge * crowding.factor(column))).collect();
        self.minimise(&self.sample(rows, columns), &self.region, pulls.into_iter())
    }

    fn fit_stations(&self, rows: &[usize]) -> BTreeMap<u32, Vec<f64>> {
        let mut rows_of: BTreeMap<u32, Vec<usize>> = BTreeMap::new();
        rows.iter().for_each(|&row| rows_of.entry(self.cases.stations[row]).or_default().push(row));
        rows_of.retain(|_, own| (FEWEST_OWN..rows.len()).contains(&own.len()));
        let fit = |(station, own): (u32, Vec<usize>)| {
            let start = self.stations.get(&station).unwrap_or(&self.region);
            let pulls = self.region.iter().copied().zip(self.terms.ties_to_region());
            (station, self.minimise(&self.sample(&own, self.terms.columns(&own)), start, pulls).0.point)
        };
        rows_of.into_iter().map(fit).collect()
    }
}

/// In units.
fn spread(ln_spread: f64) -> f64 {
    exp(ln_spread) * UNIT_SPREAD + LEAST_SPREAD
}

impl Model for Seasonal<'_> {
    fn names(&self) -> Vec<String> {
        self.terms.names()
    }

    fn fit(&mut self, rows: &[usize], _: &mut Stream) -> Summary {
        let (all_rows, Cases { days, stations, .. }) = (rows, self.cases);
        let share = AMPLE_CASES as f64 / rows.len() as f64;
        let rows: &Vec<usize> =
            &rows.iter().copied().filter(|&row| is_among(share, days[row], stations[row])).collect();
        let (observed, means) = (self.cases.scaled_observations(rows), self.cases.covariates.means());
        let errors: Vec<f64> = rows.iter().zip(&observed).map(|(&row, y)| y - means[row]).collect();
        self.unit = covariance(&errors, &errors).max(1e-3 * covariance(&observed, &observed)).sqrt();
        self.bias = mean(errors.iter().copied());
        self.terms.standardise(rows);
        let (best, score) = self.fit_region(rows, &errors);
        self.region = best.point;
        self.stations = self.fit_stations(all_rows);
        let size = |channel: Channel| if channel == Channel::Location { self.unit } else { 1.0 };
        let mut values: Vec<f64> =
            self.terms.channels().zip(&self.region).map(|(channel, value)| value * size(channel)).collect();
        values[0] += self.bias;
        Summary { values, training_score: Some(score * self.unit), status: Status::of_search(best.converged) }
    }

    fn distributions(&self, rows: &[usize]) -> Vec<StoredDistribution> {
        let columns = self.terms.columns(rows);
        let distribution = |(position, &row): (usize, &usize)| {
            let coefficients = self.stations.get(&self.cases.stations[row]).unwrap_or(&self.region);
            let [location, ln_spread] = self.terms.linked(coefficients, &columns, position);
            let location = self.cases.covariates.means()[row] + self.bias + self.unit * location;
            let spread = self.unit * spread(ln_spread.min(LARGEST_LN_SPREAD));
            self.cases.scale().logistic(location, spread)
        };
        rows.iter().enumerate().map(distribution).collect()
    }
}
