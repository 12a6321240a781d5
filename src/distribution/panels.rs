//! Panels on which the CDFs of several laws are all smooth, for integrating over them.

use super::{Landmarks, Law};

/// Fills `breaks` with rising points that span the laws' landmarks, and hold zero (where CDFs jump) and each of `kinks`.
pub(crate) fn breaks(laws: &[Law], kinks: &[f64], breaks: &mut Vec<f64>) {
    let landmarks: Vec<Landmarks> = laws.iter().map(Law::landmarks).collect();
    let ends = || landmarks.iter().flat_map(|marks| [marks[0], marks[marks.len() - 1]]).chain(kinks.iter().copied());
    let (mut x, last) = (ends().fold(f64::INFINITY, f64::min), ends().fold(f64::NEG_INFINITY, f64::max));
    breaks.clear();
    breaks.push(x);
    while x < last {
        let stops = kinks.iter().copied().chain([0.0]).chain(landmarks.iter().map(|marks| stride(marks, x)));
        x = stops.filter(|&stop| stop > x).fold(last, f64::min);
        breaks.push(x);
    }
}

/// The point one landmark further than x. Laws that are alike so share their panels, where a union would double them.
#[inline]
fn stride(marks: &Landmarks, x: f64) -> f64 {
    let passed = marks.iter().filter(|&&mark| mark <= x).count();
    let next = match marks[passed.saturating_sub(1)..] {
        [first, second, ..] if passed == 0 => first.max(x + (second - first)),
        // The gaps can grow tenfold in a heavy tail, and a stride must not grow with them all at once.
        [behind, ahead, further, ..] => ahead + (x - behind) * ((further - ahead) / (ahead - behind)).min(3.0),
        [_, last] => last,
        _ => f64::INFINITY,
    };
    next.max(x.next_up())
}
