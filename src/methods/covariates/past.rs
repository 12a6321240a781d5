//! Covariates from each station's observations, as far as they were known when a case was issued.

use super::scale::Scale;
use super::table::{Covariate, Kind};
use crate::Dataset;
use crate::math::{exp, ln};
use crate::methods::emos::Screening;
use std::f64::consts::LN_2;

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
/// The last of them, which compare a station with others.
const OF_REGIONS: usize = 3;
/// The cases' worth by which a station's slope leans to the region's.
const SLOPE_DOUBT: f64 = 20.0;

/// A mean whose cases count half after so many days, and which leans to a usual value by so many cases.
#[derive(Clone, Copy)]
struct Fading {
    half_life: f64,
    doubt: f64,
    day: i32,
    sum: f64,
    count: f64,
}

impl Fading {
    const fn new(half_life: f64, doubt: f64) -> Self {
        Self { half_life, doubt, day: 0, sum: 0.0, count: 0.0 }
    }

    fn on(self, day: i32) -> Self {
        let is_current = self.count == 0.0 || self.day == day;
        let kept = if is_current { 1.0 } else { exp(f64::from(self.day - day) * LN_2 / self.half_life) };
        Self { day, sum: kept * self.sum, count: kept * self.count, ..self }
    }

    fn add(&mut self, day: i32, value: f64) {
        *self = self.on(day);
        (self.sum, self.count) = (self.sum + value, self.count + 1.0);
    }

    /// How far the mean lies from `usual` on a day.
    fn above(self, usual: f64, day: i32) -> f64 {
        let Self { sum, count, doubt, .. } = self.on(day);
        (sum - count * usual) / (count + doubt)
    }

    /// With no doubt; NaN without a case.
    fn plain_mean(self) -> f64 {
        self.sum / self.count
    }
}

/// Of a station, or of the region.
#[derive(Clone, Copy)]
struct Record {
    /// The last days', the last weeks' and the last months'.
    errors: [Fading; 3],
    /// The last day's and the last weeks'.
    observations: [Fading; 2],
    /// Of the errors, about those of the last weeks.
    size: Fading,
    forecasts: Fading,
    /// The forecasts' variance, and their covariance with the errors.
    moments: [Fading; 2],
}

impl Record {
    const EMPTY: Self = Self {
        errors: [Fading::new(1.0, 0.5), Fading::new(7.0, 2.0), Fading::new(150.0, 2.0)],
        observations: [Fading::new(0.5, 0.2), Fading::new(10.0, 2.0)],
        size: Fading::new(30.0, 6.0),
        forecasts: Fading::new(120.0, 0.0),
        moments: [Fading::new(120.0, 0.0); 2],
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

    /// How the errors rise with the forecast. Where that has hardly varied, it is not told.
    fn slope(&self) -> Option<f64> {
        let [variance, covariance] = self.moments.map(Fading::plain_mean);
        (variance.sqrt() > 1e-9 * self.forecasts.plain_mean().abs()).then(|| (covariance / variance).clamp(-1.0, 3.0))
    }

    /// In the order of `COLUMNS`, for a case whose ensemble mean is `forecast`.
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
            cases / (cases + SLOPE_DOUBT) * steeper * (forecast - region.forecasts.plain_mean()),
        ]
    }
}

/// `means` are the ensemble's, on the variable's scale.
pub(super) fn of_stations(dataset: &Dataset, screening: &Screening, means: &[f64], lag: i32) -> Vec<Covariate> {
    let (mut region, mut stations) = (Record::EMPTY, vec![Record::EMPTY; dataset.station_names.len()]);
    let wanted = &COLUMNS[..COLUMNS.len() - if stations.len() > 1 { 0 } else { OF_REGIONS }];
    let mut columns: Vec<Vec<f64>> = wanted.iter().map(|_| Vec::with_capacity(dataset.cases())).collect();
    let (scale, mut added) = (Scale::of(dataset.treated_as()), 0);
    for case in 0..dataset.cases() {
        let newest = dataset.days[case].0 - lag;
        let known =
            Some(dataset.days.partition_point(|day| day.0 <= newest)).filter(|&known| screening.is_ready(known));
        let Some(known) = known else {
            columns.iter_mut().for_each(|column| column.push(f64::NAN));
            continue;
        };
        for past in std::mem::replace(&mut added, known)..known {
            let (day, observed) = (dataset.days[past].0, scale.apply(screening.believed(dataset, known, past)));
            if !observed.is_nan() {
                region.add(day, means[past], observed);
                stations[dataset.stations[past] as usize].add(day, means[past], observed);
            }
        }
        let values = stations[dataset.stations[case] as usize].values(&region, newest, means[case]);
        columns.iter_mut().zip(values).for_each(|(column, value)| column.push(value));
    }
    wanted.iter().zip(columns).map(|(&(name, kind), values)| Covariate::new(name, kind, values)).collect()
}
