//! Any smooth distribution, given by its CDF at a few points, and censored at the variable's bounds.
//!
//! The log odds of the CDF are a monotone cubic between the points, and straight beyond them: the tails are
//! exponential.

use super::bounds::Bounds;
use super::lanes::Standardising;
use super::lanes::censored::StandardCdf;
use super::standard::{Sigmoid, Standard};
use super::traits::{Landmarks, Rule, Shape};
use crate::math::quadrature::THREE_POINTS;
use crate::math::{ln, rising_root};
use std::marker::PhantomData;
use std::sync::Arc;

/// Points whose log odds are closer than this add nothing, and could make a slope vanish.
const LEAST_RISE: f64 = 1e-3;
/// Points add nothing either if their values are closer than this share of the least scale.
const LEAST_RUN: f64 = 1e-6;
/// The log odds at a quantile may miss those of its level by this much.
const QUANTILE_TOLERANCE: f64 = 1e-11;
/// A probability further out than these log odds has too few digits.
const FURTHEST: f64 = 20.0;

#[derive(Clone, Debug)]
pub(crate) struct Tabulated {
    /// There are at least two knots, and they rise in both x and log odds.
    knots: Arc<[Knot]>,
    bounds: Bounds,
}

#[derive(Clone, Copy, Debug)]
struct Knot {
    x: f64,
    log_odds: f64,
    slope: f64,
}

/// The log odds of a probability, held within ±[`FURTHEST`].
pub(crate) fn log_odds(p: f64) -> f64 {
    Sigmoid::quantile(p).clamp(-FURTHEST, FURTHEST)
}

impl Tabulated {
    /// Takes one or more values in rising order, each with the log odds of the CDF there. At a bound, those must be the
    /// limit from inside. Of points that do not rise, the first counts. A single point gets tails of the scale
    /// `least_scale`.
    pub fn new(points: impl IntoIterator<Item = [f64; 2]>, least_scale: f64, bounds: Bounds) -> Self {
        let mut rising: Vec<[f64; 2]> = Vec::with_capacity(16);
        for [x, log_odds] in points {
            if rising.last().is_none_or(|last| x > last[0] + LEAST_RUN * least_scale && log_odds > last[1] + LEAST_RISE)
            {
                rising.push([x, log_odds]);
            }
        }
        if let [[x, log_odds]] = rising[..] {
            rising.push([x + least_scale, log_odds + 1.0]);
        }
        let secant = |k: usize| (rising[k + 1][1] - rising[k][1]) / (rising[k + 1][0] - rising[k][0]);
        let mut after = secant(0);
        let knot = |(k, &[x, log_odds]): (usize, &[f64; 2])| {
            let before = std::mem::replace(&mut after, secant(k.min(rising.len() - 2)));
            // The harmonic mean is at most twice the lesser secant, which keeps each cubic rising.
            Knot { x, log_odds, slope: 2.0 * before * after / (before + after) }
        };
        Self { knots: rising.iter().enumerate().map(knot).collect(), bounds }
    }

    /// The uncensored log odds at x, and their slope.
    #[inline]
    fn curve(&self, x: f64) -> (f64, f64) {
        self.curve_before(self.knots.partition_point(|knot| knot.x <= x), x)
    }

    /// The uncensored log odds at x and their slope, given the index of the first knot beyond x.
    #[inline]
    fn curve_before(&self, next: usize, x: f64) -> (f64, f64) {
        let start = self.knots[next.saturating_sub(1)];
        let Some(end) = self.knots.get(next).filter(|_| next > 0) else {
            return (start.log_odds + start.slope * (x - start.x), start.slope);
        };
        let (run, rate) = (x - start.x, 1.0 / (end.x - start.x));
        let (t, secant) = (run * rate, (end.log_odds - start.log_odds) * rate);
        let (square, cube) = (3.0 * secant - 2.0 * start.slope - end.slope, start.slope + end.slope - 2.0 * secant);
        (
            start.log_odds + run * (start.slope + t * (square + t * cube)),
            start.slope + t * (2.0 * square + 3.0 * t * cube),
        )
    }

    /// The uncensored value at these log odds. `inside` finds it between the two knots around it.
    fn value_at(&self, log_odds: f64, inside: impl Fn(usize, Knot, Knot) -> f64) -> f64 {
        let next = self.knots.partition_point(|knot| knot.log_odds <= log_odds);
        let start = self.knots[next.saturating_sub(1)];
        match self.knots.get(next).filter(|_| next > 0) {
            Some(&end) if start.log_odds < log_odds => inside(next, start, end),
            _ => start.x + (log_odds - start.log_odds) / start.slope,
        }
    }

