//! One conformance suite for all distributions.

use super::link::Support;
use super::tabulated::Tabulated;
use super::*;
use crate::math::{Jet2, Jet3, quadrature};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

pub(crate) fn config(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2017), failure_persistence: None, ..Config::default() }
}

pub(crate) fn assert_close(found: f64, expected: f64, tolerance: f64, what: impl std::fmt::Debug) {
    let is_close = found == expected || (found - expected).abs() / expected.abs().max(1.0) <= tolerance;
    assert!(is_close, "{what:?}: found {found}, expected {expected}");
}

pub(crate) fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    table.lines().skip(1).map(|line| line.split(',').collect())
}

/// The distribution that four cells describe: the family and p1 to p3.
pub(crate) fn distribution_from(cells: &[&str]) -> Parametric {
    let family = Family::ALL.iter().find(|family| format!("{family:?}").to_lowercase() == cells[0]).unwrap();
    family.with_parameters([1, 2, 3].map(|i| cells[i].parse().unwrap_or(0.0)))
}

/// The bounds of a variable that the family suits. A family that follows any bounds gets two finite ones.
pub(crate) fn bounds(family: Family) -> Bounds {
    match family.link().support {
        Support::Everywhere => Bounds::NONE,
        Support::AboveZero | Support::CensoredAtZero => Bounds::NON_NEGATIVE,
        Support::CensoredAtBounds => Bounds { low: 0.0, high: 7.0 },
    }
}

/// Any distribution, tables included.
pub(crate) fn distribution() -> impl Strategy<Value = Parametric> {
    let table =
        (-3.0..8.0, proptest::collection::vec((0.05..3.0, 0.2..2.5), 0..9), proptest::sample::select(Family::ALL));
    let table = table.prop_map(|(start, steps, family): (f64, Vec<(f64, f64)>, _)| {
        let mut points = vec![[start, -3.0]];
        for (run, rise) in steps {
            let [x, log_odds] = points[points.len() - 1];
            points.push([x + run, log_odds + rise]);
        }
        Parametric::Tabulated(Tabulated::new(points, 1.0, bounds(family)))
    });
    prop_oneof![3 => linked().prop_map(|(family, linked)| family.distribution(linked, bounds(family))), 1 => table]
}

/// A family with valid linked quantities.
pub(crate) fn linked() -> impl Strategy<Value = (Family, [f64; 3])> {
    (proptest::sample::select(Family::ALL), 0.0..1.0, 0.05..9.0, 0.0..1.0).prop_map(
        |(family, u, spread, v): (_, f64, f64, f64)| {
            let centre = if matches!(family, Family::Ln | Family::Csg) { 0.3 + 12.0 * u } else { 18.0 * u - 6.0 };
            (family, [centre, spread, if family == Family::Gev { 0.9 * v - 0.27 } else { 0.01 + 4.0 * v }])
        },
    )
}

pub(crate) fn observation() -> impl Strategy<Value = f64> {
    prop_oneof![1 => Just(0.0), 4 => 0.01..25.0]
}

/// The CRPS from its definition, on panels that owe nothing to the landmarks.
pub(crate) fn crps_by_definition(cdf: impl Fn(f64) -> f64, y: f64) -> f64 {
    let powers = (-120..=120).map(|step| 1.2f64.powi(step)).flat_map(|x| [-x, x]);
    let breaks = crate::math::sample::sorted(powers.chain([0.0, 7.0, y]));
    quadrature::integrate(
        &breaks,
        |_| 1e-11,
        |nodes, values| {
            values.iter_mut().zip(nodes).for_each(|(value, &x)| *value = (cdf(x) - f64::from(x >= y)).powi(2));
        },
    )
}

