//! The CDF of a beta distribution, or of a mixture of them, tabulated once and then read in a few nanoseconds.
//!
//! The grid is evenly spaced in the fourth root of the distance to the nearer end. A beta CDF behaves like a power of
//! that distance there, which such a grid resolves.

use super::elementary::nearest;
use super::gamma::{ln_beta, ln_gamma};
use super::lanes::{Chunk, Elementary, SimdBase, WIDTH, chunked, in_lanes, load};
use super::{exp, exp_all, ln};
use serde::{Deserialize, Serialize};
use std::f64::consts::LOG2_E;
use std::sync::LazyLock;

/// The number of cells in each half of the unit interval.
const HALF: usize = 128;
const KNOTS: usize = 2 * HALF + 1;
/// Simpson's rule needs the knots and the midpoints between them.
const POINTS: usize = 2 * KNOTS - 1;
/// Far below this log density, a product with a cell's width would be subnormal, and slow.
const LEAST_LN_DENSITY: f64 = -500.0;

/// The beta distribution with shapes α and β.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Beta {
    pub alpha: f64,
    pub beta: f64,
}

impl Beta {
    /// ln B(α, β).
    pub fn ln_beta(self) -> f64 {
        ln_beta(self.alpha, self.beta)
    }

    /// ln B(α, β), and its derivatives in α and β, which are also the means of ln u and ln(1 − u).
    pub fn ln_normaliser(self) -> [f64; 3] {
        let [a, b, sum] = [self.alpha, self.beta, self.alpha + self.beta].map(ln_gamma);
        [a[0] + b[0] - sum[0], a[1] - sum[1], b[1] - sum[1]]
    }
}

/// What every table needs at each point u of the grid.
struct Grid {
    ln_u: [f64; POINTS],
    /// ln(1 − u).
    ln_rest: [f64; POINTS],
    /// The width of a cell at this point: the derivative of u by the position on the grid.
    cell_width: [f64; POINTS],
}

static GRID: LazyLock<Grid> = LazyLock::new(|| {
    let mut grid = Grid { ln_u: [0.0; POINTS], ln_rest: [0.0; POINTS], cell_width: [0.0; POINTS] };
    for point in 1..=POINTS / 2 {
        let s = point as f64 / (2 * HALF) as f64;
        let near = 0.5 * (s * s) * (s * s);
        let (ln_near, ln_far, cell_width) = (ln(near), libm::log1p(-near), 4.0 * near / (s * HALF as f64));
        let mirror = POINTS - 1 - point;
        (grid.ln_u[point], grid.ln_rest[point], grid.cell_width[point]) = (ln_near, ln_far, cell_width);
        (grid.ln_u[mirror], grid.ln_rest[mirror], grid.cell_width[mirror]) = (ln_far, ln_near, cell_width);
    }
    grid
});

/// The three columns of [`GRID`] in single precision.
static GRID_IN_LANES: LazyLock<[Vec<Chunk>; 3]> = LazyLock::new(|| {
    [GRID.ln_u, GRID.ln_rest, GRID.cell_width].map(|column| chunked(column.map(|value| value as f32), 0.0))
});

/// A probability's position on the grid, which all tables share.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    cell: usize,
    /// The position within the cell, from 0 to 1.
    offset: f64,
    /// The fourth root of twice the distance to the nearer end.
    fourth_root: f64,
}

impl Place {
    #[inline(always)]
    pub fn of(u: f64) -> Self {
        Self::at(position(u))
    }

    #[inline(always)]
    fn at(position: f64) -> Self {
        // The small offset keeps the upper end in the last cell.
        let (cell, start) = nearest(position * (1.0 - 1e-12) - 0.5);
        Self {
            cell: cell % (KNOTS - 1),
            offset: position - start,
            fourth_root: 1.0 - (1.0 - position / HALF as f64).abs(),
        }
    }

    /// The positions of many probabilities. It overwrites them, so as to take their roots in one vectorised pass.
    #[inline]
    pub fn of_all(probabilities: &mut [f64]) -> impl Iterator<Item = Self> {
        probabilities.iter_mut().for_each(|u| *u = position(*u));
        probabilities.iter().map(|&position| Self::at(position))
    }
}

