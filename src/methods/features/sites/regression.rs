//! How well a station's departure from the region can be told without its own observations. Each station in turn stands
//! for a site without any.

use crate::math::{dot, solve_definite};
use serde::{Deserialize, Serialize};

/// The regressors are the kriged lasting departure, the kriged recent one less that, the heights above the neighbours
/// and above the terrain, and lastly the forecast less the neighbours' forecasts.
pub(super) const REGRESSORS: usize = 5;
/// The ridge, as a share of each regressor's sum of squares.
const RIDGE: f64 = 0.03;
/// No regressor counts as lying more than this many root mean squares from zero.
const FURTHEST: f64 = 5.0;
/// With this many stations, the regression is trusted by half.
const HALF_TRUST_STATIONS: f64 = 10.0;
/// What a site's own observations would explain is taken as this share of the error variance, with the weight of so many
/// stations.
const USUAL_UNKNOWN_SHARE: f64 = 0.5;
const USUAL_SHARE_STATIONS: f64 = 2.0;
/// The methods get more from a station's observations than its mean departures. So the unknown share of the variance is
/// this much, plus this many times what the departures show.
const LEAST_UNKNOWN_SHARE: f64 = 0.11;
const UNKNOWN_FACTOR: f64 = 1.5;
/// The unknown variance is at most this many times the error variance.
const LARGEST_UNKNOWN_SHARE: f64 = 100.0;

/// What the other stations tell of a site on one date.
pub(super) struct Surroundings {
    pub regressors: [f64; REGRESSORS],
    /// Whether the neighbours have forecasts on that date. If not, the last regressor is zero.
    pub has_forecasts: bool,
    /// The sum of the kriging weights.
    pub total_weight: f64,
}

/// One observation's error, less each of three things that might have been expected of it.
pub(super) struct Residuals {
    /// Less the other stations' mean error on that date.
    pub departure: f64,
    /// Less that mean and the station's own usual departure.
    pub given_past: f64,
    /// Less the region's recent error and the station's own usual departure, as a forecast could know them.
    pub of_forecast: f64,
}

/// Fading sums over the observations of the stations that have a past of their own.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct SiteRegression {
    cases: f64,
    /// The sums of the squares of the [`Residuals`], in their order.
    squares: [f64; 3],
    /// The remaining sums are over the cases whose station has neighbours.
    placed_cases: f64,
    total_weights: f64,
    /// The products among the regressors and, in the last place, what simple kriging leaves of the departure.
    products: [[f64; REGRESSORS + 1]; REGRESSORS + 1],
}

impl SiteRegression {
    pub fn fade(&mut self, kept: f64) {
        let counts = [&mut self.cases, &mut self.placed_cases, &mut self.total_weights];
        let sums = counts.into_iter().chain(&mut self.squares).chain(self.products.as_flattened_mut());
        sums.for_each(|sum| *sum *= kept);
    }

    pub fn add(&mut self, site: &Surroundings, residuals: &Residuals) {
        let &Residuals { departure, given_past, of_forecast } = residuals;
        self.cases += 1.0;
        for (sum, residual) in self.squares.iter_mut().zip([departure, given_past, of_forecast]) {
            *sum += residual * residual;
        }
        if site.total_weight > 0.0 {
            let mut values = [departure - site.regressors[0]; REGRESSORS + 1];
            values[..REGRESSORS].copy_from_slice(&site.regressors);
            for (row, first) in self.products.iter_mut().zip(values) {
                row.iter_mut().zip(values).for_each(|(sum, second)| *sum += first * second);
            }
            self.placed_cases += 1.0;
            self.total_weights += site.total_weight;
        }
    }

    /// A site's expected departure, and the variance of what stays unknown as a share of an observed station's error
    /// variance. The sums come from so many stations.
    pub fn estimate(&self, site: &Surroundings, stations: usize) -> (f64, f64) {
        let [departures, given_past, of_forecast] = self.squares.map(|sum| sum / self.cases);
        if self.cases == 0.0 || of_forecast == 0.0 {
            return (0.0, USUAL_UNKNOWN_SHARE);
        }
        let trust = stations as f64 / (stations as f64 + HALF_TRUST_STATIONS);
        let (departure, explained) = match self.regress(site) {
            Some((value, variance)) => {
                // A site that lies further from the stations than they do from each other learns less from them.
                let nearness = (site.total_weight * self.placed_cases / self.total_weights).min(1.0);
                (trust * value, trust * nearness * (departures - variance))
            }
            None => (0.0, 0.0),
        };
        let measured = ((departures - explained - given_past) / of_forecast).clamp(0.0, LARGEST_UNKNOWN_SHARE);
        let unknown = LEAST_UNKNOWN_SHARE + UNKNOWN_FACTOR * measured;
        let weight = stations as f64 / (stations as f64 + USUAL_SHARE_STATIONS);
        (departure, weight * unknown + (1.0 - weight) * USUAL_UNKNOWN_SHARE)
    }

    /// The regression's value at a site, and the variance of its residuals. The ridge leans it to simple kriging.
    fn regress(&self, site: &Surroundings) -> Option<(f64, f64)> {
        if site.total_weight == 0.0 || self.placed_cases == 0.0 {
            return None;
        }
        let Self { products, placed_cases, .. } = self;
        let available = REGRESSORS - usize::from(!site.has_forecasts);
        let used: Vec<usize> = (0..available).filter(|&k| products[k][k] > 0.0).collect();
        let among_used = |row: usize| Vec::from_iter(used.iter().map(|&column| products[row][column]));
        let mut matrix: Vec<Vec<f64>> = used.iter().map(|&row| among_used(row)).collect();
        matrix.iter_mut().enumerate().for_each(|(k, row)| row[k] *= 1.0 + RIDGE);
        let coefficients = solve_definite(&matrix, among_used(REGRESSORS))?;

        let held = |&k: &usize| {
            let limit = FURTHEST * (products[k][k] / placed_cases).sqrt();
            site.regressors[k].max(-limit).min(limit)
        };
        let value = site.regressors[0] + dot(&coefficients, &Vec::from_iter(used.iter().map(held)));
        let residual_squares = products[REGRESSORS][REGRESSORS] - dot(&coefficients, &among_used(REGRESSORS));
        Some((value, residual_squares / placed_cases))
    }
}
