//! Newton's method within bounds, and with weights on simplices.

pub(crate) use super::problem::{Expansion, Parameter, Problem};
use super::step::{Step, newton_step};

const MOST_STEPS: usize = 200;
const MOST_BACKTRACKS: usize = 14;
/// A step that promises to gain more than this many tolerances is always checked by evaluating the function.
const SMALL_GAIN: f64 = 1000.0;
/// Over a step of length δ, in the parameters' scales, the quadratic model misses about (δ / this)² of the gain.
const QUADRATIC_RANGE: f64 = 0.3;
/// A last step goes unchecked only if it is shorter than this share of [`QUADRATIC_RANGE`].
const LONGEST_UNCHECKED_STEP: f64 = 0.3;
/// A step that multiplies a weight by more than this counts as bringing its component into play.
const LARGEST_WEIGHT_GROWTH: f64 = 2.0;
/// Armijo's condition: a step must gain this share of what the slope promises.
const SUFFICIENT_DECREASE: f64 = 1e-4;
/// Each backtrack shortens the step by a factor between these two.
const LEAST_BACKTRACK_FACTOR: f64 = 0.1;
const LARGEST_BACKTRACK_FACTOR: f64 = 0.5;

/// A point and the function's expansion there, without the penalty.
#[derive(Clone, Debug)]
pub(crate) struct Sample {
    pub point: Vec<f64>,
    pub expansion: Expansion,
}

#[derive(Clone, Debug)]
pub(crate) struct Minimum {
    pub point: Vec<f64>,
    /// The value with the penalty. It is infinite if the start was not valid.
    pub value: f64,
    pub converged: bool,
    /// The last point at which the function was evaluated.
    pub seen: Sample,
}

/// A function to minimise, which adds its expansion at a point to its last argument.
pub(crate) type Function<'a> = &'a mut dyn FnMut(&[f64], &mut Expansion);

/// The step that Newton's method proposes from an evaluated point, with the penalised expansion there.
pub(super) struct Proposal {
    penalised: Expansion,
    pub step: Step,
}

impl Problem {
    pub fn minimise(&self, start: &[f64], function: Function) -> Minimum {
        let start = self.evaluate(start.to_vec(), function);
        self.descend(start, function)
    }

    /// Takes Newton steps from a point that has been evaluated already.
    pub fn descend(&self, mut current: Sample, function: Function) -> Minimum {
        for _ in 0..MOST_STEPS {
            let Some(proposal) = self.propose(&current) else { break };
            if let Some(minimum) = self.unchecked_minimum(&current, &proposal) {
                return minimum;
            }
            match self.lower_point(&current, &proposal, function) {
                Some(lower) => current = lower,
                // If the step promised next to nothing, only rounding hides a lower point, and the search has
                // converged.
                None => return self.stop_at(current, proposal.step.gain <= SMALL_GAIN * self.tolerance),
            }
        }
        self.stop_at(current, false)
    }

    /// Takes one step. Returns `None` if no lower point is found.
    pub fn improve(&self, current: &Sample, function: Function) -> Option<Sample> {
        self.lower_point(current, &self.propose(current)?, function)
    }

    /// Moves the point inside the bounds, and expands the function there.
    pub fn evaluate(&self, point: Vec<f64>, function: Function) -> Sample {
        let (point, mut expansion) = (self.inside(point), Expansion::zero(self.parameters.len()));
        function(&point, &mut expansion);
        Sample { point, expansion }
    }

    pub(super) fn propose(&self, Sample { point, expansion }: &Sample) -> Option<Proposal> {
        let mut penalised = expansion.clone();
        penalised.value += self.penalty(point);
        for (i, Parameter { scale, pull: (centre, strength), .. }) in self.parameters.iter().enumerate() {
            penalised.gradient[i] += strength * (point[i] - centre) / (scale * scale);
            penalised.add_curvature(i, i, strength / (scale * scale));
        }
        Some(Proposal { step: newton_step(self, point, &penalised)?, penalised })
    }

    /// Returns the end of the step as the minimum, if the step is so short that the quadratic model can be trusted
    /// without evaluating the function again.
    pub(super) fn unchecked_minimum(&self, seen: &Sample, Proposal { penalised, step }: &Proposal) -> Option<Minimum> {
        let point = self.inside(step.apply(&seen.point, 1.0));
        let change: Vec<f64> = point.iter().zip(&seen.point).map(|(new, old)| new - old).collect();
        let lengths = self.parameters.iter().enumerate().map(|(i, own)| change[i].abs() / own.scale_at(seen.point[i]));
        let length = lengths.fold(0.0, f64::max) / QUADRATIC_RANGE;
        // A component's first bit of weight can curve the function far more than the rest does.
        let frees_weight =
            self.simplices.iter().cloned().flatten().any(|i| point[i] > LARGEST_WEIGHT_GROWTH * seen.point[i]);
        let missed_share = if step.is_damped || frees_weight { 1.0 } else { (length * length).max(1.0 / SMALL_GAIN) };
        // The gain is negative where a bound has moved past the point, and such a step can be a long one too.
        (length < LONGEST_UNCHECKED_STEP && step.gain.abs() * missed_share <= self.tolerance).then(|| Minimum {
            value: penalised.value_after(&change),
            point,
            converged: true,
            seen: seen.clone(),
        })
    }

