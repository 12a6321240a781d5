//! The kernels in lanes against the plain ones.

use super::*;
use crate::distribution::tests::{assert_close, bounds, config, distribution, linked, observation};
use crate::distribution::{Family, Rule};
use crate::math::lanes::{WIDTH, packed};
use crate::math::{Jet2, Jet3};
use proptest::prelude::*;

fn plain(family: Family, linked: [f64; 3], rule: Rule, y: f64) -> Jet3 {
    match family.link().linked() {
        2 => family.score([0, 1, 2].map(|i| Jet2::variable(linked[i], i)), bounds(family), rule, y).embed(0),
        _ => family.score(family.guarded([0, 1, 2].map(|i| Jet3::variable(linked[i], i))), bounds(family), rule, y),
    }
}

/// The value and the derivatives, unless the case is left to the plain kernels. Its neighbours observe `others`.
fn in_lanes(family: Family, linked: [f64; 3], rule: Rule, y: f64, others: f32) -> Option<Vec<f64>> {
    let count = family.link().linked();
    let columns = linked.map(|value| [[value as f32; WIDTH]; CHUNKS]);
    let (mut observed, mut jets) = ([others; WIDTH], Jets::new(count));
    observed[3] = y as f32;
    let leftovers = match rule {
        Rule::Crps => family.crps_in_lanes(bounds(family), &columns[..count], &[observed], &mut jets),
        _ => family.log_score_in_lanes(&columns[..count], &[observed], &mut jets),
    };
    (leftovers[0] & 1 << 3 == 0).then(|| jets.columns().map(|column| column[0][3].into()).collect())
}

proptest! {
    #![proptest_config(config(6000))]

    #[test]
    fn scores_and_derivatives_are_those_of_the_plain_kernels((family, linked) in linked(), y in observation(), is_crps: bool) {
        let (rule, y) = (if is_crps { Rule::Crps } else { Rule::Log }, bounds(family).clamp(y));
        let Some(found) = in_lanes(family, linked, rule, y, 0.0) else { return Ok(()) };
        let (exact, count) = (plain(family, linked, rule, y), family.link().linked());
        assert_close(found[0], exact.value, 2e-5, "value");
        (0..count).for_each(|i| assert_close(found[1 + i], exact.gradient[i], 1e-3, ("slope", i)));
        (0..packed(count, 0)).for_each(|k| assert_close(found[1 + count + k], exact.hessian[k], 1e-2, ("curvature", k)));
        prop_assert_eq!(Some(found), in_lanes(family, linked, rule, y, 6.9));
    }

    #[test]
    fn the_rough_cdf_has_six_digits(distribution in distribution(), points in proptest::collection::vec(prop_oneof![Just(0.0), Just(7.0), -9.0..40.0, 0.0..1e4], 1..80)) {
        let mut values = vec![0.0; points.len()];
        distribution.rough_cdf_into(&points, &mut values);
        points.iter().zip(values).for_each(|(&x, value)| assert_close(value, distribution.cdf(x), 4e-6, (x, &distribution)));
    }
}

#[test]
fn ordinary_cases_are_not_left_to_the_plain_kernels() {
    for &family in Family::ALL {
        assert!(in_lanes(family, [2.0, 1.5, 0.2], Rule::Crps, 3.0, 0.0).is_some(), "{family:?}");
    }
    for family in [Family::Tn, Family::Ln] {
        assert!(in_lanes(family, [2.0, 1.5, 0.0], Rule::Log, 3.0, 0.0).is_some(), "{family:?}");
    }
}

#[test]
fn the_gev_passes_smoothly_through_gumbels_distribution() {
    for shape in [-1e-3, -1e-9, 0.0, 1e-9, 1e-3] {
        let found = in_lanes(Family::Gev, [2.0, 1.5, shape], Rule::Crps, 3.0, 0.0).unwrap();
        assert_close(found[3], plain(Family::Gev, [2.0, 1.5, shape], Rule::Crps, 3.0).gradient[2], 1e-5, shape);
    }
}
