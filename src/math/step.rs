//! One Newton step: the lowest point of the quadratic model within the bounds.

use super::cholesky::{cholesky, solve};
use super::dot;
use super::problem::{Expansion, Problem};

/// A quadratic penalty keeps a simplex's sum at one. It is this many times stiffer than the function.
const SUM_STIFFNESS: f64 = 1e5;
/// No parameter moves by more than this many of its scales in one step.
const LONGEST_STEP: f64 = 2.0;
/// A parameter lies on its bound if it is nearer to it than this share of its scale.
const ON_BOUND: f64 = 1e-12;
/// The least curvatures that scale the damping and a simplex's penalty, in multiples of the problem's tolerance.
const LEAST_DAMPING_CURVATURE: f64 = 1e6;
const LEAST_SIMPLEX_CURVATURE: f64 = 1e3;
/// The shares of the diagonal that the first and the second attempt add to the Hessian.
const FIRST_DAMPING: f64 = 1e-9;
const SECOND_DAMPING: f64 = 1e-5;
/// Each later attempt adds this many times as much as the one before.
const DAMPING_GROWTH: f64 = 3.0;
const MOST_DAMPING_ATTEMPTS: usize = 30;
/// The active-set method stops after this many rounds for each parameter, so that it cannot cycle.
const MOST_ROUNDS_PER_PARAMETER: usize = 4;

pub(super) struct Step {
    pub change: Vec<f64>,
    /// The share of the change to try first.
    pub length: f64,
    /// The fall in the function that the quadratic model predicts for the whole change.
    pub gain: f64,
    /// Whether the model had to be made convex, and so is not the function's own.
    pub is_damped: bool,
}

impl Step {
    pub fn apply(&self, point: &[f64], length: f64) -> Vec<f64> {
        point.iter().zip(&self.change).map(|(x, change)| x + length * change).collect()
    }
}

/// The step from a point. It is `None` if the expansion is not finite, or cannot be made convex.
pub(super) fn newton_step(problem: &Problem, point: &[f64], expansion: &Expansion) -> Option<Step> {
    if !expansion.is_finite() {
        return None;
    }
    let mut gradient = expansion.gradient.clone();
    for simplex in &problem.simplices {
        let common = dot(&point[simplex.clone()], &gradient[simplex.clone()]);
        gradient[simplex.clone()].iter_mut().for_each(|slope| *slope -= common);
    }
    // A parameter that is pressed against its bound stays there, so its curvature need not be positive.
    let room = |i: usize| {
        let parameter = &problem.parameters[i];
        [parameter.lower, parameter.upper].map(|bound| (bound - point[i]) / parameter.scale)
    };
    let is_pressed =
        |i: usize| if gradient[i] > 0.0 { room(i)[0] > -ON_BOUND } else { gradient[i] < 0.0 && room(i)[1] < ON_BOUND };
    let free: Vec<usize> = (0..point.len()).filter(|&i| !is_pressed(i)).collect();
    let scale = |i: usize| problem.parameters[i].scale;

    let (hessian, is_damped) = convex_hessian(problem, expansion, &free)?;
    let model = Model {
        gradient: free.iter().map(|&i| gradient[i] * scale(i)).collect(),
        hessian,
        room: free.iter().map(|&i| room(i)).collect(),
    };
    let scaled = model.lowest_point()?;
    let mut change = vec![0.0; point.len()];
    free.iter().zip(&scaled).for_each(|(&i, amount)| change[i] = amount * scale(i));
    let longest = scaled.iter().fold(LONGEST_STEP, |longest, amount| amount.abs().max(longest));
    let gain = -0.5 * (dot(&scaled, &model.gradient) + dot(&scaled, &model.slope_at(&scaled)));
    Some(Step { change, length: LONGEST_STEP / longest, gain, is_damped })
}

