//! Three ways to be fooled: by a score on the training window, by stations that share their weather, and by errors that
//! persist from day to day.

use super::regression;
use crate::learn::knob::Knob;
use crate::math::newton::{Parameter, Problem};
use crate::math::normal;
use crate::math::random::{Stream, tag};
use crate::math::sample::{covariance, mean};
use crate::verify::diebold_mariano;
use crate::verify::uncertainty::{LEVEL, Period};

pub(crate) const KNOBS: [Knob; 5] = [
    Knob::new("window", "Window (cases)", [15.0, 120.0], 1.0, 20.0),
    Knob::new("members", "Members", [2.0, 9.0], 1.0, 8.0),
    Knob::new("stations", "Stations", [1.0, 25.0], 1.0, 20.0),
    Knob::new("correlation", "Correlation of stations", [0.0, 1.0], 0.05, 0.4),
    Knob::new("persistence", "Daily persistence", [0.0, 0.8], 0.05, 0.0),
];

pub(crate) const WINDOWS: usize = 12;
pub(crate) const NEW_CASES: usize = 300;
pub(crate) const STUDIES: usize = 200;
pub(crate) const DATES: usize = 40;

/// Simulates observations, each with its members. The members are exchangeable, so the true model has one slope for
/// all.
fn simulate(seed: u32, block: usize, cases: usize, members: usize) -> Vec<(f64, Vec<f64>)> {
    let [mut weather, mut noise] = ["weather", "members"].map(|name| Stream::new(seed, &[tag(name), block as u64]));
    let case = |_| {
        let expected = 4.0 * weather.normal();
        (expected + 1.7 * weather.normal(), (0..members).map(|_| expected + 1.0 + 0.8 * noise.normal()).collect())
    };
    (0..cases).map(case).collect()
}

/// The coefficients of least CRPS, with free slopes. Each case is an observation with its columns.
fn fit(cases: &[(f64, Vec<f64>)]) -> Vec<f64> {
    let slopes = cases[0].1.len() - 3;
    let of_variance = [Parameter::new(0.02, 400.0, 3.0), Parameter::new(0.0, 400.0, 3.0)];
    let parameters =
        [vec![Parameter::new(-99.0, 99.0, 4.0)], vec![Parameter::new(-10.0, 10.0, 1.0); slopes], of_variance.into()];
    let problem =
        Problem { parameters: parameters.concat(), simplices: Vec::new(), tolerance: 1e-6 * cases.len() as f64 };
    let start = [vec![-1.0], vec![1.0 / slopes as f64; slopes], vec![2.0, 1.0]].concat();
    let best = problem.minimise(&start, &mut |point, total| {
        cases.iter().for_each(|(observed, columns)| regression::add_crps(columns, *observed, point, 1.0, total));
    });
    best.point
}

/// Fits EMOS with one slope for all members, and with one for each. For both, it returns every window's mean CRPS on
/// its own cases and on new ones.
pub(crate) fn overfitting(seed: u32, window: usize, members: usize) -> [Vec<[f64; 2]>; 2] {
    [members, 1].map(|group_size| {
        let with_columns = |(observed, members): (f64, Vec<f64>)| {
            let means = members.chunks(group_size).map(|group| mean(group.iter().copied()));
            (observed, [1.0].into_iter().chain(means).chain([1.0, covariance(&members, &members)]).collect())
        };
        let cases = |block, count| -> Vec<(f64, Vec<f64>)> {
            simulate(seed, block, count, members).into_iter().map(with_columns).collect()
        };
        let new = cases(0, NEW_CASES);
        let scores = |block: usize| {
            let training = cases(block, window);
            let coefficients = fit(&training);
            let crps =
                |(observed, columns): &(f64, Vec<f64>)| regression::forecast(columns, &coefficients).crps(*observed);
            [&training, &new].map(|cases| mean(cases.iter().map(crps)))
        };
        (1..=WINDOWS).map(scores).collect()
    })
}

