//! Days that all get one rain forecast, and their PITs with and without a draw inside the jump at zero.

use crate::distribution::{Blend, Combiner};
use crate::distribution::{Bounds, Family, Parametric};
use crate::learn::knob::Knob;
use crate::math::random::{Stream, tag};

pub(crate) const KNOBS: [Knob; 3] = [
    Knob::new("dry", "True chance of a dry day", [0.15, 0.75], 0.01, 0.45),
    Knob::new("error", "Forecast's error in it", [-0.2, 0.2], 0.01, 0.0),
    Knob::new("days", "Days", [1.0, 1000.0], 1.0, 500.0),
];

/// The shape and the scale (in mm) of the gamma distribution before it is shifted.
const SHAPE: f64 = 1.5;
const SCALE: f64 = 3.0;
const LEAST_DRY_CHANCE: f64 = 0.01;
/// This tiny shift, in mm, stands in for none when the gamma distribution's own quantiles are wanted.
const LEAST_SHIFT: f64 = 1e-6;

pub(crate) struct DryDays {
    pub forecast: Parametric,
    pub observations: Vec<f64>,
    /// The forecast's CDF at each observation.
    pub plain_pits: Vec<f64>,
    pub randomised_pits: Vec<f64>,
}

fn shifted(shift: f64) -> Parametric {
    Family::Csg.distribution([SHAPE * SCALE, SHAPE * SCALE * SCALE, shift], Bounds::NON_NEGATIVE)
}

/// The shift that leaves this mass at zero.
fn shift_for(dry_chance: f64) -> f64 {
    LEAST_SHIFT + shifted(LEAST_SHIFT).quantile(dry_chance.max(LEAST_DRY_CHANCE))
}

impl DryDays {
    pub fn new(seed: u32, [dry, error, days]: [f64; 3]) -> Self {
        let (true_shift, distribution, alone) =
            (shift_for(dry), shifted(shift_for(dry + error)), Blend::linear(vec![1.0]));
        let combiner = Combiner::new(&alone);
        let (forecast, mut stream) =
            (combiner.forecast(std::slice::from_ref(&distribution)), Stream::new(seed, &[tag("dry")]));
        let mut all =
            Self { forecast: distribution, observations: vec![], plain_pits: vec![], randomised_pits: vec![] };
        for _ in 0..days as usize {
            let observed = (SCALE * stream.gamma(SHAPE) - true_shift).max(0.0);
            let [below, at] = forecast.jumps(observed)[0];
            all.observations.push(observed);
            all.plain_pits.push(at);
            all.randomised_pits.push(below + stream.uniform() * (at - below));
        }
        all
    }

    pub fn dry_share(&self) -> f64 {
        super::share(&self.observations, |y| y == 0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::learn::experiments::{FLAT, share, unevenness};

    #[test]
    fn a_perfect_forecast_looks_flat_only_once_randomised() {
        let days = DryDays::new(1, [0.45, 0.0, 10_000.0]);
        assert!((days.forecast.mass_at(0.0) - 0.45).abs() < 1e-6);
        assert!((days.dry_share() - 0.45).abs() < 0.015);
        assert_eq!(share(&days.plain_pits, |pit| pit < 0.449), 0.0);
        assert!(unevenness(&days.randomised_pits) < FLAT);
    }

    #[test]
    fn randomising_does_not_hide_a_wrong_chance_of_rain() {
        let days = DryDays::new(1, [0.45, -0.2, 10_000.0]);
        assert!((share(&days.randomised_pits, |pit| pit <= 0.25) - 0.45).abs() < 0.015);
    }
}
