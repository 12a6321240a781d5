//! Whole runs of two models: temperature every twelve hours, ten days ahead, at eight stations of an invented island.
//!
//! Weather is a hidden state, which a curve with a long cold side turns into temperature. Each model sees that state
//! through noise of its own, ever more dimly as the lead time grows. So each knows something that the other does not,
//! which makes their pool better than either, and also too wide. The members are biased and spread too little.

use super::one_lead::rounded;
use crate::data::MemberOrigin;
use crate::data::{Archive, Case, Group, Leads, MINUTES_PER_DAY, Position, Station, Unit, Variable};
use crate::math::exp;
use crate::math::random::{Stream, tag};

/// Each station's name, latitude, longitude and height in metres. The stations are made up, and lie in Ireland so that
/// their map has a coast.
const STATIONS: [(&str, [f64; 3]); 8] = [
    ("Airfield", [52.45, -8.3, 60.0]),
    ("Bay", [51.75, -9.45, 5.0]),
    ("City", [52.2, -7.6, 40.0]),
    ("Forest", [52.95, -8.85, 260.0]),
    ("Harbour", [52.25, -6.5, 5.0]),
    ("Lake", [53.4, -7.85, 180.0]),
    ("Ridge", [52.9, -6.6, 610.0]),
    ("Valley", [53.65, -6.7, 120.0]),
];
/// Each model's name, and its bias in °C.
const MODELS: [(&str, f64); 2] = [("coarse", 2.1), ("fine", 1.3)];
const MEMBERS: usize = 10;
const RUNS: usize = 240;
/// The number of lead times in a run, which lie `STEP_MINUTES` apart.
const STEPS: usize = 20;
const STEP_MINUTES: u32 = 720;
/// The first run starts on 2 August 2024, in days since 1970.
const FIRST_DAY: i32 = 19_937;
/// How much of the weather, and of a forecast's error, is left after a step.
const PERSISTENCE: f64 = 0.8;
/// The share of the variance, of the weather and of the errors, that all stations have in common.
const SHARED: f64 = 0.35;
/// The last run is this many steps old, and so has a few observations.
const OBSERVED_STEPS: usize = 4;

/// One standard normal value for each step and station, correlated in time and between stations.
type Field = Vec<[f64; STATIONS.len()]>;

fn field(steps: usize, stream: &mut Stream) -> Field {
    let mut fresh = || {
        let shared = stream.normal();
        STATIONS.map(|_| SHARED.sqrt() * shared + (1.0 - SHARED).sqrt() * stream.normal())
    };
    let (mut field, renewal) = (vec![fresh()], (1.0 - PERSISTENCE * PERSISTENCE).sqrt());
    for step in 1..steps {
        let new = fresh();
        field.push(std::array::from_fn(|at| PERSISTENCE * field[step - 1][at] + renewal * new[at]));
    }
    field
}

/// Turns the hidden state into a temperature in °C. `step` counts from the first run, and sets the season and the hour.
fn temperature(state: f64, step: usize) -> f64 {
    let season = libm::cos((step as f64 / 2.0 - 170.0) * std::f64::consts::TAU / 365.0);
    8.5 - 2.5 * season + [-2.2, 2.2][step % 2] + 3.4 * state - 0.5 * exp(-0.9 * state)
}

/// The correlation between a model's view and the true weather, `lead` steps ahead.
fn correlation(lead: usize) -> f64 {
    0.96 * exp(-(lead as f64 / 15.5).powi(4) - lead as f64 / 110.0)
}

/// Both models' members at each lead and station, for the run that starts at this step.
fn run(start: usize, weather: &Field, stream: &mut Stream) -> Vec<[Vec<f64>; STATIONS.len()]> {
    let mut members: Vec<[Vec<f64>; STATIONS.len()]> = vec![Default::default(); STEPS];
    for (_, bias) in MODELS {
        let error = field(STEPS, stream);
        for _ in 0..MEMBERS {
            let perturbation = field(STEPS, stream);
            for (lead, station) in (0..STEPS).flat_map(|lead| (0..STATIONS.len()).map(move |at| (lead, at))) {
                let (correlation, step) = (correlation(lead + 1), start + lead + 1);
                let noise_sd = (1.0 - correlation * correlation).sqrt();
                let view = correlation * weather[step][station] + noise_sd * error[lead][station];
                let state = correlation * view + 0.55 * noise_sd * perturbation[lead][station];
                members[lead][station].push(rounded(temperature(state, step) + bias, 100.0));
            }
        }
    }
    members
}

