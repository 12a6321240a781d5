//! The distribution through given quantiles, or through given chances of thresholds.
//!
//! Against the normal score of its level, the quantile is straight from one knot to the next, and the outermost pieces
//! go on for ever. So each piece and each tail is part of a normal distribution, and a normal forecast comes back exactly.

use super::bounds::Bounds;
use super::lanes::Standardising;
use super::lanes::censored::StandardCdf;
use super::standard::{Bell, Standard};
use super::traits::{LANDMARK_SCORES, Landmarks, Rule, Shape};
use crate::math::ln;
use serde::{Deserialize, Serialize};
use std::marker::PhantomData;
use std::sync::Arc;

/// At this normal score the CDF is 0 or 1 to the last digit.
const FURTHEST_SCORE: f64 = 40.0;
/// Over a smaller rise of the score, the closed form of the CRPS cancels, and the CDF is as good as level.
const LEAST_RISE: f64 = 1e-5;
/// A chance of 0 or 1 has no normal score, and counts as this far from it.
const LEAST_CHANCE: f64 = 1e-4;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Piecewise {
    /// There are at least two knots. Neither their values nor their scores fall, and the scores rise at both ends.
    knots: Arc<[Knot]>,
    bounds: Bounds,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Knot {
    pub value: f64,
    /// The normal score of the CDF at the value.
    pub score: f64,
}

/// The line through two neighbouring knots. If their values are equal it is a mass, and if their scores are, a gap.
#[derive(Clone, Copy)]
struct Piece(Knot, Knot);

impl Piece {
    fn width(self) -> f64 {
        self.1.value - self.0.value
    }

    fn rise(self) -> f64 {
        self.1.score - self.0.score
    }

    fn score_at(self, x: f64) -> f64 {
        self.0.score + (x - self.0.value) * self.rise() / self.width()
    }

    /// Integrates the square of the CDF, or with a `sign` of −1 that of one minus it.
    fn squared_gap(self, [from, to]: [f64; 2], sign: f64) -> f64 {
        let [start, end] = [from, to].map(|x| sign * self.score_at(x));
        if (end - start).abs() < LEAST_RISE {
            return (to - from) * Bell::cdf(f64::midpoint(start, end)).powi(2);
        }
        let integral = |score: f64| Bell::squared_tail(score.max(-FURTHEST_SCORE));
        sign * (integral(end) - integral(start)) * self.width() / self.rise()
    }
}

impl Piecewise {
    /// Takes two or more knots whose scores rise, and whose values do not fall.
    pub fn of_quantiles(knots: impl IntoIterator<Item = Knot>, bounds: Bounds) -> Self {
        Self { knots: knots.into_iter().collect(), bounds }
    }

    /// Takes two or more rising thresholds, each with the chance of at most that value. The chances do not fall.
    pub fn of_chances(chances: impl IntoIterator<Item = [f64; 2]>, bounds: Bounds) -> Self {
        let knot = |[value, chance]: [f64; 2]| Knot {
            value,
            score: Bell::quantile(chance.clamp(LEAST_CHANCE, 1.0 - LEAST_CHANCE)),
        };
        let knots: Vec<Knot> = chances.into_iter().map(knot).collect();
        let (first, last) = (knots[0], knots[knots.len() - 1]);
        let pieces = || knots.windows(2).map(|ends| Piece(ends[0], ends[1]));
        let [below, above] = [tail_scale(pieces()), tail_scale(pieces().rev())];
        // Two nearly equal chances would otherwise make a tail of any length.
        let span = last.value - first.value;
        let before = Knot { value: first.value - below.min(span), score: first.score - 1.0 };
        let after = Knot { value: last.value + above.min(span), score: last.score + 1.0 };
        Self { knots: [before].into_iter().chain(knots).chain([after]).collect(), bounds }
    }

    /// The normal distribution, which is one mass if its standard deviation is zero.
    pub fn normal(mean: f64, sd: f64, bounds: Bounds) -> Self {
        Self::of_quantiles([Knot { value: mean, score: 0.0 }, Knot { value: mean + sd, score: 1.0 }], bounds)
    }

    /// The piece that ends at the knot with this index. The outermost pieces reach beyond their knots.
    fn piece_before(&self, next: usize) -> Piece {
        let end = next.clamp(1, self.knots.len() - 1);
        Piece(self.knots[end - 1], self.knots[end])
    }

    /// The uncensored score at x, given the number of knots that count as lying before x.
    fn score_after(&self, passed: usize, x: f64) -> f64 {
        let piece = self.piece_before(passed);
        match piece.width() > 0.0 {
            true => piece.score_at(x).clamp(-FURTHEST_SCORE, FURTHEST_SCORE),
            false if passed == 0 => -FURTHEST_SCORE,
            false => FURTHEST_SCORE,
        }
    }

    fn knots_up_to(&self, x: f64) -> usize {
        self.knots.partition_point(|knot| knot.value <= x)
    }

    /// The normal score of the CDF at x.
    fn score_at(&self, x: f64) -> f64 {
        match x {
            _ if x < self.bounds.low => -FURTHEST_SCORE,
            _ if x >= self.bounds.high => FURTHEST_SCORE,
            _ => self.score_after(self.knots_up_to(x), x),
        }
    }

    /// The uncensored score just below x.
    fn score_below(&self, x: f64) -> f64 {
        self.score_after(self.knots.partition_point(|knot| knot.value < x), x)
    }

    /// The quantile whose level has this normal score.
    pub(super) fn value_at(&self, score: f64) -> f64 {
        let piece = self.piece_before(self.knots.partition_point(|knot| knot.score < score));
        // Measured from the piece's end, a given quantile comes back to the last digit.
        let nearer = if score == piece.0.score { piece.0 } else { piece.1 };
        self.bounds.clamp(nearer.value + (score - nearer.score) * piece.width() / piece.rise())
    }

    /// The scores at which its quantile bends or jumps.
    pub(super) fn bends(&self) -> impl Iterator<Item = f64> {
        let [low, high] = self.bounds.ends();
        let at_bounds = [low.map(|low| self.score_at(low)), high.map(|high| self.score_below(high))];
        let gaps = self.knots.windows(2).filter(|ends| ends[0].score == ends[1].score);
        let after_gaps = gaps.map(|ends| ends[0].score + LEAST_RISE);
        self.knots.iter().map(|knot| knot.score).chain(after_gaps).chain(at_bounds.into_iter().flatten())
    }

    /// The values between the bounds that hold a mass. A value may come several times.
    pub(super) fn inner_masses(&self) -> impl Iterator<Item = f64> {
        let equal = self.knots.windows(2).filter(|ends| ends[0].value == ends[1].value);
        equal.map(|ends| ends[0].value).filter(|&value| self.bounds.surround(value))
    }

    /// The probability of exactly x, which lies between the bounds.
    pub(super) fn inner_mass_at(&self, x: f64) -> f64 {
        match self.inner_masses().any(|value| value == x) {
            true => Bell::cdf(self.score_at(x)) - Bell::cdf(self.score_below(x)),
            false => 0.0,
        }
    }

    pub(super) fn score(&self, rule: Rule, y: f64) -> f64 {
        match rule {
            Rule::Crps => {
                let within = self.bounds.clamp(y);
                let below = self.squared_gap([self.bounds.low, within], 1.0);
                below + self.squared_gap([within, self.bounds.high], -1.0) + (y - within).abs()
            }
            Rule::Log => self.log_score(y),
            Rule::LogBelow => -ln(self.cdf()(y)),
            Rule::LogAbove => -ln(Bell::cdf(-self.score_below(y))),
        }
    }

    fn log_score(&self, y: f64) -> f64 {
        let piece = self.piece_before(self.knots_up_to(y));
        if self.bounds.clamp(y) != y || piece.width() == 0.0 {
            return f64::INFINITY;
        }
        -Bell::ln_density(piece.score_at(y)) - ln(piece.rise() / piece.width())
    }

    /// Integrates the square of the CDF, or with a `sign` of −1 that of one minus it.
    fn squared_gap(&self, [from, to]: [f64; 2], sign: f64) -> f64 {
        let mut total = 0.0;
        for passed in 0..=self.knots.len() {
            let start = passed.checked_sub(1).map_or(from, |last| from.max(self.knots[last].value));
            let end = self.knots.get(passed).map_or(to, |knot| to.min(knot.value));
            let piece = self.piece_before(passed);
            if start < end && piece.width() > 0.0 {
                total += piece.squared_gap([start, end], sign);
            } else if start < end && (passed > 0) == (sign > 0.0) {
                // Beyond an outermost mass the CDF is 0 or 1.
                total += end - start;
            }
        }
        total
    }

    /// The distribution stretched by `factor` about `centre`, and censored at new bounds.
    fn stretched(&self, centre: f64, factor: f64, bounds: Bounds) -> Self {
        let moved = |knot: &Knot| Knot { value: centre + factor * (knot.value - centre), ..*knot };
        Self { knots: self.knots.iter().map(moved).collect(), bounds }
    }
}

/// The standard deviation of the first piece over which the CDF rises, or else the first piece's width.
fn tail_scale(pieces: impl Iterator<Item = Piece> + Clone) -> f64 {
    let rising = pieces.clone().find(|piece| piece.rise() > 0.0).map(|piece| piece.width() / piece.rise());
    rising.or(pieces.map(Piece::width).next()).unwrap_or_default()
}

impl Shape for Piecewise {
    fn cdf(&self) -> impl Fn(f64) -> f64 {
        move |x| Bell::cdf(self.score_at(x))
    }

    fn rough_cdf_into(&self, points: &[f64], values: &mut [f64]) {
        let scores: Vec<f64> = points.iter().map(|&x| self.score_at(x)).collect();
        Standardising::new(0.0, 1.0, Bounds::NONE).cdf_into(StandardCdf::<Bell>(PhantomData), &scores, values);
    }

    fn quantile(&self, p: f64) -> f64 {
        self.value_at(Bell::quantile(p))
    }

    fn landmarks(&self) -> Landmarks {
        LANDMARK_SCORES.map(|score| self.value_at(score))
    }

    fn masses(&self) -> Bounds {
        self.bounds
    }

    fn scaled(&self, factor: f64) -> Self {
        self.stretched(0.0, factor, self.bounds.map(|end| end * factor))
    }

    fn widened(&self, factor: f64) -> Self {
        self.stretched(self.value_at(0.0), factor, self.bounds)
    }

    fn parameters(&self) -> Vec<f64> {
        Vec::new()
    }

    fn from_parameters([mean, sd, _]: [f64; 3]) -> Self {
        Self::normal(mean, sd, Bounds::NONE)
    }
}
