//! Panels on which the CDFs of several distributions are all smooth, for integrating over them.

use super::family::Parametric;
use super::traits::Landmarks;

/// A panel is at most this many times as wide as the gap between the breakpoints before it would suggest.
const MOST_GROWTH: f64 = 3.0;

/// How far out the panels go.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reach {
    /// The panels span all but 10⁻⁷ of each distribution's mass at either end.
    Tails,
    /// The panels leave out about 5·10⁻⁴ of each distribution's mass at either end, which hardly changes a squared
    /// difference of CDFs.
    Bulk,
}

/// Fills `breaks` with rising points that span the distributions' landmarks, and hold each point at which a CDF
/// jumps and each of `kinks`.
pub(crate) fn breaks(distributions: &[Parametric], kinks: &[f64], reach: Reach, breaks: &mut Vec<f64>) {
    let skipped = usize::from(reach == Reach::Bulk);
    let masses: Vec<f64> = distributions.iter().flat_map(Parametric::inner_masses).collect();
    // Each distribution's breakpoints are kept with the number of them that x has passed.
    let mut walkers: Vec<(Landmarks, usize)> =
        distributions.iter().map(|distribution| (distribution.landmarks(), skipped)).collect();
    let (mut x, mut last) = (f64::INFINITY, f64::NEG_INFINITY);
    let outermost = walkers.iter().flat_map(|(marks, _)| [marks[skipped], marks[marks.len() - 1 - skipped]]);
    for end in outermost.chain(kinks.iter().copied()) {
        (x, last) = (lesser(x, end), if end > last { end } else { last });
    }
    breaks.clear();
    breaks.push(x);
    while x < last {
        let mut next = if x < 0.0 { lesser(last, 0.0) } else { last };
        kinks.iter().chain(&masses).filter(|&&kink| kink > x).for_each(|&kink| next = lesser(next, kink));
        for (marks, passed) in &mut walkers {
            while marks.get(*passed).is_some_and(|&mark| mark <= x) {
                *passed += 1;
            }
            next = lesser(next, stride(&marks[skipped..marks.len() - skipped], *passed - skipped, x));
        }
        x = if next > x { next } else { x.next_up() };
        breaks.push(x);
    }
}

/// `f64::min` without its care for NaN, which is slow in wasm.
#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    if b < a { b } else { a }
}

/// The point that lies one breakpoint further than x, by interpolation. Similar distributions thus share their panels,
/// where the union of their breakpoints would double them.
#[inline(always)]
fn stride(marks: &[f64], passed: usize, x: f64) -> f64 {
    match marks[passed.saturating_sub(1)..] {
        [first, second, ..] if passed == 0 => -lesser(-first, first - second - x),
        // The gaps can grow tenfold in a heavy tail, and a stride must not grow with them all at once.
        [behind, ahead, further, ..] => {
            ahead + (x - behind) * lesser(MOST_GROWTH, (further - ahead) / (ahead - behind))
        }
        [_, last] => last,
        _ => f64::INFINITY,
    }
}
