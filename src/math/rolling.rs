//! Follows the minimum of a sum over cases while the window of cases moves on.

use super::newton::{Expansion, Minimum, Problem};
use super::step::newton_step;
use std::ops::Range;

/// Adds the expansion, at a point, of the sum over a range of cases.
pub(crate) type Sum<'a> = &'a dyn Fn(&[f64], Range<usize>, &mut Expansion);

#[derive(Default)]
pub(crate) struct Tracker {
    last: Option<(Minimum, Range<usize>)>,
}

impl Tracker {
    /// Searches from the last window's minimum. Where there is none, or `is_suspect` doubts what it leads to, the
    /// `fresh` starts are tried too and the lowest result wins.
    pub fn minimise(
        &mut self,
        problem: &Problem,
        window: Range<usize>,
        sum: Sum,
        is_suspect: impl Fn(&[f64]) -> bool,
        fresh: impl FnOnce() -> Vec<Vec<f64>>,
    ) -> Option<Minimum> {
        let whole = &mut |point: &[f64], total: &mut Expansion| sum(point, window.clone(), total);
        let warm = self.last.take().map(|(last, last_window)| {
            let guess = guess(problem, &last, &last_window, &window, sum).and_then(|(point, to_beat)| {
                Some(problem.evaluate(point, whole)).filter(|trial| trial.expansion.value <= to_beat)
            });
            let start = guess.unwrap_or_else(|| problem.evaluate(last.point, whole));
            problem.descend(start, whole)
        });
        let best = match warm {
            Some(warm) if warm.converged && !is_suspect(&warm.point) => Some(warm),
            _ => warm
                .into_iter()
                .chain(fresh().iter().map(|start| problem.minimise(start, whole)))
                .reduce(Minimum::or_lower),
        };
        let best = best.filter(|best| best.expansion.value.is_finite())?;
        self.last = Some((best.clone(), window));
        Some(best)
    }
}

/// The first Newton step, and the value before it. It needs only the cases that joined and left the window.
fn guess(
    problem: &Problem,
    last: &Minimum,
    old: &Range<usize>,
    new: &Range<usize>,
    sum: Sum,
) -> Option<(Vec<f64>, f64)> {
    if new.start < old.start || new.end < old.end || new.start >= old.end {
        return None;
    }
    let (mut expansion, mut left) = (last.expansion.clone(), Expansion::zero(last.point.len()));
    sum(&last.point, old.end..new.end, &mut expansion);
    sum(&last.point, old.start..new.start, &mut left);
    expansion.subtract(&left);
    let step = newton_step(problem, &last.point, &expansion)?;
    Some((step.apply(&last.point, step.length), expansion.value + problem.tolerance))
}
