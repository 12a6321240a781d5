//! Covariates from each station's observations, as far as they were known when a case was issued.

use super::covariates::{Covariate, Kind};
use super::scale::Scale;
use super::screening::Screening;
use crate::data::Dataset;
use crate::math::{exp, ln};
use serde::{Deserialize, Serialize};
use std::f64::consts::LN_2;
use std::ops::Range;

const COLUMNS: [(&str, Kind); 9] = [
    ("last_errors", Kind::Past),
    ("recent_errors", Kind::Past),
    ("lasting_errors", Kind::Past),
    ("last_observed", Kind::Past),
    ("recently_observed", Kind::Past),
    ("error_size", Kind::Spread),
    ("regions_last_errors", Kind::Past),
    ("station", Kind::Station),
    ("station_slope", Kind::Station),
];
/// This many columns at the end compare a station with the others, and are left out where there is only one.
const OF_REGIONS: usize = 3;
/// The cases' worth by which a station's slope leans to the region's.
const SLOPE_PRIOR_CASES: f64 = 20.0;

/// A mean whose cases count half after so many days, and which leans to a usual value by so many cases.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct FadingMean {
    half_life: f64,
    prior_cases: f64,
    day: i32,
    sum: f64,
    count: f64,
}

impl FadingMean {
    const fn new(half_life: f64, prior_cases: f64) -> Self {
        Self { half_life, prior_cases, day: 0, sum: 0.0, count: 0.0 }
    }

    fn on(self, day: i32) -> Self {
        let is_current = self.count == 0.0 || self.day == day;
        let kept = if is_current { 1.0 } else { exp(f64::from(self.day.saturating_sub(day)) * LN_2 / self.half_life) };
        Self { day, sum: kept * self.sum, count: kept * self.count, ..self }
    }

    fn add(&mut self, day: i32, value: f64) {
        *self = self.on(day);
        (self.sum, self.count) = (self.sum + value, self.count + 1.0);
    }

    /// How far the mean lies from `usual` on a day.
    fn above(self, usual: f64, day: i32) -> f64 {
        let Self { sum, count, prior_cases, .. } = self.on(day);
        (sum - count * usual) / (count + prior_cases)
    }

    /// The mean that leans to nothing. It is NaN without a case.
    fn plain_mean(self) -> f64 {
        self.sum / self.count
    }
}

/// The fading means of one station, or of the region.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Record {
    /// The mean errors of the last days, weeks and months.
    errors: [FadingMean; 3],
    /// The mean observations of the last day and the last weeks.
    observations: [FadingMean; 2],
    /// The mean distance of the errors from their mean over the last weeks.
    size: FadingMean,
    forecasts: FadingMean,
    /// The forecasts' variance, and their covariance with the errors.
    moments: [FadingMean; 2],
}

impl Record {
    const EMPTY: Self = Self {
        errors: [FadingMean::new(1.0, 0.5), FadingMean::new(7.0, 2.0), FadingMean::new(150.0, 2.0)],
        observations: [FadingMean::new(0.5, 0.2), FadingMean::new(10.0, 2.0)],
        size: FadingMean::new(30.0, 6.0),
        forecasts: FadingMean::new(120.0, 0.0),
        moments: [FadingMean::new(120.0, 0.0); 2],
    };

    fn add(&mut self, day: i32, forecast: f64, observed: f64) {
        let error = observed - forecast;
        self.size.add(day, (error - self.errors[1].above(0.0, day)).abs());
        self.forecasts.add(day, forecast);
        let anomaly = forecast - self.forecasts.plain_mean();
        self.moments[0].add(day, anomaly * anomaly);
        self.moments[1].add(day, anomaly * (error - self.errors[2].above(0.0, day)));
        self.errors.iter_mut().for_each(|errors| errors.add(day, error));
        self.observations.iter_mut().for_each(|observations| observations.add(day, observed));
    }

    /// How the errors rise with the forecast. It is unknown where the forecast has hardly varied.
    fn slope(&self) -> Option<f64> {
        let [variance, covariance] = self.moments.map(FadingMean::plain_mean);
        (variance.sqrt() > 1e-9 * self.forecasts.plain_mean().abs()).then(|| (covariance / variance).clamp(-1.0, 3.0))
    }

