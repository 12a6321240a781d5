//! Two ways to be fooled: by a score on the training window, and by stations that share their weather.

use super::Knob;
use crate::data::{Day, Group};
use crate::distribution::Family;
use crate::emos::{Design, Emos, Options, Predictors};
use crate::math::random::{Stream, tag};
use crate::math::sample::mean;
use crate::verify::diebold_mariano::{self, Test};
use crate::{Dataset, Variable};
use std::ops::Range;

pub(crate) const KNOBS: [Knob; 4] = [
    Knob::new("window", "Window (cases)", [15.0, 120.0], 1.0, 20.0),
    Knob::new("members", "Members", [2.0, 9.0], 1.0, 8.0),
    Knob::new("stations", "Stations", [1.0, 25.0], 1.0, 20.0),
    Knob::new("correlation", "Correlation of stations", [0.0, 1.0], 0.05, 0.4),
];

pub(crate) const WINDOWS: usize = 12;
pub(crate) const NEW_CASES: usize = 300;
pub(crate) const STUDIES: usize = 200;
pub(crate) const DATES: usize = 40;
pub(crate) const LEVEL: f64 = 0.05;

/// The new cases, and then one window after another. The members are exchangeable, so one slope is the truth.
fn simulate(seed: u32, window: usize, members: usize) -> Dataset {
    let mut dataset = Dataset::empty(Variable::Temperature);
    dataset.member_names = vec![String::new(); members];
    for block in 0..=WINDOWS {
        let [mut weather, mut noise] = ["weather", "members"].map(|name| Stream::new(seed, &[tag(name), block as u64]));
        for _ in 0..if block == 0 { NEW_CASES } else { window } {
            let expected = 12.0 + 4.0 * weather.normal();
            dataset.days.push(Day(dataset.days.len() as i32));
            dataset.observations.push(expected + 1.7 * weather.normal());
            dataset.forecasts.extend((0..members).map(|_| expected + 1.0 + 0.8 * noise.normal()));
        }
    }
    dataset
}

/// For EMOS with one slope for all members, and with one for each: every window's mean CRPS on itself and on new cases.
pub(crate) fn overfitting(seed: u32, window: usize, members: usize) -> [Vec<[f64; 2]>; 2] {
    let (mut dataset, all) = (simulate(seed, window, members), (0..members).collect::<Vec<_>>());
    [members, 1].map(|group_size| {
        let group = |members: &[usize]| Group { name: String::new(), members: members.to_vec() };
        dataset.groups = all.chunks(group_size).map(group).collect();
        let predictors = Predictors::new(&dataset, &all);
        let options = Options { uses_likelihood: false, has_free_slopes: true, is_non_negative: false };
        let mut emos = Emos::new(Family::Normal, &predictors, &dataset.observations, options);
        let design = Design::new(Family::Normal, &predictors);
        let scores = |block: usize| {
            let training = NEW_CASES + block * window..NEW_CASES + (block + 1) * window;
            let model = emos.fit(training.clone(), 1.0).model;
            let crps = |case: usize| design.law(&model, case).crps(dataset.observations[case]);
            [training, 0..NEW_CASES].map(|cases: Range<usize>| mean(cases.map(crps)))
        };
        (0..WINDOWS).map(scores).collect()
    })
}

/// Tests of two equally good methods in many studies: counting every case, and counting every date.
pub(crate) fn null_tests(seed: u32, stations: usize, correlation: f64, studies: usize) -> [Vec<Test>; 2] {
    let keys = |stations: usize| -> Vec<_> {
        (0..DATES * stations).map(|case| ((case / stations) as i32, (case % stations) as u32)).collect()
    };
    let (keys, mut tests) = ([keys(stations), keys(1)], [Vec::new(), Vec::new()]);
    let [mut weather, mut local] = ["shared", "local"].map(|name| Stream::new(seed, &[tag(name)]));
    let (shared_sd, own_sd) = (correlation.sqrt(), (1.0 - correlation).sqrt());
    let mut by_case = vec![0.0; DATES * stations];
    for _ in 0..studies {
        for date in by_case.chunks_mut(stations) {
            let shared = shared_sd * weather.normal();
            date.fill_with(|| shared + own_sd * local.normal());
        }
        let by_date: Vec<_> = by_case.chunks(stations).map(|date| mean(date.iter().copied())).collect();
        for (basis, differences) in [&by_case, &by_date].into_iter().enumerate() {
            tests[basis].extend(diebold_mariano::test(differences, &keys[basis], 1));
        }
    }
    tests
}

pub(crate) fn false_alarm_share(tests: &[Test]) -> f64 {
    mean(tests.iter().map(|test| f64::from(test.p_value() < LEVEL)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn extra_slopes_win_in_training_and_lose_on_new_cases_until_the_window_is_long() {
        let means = |window| overfitting(1, window, 8).map(|fits| [0, 1].map(|k| mean(fits.iter().map(|fit| fit[k]))));
        let [simple, rich] = means(20);
        assert!(rich[0] < 0.9 * simple[0] && rich[1] > 1.2 * simple[1], "{simple:?} {rich:?}");
        // The ideal forecast scores its standard deviation over √π.
        let ideal = (1.7f64.powi(2) + 0.08).sqrt() / std::f64::consts::PI.sqrt();
        let [simple, rich] = means(600);
        assert!((rich[1] / simple[1] - 1.0).abs() < 0.02 && (simple[0] / ideal - 1.0).abs() < 0.03);
    }

    #[test]
    fn counting_cases_inflates_the_statistic_by_the_design_effect() {
        for (stations, correlation) in [(20, 0.4), (20, 0.0), (1, 0.9)] {
            let [by_case, by_date] = null_tests(1, stations, correlation, 3000).map(|tests| false_alarm_share(&tests));
            let inflation = (1.0 + (stations - 1) as f64 * correlation).sqrt();
            let expected = Test { statistic: 1.96 / inflation, uses_bartlett: false }.p_value();
            assert!((by_case - expected).abs() < 0.03, "{by_case} for {expected}");
            // A normal p-value on 40 dates gives 6%.
            assert!((by_date - 0.06).abs() < 0.015, "{by_date}");
        }
    }
}