    /// Searches along the step for a lower point, by backtracking.
    fn lower_point(
        &self,
        from: &Sample,
        Proposal { penalised, step }: &Proposal,
        function: Function,
    ) -> Option<Sample> {
        let slope = super::dot(&step.change, &penalised.gradient);
        let mut length = step.length;
        for _ in 0..MOST_BACKTRACKS {
            if step.gain.min(-slope * length) <= self.tolerance {
                break;
            }
            let trial = self.evaluate(step.apply(&from.point, length), function);
            let rise = self.value(&trial) - penalised.value;
            if rise < SUFFICIENT_DECREASE * length * slope {
                return Some(trial);
            }
            // The next trial is the lowest point of the parabola through the value, the slope and this trial.
            let lowest = -0.5 * slope * length / (rise - slope * length);
            length *= if lowest > LEAST_BACKTRACK_FACTOR {
                lowest.min(LARGEST_BACKTRACK_FACTOR)
            } else {
                LEAST_BACKTRACK_FACTOR
            };
        }
        None
    }

    fn stop_at(&self, seen: Sample, converged: bool) -> Minimum {
        Minimum { point: seen.point.clone(), value: self.value(&seen), converged, seen }
    }

    /// Moves a point within the bounds, and scales each simplex to sum to one.
    fn inside(&self, mut point: Vec<f64>) -> Vec<f64> {
        for (x, parameter) in point.iter_mut().zip(&self.parameters) {
            *x = x.max(parameter.lower).min(parameter.upper);
        }
        for simplex in &self.simplices {
            let sum: f64 = point[simplex.clone()].iter().sum();
            point[simplex.clone()].iter_mut().for_each(|weight| *weight /= sum);
        }
        point
    }

    /// The value with the penalty. It is infinite where the value or a derivative is not finite.
    pub(super) fn value(&self, Sample { point, expansion }: &Sample) -> f64 {
        if expansion.is_finite() { expansion.value + self.penalty(point) } else { f64::INFINITY }
    }

    fn penalty(&self, point: &[f64]) -> f64 {
        let terms = self.parameters.iter().zip(point).map(|(Parameter { scale, pull: (centre, strength), .. }, x)| {
            0.5 * strength * ((x - centre) / scale) * ((x - centre) / scale)
        });
        terms.sum()
    }

    /// Two copies of the problem: one keeps a parameter below the value `at`, and the other above it.
    pub fn split(&self, parameter: usize, at: f64) -> [Self; 2] {
        let [mut below, mut above] = [self.clone(), self.clone()];
        (below.parameters[parameter].upper, above.parameters[parameter].lower) = (at, at);
        [below, above]
    }

    /// The function's value at a minimum, without the penalty.
    pub fn unpenalised(&self, minimum: &Minimum) -> f64 {
        minimum.value - self.penalty(&minimum.point)
    }
}

impl Minimum {
    /// The lower of two minima. The first wins a tie.
    pub fn or_lower(self, other: Self) -> Self {
        if other.value < self.value { other } else { self }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{Jet2, Real};

    fn rosenbrock(point: &[f64], total: &mut Expansion) {
        let (x, y) = (Jet2::variable(point[0], 0), Jet2::variable(point[1], 1));
        let f = (x - 1.0).square() + (y - x.square()).square() * 100.0;
        (total.value, total.gradient) = (f.value, f.gradient.to_vec());
        Jet2::PAIRS.into_iter().zip(f.hessian).for_each(|((i, j), entry)| total.add_curvature(i, j, entry));
    }

    #[test]
    fn finds_the_end_of_a_curved_valley_and_stops_at_bounds() {
        for (upper, expected) in [(5.0, [1.0, 1.0]), (0.5, [0.5, 0.25])] {
            let parameters = vec![Parameter::new(-5.0, upper, 1.0); 2];
            let problem = Problem { parameters, simplices: Vec::new(), tolerance: 1e-16 };
            let found = problem.minimise(&[-1.2, 3.0], &mut rosenbrock);
            assert!(found.converged);
            assert!(found.point.iter().zip(expected).all(|(x, y)| (x - y).abs() < 1e-6), "{found:?}");
        }
    }

    #[test]
    fn projects_onto_a_simplex() {
        let parameters = [0.9, 0.5, -0.3].map(|centre| Parameter::WEIGHT.pulled(centre, 1.0)).to_vec();
        let problem = Problem { parameters, simplices: vec![0..3; 1], tolerance: 1e-16 };
        let found = problem.minimise(&[0.0, 0.0, 1.0], &mut |_, _| ());
        assert!(found.point.iter().zip([0.7, 0.3, 0.0]).all(|(x, y)| (x - y).abs() < 1e-7), "{found:?}");
    }
}
