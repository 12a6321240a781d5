//! Follows the minimum of a sum over cases while the window of cases moves on.

use super::newton::{Expansion, Minimum, Problem, Sample};
use std::ops::Range;

/// Adds the expansion, at a point, of the sum over a range of cases.
pub(crate) type Sum<'a> = &'a dyn Fn(&[f64], Range<usize>, &mut Expansion);

/// Remembers the last window and its minimum, from which the next search starts.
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
        let warm = self.last.take().map(|(last, last_window)| follow(problem, last, &last_window, &window, sum));
        let best = match warm {
            Some(warm) if warm.converged && !is_suspect(&warm.point) => Some(warm),
            _ => {
                let starts = fresh();
                let restarted = starts.iter().map(|start| problem.minimise(start, whole));
                warm.into_iter().chain(restarted).reduce(Minimum::or_lower)
            }
        };
        let best = best.filter(|best| best.value.is_finite())?;
        self.last = Some((best.clone(), window));
        Some(best)
    }
}

/// Searches the new window from the old one's minimum. The first step needs only the cases that joined and left the
/// window, and if it is short it is also the last.
fn follow(problem: &Problem, last: Minimum, old: &Range<usize>, new: &Range<usize>, sum: Sum) -> Minimum {
    let whole = &mut |point: &[f64], total: &mut Expansion| sum(point, new.clone(), total);
    if let Some(moved) = moved_on(last.seen, old, new, sum)
        && let Some(proposal) = problem.propose(&moved)
    {
        if let Some(minimum) = problem.unchecked_minimum(&moved, &proposal) {
            return minimum;
        }
        let guess = problem.evaluate(proposal.step.apply(&moved.point, proposal.step.length), whole);
        if problem.value(&guess) <= problem.value(&moved) + problem.tolerance {
            return problem.descend(guess, whole);
        }
    }
    problem.minimise(&last.point, whole)
}

/// Updates an evaluation for a later window. Returns `None` unless that window overlaps the old one.
fn moved_on(mut sample: Sample, old: &Range<usize>, new: &Range<usize>, sum: Sum) -> Option<Sample> {
    if new.start < old.start || new.end < old.end || new.start >= old.end {
        return None;
    }
    let mut left = Expansion::zero(sample.point.len());
    sum(&sample.point, old.end..new.end, &mut sample.expansion);
    sum(&sample.point, old.start..new.start, &mut left);
    sample.expansion.subtract(&left);
    Some(sample)
}
