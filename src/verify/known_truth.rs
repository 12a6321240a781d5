//! Simulated errors of known dependence, and the levels that intervals and tests keep on them.

use super::uncertainty::{LEVEL, Period};
use crate::distribution::{Normal, Parametric};
use crate::math::random::Stream;
use crate::math::sample::mean;
use crate::math::{dot, normal::FRAC_1_SQRT_PI};

/// The share of the errors' variance that all stations have in common.
const SHARED: f64 = 0.5;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Weather {
    pub dates: usize,
    pub stations: usize,
    /// The correlation between the shocks of successive days.
    pub persistence: f64,
    /// An error is the sum of this many days' shocks.
    pub lag: usize,
}

impl Weather {
    /// Draws standard normal errors, ordered by date and then by station.
    pub fn errors(self, stream: &mut Stream) -> Vec<f64> {
        let shared = self.series(stream);
        let own: Vec<_> = (0..self.stations).map(|_| self.series(stream)).collect();
        let of_date = |date: usize| {
            own.iter()
                .map(|own| dot(&[SHARED.sqrt(), (1.0 - SHARED).sqrt()], &[shared[date], own[date]]))
                .collect::<Vec<_>>()
        };
        (0..self.dates).flat_map(of_date).collect()
    }

    fn series(self, stream: &mut Stream) -> Vec<f64> {
        let mut shocks = vec![stream.normal()];
        for day in 1..self.dates + self.lag - 1 {
            let new = (1.0 - self.persistence.powi(2)).sqrt() * stream.normal();
            shocks.push(self.persistence * shocks[day - 1] + new);
        }
        let pairs = (0..self.lag).flat_map(|i| (0..self.lag).map(move |j| i.abs_diff(j) as i32));
        let sd = pairs.map(|apart| self.persistence.powi(apart)).sum::<f64>().sqrt();
        shocks.windows(self.lag).map(|days| days.iter().sum::<f64>() / sd).collect()
    }
}

/// How often the intervals hold the true CRPS and the true ratio of two, and how often the test finds a difference
/// where there is none. `is_kept` says which cases, given by date and station, have an observation.
fn levels(weather: Weather, is_kept: impl Fn(usize, usize) -> bool) -> [f64; 3] {
    let cases = 0..weather.dates * weather.stations;
    let kept: Vec<usize> = cases.filter(|case| is_kept(case / weather.stations, case % weather.stations)).collect();
    let days: Vec<i32> = kept.iter().map(|case| (case / weather.stations) as i32).collect();
    let (period, mut stream) = (Period::new(&days, weather.lag as i32), Stream::new(7, &[]));
    let holds = |[low, high]: [f64; 2], truth: f64| low < truth && truth < high;
    // The mean of |X − Y| for a biased forecast X, less half that of |X − X′|.
    let biased_crps = Normal { mean: 0.5, sd: 2f64.sqrt() }.mean_distance(0.0) - FRAC_1_SQRT_PI;
    let table = |_| {
        let errors = weather.errors(&mut stream);
        let crps =
            |mean| kept.iter().map(|&case| Parametric::Normal(Normal { mean, sd: 1.0 }).crps(errors[case])).collect();
        let [ideal, warm, cold]: [Vec<f64>; 3] = [0.0, 0.5, -0.5].map(crps);
        // Opposite biases are the hardest pair: their difference persists as the errors themselves do.
        let differences: Vec<f64> = warm.iter().zip(&cold).map(|(a, b)| a - b).collect();
        let difference = period.estimate(&differences).unwrap();
        let is_significant = difference.p_value() < LEVEL;
        assert_eq!(is_significant, !holds(difference.interval(), 0.0));
        assert!(period.ratio_interval(&warm, &cold).is_none_or(|ends| is_significant != holds(ends, 1.0)));
        [
            holds(period.estimate(&ideal).unwrap().log_scale_interval(), FRAC_1_SQRT_PI),
            period.ratio_interval(&ideal, &warm).is_none_or(|ends| holds(ends, FRAC_1_SQRT_PI / biased_crps)),
            is_significant,
        ]
    };
    let tables: Vec<[bool; 3]> = (0..2000).map(table).collect();
    [0, 1, 2].map(|k| mean(tables.iter().map(|table| f64::from(table[k]))))
}

fn assert_levels(weather: Weather, is_kept: impl Fn(usize, usize) -> bool) {
    let [of_crps, of_skill, false_alarms] = levels(weather, is_kept);
    let found = format!("{weather:?}: coverage {of_crps:.3} and {of_skill:.3}, false alarms {false_alarms:.3}");
    println!("{found}");
    assert!([of_crps, of_skill].iter().all(|coverage| (0.91..0.98).contains(coverage)), "{found}");
    assert!((0.03..0.08).contains(&false_alarms), "{found}");
}

#[test]
fn intervals_and_tests_keep_their_level() {
    for dates in [60, 112, 365] {
        for (persistence, lag) in [(0.0, 1), (0.6, 1), (0.0, 8), (0.6, 8)] {
            for stations in [1, 12] {
                assert_levels(Weather { dates, stations, persistence, lag }, |_, _| true);
            }
        }
    }
}

#[test]
fn gaps_and_uneven_dates_leave_the_level_as_it_is() {
    let weather = Weather { dates: 365, stations: 12, persistence: 0.6, lag: 8 };
    assert_levels(weather, |date, _| date % 7 == 0 || date % 7 == 3);
    assert_levels(weather, |date, _| date % 180 < 60);
    assert_levels(Weather { lag: 1, ..weather }, |date, station| station == 0 || date > 300);
}

#[test]
fn too_few_dates_and_constant_values_give_no_estimate() {
    let days: Vec<i32> = (0..20).collect();
    let rising: Vec<f64> = days.iter().map(|&day| f64::from(day)).collect();
    assert!(Period::new(&days, 1).estimate(&rising).is_some());
    assert!(Period::new(&days, 10).estimate(&rising).is_none());
    assert!(Period::new(&days, 1).estimate(&[0.1; 20]).is_none());
    assert!(Period::new(&[], 1).estimate(&[]).is_none());
}