    /// The covariates in the order of `COLUMNS`, for a case whose ensemble mean is `forecast`.
    fn values(&self, region: &Self, day: i32, forecast: f64) -> [f64; 9] {
        let [last, recent, lasting] = self.errors.map(|errors| errors.above(0.0, day));
        let [regions_last, regions_recent, regions_lasting] = region.errors.map(|errors| errors.above(0.0, day));
        let [last_observed, recently_observed] = self.observations.map(|observed| observed.above(forecast, day));
        let usual_size = region.size.plain_mean();
        let size = if usual_size > 0.0 { ln(1.2 * usual_size + self.size.above(usual_size, day)) } else { f64::NAN };
        let cases = self.forecasts.on(day).count;
        let steeper = self.slope().zip(region.slope()).map_or(0.0, |(own, usual)| own - usual);
        [
            last - recent,
            recent - lasting,
            regions_lasting,
            last_observed,
            recently_observed,
            size,
            regions_last - regions_recent,
            self.errors[2].above(regions_lasting, day),
            cases / (cases + SLOPE_PRIOR_CASES) * steeper * (forecast - region.forecasts.plain_mean()),
        ]
    }
}

/// The fading means of the region and of each station, over the cases that are known so far.
///
/// Wherever `means` are asked for, they are the cases' ensemble means on the variable's [`Scale`].
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct PastErrors {
    region: Record,
    stations: Vec<Record>,
}

impl PastErrors {
    pub fn new(record: &Dataset) -> Self {
        Self { region: Record::EMPTY, stations: vec![Record::EMPTY; record.station_names.len()] }
    }

    /// The means over a whole record.
    pub fn after(record: &Dataset, screening: &Screening, means: &[f64]) -> Self {
        let mut past = Self::new(record);
        if screening.is_ready(record.cases()) {
            past.learn(record, screening, means, 0..record.cases());
        }
        past
    }

    /// The covariates of the cases that follow, each case's from the observations that it could know.
    pub fn into_covariates(
        mut self,
        cases: &Dataset,
        screening: &Screening,
        means: &[f64],
        lag: i32,
    ) -> Vec<Covariate> {
        // New stations must not add columns to those that a model was trained on.
        let trained_stations = self.stations.len();
        self.stations.resize(cases.station_names.len(), Record::EMPTY);
        let mut learnt = 0;
        columns(trained_stations, cases.cases(), |case| {
            let newest = cases.days[case].0 - lag;
            let known = cases.days.partition_point(|day| day.0 <= newest);
            if screening.is_ready(known) {
                self.learn(cases, screening, means, learnt..known);
                learnt = known;
            }
            self.values(cases.stations[case], newest, means[case])
        })
    }

    /// Adds the cases that have just become known.
    fn learn(&mut self, record: &Dataset, screening: &Screening, means: &[f64], new: Range<usize>) {
        let scale = Scale::of(record.treated_as());
        let known = new.end;
        for case in new {
            let day = record.days[case].0;
            let observed = scale.apply(screening.believed(record, known, case));
            if !observed.is_nan() {
                self.region.add(day, means[case], observed);
                self.stations[record.stations[case] as usize].add(day, means[case], observed);
            }
        }
    }

    fn values(&self, station: u32, day: i32, mean: f64) -> [f64; COLUMNS.len()] {
        if self.region.forecasts.count == 0.0 {
            return [f64::NAN; COLUMNS.len()];
        }
        self.stations[station as usize].values(&self.region, day, mean)
    }
}

/// Gathers each case's values into the columns that a record of so many stations has.
fn columns(stations: usize, cases: usize, mut of_case: impl FnMut(usize) -> [f64; COLUMNS.len()]) -> Vec<Covariate> {
    let wanted = &COLUMNS[..COLUMNS.len() - if stations > 1 { 0 } else { OF_REGIONS }];
    let mut columns: Vec<Vec<f64>> = wanted.iter().map(|_| Vec::with_capacity(cases)).collect();
    for case in 0..cases {
        for (column, value) in columns.iter_mut().zip(of_case(case)) {
            column.push(value);
        }
    }
    wanted.iter().zip(columns).map(|(&(name, kind), values)| Covariate::new(name, kind, values)).collect()
}
