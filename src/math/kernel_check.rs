//! Compares the fast kernels with plain ones over their whole range. The module is compiled outside the tests too, so
//! that the wasm build can run it.

use super::beta_table::{Beta, Place, Table};
use super::gamma::{Gamma, ln_beta, ln_gamma};
use super::lanes::{self, Elementary, Lanes, SimdBase, in_lanes};
use super::{dot, exp, exp_all, ln, normal};

/// Returns each kernel's name, its largest error, and the error that is allowed.
pub(crate) fn errors() -> Vec<(&'static str, f64, f64)> {
    let relative = |fast: f64, plain: f64| (fast - plain).abs() / plain.abs().max(f64::MIN_POSITIVE);
    let mixed = |fast: f64, plain: f64| (fast - plain).abs() / plain.abs().max(1.0);
    let batch = |kernel: fn(&mut [f64]), x: f64| {
        let mut values = [x; 9];
        kernel(&mut values);
        values[1]
    };
    let plain_cdf = |x: f64| 0.5 * libm::erfc(-x * std::f64::consts::FRAC_1_SQRT_2);
    let (e, single) = (libm::exp, |x: f64| f64::from(x as f32));
    vec![
        ("exp", worst(-745.0, 709.0, |x| relative(exp(x), e(x))), 1e-15),
        ("exp of a batch", worst(-708.0, 708.0, |x| relative(batch(exp_all, x), e(x))), 1e-15),
        ("ln", worst(-740.0, 709.0, |x| relative(ln(e(x)), libm::log(e(x)))), 1e-15),
        ("ln near 1", worst(0.5, 2.0, |x| relative(ln(x), libm::log(x))), 1e-15),
        ("Mills ratio", worst(-20.0, 20.0, |x| relative(normal::mills(e(x)), normal::plain_mills(e(x)))), 1e-14),
        ("normal CDF", worst(-37.0, 9.0, |x| relative(normal::cdf(x), plain_cdf(x))), 1e-12),
        ("normal quantile", worst(-37.0, 3.0, |x| mixed(normal::quantile(plain_cdf(x)), x)), 1e-13),
        ("ln gamma", worst(-30.0, 30.0, |x| mixed(ln_gamma(e(x))[0], libm::lgamma(e(x)))), 1e-13),
        ("ln beta", worst(-20.0, 6.0, |x| mixed(ln_beta(e(x), 1.0), -x)), 1e-12),
        ("incomplete gamma", worst(-9.0, 6.5, |x| gamma_error(e(x))), 1e-12),
        ("beta table", worst(-20.0, 20.0, |x| beta_error(1.0 / (1.0 + e(x)))), 1e-6),
        ("exp in lanes", worst(-39.0, 79.0, |x| relative(of_lanes(single(x))[0], e(single(x)))), 3e-7),
        ("exp2 in lanes", worst(-60.0, 100.0, |x| relative(of_lanes(x)[3], libm::exp2(single(x)))), 3e-7),
        ("ln in lanes", worst(-80.0, 80.0, |x| mixed(of_lanes(e(x))[1], libm::log(single(e(x))))), 3e-7),
        ("normal CDF in lanes", worst(-8.0, 8.0, |x| relative(of_lanes(x)[2], plain_cdf(single(x)))), 3e-6),
        ("dot product", worst(0.0, 40.0, |length| dot_error(length as u32)), 0.0),
    ]
}

/// The values at x of `exp`, `ln`, the normal CDF and `exp2` in lanes.
fn of_lanes(x: f64) -> [f64; 4] {
    in_lanes!(simd => {
        let x = Lanes::splat(simd, x as f32);
        [x.exp()[5], x.ln()[5], lanes::normal::cdf_and_density(x).0[5], x.exp2()[5]].map(f64::from)
    })
}

/// The largest error on an even grid; infinite if any is NaN.
fn worst(from: f64, to: f64, error: impl Fn(f64) -> f64) -> f64 {
    let errors = (0..=20_011).map(|step| error(from + (to - from) * f64::from(step) / 20_011.0));
    errors.fold(0.0, |worst, error| if error.is_nan() { f64::INFINITY } else { error.max(worst) })
}

/// For shape ½ the function is `erf`, and for a whole shape it is a Poisson tail.
fn gamma_error(x: f64) -> f64 {
    let fast = |shape: f64| Gamma::new(shape).cdf_and_kernel(x, ln(x)).0;
    let poisson = |count: u32| libm::exp(f64::from(count) * libm::log(x) - x - libm::lgamma(f64::from(count + 1)));
    let whole = [1, 3, 20, 145].map(|shape| fast(shape.into()) - 1.0 + (0..shape).map(poisson).sum::<f64>());
    whole.iter().map(|error| error.abs()).sum::<f64>() + (fast(0.5) - libm::erf(x.sqrt())).abs()
}

/// Beta(3, 2) has a polynomial CDF, and Beta(0.7, 1) a power.
fn beta_error(u: f64) -> f64 {
    let table = Table::mixture(&[(0.25, Beta { alpha: 3.0, beta: 2.0 }), (0.75, Beta { alpha: 0.7, beta: 1.0 })]);
    (table.value(Place::of(u)) - 0.25 * u * u * u * (4.0 - 3.0 * u) - 0.75 * libm::pow(u, 0.7)).abs()
}

fn dot_error(length: u32) -> f64 {
    let counts: Vec<f64> = (1..=length).map(f64::from).collect();
    (dot(&counts, &counts) - f64::from(length * (length + 1) * (2 * length + 1) / 6)).abs()
}

#[test]
fn fast_kernels_match_plain_ones() {
    for (name, error, allowed) in errors() {
        assert!(error <= allowed, "{name}: {error:e}");
    }
}