/// The scaled Hessian of the free parameters, damped until it is positive definite. The flag says whether that took
/// more than slight damping.
fn convex_hessian(problem: &Problem, expansion: &Expansion, free: &[usize]) -> Option<(Vec<Vec<f64>>, bool)> {
    let scaled =
        |i: usize, j: usize| expansion.curvature(i, j) * problem.parameters[i].scale * problem.parameters[j].scale;
    let mut hessian: Vec<Vec<f64>> = free.iter().map(|&i| free.iter().map(|&j| scaled(i, j)).collect()).collect();
    let diagonal: Vec<f64> =
        free.iter().map(|&i| scaled(i, i).abs() + LEAST_DAMPING_CURVATURE * problem.tolerance).collect();
    for simplex in &problem.simplices {
        let inside: Vec<usize> = (0..free.len()).filter(|&k| simplex.contains(&free[k])).collect();
        let pairs = || inside.iter().flat_map(|&i| inside.iter().map(move |&j| (i, j)));
        let largest = pairs()
            .fold(LEAST_SIMPLEX_CURVATURE * problem.tolerance, |largest, (i, j)| hessian[i][j].abs().max(largest));
        pairs().for_each(|(i, j)| hessian[i][j] += SUM_STIFFNESS * largest);
    }
    let all: Vec<usize> = (0..free.len()).collect();
    let damp = |hessian: &mut [Vec<f64>], amount: f64| all.iter().for_each(|&k| hessian[k][k] += amount * diagonal[k]);
    let mut damping = FIRST_DAMPING;
    for attempt in 0..MOST_DAMPING_ATTEMPTS {
        damp(&mut hessian, damping);
        if cholesky(&hessian, &all).is_some() {
            // A Hessian that is only just definite would give an enormous step, so it is damped once more.
            damp(&mut hessian, if attempt > 0 { damping } else { 0.0 });
            return Some((hessian, attempt > 1));
        }
        damping = (DAMPING_GROWTH * damping).max(SECOND_DAMPING);
    }
    None
}

/// The quadratic model of the free parameters, in units of their scales.
struct Model {
    gradient: Vec<f64>,
    hessian: Vec<Vec<f64>>,
    /// How far each coordinate may go down and up.
    room: Vec<[f64; 2]>,
}

impl Model {
    fn slope_at(&self, point: &[f64]) -> Vec<f64> {
        self.hessian.iter().zip(&self.gradient).map(|(row, slope)| slope + dot(row, point)).collect()
    }

    /// Finds the model's minimum by the active-set method. It walks toward the unconstrained minimum, holds each
    /// coordinate that hits a bound, and releases one whose slope points away from its bound.
    fn lowest_point(&self) -> Option<Vec<f64>> {
        let size = self.gradient.len();
        let (mut point, mut held) = (vec![0.0; size], vec![None; size]);
        for _ in 0..MOST_ROUNDS_PER_PARAMETER * size {
            let free: Vec<usize> = (0..size).filter(|&i| held[i].is_none()).collect();
            let slope = self.slope_at(&point);
            let change = solve(&cholesky(&self.hessian, &free)?, free.iter().map(|&i| -slope[i]).collect());
            let (mut length, mut blocked) = (1.0, None);
            for (&i, &amount) in free.iter().zip(&change) {
                let side = usize::from(amount > 0.0);
                let length_to_bound = (self.room[i][side] - point[i]) / amount;
                if amount != 0.0 && length_to_bound < length {
                    (length, blocked) = (length_to_bound.max(0.0), Some((i, side)));
                }
            }
            free.iter().zip(&change).for_each(|(&i, amount)| point[i] += length * amount);
            if let Some((i, side)) = blocked {
                (point[i], held[i]) = (self.room[i][side], Some(side));
                continue;
            }
            let slope = self.slope_at(&point);
            let pull = |i: usize| held[i].map_or(0.0, |side| if side == 0 { -slope[i] } else { slope[i] });
            match (0..size).filter(|&i| pull(i) > 0.0).max_by(|&i, &j| pull(i).total_cmp(&pull(j))) {
                Some(i) => held[i] = None,
                None => break,
            }
        }
        Some(point)
    }
}