/// The position of u on the grid, in cells from 0 to 2 · `HALF`.
#[inline(always)]
fn position(u: f64) -> f64 {
    let nearer = if 1.0 - u < u { 1.0 - u } else { u };
    HALF as f64 * (1.0 + (1.0 - (2.0 * nearer).abs().sqrt().sqrt()).copysign(u - 0.5))
}

/// A beta CDF, a mixture of them or a derivative of one. Each knot holds the value and its rise per cell.
#[derive(Clone)]
pub(crate) struct Table(Box<[[f64; 2]; KNOTS]>);

impl Table {
    /// The CDF of a mixture, whose parts are given as pairs of a weight and a beta distribution.
    pub fn mixture(parts: &[(f64, Beta)]) -> Self {
        let (mut rises, mut ends) = ([[0.0; WIDTH]; POINTS.div_ceil(WIDTH)], [0.0; 2]);
        for &(weight, distribution) in parts {
            let ln_normaliser = distribution.ln_beta();
            add_rises(&mut rises, weight, distribution, ln_normaliser);
            ends.iter_mut().zip(end_masses(distribution, ln_normaliser)).for_each(|(end, mass)| *end += weight * mass);
        }
        Self::integrate(&std::array::from_fn(|point| rises.as_flattened()[point].into()), ends).normalised()
    }

    /// Scales a CDF so that it ends at exactly 1.
    fn normalised(mut self) -> Self {
        let per_total = 1.0 / self.0[KNOTS - 1][0];
        self.0.as_flattened_mut().iter_mut().for_each(|entry| *entry *= per_total);
        self.0[KNOTS - 1][0] = 1.0;
        self
    }

    /// A beta CDF, and its derivatives in α and in β.
    pub fn with_derivatives(distribution: Beta) -> [Self; 3] {
        let [ln_normaliser, mean_ln_u, mean_ln_rest] = distribution.ln_normaliser();
        let (rises, [low, high]) = (rises(distribution, ln_normaliser), end_masses(distribution, ln_normaliser));
        let weighted = |logs: &[f64; POINTS], mean: f64| std::array::from_fn(|i| rises[i] * (logs[i] - mean));
        let ln_edge = GRID.ln_u[2];
        let alpha_ends = [low * (ln_edge - 1.0 / distribution.alpha - mean_ln_u), -high * mean_ln_u];
        let beta_ends = [-low * mean_ln_rest, high * (ln_edge - 1.0 / distribution.beta - mean_ln_rest)];
        [
            Self::integrate(&rises, [low, high]).normalised(),
            Self::integrate(&weighted(&GRID.ln_u, mean_ln_u), alpha_ends),
            Self::integrate(&weighted(&GRID.ln_rest, mean_ln_rest), beta_ends),
        ]
    }

    pub fn mean<'a>(tables: impl ExactSizeIterator<Item = &'a Self>) -> Self {
        let (mut mean, share) = (Box::new([[0.0; 2]; KNOTS]), 1.0 / tables.len() as f64);
        for table in tables {
            let entries = mean.as_flattened_mut().iter_mut().zip(table.0.as_flattened());
            entries.for_each(|(mean, entry)| *mean += entry * share);
        }
        Self(mean)
    }

    /// Sums a density by Simpson's rule. `low` and `high` are its integrals over the two end cells.
    fn integrate(rises: &[f64; POINTS], [low, high]: [f64; 2]) -> Self {
        let mut knots = Box::new([[0.0; 2]; KNOTS]);
        let mut sum = low;
        for knot in 1..KNOTS - 1 {
            if knot > 1 {
                sum += (rises[2 * knot - 2] + 4.0 * rises[2 * knot - 1] + rises[2 * knot]) * (1.0 / 6.0);
            }
            knots[knot] = [sum, rises[2 * knot]];
        }
        knots[KNOTS - 1] = [sum + high, 0.0];
        Self(knots)
    }

    /// The coefficients of a cell's Hermite cubic, with the constant term first.
    #[inline(always)]
    fn cubic(&self, place: Place) -> [f64; 4] {
        let ([left, left_rise], [right, right_rise]) = (self.0[place.cell], self.0[place.cell + 1]);
        let step = right - left;
        let cubic = left_rise + right_rise - 2.0 * step;
        [left, left_rise, step - left_rise - cubic, cubic]
    }

    #[inline(always)]
    pub fn value(&self, place: Place) -> f64 {
        let ([a, b, c, d], t) = (self.cubic(place), place.offset);
        a + t * (b + t * (c + t * d))
    }

    /// The derivative in u.
    #[inline(always)]
    pub fn slope(&self, place: Place) -> f64 {
        let ([_, b, c, d], t) = (self.cubic(place), place.offset);
        // The small addend keeps the quotient finite at the ends of the unit interval.
        (b + t * (2.0 * c + 3.0 * t * d)) * (0.5 * HALF as f64)
            / (place.fourth_root * place.fourth_root * place.fourth_root + 1e-30)
    }
}

