//! Corrections for sites with few observations or none.
//!
//! A method forecasts such a site as if it were typical of the region, and too surely. The other stations tell how it is
//! likely to depart from the region, and how much of that stays unknown. The correction fades as the site's own reports
//! arrive, since the method then learns from those.

mod correction;
mod departures;
mod kriging;
mod network;
mod regression;

pub(crate) use correction::SiteCorrection;

use super::scale::Scale;
use super::screening::Screening;
use crate::data::{Dataset, Day};
use crate::math::sample::mean;
use departures::{Departures, Fading, PRIOR_CASES};
use network::Network;
use regression::{Residuals, SiteRegression, Surroundings};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// With this many observations a station lends to other sites.
const LENDING_CASES: f64 = 2.5;
/// With this many observations a station needs no correction.
const AMPLE_CASES: f64 = 8.0;

/// What the observations that are known so far tell of the differences between stations.
///
/// Wherever `means` are asked for, they are the cases' ensemble means.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct SiteErrors {
    /// The last date with an observation. All sums have faded up to it.
    last_day: Option<Day>,
    region: Departures,
    stations: Vec<Departures>,
    network: Network,
    regression: SiteRegression,
}

/// What all cases of one date share.
struct Date {
    /// Each station's ensemble mean on the variable's [`Scale`], or NaN if it has no case.
    forecasts: Vec<f64>,
    /// Each station's lasting and recent departure.
    departures: Vec<[f64; 2]>,
    /// The number of stations that lend, and the sums of their departures.
    lenders: usize,
    sums: [f64; 2],
}

impl SiteErrors {
    /// Learns from a whole record.
    pub fn after(record: &Dataset, screening: &Screening, means: &[f64]) -> Self {
        let mut errors = Self { stations: vec![Departures::default(); record.station_names.len()], ..Self::default() };
        if screening.is_ready(record.cases()) {
            dates_of(record).for_each(|date| errors.learn(record, screening, means, date));
        }
        errors
    }

    pub fn suits(&self, dataset: &Dataset) -> bool {
        self.network.is_among(dataset.station_names.len())
    }

    /// The corrections of the cases that follow, each from the observations that it could know. Most cases need none.
    pub fn into_corrections(
        mut self,
        cases: &Dataset,
        screening: &Screening,
        means: &[f64],
        lag: i32,
    ) -> Vec<SiteCorrection> {
        self.stations.resize(cases.station_names.len(), Departures::default());
        let mut corrections = Vec::new();
        let mut unlearnt = dates_of(cases).peekable();
        for date in dates_of(cases) {
            let newest = Day(cases.days[date.start].0 - lag);
            let known = cases.days.partition_point(|&day| day <= newest);
            while let Some(earlier) = unlearnt.next_if(|earlier| earlier.end <= known && screening.is_ready(known)) {
                self.learn(cases, screening, means, earlier);
            }
            corrections.extend(self.corrections(cases, means, date, newest));
        }
        corrections
    }

    /// Adds the observations of one date. They test the regressors before they change them.
    fn learn(&mut self, record: &Dataset, screening: &Screening, means: &[f64], cases: Range<usize>) {
        let scale = Scale::of(record.treated_as());
        let error_of =
            |case: usize| scale.apply(screening.believed(record, record.cases(), case)) - scale.apply(means[case]);
        let errors = cases.clone().map(|case| (record.stations[case] as usize, error_of(case)));
        let errors: Vec<(usize, f64)> = errors.filter(|(_, error)| !error.is_nan()).collect();
        if errors.is_empty() {
            return;
        }
        let day = record.days[cases.start];
        let date = self.date(record, means, cases, day);
        self.fade_to(day);
        let mean_error = mean(errors.iter().map(|&(_, error)| error));
        for &(station, error) in &errors {
            if errors.len() > 1 && lends(self.stations[station]) {
                // The departures are measured from the mean of the others, as a new site's would be.
                let without_itself = errors.len() as f64 / (errors.len() - 1) as f64;
                let [lasting, recent] = date.departures[station];
                let usual = f64::midpoint(lasting, recent);
                let residuals = Residuals {
                    departure: without_itself * (error - mean_error),
                    given_past: without_itself * (error - mean_error - usual),
                    of_forecast: error - self.region.recent() - usual,
                };
                let surroundings = self.surroundings(record, &date, station);
                self.regression.add(&surroundings, &residuals);
            }
            self.stations[station].add(error - mean_error);
        }
        self.region.add(mean_error);
        let lenders = (0..).zip(&self.stations).filter(|(_, own)| lends(**own)).map(|(station, _)| station);
        self.network.renew(lenders.collect(), day);
    }

