//! Finds observations that cannot be believed, and winsorises those whose errors would rule a fit.
//!
//! Each observation is judged by those before it, so a forecast that uses the result learns nothing early. The first
//! few have none before them, and are judged together once they are all known.

use crate::data::{Dataset, Variable};
use crate::math::sample::{mean, quantile, sorted};
use serde::{Deserialize, Serialize};

/// A record needs this many errors to judge by.
const FEWEST: usize = 10;
/// A record looks back over this many errors.
const MEMORY: usize = 365;
/// The yardstick is the distance from the median error that this percentage of the errors exceed. For normal errors
/// that is 2.2 standard deviations.
const PERCENT_BEYOND: usize = 3;
/// An error is winsorised at this many yardsticks.
const WINSORISED_AT: f64 = 2.5;
/// An error beyond this many yardsticks may be absurd.
const DOUBTED_AT: f64 = 5.0;
/// An absurd error is replaced by one of this many yardsticks, which is an ordinary size.
const ORDINARY: f64 = 0.35;

/// By unit, the bounds of what weather stations have ever measured, with some room.
const POSSIBLE: [(&str, f64, f64); 10] = [
    ("°C", -95.0, 60.0),
    ("K", 178.0, 333.0),
    ("°F", -140.0, 140.0),
    ("m/s", 0.0, 120.0),
    ("km/h", 0.0, 432.0),
    ("kn", 0.0, 233.0),
    ("mph", 0.0, 268.0),
    ("mm", 0.0, 6000.0),
    ("cm", 0.0, 600.0),
    ("inch", 0.0, 236.0),
];

/// An observation that cannot be believed.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Doubt {
    pub case: usize,
    pub observation: f64,
    /// If it is possible, it is absurdly far from the members and from the station's past.
    pub is_impossible: bool,
}

#[derive(Clone)]
pub(crate) struct Screening {
    pub doubts: Vec<Doubt>,
    /// Each case's observation, moved so that its error is at most large, or ordinary if it was absurd.
    winsorised: Vec<f64>,
    /// The number of cases that hold the first observations, which are judged together.
    first_cases: usize,
    pub(super) latest: Yardsticks,
}

/// What observations are judged by after the end of a record. A short record has no yardstick.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Yardsticks {
    region: Option<Yardstick>,
    stations: Vec<Option<Yardstick>>,
}

/// One observation with its members, on a scale where errors are alike in all weather.
#[derive(Clone, Copy)]
struct Pair {
    observed: f64,
    forecast: f64,
    members: [f64; 2],
}

/// The believable past of a station or of the region.
#[derive(Clone, Default)]
struct Record {
    observations: Vec<f64>,
    errors: Vec<f64>,
    yardstick: Option<Yardstick>,
    /// The number of errors at which to work out the yardstick anew.
    due: usize,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Yardstick {
    /// The median error.
    bias: f64,
    /// The quantile of the distances from the median that `PERCENT_BEYOND` sets.
    error_quantile: f64,
}

impl Yardsticks {
    /// Those from a file may hold anything.
    pub(super) fn are_sound(&self) -> bool {
        let is_sound = |own: &Yardstick| own.bias.is_finite() && (0.0..f64::INFINITY).contains(&own.error_quantile);
        self.stations.iter().chain([&self.region]).flatten().all(is_sound)
    }
}

impl Screening {
    pub fn new(dataset: &Dataset) -> Self {
        let observed: Vec<usize> = (0..dataset.cases()).filter(|&case| !dataset.observations[case].is_nan()).collect();
        let first = &observed[..FEWEST.min(observed.len())];
        let mut opening = Record::default();
        first.iter().map(|&case| Pair::of(dataset, case)).for_each(|pair| opening.add(pair.observed, pair.error()));
        let first_cases = observed.get(FEWEST - 1).map_or(usize::MAX, |case| case + 1);
        Self { first_cases, ..Self::judged(dataset, &Yardsticks::default(), &opening) }
    }

    /// Screens cases that follow a record.
    pub(super) fn following(earlier: &Yardsticks, cases: &Dataset) -> Self {
        Self::judged(cases, earlier, &Record::default())
    }

    /// Judges each observation in turn. `opening` stands in while the region has no yardstick.
    fn judged(dataset: &Dataset, earlier: &Yardsticks, opening: &Record) -> Self {
        let mut region = Record::starting_from(earlier.region);
        let mut stations: Vec<Record> = earlier.stations.iter().copied().map(Record::starting_from).collect();
        stations.resize(dataset.station_names.len(), Record::default());
        let mut winsorised = dataset.observations.clone();
        let mut doubts = Vec::new();
        for case in (0..dataset.cases()).filter(|&case| !dataset.observations[case].is_nan()) {
            let (pair, station) = (Pair::of(dataset, case), &mut stations[dataset.stations[case] as usize]);
            let wider = if region.yardstick.is_some() { &region } else { opening };
            let (error, is_absurd) = judge(pair, station, wider, dataset.treated_as());
            if error != pair.error() {
                winsorised[case] = from_scale(dataset, pair.forecast + error);
            }
            let is_impossible = is_impossible(dataset, case);
            if is_absurd || is_impossible {
                doubts.push(Doubt { case, observation: dataset.observations[case], is_impossible });
            } else {
                station.add(pair.observed, error);
                region.add(pair.observed, error);
            }
        }
        let stations = stations.iter().map(|station| station.yardstick).collect();
        Self { doubts, winsorised, first_cases: 0, latest: Yardsticks { region: region.yardstick, stations } }
    }