/// The dependence among the score differences of two equally good methods.
#[derive(Clone, Copy)]
pub(crate) struct Dependence {
    pub stations: usize,
    /// The correlation between stations on one date.
    pub correlation: f64,
    /// The correlation between one date and the next.
    pub persistence: f64,
}

impl Dependence {
    /// One study's score differences, by date and then by station.
    fn differences(self, [weather, local]: &mut [Stream; 2]) -> Vec<f64> {
        let (shared_sd, own_sd) = (self.correlation.sqrt(), (1.0 - self.correlation).sqrt());
        let mut differences = Vec::new();
        for date in 0..DATES {
            let shared = shared_sd * weather.normal();
            for _ in 0..self.stations {
                let new = shared + own_sd * local.normal();
                let yesterday = (date > 0).then(|| differences[differences.len() - self.stations]);
                let renewal = (1.0 - self.persistence * self.persistence).sqrt();
                differences.push(yesterday.map_or(new, |old: f64| self.persistence * old + renewal * new));
            }
        }
        differences
    }
}

/// The statistics of many studies in which there is nothing to find: counting every case, counting every date, and by
/// the robust test. Each is scaled so that it is significant beyond ±1.
pub(crate) fn null_tests(seed: u32, dependence: Dependence, studies: usize) -> [Vec<f64>; 3] {
    let keys = |stations: usize| -> Vec<_> {
        (0..DATES * stations).map(|case| ((case / stations) as i32, (case % stations) as u32)).collect()
    };
    let (case_keys, date_keys) = (keys(dependence.stations), keys(1));
    let period = Period::new(&case_keys.iter().map(|key| key.0).collect::<Vec<_>>(), 1);
    let critical = normal::quantile(1.0 - 0.5 * LEVEL);
    let plain_test =
        |differences: &[f64], keys| diebold_mariano::test(differences, keys, 1).map(|test| test.statistic / critical);
    let mut streams = ["shared", "local"].map(|name| Stream::new(seed, &[tag(name)]));
    let [mut by_case, mut by_date, mut robust] = [Vec::new(), Vec::new(), Vec::new()];
    for _ in 0..studies {
        let differences = dependence.differences(&mut streams);
        by_case.extend(plain_test(&differences, &case_keys));
        by_date.extend(plain_test(&period.daily_sums(&differences), &date_keys));
        robust.extend(period.estimate(&differences).map(|found| found.mean / (found.interval()[1] - found.mean)));
    }
    [by_case, by_date, robust]
}

pub(crate) fn false_alarm_share(statistics: &[f64]) -> f64 {
    super::share(statistics, |statistic| statistic.abs() > 1.0)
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
            let dependence = Dependence { stations, correlation, persistence: 0.0 };
            let [by_case, by_date, _] = null_tests(1, dependence, 3000).map(|tests| false_alarm_share(&tests));
            let inflation = (1.0 + (stations - 1) as f64 * correlation).sqrt();
            let expected = 2.0 * normal::cdf(-1.96 / inflation);
            assert!((by_case - expected).abs() < 0.03, "{by_case} for {expected}");
            // A normal p-value on 40 dates gives 6%.
            assert!((by_date - 0.06).abs() < 0.015, "{by_date}");
        }
    }

    #[test]
    fn persistence_fools_the_test_by_dates_and_not_the_robust_one() {
        let dependence = Dependence { stations: 5, correlation: 0.4, persistence: 0.5 };
        let [_, by_date, robust] = null_tests(1, dependence, 3000).map(|tests| false_alarm_share(&tests));
        // The variance of the mean is (1 + φ)/(1 − φ) times that of independent dates.
        assert!((by_date - 2.0 * normal::cdf(-1.96 / 3f64.sqrt())).abs() < 0.04, "{by_date}");
        assert!((0.04..0.08).contains(&robust), "{robust}");
    }
}
