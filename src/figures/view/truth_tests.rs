//! A forecast that is the truth must look calibrated in every figure, and one that is too sure must not.

use super::*;
use crate::data::{Day, Group, Members};
use crate::distribution::StoredDistributions;
use crate::distribution::{Bounds, Family, Parametric};
use crate::math::normal;
use crate::math::random::Stream;
use crate::math::sample::mean;
use crate::study::{Output, Scheduler};
use crate::verify::known_truth::Weather;
use crate::{Dataset, Settings, Variable};
use std::collections::BTreeMap;
use std::sync::Arc;

const MEMBERS: usize = 19;
const STUDIES: u32 = 60;
const SHARED: Weather = Weather { dates: 160, stations: 12, persistence: 0.6, lag: 1 };
const ALONE: Weather = Weather { dates: 500, stations: 1, persistence: 0.0, lag: 1 };

/// The distribution of a case whose weather is `state`. `width` is 1 for the truth.
fn distribution(variable: Variable, state: f64, width: f64) -> Parametric {
    let size = (0.5 * state).exp();
    match variable {
        Variable::Wind => Family::Tn.distribution([5.0 * size, 2.0 * size * width * width, 0.0], Bounds::NON_NEGATIVE),
        _ => Family::Csg.distribution([3.0 * size, 14.0 * size * width * width, 1.5], Bounds::NON_NEGATIVE),
    }
}

/// A study in which the members are draws from the truth, and the fitted distributions are replaced by it.
fn study(variable: Variable, weather: Weather, width: f64, seed: u32) -> Backtest {
    let mut stream = Stream::new(seed, &[]);
    let (states, errors) = (weather.errors(&mut stream), weather.errors(&mut stream));
    let mut dataset = Dataset::empty(variable);
    dataset.station_names = (0..weather.stations).map(|station| format!("{station:02}")).collect();
    dataset.member_names = vec![String::new(); MEMBERS];
    dataset.groups = vec![Group { name: String::new(), members: (0..MEMBERS).collect() }];
    let mut forecasts = Vec::new();
    for (case, (&state, &error)) in states.iter().zip(&errors).enumerate() {
        let truth = distribution(variable, state, 1.0);
        dataset.days.push(Day((case / weather.stations) as i32));
        dataset.stations.push((case % weather.stations) as u32);
        dataset.observations.push(truth.quantile(normal::cdf(error)));
        forecasts.extend((0..MEMBERS).map(|_| truth.quantile(stream.uniform())));
    }
    dataset.forecasts = Members::Plain(forecasts);
    let (method, threshold) = if variable == Variable::Wind { ("tn", 7) } else { ("csg", 2) };
    let settings = format!(r#"{{"methods": ["{method}"], "window": 2, "threshold": {threshold}, "seed": {seed}}}"#);
    let mut scheduler = Scheduler::new(dataset);
    let backtest = scheduler.start(0, &Settings::from_json(&settings).unwrap()).unwrap();
    scheduler.want_calibration(backtest);
    while let Some((number, job)) = scheduler.next_job() {
        let mut output = job.run();
        if let Output::Fits(fitted) = &mut output {
            let fitted = Arc::get_mut(fitted).unwrap();
            let states = &states[fitted.first_case..][..fitted.distributions.cases];
            fitted.distributions = StoredDistributions::new(variable.bounds());
            states.iter().for_each(|&state| fitted.distributions.push(&[distribution(variable, state, width).into()]));
        }
        scheduler.finish(number, output);
    }
    scheduler.release(backtest).unwrap()
}

/// Per figure, the share of a method's marks that lie where a calibrated forecast's should.
fn agreement(backtest: &Backtest, method: usize) -> [(&'static str, f64); 5] {
    let share = |marks: Vec<(f64, [f64; 2])>| {
        mean(marks.into_iter().map(|(value, [low, high])| f64::from(low - 1e-12 <= value && value <= high + 1e-12)))
    };
    let (histogram, tail) = (&histograms(backtest, 10)[method], &tails(backtest).unwrap()[method]);
    let (curve, groups) =
        (&event(backtest).unwrap().rows[method].reliability, &spreads(backtest).unwrap()[method].groups);
    [
        ("histogram", share(histogram.heights.iter().map(|&height| (height, histogram.consistency_band)).collect())),
        ("coverage", share(vec![(scores(backtest).rows[method].coverage, coverage_bands(backtest)[method])])),
        ("reliability", share(curve.iter().map(|point| (point.observed, point.range)).collect())),
        ("spread", share(groups.iter().map(|group| (group.spread, group.error_interval.unwrap())).collect())),
        ("tails", share(tail.passed.into_iter().zip(tail.ranges.iter().copied()).collect())),
    ]
}

#[test]
fn the_truth_lies_within_the_ranges_of_chance_about_as_often_as_they_say() {
    for (variable, weather) in
        [Variable::Wind, Variable::Precipitation].into_iter().flat_map(|v| [(v, SHARED), (v, ALONE)])
    {
        let mut means: BTreeMap<_, f64> = BTreeMap::new();
        for seed in 0..STUDIES {
            for (figure, share) in agreement(&study(variable, weather, 1.0, seed), 1) {
                *means.entry(figure).or_default() += share / f64::from(STUDIES);
            }
        }
        println!("{variable:?} {weather:?} {means:.3?}");
        assert!(means.values().all(|&share| share > 0.88), "{variable:?} {weather:?} {means:?}");
        assert!(means["histogram"] < 0.98 && means["reliability"] < 0.99, "{variable:?} {weather:?} {means:?}");
    }
}

#[test]
fn a_forecast_that_is_too_sure_shows_in_every_figure() {
    for variable in [Variable::Wind, Variable::Precipitation] {
        for (figure, share) in agreement(&study(variable, Weather { dates: 600, ..SHARED }, 0.5, 1), 1) {
            assert!(share < 0.6, "{variable:?} {figure} {share}");
        }
    }
}

#[test]
fn the_truth_and_its_draws_cover_as_often_as_they_expect() {
    for (variable, least) in [(Variable::Wind, 0.9 - 1e-9), (Variable::Precipitation, 0.94)] {
        let backtest = study(variable, Weather { dates: 20_000, ..ALONE }, 1.0, 1);
        for (row, tail) in scores(&backtest).rows.iter().zip(tails(&backtest).unwrap()) {
            assert!(row.expected_coverage > least && (row.coverage - row.expected_coverage).abs() < 0.006, "{row:?}");
            for (passed, expected) in tail.passed.into_iter().zip(tail.expected) {
                assert!((passed - expected).abs() <= 3.0 * (expected / 20_000.0).sqrt(), "{} {passed}", row.id);
            }
        }
    }
}
