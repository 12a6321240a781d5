//! Roots of rising functions.

/// The root in a bracket whose ends are given with their values, the lower one negative.
/// It stops once the function is within `tolerance` of zero, or the bracket cannot shrink.
pub(crate) fn rising_root(low: (f64, f64), high: (f64, f64), tolerance: f64, mut f: impl FnMut(f64) -> f64) -> f64 {
    // False position with the Anderson-Björck correction, which keeps one end from sticking.
    let (mut old, mut new) = (low, high);
    for round in 1..400 {
        if new.1.abs() <= tolerance {
            break;
        }
        let is_inside = |x: f64| (x - old.0).signum() != (x - new.0).signum() && x != old.0 && x != new.0;
        let secant = (old.0 * new.1 - new.0 * old.1) / (new.1 - old.1);
        let is_slow = round > 8 && round % 2 == 0;
        let x = if is_inside(secant) && !is_slow { secant } else { 0.5 * (old.0 + new.0) };
        if !is_inside(x) {
            break;
        }
        let value = f(x);
        if (value < 0.0) == (new.1 < 0.0) {
            let progress = 1.0 - value / new.1;
            old.1 *= if progress > 0.01 { progress } else { 0.5 };
        } else {
            old = new;
        }
        new = (x, value);
    }
    new.0
}
