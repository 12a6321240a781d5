//! Roots of rising functions, by false position with the Anderson-Björck correction, which keeps an end from sticking.

const MOST_ROUNDS: u32 = 400;
/// After this many rounds, every other round bisects, so that the bracket is sure to shrink.
const ROUNDS_WITHOUT_BISECTION: u32 = 8;
/// Where a round gains less than this share, the old end's value is halved, as in the Illinois method.
const LEAST_PROGRESS: f64 = 0.01;

/// A bracket of a root. Each end is a point with the function's value there.
pub(crate) struct Search {
    old: (f64, f64),
    new: (f64, f64),
    round: u32,
}

impl Search {
    /// The value at `low` must be negative, and that at `high` not.
    pub fn new(low: (f64, f64), high: (f64, f64)) -> Self {
        Self { old: low, new: high, round: 1 }
    }

    /// A search that is over, because the root is known.
    pub fn found(root: f64) -> Self {
        Self::new((root, 0.0), (root, 0.0))
    }

    /// The point to try next. It is `None` once the function is within `tolerance` of zero, or the bracket cannot
    /// shrink.
    #[inline]
    pub fn next(&self, tolerance: f64) -> Option<f64> {
        let Self { old, new, round } = *self;
        let is_inside = |x: f64| (old.0 < x && x < new.0) || (new.0 < x && x < old.0);
        let secant = (old.0 * new.1 - new.0 * old.1) / (new.1 - old.1);
        let is_slow = round > ROUNDS_WITHOUT_BISECTION && round.is_multiple_of(2);
        let x = if is_inside(secant) && !is_slow { secant } else { 0.5 * (old.0 + new.0) };
        (new.1.abs() > tolerance && round < MOST_ROUNDS && is_inside(x)).then_some(x)
    }

    /// Narrows the bracket by the function's value at x.
    #[inline]
    pub fn narrow(&mut self, x: f64, value: f64) {
        if (value < 0.0) == (self.new.1 < 0.0) {
            let progress = 1.0 - value / self.new.1;
            self.old.1 *= if progress > LEAST_PROGRESS { progress } else { 0.5 };
        } else {
            self.old = self.new;
        }
        self.new = (x, value);
        self.round += 1;
    }

    pub fn root(&self) -> f64 {
        self.new.0
    }
}

/// The root of `f` between two points, each given with the function's value there.
pub(crate) fn rising_root(low: (f64, f64), high: (f64, f64), tolerance: f64, f: impl Fn(f64) -> f64) -> f64 {
    let mut search = Search::new(low, high);
    while let Some(x) = search.next(tolerance) {
        search.narrow(x, f(x));
    }
    search.root()
}