    /// Whether the screening may be used when only this many cases are known.
    pub fn is_ready(&self, known_cases: usize) -> bool {
        known_cases >= self.first_cases
    }

    /// Each case's winsorised observation, or the dataset's own if too few cases are known.
    pub fn winsorised<'a>(&'a self, dataset: &'a Dataset, known_cases: usize) -> &'a [f64] {
        if self.is_ready(known_cases) { &self.winsorised } else { &dataset.observations }
    }

    /// A case's observation, or NaN if it had to be winsorised.
    pub fn believed(&self, dataset: &Dataset, known_cases: usize, case: usize) -> f64 {
        let observation = dataset.observations[case];
        if self.winsorised(dataset, known_cases)[case] == observation { observation } else { f64::NAN }
    }

    /// Takes the doubtful observations as missing.
    pub fn leave_out(&mut self, dataset: &mut Dataset) {
        for doubt in &self.doubts {
            (self.winsorised[doubt.case], dataset.observations[doubt.case]) = (f64::NAN, f64::NAN);
        }
    }
}

/// The winsorised error, and whether the observation is absurd. `wider` stands in where the station's record is short.
fn judge(pair: Pair, station: &Record, wider: &Record, variable: Variable) -> (f64, bool) {
    let own = if station.yardstick.is_some() { station } else { wider };
    let Some((Yardstick { bias, error_quantile }, usual)) = own.yardstick.zip(wider.yardstick) else {
        return (pair.error(), false);
    };
    let error_quantile = error_quantile.max(usual.error_quantile);
    if error_quantile == 0.0 {
        return (pair.error(), false);
    }
    let beyond_members = (pair.members[0] - pair.observed).max(pair.observed - pair.members[1]);
    let is_absurd = (pair.error() - bias).abs() > DOUBTED_AT * error_quantile
        && beyond_members > WINSORISED_AT * error_quantile
        && own.is_far_from(pair.observed, variable)
        && wider.has_seen_weather();
    let limit = error_quantile * if is_absurd { ORDINARY } else { WINSORISED_AT };
    (pair.error().clamp(bias - limit, bias + limit), is_absurd)
}

fn is_impossible(dataset: &Dataset, case: usize) -> bool {
    POSSIBLE.iter().filter(|bounds| Some(bounds.0) == dataset.unit.as_deref()).any(|&(_, low, high)| {
        // If the members are impossible too, it is the unit that is wrong.
        !(low..=high).contains(&dataset.observations[case]) && dataset.members(case).any(|f| (low..=high).contains(&f))
    })
}

/// A downpour or a flood may be many times anything seen before.
fn has_surges(variable: Variable) -> bool {
    matches!(variable, Variable::Precipitation | Variable::Flow)
}

fn to_scale(variable: Variable, value: f64) -> f64 {
    if has_surges(variable) { value.sqrt() } else { value }
}

fn from_scale(dataset: &Dataset, value: f64) -> f64 {
    let value = dataset.bounds.clamp(value);
    if has_surges(dataset.treated_as()) { value * value } else { value }
}

impl Pair {
    fn of(dataset: &Dataset, case: usize) -> Self {
        let present: Vec<f64> = dataset.members(case).filter(|member| !member.is_nan()).collect();
        let members = || present.iter().copied();
        let scaled = |value| to_scale(dataset.treated_as(), value);
        Self {
            observed: scaled(dataset.observations[case]),
            forecast: scaled(mean(members())),
            members: [members().fold(f64::INFINITY, f64::min), members().fold(f64::MIN, f64::max)].map(scaled),
        }
    }

    fn error(self) -> f64 {
        self.observed - self.forecast
    }
}

impl Record {
    /// An earlier record's yardstick stands until there are enough new errors to replace it.
    fn starting_from(yardstick: Option<Yardstick>) -> Self {
        Self { yardstick, due: if yardstick.is_some() { MEMORY } else { 0 }, ..Self::default() }
    }

    fn add(&mut self, observed: f64, error: f64) {
        self.observations.push(observed);
        self.errors.push(error);
        if self.errors.len() >= self.due.max(FEWEST) {
            let errors = sorted(latest(&self.errors).iter().copied());
            let bias = quantile(&errors, 0.5);
            let passed = (errors.len() * PERCENT_BEYOND / 100).max(3);
            // The furthest errors lie at the two ends.
            let ends = errors[..passed].iter().chain(&errors[errors.len() - passed..]);
            let distances = sorted(ends.map(|error| (error - bias).abs()));
            // A short record has seen little of what can happen.
            let caution = 1.0 + FEWEST as f64 / errors.len() as f64;
            let error_quantile = caution * distances[passed];
            self.yardstick = Some(Yardstick { bias, error_quantile });
            self.due = self.errors.len() + errors.len() / 10;
        }
    }

    /// Whether a value lies well outside the range of the observations, less the two outermost at either end.
    fn is_far_from(&self, value: f64, variable: Variable) -> bool {
        if self.observations.len() < FEWEST {
            return true;
        }
        let past = sorted(self.observations[self.observations.len().saturating_sub(10 * MEMORY)..].iter().copied());
        let (low, high) = (past[2], past[past.len() - 3]);
        let room = if has_surges(variable) { high - low } else { 0.5 * (high - low) };
        value < low - room || value > high + room
    }

    /// After a dry season, the first rains are unlike anything known and yet quite believable.
    fn has_seen_weather(&self) -> bool {
        latest(&self.observations).iter().filter(|&&observed| observed != 0.0).count() >= FEWEST
    }
}

fn latest(values: &[f64]) -> &[f64] {
    &values[values.len().saturating_sub(MEMORY)..]
}
