//! The forecast that needs no ensemble: a station's own past observations, weighted by how near their season is.

use crate::data::{Dataset, Day};
use crate::distribution::{Bounds, LARGEST_VALUE, WeightedSample};
use crate::math::sample::sorted;
use serde::{Deserialize, Serialize};

const YEAR: f64 = 365.2425;
/// Days from the forecast's time of year at which the weights end.
const SEASON: f64 = 45.0;
/// The season is widened until it holds this many observations well within it.
const AMPLE: usize = 20;
/// A station with fewer observations takes the region's latest.
const FEWEST: usize = 3;
/// The most observations to look back: ten years of daily ones.
const LONGEST: usize = 3653;

/// Observations with their days, oldest first.
type Past = Vec<(i32, f64)>;

/// The fitted model of the climatology. A forecast reads only those observations that are at least `lag` days older.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Climatology {
    lag: i32,
    stations: Vec<Past>,
    /// The observations of all stations, as far back as the forecasts may need them.
    region: Past,
}

impl Climatology {
    /// Learns from the first `cases` of a record, to forecast the days from `first_day` on.
    pub fn fit(record: &Dataset, cases: usize, first_day: Day, lag: i32) -> Self {
        let mut stations = vec![Past::new(); record.station_names.len()];
        let mut region = Past::new();
        for case in (0..cases).filter(|&case| !record.observations[case].is_nan()) {
            let observation = (record.days[case].0, record.observations[case]);
            stations[record.stations[case] as usize].push(observation);
            region.push(observation);
        }
        let known_first = known(&region, first_day.0 - lag);
        let unneeded = known_first.len() - latest_dates(known_first).len();
        Self { lag, stations, region: region.split_off(unneeded) }
    }

    /// Whether a fit could have made it. A model from a file may hold anything.
    pub fn is_sound(&self, bounds: Bounds) -> bool {
        let is_sound = |&(day, y): &(i32, f64)| {
            Day(day).plus_days(0) == Ok(Day(day)) && y.abs() < LARGEST_VALUE && bounds.clamp(y) == y
        };
        let is_past = |past: &Past| past.is_sorted_by_key(|(day, _)| day) && past.iter().all(is_sound);
        (1..=LONGEST as i32).contains(&self.lag) && self.stations.iter().chain([&self.region]).all(is_past)
    }

    /// Whether any observation is known on a day. Until one is, the members stand in.
    pub fn knows_any(&self, day: Day) -> bool {
        !known(&self.region, day.0 - self.lag).is_empty()
    }

    /// Whether the station has too short a past of its own.
    pub fn is_fallback(&self, day: Day, station: u32) -> bool {
        self.own_past(day, station).len() < FEWEST
    }

    pub fn predict(&self, day: Day, station: u32, members: &[f64]) -> WeightedSample {
        WeightedSample::new(if !self.knows_any(day) {
            members.iter().filter(|member| !member.is_nan()).map(|&member| (member, 1.0)).collect()
        } else if self.is_fallback(day, station) {
            latest_dates(known(&self.region, day.0 - self.lag)).iter().map(|&(_, y)| (y, 1.0)).collect()
        } else {
            weighted_by_season(self.own_past(day, station), day.0)
        })
    }

    fn own_past(&self, day: Day, station: u32) -> &[(i32, f64)] {
        let Some(past) = self.stations.get(station as usize) else { return &[] };
        let past = known(past, day.0 - self.lag);
        &past[past.len().saturating_sub(LONGEST)..]
    }
}

fn known(past: &[(i32, f64)], last_day: i32) -> &[(i32, f64)] {
    &past[..past.partition_point(|&(day, _)| day <= last_day)]
}

/// The last whole dates that hold an ample number of observations.
fn latest_dates(past: &[(i32, f64)]) -> &[(i32, f64)] {
    let first_day = past.get(past.len().saturating_sub(AMPLE)).map_or(0, |&(day, _)| day);
    &past[past.partition_point(|&(day, _)| day < first_day)..]
}

fn weighted_by_season(past: &[(i32, f64)], today: i32) -> Vec<(f64, f64)> {
    let distance = |&(day, _): &(i32, f64)| {
        let age = f64::from(today - day);
        let whole_years = f64::from((age / YEAR + 0.5) as i32);
        (age - YEAR * whole_years).abs()
    };
    let distances: Vec<f64> = past.iter().map(distance).collect();
    let is_ample = distances.iter().filter(|&&distance| 1.5 * distance <= SEASON).count() >= AMPLE;
    let season = match is_ample {
        true => SEASON,
        false => SEASON.max(1.5 * sorted(distances.iter().copied())[AMPLE.min(past.len()) - 1]),
    };
    let in_season = past.iter().zip(distances).filter(|(_, distance)| *distance < season);
    in_season.map(|(&(_, y), distance)| (y, 1.0 - distance / season)).collect()
}
