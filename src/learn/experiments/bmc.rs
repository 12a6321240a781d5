//! BMC's sampler, sweep by sweep, on a pool whose true calibration curve is known.

use super::normal;
use crate::Settings;
use crate::distribution::Bounds;
use crate::distribution::Gaps;
use crate::distribution::{Blend, Combiner, Draw};
use crate::learn::knob::Knob;
use crate::math::beta_table::{Beta, Place, Table};
use crate::math::random::{Stream, tag};
use crate::math::sample::{mean, quantile, sorted};
use crate::methods::pool::History;
use crate::methods::pool::bayesian::BayesianPool;

pub(crate) const KNOBS: [Knob; 3] = [
    Knob::new("fault", "The pool's fault", [0.0, 1.0], 0.05, 1.0),
    Knob::new("cases", "Training cases", [20.0, 400.0], 1.0, 300.0),
    Knob::new("sweeps", "Sweeps", [0.0, 300.0], 1.0, 0.0),
];

pub(crate) const TRUE_WEIGHT: f64 = 0.7;
/// The observations fall either low or high in the pool.
const REGIMES: [(f64, Beta); 2] = [(0.6, Beta { alpha: 3.0, beta: 11.0 }), (0.4, Beta { alpha: 12.0, beta: 2.5 })];
const IDENTITY: Beta = Beta { alpha: 1.0, beta: 1.0 };
/// The posterior takes fewer than twice this many draws, however long the chain.
const KEPT_DRAWS: usize = 16;

pub(crate) struct Sampled {
    pub truth: Table,
    /// The state after the last sweep.
    pub state: Draw,
    /// The cases' PITs under the linear pool with that state's weight.
    pub pits: Vec<f64>,
    /// The number of betas that hold a case, at the start and after each sweep.
    pub occupied: Vec<f64>,
    /// The calibration curves kept from the later half of the chain. There is at least one.
    kept: Vec<Table>,
}

fn simulate(seed: u32, truth: &[(f64, Beta)], cases: usize) -> History {
    let pool = Blend::linear(vec![TRUE_WEIGHT, 1.0 - TRUE_WEIGHT]);
    let combiner = Combiner::new(&pool);
    let mut history = History::new(2, Bounds::NONE);
    for case in 0..cases {
        let mut stream = Stream::new(seed, &[tag("bmc cases"), case as u64]);
        let distributions = [0; 2].map(|_| normal(stream.normal(), 1.0));
        let mut remaining = stream.uniform();
        let passes = |(share, _): &&(f64, Beta)| {
            remaining -= share;
            remaining < 0.0
        };
        let Beta { alpha, beta } = truth.iter().find(passes).map_or(IDENTITY, |part| part.1);
        let (low, high) = (stream.gamma(alpha), stream.gamma(beta));
        let [y] = combiner.forecast(&distributions).quantiles([low / (low + high)]);
        history.push(distributions, Gaps::NONE, y);
    }
    history
}

impl Sampled {
    pub fn new(seed: u32, [fault, cases, sweeps]: [f64; 3]) -> Self {
        let (cases, sweeps) = (cases as usize, sweeps as usize);
        let truth =
            [(fault * REGIMES[0].0, REGIMES[0].1), (fault * REGIMES[1].0, REGIMES[1].1), (1.0 - fault, IDENTITY)];
        let history = simulate(seed, &truth, cases);
        let mut stream = Stream::new(seed, &[tag("bmc chain")]);
        let (mut chain, _) =
            BayesianPool::new(history.clone(), Settings::default().sampling()).chain(0..cases, &mut stream);
        // Each draw has its own stream, since taking it from the chain's would change the chain's course.
        let draw_stream = |sweep: usize| Stream::new(seed, &[tag("bmc draw"), sweep as u64]);
        let thinning = (sweeps / 2 / KEPT_DRAWS).max(1);
        let (mut occupied, mut kept) = (Vec::new(), Vec::new());
        for sweep in 0..=sweeps {
            if sweep > 0 {
                chain.sweep(&mut stream, false);
            }
            occupied.push(chain.occupied() as f64);
            if 2 * sweep >= sweeps && sweep % thinning == 0 {
                kept.push(Table::mixture(&chain.draw(&mut draw_stream(sweep)).betas));
            }
        }
        let state = chain.draw(&mut draw_stream(sweeps));
        let pit = |(distributions, &y): (&[crate::distribution::Parametric], &f64)| {
            distributions.iter().zip(&state.weights).map(|(distribution, weight)| weight * distribution.cdf(y)).sum()
        };
        let pits = history.distributions.chunks(2).zip(&history.observations).map(pit).collect();
        Self { truth: Table::mixture(&truth), state, pits, occupied, kept }
    }

    /// The calibration curve at `u`: its posterior mean, and its 5% and 95% quantiles.
    pub fn posterior(&self, u: f64) -> [f64; 3] {
        let values = sorted(self.kept.iter().map(|curve| curve.value(Place::of(u)).clamp(0.0, 1.0)));
        [mean(values.iter().copied()), quantile(&values, 0.05), quantile(&values, 0.95)]
    }

    /// The largest distance between the posterior mean and the true curve.
    pub fn largest_error(&self) -> f64 {
        let error = |u: f64| (self.posterior(u)[0] - self.truth.value(Place::of(u))).abs();
        super::grid([0.0, 1.0], 50).into_iter().map(error).fold(0.0, f64::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chain_finds_the_true_curve_and_weight() {
        let [start, end] = [0.0, 300.0].map(|sweeps| Sampled::new(1, [1.0, 2000.0, sweeps]));
        assert!(start.largest_error() > 0.15, "{}", start.largest_error());
        assert!(end.largest_error() < 0.03, "{}", end.largest_error());
        assert!((end.state.weights[0] - TRUE_WEIGHT).abs() < 0.05, "{:?}", end.state);
        assert!(end.occupied[150..].iter().all(|&count| count >= 2.0));
    }

    #[test]
    fn a_sound_pool_is_left_alone_and_few_cases_leave_a_wide_band() {
        let [few, many] = [20.0, 400.0].map(|cases| Sampled::new(1, [0.0, cases, 300.0]));
        assert!((many.posterior(0.3)[0] - 0.3).abs() < 0.05);
        let width = |sampled: &Sampled| sampled.posterior(0.5)[2] - sampled.posterior(0.5)[1];
        assert!(width(&few) > 1.5 * width(&many), "{} {}", width(&few), width(&many));
    }

    #[test]
    fn more_sweeps_continue_the_same_chain() {
        let [short, long] = [70.0, 200.0].map(|sweeps| Sampled::new(1, [1.0, 100.0, sweeps]).occupied);
        assert_eq!(short, long[..71]);
        assert!(short.iter().any(|&count| count != short[0]));
    }
}
