//! A normal forecast, scored on one chosen observation and on many drawn from the truth.

use super::normal;
use crate::distribution::Parametric;
use crate::learn::knob::Knob;
use crate::math::random::{Stream, tag};
use crate::math::sample::mean;

pub(crate) const KNOBS: [Knob; 4] = [
    Knob::new("observed", "Observation (°C)", [4.0, 20.0], 0.1, 14.5),
    Knob::new("mean", "Forecast's mean (°C)", [6.0, 16.0], 0.1, 11.0),
    Knob::new("sd", "Forecast's spread (°C)", [0.1, 5.0], 0.1, 1.2),
    Knob::new("days", "Days", [1.0, 1000.0], 1.0, 500.0),
];

/// The mean and the standard deviation of the distribution that the days are drawn from.
pub(crate) const TRUTH: [f64; 2] = [12.0, 2.0];

pub(crate) struct Contest {
    pub forecast: Parametric,
    observations: Vec<f64>,
}

impl Contest {
    pub fn new(seed: u32, [_, mean, sd, days]: [f64; 4]) -> Self {
        let mut stream = Stream::new(seed, &[tag("crps")]);
        let observations = (0..days as usize).map(|_| TRUTH[0] + TRUTH[1] * stream.normal()).collect();
        Self { forecast: normal(mean, sd), observations }
    }

    /// The mean CRPS of issuing the normal forecast with this mean and standard deviation on every day.
    pub fn mean_crps(&self, [centre, sd]: [f64; 2]) -> f64 {
        let distribution = normal(centre, sd);
        mean(self.observations.iter().map(|&y| distribution.crps(y)))
    }

    /// The share of days on which the forecast scored better than the truth itself.
    pub fn winning_share(&self) -> f64 {
        let honest = normal(TRUTH[0], TRUTH[1]);
        super::share(&self.observations, |y| self.forecast.crps(y) < honest.crps(y))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_honest_forecast_wins_on_average_but_not_every_day() {
        let contest = Contest::new(1, [0.0, 12.0, 0.5, 50_000.0]);
        let honest = contest.mean_crps(TRUTH);
        assert!((honest - 2.0 / std::f64::consts::PI.sqrt()).abs() < 0.01, "{honest}");
        for other in [[12.0, 1.7], [12.0, 2.3], [11.8, 2.0], [12.2, 2.0]] {
            assert!(contest.mean_crps(other) > honest, "{other:?}");
        }
        assert!((0.2..0.5).contains(&contest.winning_share()));
    }

    #[test]
    fn a_forecast_without_spread_scores_its_absolute_error() {
        let contest = Contest::new(1, [0.0, 12.0, 1.0, 1.0]);
        assert!((contest.mean_crps([9.0, 1e-9]) - (contest.observations[0] - 9.0).abs()).abs() < 1e-8);
    }
}