#[test]
fn distributions_match_the_reference_table() {
    let mut count = 0;
    for row in rows(include_str!("../../tests/reference/distributions.csv")) {
        let distribution = distribution_from(&row);
        let [y, cdf, crps, log_score] = [4, 5, 6, 7].map(|i| row[i].parse::<f64>().unwrap());
        let rule = if y == 0.0 && distribution.is_censored() { Rule::LogBelow } else { Rule::Log };
        assert_close(distribution.cdf(y), cdf, 1e-11, &row);
        assert_close(distribution.crps(y), crps, 1e-11, &row);
        assert_close(distribution.score(rule, y), log_score, 1e-11, &row);
        count += 1;
    }
    assert!(count > 100);
}

#[test]
fn quantiles_hold_in_the_far_tails() {
    for cells in [["tn", "-30", "1", ""], ["tn", "40", "1", ""], ["csg", "145", "1", "0"], ["csg", "0.05", "10", "0"]] {
        for p in [1e-9, 0.5, 1.0 - 1e-9] {
            let distribution = distribution_from(&cells);
            assert!((distribution.cdf(distribution.quantile(p)) - p).abs() < 1e-3 * p.min(1.0 - p), "{cells:?} {p}");
        }
    }
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn crps_equals_its_integral(distribution in distribution(), y in prop_oneof![9 => observation(), 1 => -3.0..0.0]) {
        assert_close(distribution.crps(y), crps_by_definition(|x| distribution.cdf(x), y), if distribution.family().is_some() { 1e-8 } else { 1e-4 }, &distribution);
    }

    #[test]
    fn derivatives_equal_differences((family, linked) in linked(), y in observation(), rule in 0..4usize) {
        let rule = [Rule::Crps, Rule::Log, Rule::LogBelow, Rule::LogAbove][rule];
        prop_assume!(!matches!(rule, Rule::LogAbove) || bounds(family).high.is_finite());
        let jet = |point: [f64; 3]| match family.link().linked() {
            2 => family.score([0, 1, 2].map(|i| Jet2::variable(point[i], i)), bounds(family), rule, y).embed(0),
            _ => family.score([0, 1, 2].map(|i| Jet3::variable(point[i], i)), bounds(family), rule, y),
        };
        let exact = jet(linked);
        prop_assume!(exact.value < 200.0);
        assert_close(exact.value, family.distribution(linked, bounds(family)).score(rule, y), 1e-10, rule);
        for ((i, j), curvature) in Jet3::PAIRS.into_iter().zip(exact.hessian) {
            let h = 1e-5;
            let [up, down] = [h, -h].map(|step| jet(std::array::from_fn(|k| linked[k] + step * f64::from(k == i))));
            assert_close(exact.gradient[i], (up.value - down.value) / (2.0 * h), 1e-4, (rule, i));
            assert_close(curvature, (up.gradient[j] - down.gradient[j]) / (2.0 * h), 1e-3, (rule, i, j));
        }
    }

    #[test]
    fn quantile_inverts_the_cdf(distribution in distribution(), p in 0.0001..0.9999f64) {
        let x = distribution.quantile(p);
        assert_close(p.clamp(distribution.cdf(x) - distribution.mass_at(x), distribution.cdf(x)), p, 1e-9, distribution);
    }

    #[test]
    fn density_and_log_cdf_agree_with_the_cdf(distribution in distribution(), y in 0.01..25.0) {
        assert_close(distribution.density(y), (distribution.cdf(y + 1e-6) - distribution.cdf(y - 1e-6)) / 2e-6, 1e-5, &distribution);
        assert_close((-distribution.score(Rule::LogBelow, y)).exp(), distribution.cdf(y), 1e-10, distribution);
    }

    #[test]
    fn scores_follow_a_change_of_unit(distribution in distribution(), y in observation(), factor in 0.01..50.0) {
        assert_close(distribution.scaled(factor).crps(factor * y), factor * distribution.crps(y), 1e-9, &distribution);
    }

    #[test]
    fn landmarks_rise_and_span_the_mass(distribution in distribution()) {
        let marks = distribution.landmarks();
        prop_assert!(marks.is_sorted());
        prop_assert!(distribution.cdf(marks[0] - 1e-9) < 2e-7 && distribution.cdf(marks[8]) > 1.0 - 2e-7, "{distribution:?}");
    }
}