pub(super) fn simulate(seed: u32) -> Leads {
    let mut stream = Stream::new(seed, &[tag("ten days")]);
    let weather = field(2 * RUNS + STEPS, &mut stream);
    let runs: Vec<_> = (0..RUNS).map(|day| run(2 * day, &weather, &mut stream)).collect();
    let mut archive = empty_archive();
    for (lead, day) in (1..=STEPS).flat_map(|lead| (0..RUNS).map(move |day| (lead, day))) {
        let step = 2 * day + lead;
        for (station, (_, [.., height])) in STATIONS.into_iter().enumerate() {
            let minutes = FIRST_DAY * MINUTES_PER_DAY + STEP_MINUTES as i32 * step as i32;
            archive.cases.push(Case::new(Some(STEP_MINUTES * lead as u32), minutes, station as u32));
            // The models' ground is flatter than the island's.
            let observed = rounded(temperature(weather[step][station], step) - 0.0012 * height, 10.0);
            archive.observations.push(if step <= 2 * (RUNS - 1) + OBSERVED_STEPS { observed } else { f64::NAN });
            archive.forecasts.extend(&runs[day][lead - 1][station]);
        }
    }
    let (series, member_names) = (Vec::from_iter(archive.series()), archive.member_names.clone());
    let notes = vec![format!("These temperatures are simulated, with seed {seed}.")];
    Leads {
        series: archive.into_datasets(&series),
        member_names,
        is_by_lead: true,
        notes,
        warnings: Vec::new(),
        inputs: Vec::new(),
    }
}

/// The archive's stations, members and groups, with no cases yet.
fn empty_archive() -> Archive {
    let station = |(name, [north, east, height]): (&str, [f64; 3])| Station {
        name: name.into(),
        position: Position::new(Some([north, east]), Some(height)),
    };
    let names = |(model, _): &(&'static str, f64)| {
        (1..=MEMBERS).map(move |member| format!("{model}{member:02}")).collect::<Vec<_>>()
    };
    let group = |(k, (model, _)): (usize, &(&str, f64))| Group {
        name: model.to_string(),
        members: (k * MEMBERS..(k + 1) * MEMBERS).collect(),
    };
    Archive {
        variable: Variable::Temperature,
        bounds: Variable::Temperature.bounds(),
        unit: Some(Unit::standard(Variable::Temperature)),
        stations: STATIONS.map(station).into(),
        member_names: MODELS.iter().flat_map(names).collect(),
        groups: MODELS.iter().enumerate().map(group).collect(),
        has_hours: true,
        cases: Vec::new(),
        observations: Vec::new(),
        forecasts: Vec::new(),
        member_origin: MemberOrigin::Ensemble,
        given: Vec::new(),
        predictors: Vec::new(),
        spoilt: Default::default(),
    }
}

#[test]
fn the_pool_beats_each_model_but_is_too_wide_and_reshaping_it_pays() {
    let settings =
        r#"{"methods": ["lp", "slp", "blp"], "components": ["normal:members=coarse", "normal:members=fine"]}"#;
    let mut scheduler = crate::study::Scheduler::new(simulate(1));
    let backtest = scheduler.start(1, &crate::Settings::from_json(settings).unwrap()).unwrap();
    while let Some((number, job)) = scheduler.next_job() {
        scheduler.finish(number, job.run());
    }
    let rows = crate::study::results::table::scores(scheduler.backtest(backtest).unwrap()).rows;
    let [raw, coarse, fine, lp, slp, blp] = &rows[..] else { panic!("{rows:?}") };
    assert!(coarse.crps.max(fine.crps) < raw.crps && lp.crps < 0.9 * coarse.crps.min(fine.crps), "{rows:?}");
    assert!(lp.coverage > lp.expected_coverage + 0.03 && slp.crps.max(blp.crps) < 0.98 * lp.crps, "{rows:?}");
}
