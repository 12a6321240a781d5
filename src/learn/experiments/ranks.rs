//! An ensemble with a chosen bias and spread, and the rank of each day's observation in it.

use crate::distribution::Ensemble;
use crate::learn::knob::Knob;
use crate::math::random::{Stream, tag};

pub(crate) const KNOBS: [Knob; 4] = [
    Knob::new("bias", "Bias (°C)", [-4.0, 4.0], 0.1, 0.0),
    Knob::new("spread", "Spread (1 is right)", [0.2, 2.5], 0.05, 0.5),
    Knob::new("members", "Members", [2.0, 20.0], 1.0, 9.0),
    Knob::new("days", "Days", [1.0, 1000.0], 1.0, 1.0),
];

/// The standard deviation of what cannot be known in advance, in °C.
const UNCERTAINTY: f64 = 2.0;

pub(crate) struct Day {
    pub ensemble: Ensemble,
    pub observed: f64,
    /// The observation's rank, which is 1 if it lies below every member.
    pub rank: usize,
}

pub(crate) struct Ranks {
    /// The simulated days, of which there is at least one.
    pub days: Vec<Day>,
    /// The number of days at each rank.
    pub counts: Vec<f64>,
}

impl Ranks {
    pub fn new(seed: u32, [bias, spread, members, days]: [f64; 4]) -> Self {
        let day = |day: u64| {
            let mut stream = Stream::new(seed, &[tag("ranks"), day]);
            let expected = 12.0 + 1.5 * stream.normal();
            let observed = expected + UNCERTAINTY * stream.normal();
            let member = |_| expected + bias + spread * UNCERTAINTY * stream.normal();
            let ensemble = Ensemble::new((0..members as usize).map(member));
            Day { rank: ensemble.counts(observed)[0] + 1, ensemble, observed }
        };
        let days: Vec<_> = (0..days as u64).map(day).collect();
        let mut counts = vec![0.0; members as usize + 1];
        days.iter().for_each(|day| counts[day.rank - 1] += 1.0);
        Self { days, counts }
    }

    /// The share of days outside the ensemble's range, and what a calibrated ensemble would give.
    pub fn outside(&self) -> [f64; 2] {
        let outer = self.counts[0] + self.counts[self.counts.len() - 1];
        [outer / self.days.len() as f64, 2.0 / self.counts.len() as f64]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_calibrated_ensemble_has_even_ranks() {
        let counts = |bias, spread| Ranks::new(1, [bias, spread, 9.0, 20_000.0]).counts;
        assert!(counts(0.0, 1.0).iter().all(|count| (count - 2000.0).abs() < 150.0));
        let [narrow, wide, warm] = [counts(0.0, 0.5), counts(0.0, 2.0), counts(2.0, 1.0)];
        assert!(narrow[0].min(narrow[9]) > 3.0 * narrow[4]);
        assert!(wide[0].max(wide[9]) < 0.3 * wide[4]);
        assert!(warm[0] > 10.0 * warm[9]);
    }

    #[test]
    fn two_members_miss_as_often_as_geometry_says() {
        // Both members' errors have one sign with probability ½ + asin(ρ)/π, where ρ = 1/(1 + spread²).
        let [found, calibrated] = Ranks::new(1, [0.0, 0.5, 2.0, 20_000.0]).outside();
        assert!((found - (0.5 + 0.8f64.asin() / std::f64::consts::PI)).abs() < 0.01, "{found}");
        assert_eq!(calibrated, 2.0 / 3.0);
    }

    #[test]
    fn one_more_day_adds_one_to_one_bar() {
        let [before, mut after] = [40.0, 41.0].map(|days| Ranks::new(1, [0.0, 0.5, 9.0, days]));
        after.counts[after.days[40].rank - 1] -= 1.0;
        assert_eq!(before.counts, after.counts);
    }
}