/// The density per cell at each point.
fn rises(distribution: Beta, ln_normaliser: f64) -> [f64; POINTS] {
    let grid = &*GRID;
    let mut rises: [f64; POINTS] = std::array::from_fn(|i| {
        (distribution.alpha - 1.0) * grid.ln_u[i] + (distribution.beta - 1.0) * grid.ln_rest[i] - ln_normaliser
    });
    rises.iter_mut().for_each(|rise| *rise = if *rise < LEAST_LN_DENSITY { LEAST_LN_DENSITY } else { *rise });
    exp_all(&mut rises);
    rises.iter_mut().zip(&grid.cell_width).for_each(|(rise, cell_width)| *rise *= cell_width);
    rises
}

/// Adds `weight` times the density per cell to `rises`, in single precision.
fn add_rises(rises: &mut [Chunk], weight: f64, distribution: Beta, ln_normaliser: f64) {
    let [of_u, of_rest, constant] = [distribution.alpha - 1.0, distribution.beta - 1.0, ln(weight) - ln_normaliser]
        .map(|own| (own * LOG2_E) as f32);
    let [ln_u, ln_rest, cell_width] = &*GRID_IN_LANES;
    in_lanes!(simd => {
        for (((rise, ln_u), ln_rest), cell_width) in rises.iter_mut().zip(ln_u).zip(ln_rest).zip(cell_width) {
            let density = (load(simd, ln_u) * of_u + load(simd, ln_rest) * of_rest + constant).exp2();
            *rise = (load(simd, rise) + density * load(simd, cell_width)).to_array();
        }
    })
}

/// The masses of the two end cells, where the density is a pure power.
fn end_masses(distribution: Beta, ln_normaliser: f64) -> [f64; 2] {
    [distribution.alpha, distribution.beta].map(|shape| exp(shape * GRID.ln_u[2] - ln_normaliser) / shape)
}

#[cfg(test)]
mod tests {
    use super::*;
    use statrs::function::beta::beta_reg;

    #[test]
    fn tables_match_statrs_and_its_differences() {
        for (alpha, beta) in [(1.0, 1.0), (0.2, 0.7), (1.4, 1.2), (0.5, 8.0), (20.0, 20.0), (3.0, 0.3)] {
            let [cdf, by_alpha, by_beta] = Table::with_derivatives(Beta { alpha, beta });
            for step in 0..=400 {
                let u = 1.0 / (1.0 + (f64::from(200 - step) * 0.08).exp());
                let (place, h) = (Place::of(u), 1e-5);
                let exact = |alpha, beta| beta_reg(alpha, beta, u);
                assert!((cdf.value(place) - exact(alpha, beta)).abs() < 1e-5, "{alpha} {beta} {u}");
                let slope = (exact(alpha + h, beta) - exact(alpha - h, beta)) / (2.0 * h);
                assert!((by_alpha.value(place) - slope).abs() < 1e-4, "{alpha} {beta} {u}");
                let slope = (exact(alpha, beta + h) - exact(alpha, beta - h)) / (2.0 * h);
                assert!((by_beta.value(place) - slope).abs() < 1e-4, "{alpha} {beta} {u}");
            }
            assert_eq!(cdf.value(Place::of(0.0)), 0.0);
            assert!((cdf.value(Place::of(1.0)) - 1.0).abs() < 1e-15);
        }
    }
}