    pub(super) fn score(&self, rule: Rule, y: f64) -> f64 {
        let (log_odds, slope) = self.curve(y);
        match rule {
            Rule::Crps => {
                let within = self.bounds.clamp(y);
                let below = self.squared_gap(self.bounds.low, within, 1.0);
                below + self.squared_gap(within, self.bounds.high, -1.0) + (y - within).abs()
            }
            Rule::Log if self.bounds.clamp(y) != y => f64::INFINITY,
            Rule::Log => -Sigmoid::ln_density(log_odds) - ln(slope),
            Rule::LogBelow => -ln(self.cdf()(y)),
            Rule::LogAbove => -Sigmoid::ln_cdf(-log_odds),
        }
    }

    /// Integrates the square of the CDF, or with a `sign` of −1 that of one minus it.
    fn squared_gap(&self, from: f64, to: f64, sign: f64) -> f64 {
        let mut total = 0.0;
        for next in 0..=self.knots.len() {
            let start = next.checked_sub(1).map_or(from, |last| from.max(self.knots[last].x));
            let end = self.knots.get(next).map_or(to, |knot| to.min(knot.x));
            if start >= end {
                continue;
            }
            let log_odds = |x: f64| sign * self.curve_before(next, x).0;
            if next == 0 || next == self.knots.len() {
                let slope = sign * self.knots[next.saturating_sub(1)].slope;
                total += (Sigmoid::squared_tail(log_odds(end)) - Sigmoid::squared_tail(log_odds(start))) / slope;
                continue;
            }
            let panels = (self.knots[next].log_odds - self.knots[next - 1].log_odds).ceil();
            let radius = 0.5 * (end - start) / panels;
            for centre in (0..panels as usize).map(|panel| start + radius * (2 * panel + 1) as f64) {
                for (node, weight) in THREE_POINTS {
                    let gap = Sigmoid::cdf(log_odds(centre + radius * node));
                    total += radius * weight * gap * gap;
                }
            }
        }
        total
    }

    /// The distribution stretched by `factor` about `centre`, and censored at new bounds.
    fn stretched(&self, centre: f64, factor: f64, bounds: Bounds) -> Self {
        let moved = |knot: &Knot| Knot { x: centre + factor * (knot.x - centre), slope: knot.slope / factor, ..*knot };
        Self { knots: self.knots.iter().map(moved).collect(), bounds }
    }
}

impl Shape for Tabulated {
    fn cdf(&self) -> impl Fn(f64) -> f64 {
        move |x| match x {
            _ if x < self.bounds.low => 0.0,
            _ if x >= self.bounds.high => 1.0,
            _ => Sigmoid::cdf(self.curve(x).0),
        }
    }

    fn rough_cdf_into(&self, points: &[f64], values: &mut [f64]) {
        // Points mostly rise, so the next knot is sought from the last one on.
        let mut next = 0;
        let log_odds = |&x: &f64| {
            if next > 0 && self.knots[next - 1].x > x {
                next = 0;
            }
            next += self.knots[next..].iter().take_while(|knot| knot.x <= x).count();
            match x {
                _ if x < self.bounds.low => f64::NEG_INFINITY,
                _ if x >= self.bounds.high => f64::INFINITY,
                _ => self.curve_before(next, x).0,
            }
        };
        let log_odds: Vec<f64> = points.iter().map(log_odds).collect();
        let standardising = Standardising::new(0.0, 1.0, Bounds::NONE);
        standardising.cdf_into(StandardCdf::<Sigmoid>(PhantomData), &log_odds, values);
    }

    fn quantile(&self, p: f64) -> f64 {
        let wanted = Sigmoid::quantile(p);
        self.bounds.clamp(self.value_at(wanted, |next, start, end| {
            let excess = |x: f64| self.curve_before(next, x).0 - wanted;
            rising_root((start.x, start.log_odds - wanted), (end.x, end.log_odds - wanted), QUANTILE_TOLERANCE, excess)
        }))
    }

    fn landmarks(&self) -> Landmarks {
        Sigmoid::LANDMARKS.map(|level| {
            let straight = |_, a: Knot, b: Knot| a.x + (b.x - a.x) * (level - a.log_odds) / (b.log_odds - a.log_odds);
            self.bounds.clamp(self.value_at(level, straight))
        })
    }

    fn masses(&self) -> Bounds {
        self.bounds
    }

    fn scaled(&self, factor: f64) -> Self {
        self.stretched(0.0, factor, self.bounds.map(|end| end * factor))
    }

    fn widened(&self, factor: f64) -> Self {
        self.stretched(self.quantile(0.5), factor, self.bounds)
    }

    fn parameters(&self) -> Vec<f64> {
        Vec::new()
    }

    fn from_parameters([location, scale, _]: [f64; 3]) -> Self {
        Self::new([[location, 0.0]], scale, Bounds::NONE)
    }
}
