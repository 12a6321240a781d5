//! The standard normal distribution, by way of the Mills ratio Q(x)/φ(x), which stays accurate in the far tails.

use super::elementary::nearest;
use super::{Real, exp, ln};
use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_SQRT_PI, PI};
use std::sync::LazyLock;

pub(crate) const FRAC_1_SQRT_PI: f64 = FRAC_2_SQRT_PI / 2.0;
/// The density at zero.
const PEAK: f64 = FRAC_1_SQRT_PI * FRAC_1_SQRT_2;
pub(crate) const LN_SQRT_2PI: f64 = 0.918_938_533_204_672_7;

const CELLS: usize = 64;
const TERMS: usize = 7;
/// From this argument on, Laplace's continued fraction for the Mills ratio reaches double precision.
const FRACTION_FROM: f64 = 3.0;
const FRACTION_TERMS: i32 = 120;
/// After a step of Halley's method that is shorter than this, the root has all its digits.
const LAST_HALLEY_STEP: f64 = 1e-6;
const MOST_HALLEY_STEPS: usize = 4;

/// For each cell of t = 4/(4 + x), the polynomial that interpolates mills(x)/t at Chebyshev points.
static MILLS: LazyLock<[[f64; TERMS]; CELLS]> = LazyLock::new(|| std::array::from_fn(interpolate_cell));

fn interpolate_cell(cell: usize) -> [f64; TERMS] {
    let nodes: [f64; TERMS] = std::array::from_fn(|k| 0.5 * libm::cos(PI * (k as f64 + 0.5) / TERMS as f64));
    let mut terms = nodes.map(|offset| {
        let t = (cell as f64 + 0.5 + offset) / CELLS as f64;
        plain_mills(4.0 / t - 4.0) / t
    });
    // The first loop takes divided differences, and the second turns Newton's form into powers.
    for order in 1..TERMS {
        for k in (order..TERMS).rev() {
            terms[k] = (terms[k] - terms[k - 1]) / (nodes[k] - nodes[k - order]);
        }
    }
    for order in (0..TERMS - 1).rev() {
        for k in order..TERMS - 1 {
            terms[k] -= nodes[order] * terms[k + 1];
        }
    }
    terms
}

/// The Mills ratio from `erfc`, and from Laplace's continued fraction where `erfc` nears underflow.
pub(super) fn plain_mills(x: f64) -> f64 {
    if x < FRACTION_FROM {
        return 0.5 * libm::erfc(x * FRAC_1_SQRT_2) / density(x);
    }
    1.0 / (1..=FRACTION_TERMS).rev().fold(x, |rest, k| x + f64::from(k) / rest)
}

/// The Mills ratio Q(x)/φ(x) for x ≥ 0, where Q is the upper tail and φ the density.
#[inline(always)]
pub(crate) fn mills(x: f64) -> f64 {
    let t = 4.0 / (4.0 + x);
    // The small offset keeps t = 1 in the last cell.
    let (cell, centre) = nearest(t * (CELLS as f64 - 1e-9) - 0.5);
    let c = &MILLS[cell % CELLS];
    let r = t * CELLS as f64 - centre - 0.5;
    let r2 = r * r;
    t * ((c[0] + r * c[1]) + r2 * ((c[2] + r * c[3]) + r2 * ((c[4] + r * c[5]) + r2 * c[6])))
}

/// [`mills`] with derivatives.
#[inline(always)]
pub(crate) fn mills_of<T: Real>(x: T) -> T {
    let ratio = mills(x.value());
    let slope = x.value() * ratio - 1.0;
    x.lift([ratio, slope, ratio + x.value() * slope])
}

#[inline(always)]
pub(crate) fn density(x: f64) -> f64 {
    PEAK * exp(-0.5 * x * x)
}

#[inline(always)]
pub(crate) fn cdf_and_density(x: f64) -> (f64, f64) {
    let density = density(x);
    let tail = density * mills(x.abs());
    // This uses signs, not a branch, which the observations would make unpredictable.
    (0.5 + 0.5f64.copysign(x) - tail.copysign(x), density)
}

#[inline(always)]
pub(crate) fn cdf<T: Real>(x: T) -> T {
    let (cdf, density) = cdf_and_density(x.value());
    x.lift([cdf, density, -x.value() * density])
}

#[inline]
pub(crate) fn ln_cdf<T: Real>(x: T) -> T {
    let z = x.value();
    let (value, hazard) = if z < 0.0 {
        let ratio = mills(-z);
        (ln(ratio) - 0.5 * z * z - LN_SQRT_2PI, 1.0 / ratio)
    } else {
        let (cdf, density) = cdf_and_density(z);
        (ln(cdf), density / cdf)
    };
    x.lift([value, hazard, -hazard * (z + hazard)])
}

/// The mean distance E|Z − x| of a standard normal Z from x.
#[inline(always)]
pub(crate) fn mean_distance<T: Real>(x: T) -> T {
    let (cdf, density) = cdf_and_density(x.value());
    x.lift([x.value() * (2.0 * cdf - 1.0) + 2.0 * density, 2.0 * cdf - 1.0, 2.0 * density])
}

pub(crate) fn quantile(p: f64) -> f64 {
    if p < 0.5 { -beyond(ln(p)) } else { beyond(ln(1.0 - p)) }
}

/// The x with ln Q(x) = `ln_tail`, for a tail of at most one half.
pub(crate) fn beyond(ln_tail: f64) -> f64 {
    // Odeh and Evans's start is good to eight digits, unless the tail is below 10⁻²⁰.
    const TOP: [f64; 5] = [0.322_232_431_088, 1.0, 0.342_242_088_547, 0.020_423_121_024_5, 0.453_642_210_148e-4];
    const BOTTOM: [f64; 5] =
        [0.099_348_462_606, 0.588_581_570_495, 0.531_103_462_366, 0.103_537_752_85, 0.385_607_006_34e-2];
    let bound = (-2.0 * ln_tail).sqrt();
    let [top, bottom] = [TOP, BOTTOM].map(|terms| terms.iter().rev().fold(0.0, |sum, term| sum * bound + term));
    let mut x = (bound - top / bottom).abs();
    // Halley's method triples the digits.
    for _ in 0..MOST_HALLEY_STEPS {
        let ratio = mills(x);
        let excess = ln(ratio) - 0.5 * x * x - LN_SQRT_2PI - ln_tail;
        let step = excess * ratio / (1.0 + 0.5 * excess * (1.0 - x * ratio));
        x = (x + step).abs();
        if step.abs() < LAST_HALLEY_STEP {
            break;
        }
    }
    x
}
