//! Examples at one lead time: ten stations, and an ensemble of a control and ten perturbed members.
//!
//! Weather is a hidden state, which a skewed curve turns into wind or rain. The truth is that state's predictable part
//! plus an error with a heavy upper tail, so it follows none of the fitted distributions. The members know the
//! predictable part, but as in real ensembles they share a bias that drifts with the season, miss each station's own
//! exposure, and spread too little.

use crate::data::{Dataset, Day, Group, Members, Variable};
use crate::math::exp;
use crate::math::random::{Stream, tag};

pub(super) const STATIONS: [&str; 10] =
    ["Airfield", "Bay", "City", "Dunes", "Forest", "Harbour", "Lake", "Moor", "Ridge", "Valley"];
const PERTURBED: usize = 10;
/// The first date is 1 January 2024, in days since 1970.
pub(super) const FIRST_DAY: i32 = 19_723;
/// At a lead time of 48 hours, the last two dates have yet to be observed.
pub(super) const UNOBSERVED_DATES: i32 = 2;
/// This share of the errors has a squall added, which gives them their heavy upper tail.
const SQUALL_CHANCE: f64 = 0.1;

/// The distribution that one case's observation is drawn from.
pub(crate) struct Truth {
    variable: Variable,
    state: f64,
    uncertainty: f64,
}

impl Truth {
    /// Draws an observation. `shared` is the standard normal part of the error that all stations have in common.
    pub fn draw(&self, shared: f64, stream: &mut Stream) -> f64 {
        let squall = if stream.uniform() < SQUALL_CHANCE { 1.3 * stream.gamma(1.0) } else { 0.0 };
        rounded(
            amount(self.variable, self.state + self.uncertainty * (0.4 * shared + 0.85 * stream.normal() + squall)),
            10.0,
        )
    }
}

/// Turns the hidden state into a value of the variable.
fn amount(variable: Variable, state: f64) -> f64 {
    match variable {
        Variable::Wind => libm::pow((2.4 + 0.55 * state).max(0.0), 2.0),
        Variable::Precipitation => 4.5 * libm::pow(state.max(0.0), 1.7),
        _ => 10.0 + 4.0 * state,
    }
}

/// Rounds to a multiple of 1/`steps`, and never gives -0.
pub(super) fn rounded(value: f64, steps: f64) -> f64 {
    (value * steps).round() / steps + 0.0
}

pub(crate) fn simulate(variable: Variable, seed: u32) -> Dataset {
    simulate_with_truths(variable, seed).0
}

fn simulate_with_truths(variable: Variable, seed: u32) -> (Dataset, Vec<Truth>) {
    let (unit, dates, season_size, usual_uncertainty) = match variable {
        Variable::Wind => ("m/s", 213, 0.3, 0.55),
        Variable::Precipitation => ("mm", 274, 0.2, 0.6),
        _ => ("°C", 213, -2.0, 0.36),
    };
    let mut dataset = Dataset {
        unit: Some(unit.into()),
        lead_hours: Some(48.0),
        station_names: STATIONS.map(String::from).into(),
        member_names: ["ctrl".to_owned()].into_iter().chain((1..=PERTURBED).map(|k| format!("p{k:02}"))).collect(),
        groups: vec![
            Group { name: "ctrl".into(), members: vec![0] },
            Group { name: "p".into(), members: (1..=PERTURBED).collect() },
        ],
        notes: vec![format!("These {} data are simulated, with seed {seed}.", variable.name())],
        ..Dataset::empty(variable)
    };
    let (mut stream, mut truths, mut weather) = (Stream::new(seed, &[tag(variable.name())]), Vec::new(), 0.0);
    let sites = STATIONS.map(|_| (0.3 * stream.normal(), 0.35 * usual_uncertainty * stream.normal()));
    let mut forecasts = Vec::new();
    for date in 0..dates {
        let season = libm::cos(f64::from(date - 15) * std::f64::consts::TAU / 365.0);
        weather = 0.65 * weather + 0.55 * stream.normal();
        let (shared_error, turbulence) = (stream.normal(), 0.2 * stream.normal());
        let bias = usual_uncertainty * (0.75 + 0.15 * season);
        for (station, (climate, exposure)) in (0..).zip(sites) {
            let state = climate + season_size * season + weather + 0.45 * stream.normal();
            let truth =
                Truth { variable, state, uncertainty: usual_uncertainty * exp(turbulence + 0.2 * stream.normal()) };
            let observation = truth.draw(shared_error, &mut stream);
            dataset.days.push(Day(FIRST_DAY + date));
            dataset.stations.push(station);
            dataset.observations.push(if date < dates - UNOBSERVED_DATES { observation } else { f64::NAN });
            forecasts.extend((0..=PERTURBED).map(|member| {
                let spread = truth.uncertainty * if member == 0 { 0.3 } else { 0.5 };
                rounded(amount(variable, state + bias + exposure + spread * stream.normal()), 100.0)
            }));
            truths.push(truth);
        }
    }
    dataset.forecasts = Members::Plain(forecasts);
    (dataset, truths)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::distribution::Ensemble;
    use crate::math::sample::mean;
    use crate::{Settings, Study};

    #[test]
    fn examples_are_biased_and_too_sure_and_calibration_nears_their_truth() {
        for variable in [Variable::Wind, Variable::Precipitation, Variable::Temperature] {
            let (dataset, truths) = simulate_with_truths(variable, 1);
            let cases = || 1500..dataset.cases() - 20;
            // The errors are counted, not averaged: as in real ensembles, missed downpours offset the many small
            // overestimates of rain.
            let count = |sign: f64| {
                cases().filter(|&case| sign * (mean(dataset.members(case)) - dataset.observations[case]) > 0.0).count()
            };
            assert!(2 * count(1.0) > 3 * count(-1.0), "{variable:?} has no bias");
            // The chance of the lowest or the highest rank, which would be 1/6 for a calibrated ensemble.
            let outside = |case: usize| {
                let [below, at] = Ensemble::new(dataset.members(case)).counts(dataset.observations[case]);
                (f64::from(below == 0) + f64::from(at == 11)) / (at - below + 1) as f64
            };
            assert!(mean(cases().map(outside)) > 0.25, "{variable:?} spreads enough");

            let mut stream = Stream::new(2, &[]);
            let ideal = mean(cases().map(|case| {
                Ensemble::new((0..300).map(|_| truths[case].draw(stream.normal(), &mut stream)))
                    .fair_crps(dataset.observations[case])
            }));
            let settings = Settings::from_json(r#"{"methods": ["auto"], "from": "2024-05-30"}"#).unwrap();
            let scores = Study::run(dataset.clone(), &settings).unwrap().scores();
            let (raw, auto) = (scores[0].crps, scores[1].crps);
            assert!(ideal < auto && auto - ideal < 0.4 * (raw - ideal), "{variable:?}: {ideal} {auto} {raw}");
        }
    }
}
