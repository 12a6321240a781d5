//! Given forecasts against their definitions.

use super::tests::{assert_close, config};
use super::*;
use crate::math::normal;
use crate::math::sample::mean;
use proptest::prelude::*;

const LEVELS: [f64; 7] = [0.01, 0.1, 0.25, 0.5, 0.75, 0.9, 0.975];
const THRESHOLDS: [f64; 5] = [0.1, 1.0, 2.0, 5.0, 6.5];
const BOUNDS: [Bounds; 3] = [Bounds::NONE, Bounds::NON_NEGATIVE, Bounds { low: 0.0, high: 7.0 }];

/// Quantiles in halves and chances in tenths, so that many are equal.
fn given() -> impl Strategy<Value = (Form, Vec<f64>)> {
    let quantiles = proptest::array::uniform7(-2..16)
        .prop_map(|halves| (Form::Quantiles(LEVELS.into()), halves.map(|own| f64::from(own) / 2.0).into()));
    let chances = proptest::array::uniform5(0..=10)
        .prop_map(|tenths| (Form::Chances(THRESHOLDS.into()), tenths.map(|own| f64::from(own) / 10.0).into()));
    prop_oneof![2 => quantiles, 1 => chances].prop_map(|(form, mut row): (Form, Vec<f64>)| {
        form.mend(&mut row);
        (form, row)
    })
}

/// The midpoint rule, on cells that end at every multiple of a half, where the CDFs jump.
fn crps_by_definition(cdf: impl Fn(f64) -> f64, y: f64) -> f64 {
    let gap = |step: i32| {
        let x = (f64::from(step) + 0.5) / 200.0;
        (cdf(x) - f64::from(x >= y)).powi(2) / 200.0
    };
    (-16_000..16_000).map(gap).sum()
}

proptest! {
    #![proptest_config(config(120))]

    #[test]
    fn what_was_given_comes_back((form, row) in given()) {
        let distribution = form.distribution(&row, Bounds::NONE, false);
        match form {
            Form::Quantiles(_) => prop_assert_eq!(&LEVELS.map(|level| distribution.quantile(level))[..], &row),
            _ => THRESHOLDS.iter().zip(&row).for_each(|(&x, &chance)| assert_close(distribution.cdf(x), chance, 1.01e-4, x)),
        }
    }

    #[test]
    fn each_blend_of_given_forecasts_agrees_with_its_own_cdf(
        forecasts in [given(), given()],
        bounds in proptest::sample::select(&BOUNDS),
        blend in proptest::sample::select(vec![Blend::linear(vec![1.0, 0.0]), Blend::linear(vec![0.3, 0.7]), Blend::Quantiles(vec![0.5, 0.5])]),
        halves in 0..14,
        p in 0.01..0.99f64,
    ) {
        let (combiner, y) = (Combiner::new(&blend), f64::from(halves) / 2.0);
        let forecast = combiner.forecast(&forecasts.map(|(form, row)| form.distribution(&row, bounds, false)));
        assert_close(forecast.crps(y), crps_by_definition(|x| forecast.cdf(x), y), 5e-4, "CRPS");
        let [x] = forecast.quantiles([p]);
        prop_assert!(forecast.cdf(x + 1e-9) > p - 5e-6 && forecast.cdf(x - 1e-9) < p + 5e-6);
        let [below, at] = Prediction::Blended(&forecast).jump(y);
        assert_close(at - below, forecast.cdf(y) - forecast.cdf(y - 1e-12), 1e-5, "jump");
        let inside = y + 0.1234;
        assert_close(forecast.density(inside), (forecast.cdf(inside + 1e-7) - forecast.cdf(inside - 1e-7)) / 2e-7, 1e-3, "density");
    }
}

#[test]
fn any_quantiles_of_a_normal_distribution_give_it_back() {
    let row = [0.2, 0.5, 0.99].map(|level| 3.0 + 2.0 * normal::quantile(level));
    let found = Form::Quantiles(vec![0.2, 0.5, 0.99]).distribution(&row, Bounds::NONE, false);
    let truth = Family::Normal.with_parameters([3.0, 2.0, 0.0]);
    for y in [-9.0, 0.0, 3.1, 20.0] {
        for rule in [Rule::Crps, Rule::Log, Rule::LogBelow] {
            assert_close(found.score(rule, y), truth.score(rule, y), 1e-9, (rule, y));
        }
    }
}

#[test]
fn equal_quantiles_hold_a_mass_and_crossed_ones_are_sorted() {
    let (form, mut row) = (Form::Quantiles(vec![0.1, 0.3, 0.6, 0.7, 0.9]), [2.0, 1.0, 2.0, f64::NAN, 4.0]);
    assert_eq!(form.mend(&mut row), Some(RowFault::Crossed));
    assert_close(form.distribution(&row, Bounds::NONE, false).mass_at(2.0), 0.3, 1e-12, "mass");
    let sure = form.distribution(&[5.0; 5], Bounds::NONE, false);
    assert_eq!([sure.mass_at(5.0), sure.crps(5.0), sure.crps(3.5), sure.crps(7.0)], [1.0, 0.0, 1.5, 2.0]);
    assert_eq!(Form::MeanAndSpread.mend(&mut [3.0, -1.0]), Some(RowFault::NoDistribution));
}

#[test]
fn a_skewed_variable_keeps_its_given_mean_and_spread() {
    let gamma = Form::MeanAndSpread.distribution(&[3.0, 2.5], Bounds::NON_NEGATIVE, true);
    let values: Vec<f64> = (0..20_000).map(|step| gamma.quantile((f64::from(step) + 0.5) / 20_000.0)).collect();
    assert_close(mean(values.iter().copied()), 3.0, 1e-3, "mean");
    assert_close(mean(values.iter().map(|value| (value - 3.0).powi(2))).sqrt(), 2.5, 1e-3, "spread");
}

#[test]
fn the_quantile_average_of_families_has_the_mean_of_their_quantiles() {
    let families = [Family::Ln.with_parameters([1.0, 0.5, 0.0]), Family::Csg.with_parameters([1.5, 3.0, 2.0])];
    let combiner = Combiner::new(&Blend::Quantiles(vec![0.25, 0.75]));
    for level in [0.01, 0.05, 0.27, 0.3, 0.5, 0.95, 0.999] {
        let expected = 0.25 * families[0].quantile(level) + 0.75 * families[1].quantile(level);
        assert_close(combiner.forecast(&families).quantiles([level])[0], expected, 4e-3, level);
    }
}