    fn fade_to(&mut self, day: Day) {
        let fading = Fading::between(self.last_day.replace(day).unwrap_or(day), day);
        self.stations.iter_mut().chain([&mut self.region]).for_each(|own| *own = own.faded(fading));
        self.regression.fade(fading.lasting);
    }

    /// Describes the cases of one date, with the departures faded up to the day `known`.
    fn date(&self, dataset: &Dataset, means: &[f64], cases: Range<usize>, known: Day) -> Date {
        let scale = Scale::of(dataset.treated_as());
        let mut forecasts = vec![f64::NAN; self.stations.len()];
        cases.for_each(|case| forecasts[dataset.stations[case] as usize] = scale.apply(means[case]));
        let fading = Fading::between(self.last_day.unwrap_or(known), known);
        let faded = self.stations.iter().map(|own| own.faded(fading));
        let departures: Vec<[f64; 2]> = faded.map(|own| [own.lasting(), own.recent()]).collect();
        let of_lenders = || departures.iter().zip(&self.stations).filter(|(_, own)| lends(**own));
        let sums = [0, 1].map(|k| of_lenders().map(|(departures, _)| departures[k]).sum());
        Date { forecasts, lenders: of_lenders().count(), sums, departures }
    }

    /// What the other stations tell of a site. Its own observations play no part.
    fn surroundings(&mut self, dataset: &Dataset, date: &Date, site: usize) -> Surroundings {
        let own_share = f64::from(lends(self.stations[site]));
        let neighbourhood = self.network.around(site, &dataset.station_positions);
        let [lasting, recent] = [0, 1].map(|k| {
            // All departures sum to about zero, so the others' would give the site's own away if they were not centred.
            let centre =
                (date.sums[k] - own_share * date.departures[site][k]) / (date.lenders as f64 - own_share).max(1.0);
            neighbourhood.kriged(|station| date.departures[station][k] - centre)
        });
        let contrast = neighbourhood.mean_of(&date.forecasts).map(|around| date.forecasts[site] - around);
        // What is left of equal forecasts by rounding must not be blown up into a regressor.
        let is_real = |contrast: &f64| contrast.abs() > 1e-9 * date.forecasts[site].abs();
        // A contrast with stations that are far away says little.
        let [above_neighbours, above_terrain, above_forecasts] =
            [neighbourhood.above_neighbours, neighbourhood.above_terrain, contrast.filter(is_real).unwrap_or(0.0)]
                .map(|contrast| neighbourhood.total_weight * contrast);
        Surroundings {
            regressors: [lasting, recent - lasting, above_neighbours, above_terrain, above_forecasts],
            has_forecasts: contrast.is_some(),
            total_weight: neighbourhood.total_weight,
        }
    }

    /// The corrections of one date's cases, which know the observations up to the day `newest`.
    fn corrections(
        &mut self,
        dataset: &Dataset,
        means: &[f64],
        cases: Range<usize>,
        newest: Day,
    ) -> Vec<SiteCorrection> {
        let ample = self.ample_cases();
        let own_cases = |row: usize| self.stations[dataset.stations[row] as usize].cases();
        let wanting: Vec<(usize, f64)> =
            cases.clone().map(|row| (row, own_cases(row))).filter(|&(_, own)| own < ample).collect();
        if wanting.is_empty() {
            return Vec::new();
        }
        let date = self.date(dataset, means, cases, newest);
        let correction = |(row, own_cases): (usize, f64)| {
            let surroundings = self.surroundings(dataset, &date, dataset.stations[row] as usize);
            let (departure, unknown) = self.regression.estimate(&surroundings, date.lenders);
            // The first factor is the share of a site's departure that the methods have not yet learnt.
            let share = PRIOR_CASES / (PRIOR_CASES + own_cases) * (1.0 - own_cases / ample);
            SiteCorrection { row, shift: share * departure, stretch: (1.0 + share * unknown).sqrt() }
        };
        wanting.into_iter().map(correction).collect()
    }

    /// The observations from which on a station needs no correction. Where most stations have few, the methods have been
    /// trained on such stations, and allow for it themselves.
    fn ample_cases(&self) -> f64 {
        let cases = || self.stations.iter().map(|own| own.cases());
        let total: f64 = cases().sum();
        let usual = if total > 0.0 { cases().map(|own| own * own).sum::<f64>() / total } else { 0.0 };
        AMPLE_CASES.min(usual / 2.0)
    }
}

fn lends(station: Departures) -> bool {
    station.cases() >= LENDING_CASES
}

/// The cases of each date.
fn dates_of(dataset: &Dataset) -> impl Iterator<Item = Range<usize>> {
    dataset.days.chunk_by(|a, b| a == b).scan(0, |end, same| {
        *end += same.len();
        Some(*end - same.len()..*end)
    })
}
