use super::bayesian::BayesianPool;
use super::beta::BetaPool;
use super::beta_mixture::BetaMixture;
use super::fit::{Pool, PoolFit};
use super::history::History;
use super::linear::Terms;
use super::quantiles::QuantileAverage;
use super::spread::SpreadPool;
use crate::Settings;
use crate::distribution::Family;
use crate::distribution::tests::{
    assert_close, bounds, config, crps_by_definition, distribution_from, linked, observation, rows,
};
use crate::distribution::{Blend, Bounds, Parametric};
use crate::distribution::{Combiner, Draw, Gaps, Stretch};
use crate::math::beta_table::Beta;
use crate::math::random::Stream;
use crate::math::sample::mean;
use proptest::prelude::*;
use std::ops::Range;

fn beta_blend(weights: &[f64], betas: &[(f64, f64, f64)]) -> Blend {
    let betas = betas.iter().map(|&(share, alpha, beta)| (share, Beta { alpha, beta })).collect();
    Blend::Calibrated(vec![Draw { weights: weights.to_vec(), betas }])
}

fn blend_of(kind: &str, weight: f64, c: f64, alpha: f64, beta: f64) -> Blend {
    match kind {
        "blp" => beta_blend(&[weight, 1.0 - weight], &[(1.0, alpha, beta)]),
        _ => Blend::Linear { weights: vec![weight, 1.0 - weight], stretch: Stretch::AboutZero(c) },
    }
}

#[test]
fn pools_match_the_reference_table() {
    let mut count = 0;
    for row in rows(include_str!("../../../tests/reference/pools.csv")) {
        let [weight, c, alpha, beta, y, cdf, crps] =
            [9, 10, 11, 12, 13, 14, 15].map(|i| row[i].parse::<f64>().unwrap());
        let blend = blend_of(row[0], weight, c, alpha, beta);
        let combiner = Combiner::new(&blend);
        let forecast = combiner.forecast(&[distribution_from(&row[1..]), distribution_from(&row[5..])]);
        assert_close(forecast.cdf(y), cdf, 1e-7, &row);
        assert_close(forecast.crps(y), crps, 1e-6, &row);
        count += 1;
    }
    assert!(count > 40);
}

proptest! {
    #![proptest_config(config(300))]

    #[test]
    fn a_pool_agrees_with_its_own_cdf(
        distributions in [linked(), linked()],
        kind in proptest::sample::select(&["slp", "blp"]),
        weight in 0.0..1.0,
        shapes in [0.7..2.5, 0.7..2.5, 0.7..2.5],
        y in observation(),
        p in 0.01..0.99f64,
    ) {
        // In a study all distributions have the variable's upper bound, or none has one.
        let distributions = if bounds(distributions[0].0).high == bounds(distributions[1].0).high { distributions } else { [distributions[0], (distributions[0].0, [distributions[0].1[0] + 1.0, distributions[1].1[1], distributions[0].1[2]])] };
        let mut blend = blend_of(kind, weight, shapes[0], shapes[1], shapes[2]);
        if let (Blend::Linear { stretch, .. }, true) = (&mut blend, bounds(distributions[0].0).high.is_finite()) {
            *stretch = Stretch::AboutMedian(shapes[0]);
        }
        let combiner = Combiner::new(&blend);
        let forecast = combiner.forecast(&distributions.map(|(family, linked)| family.distribution(linked, bounds(family))));
        assert_close(forecast.crps(y), crps_by_definition(|x| forecast.cdf(x), y), 1e-4, "CRPS");
        let above = crps_by_definition(|x| if x < 2.0 { 0.0 } else { forecast.cdf(x) }, y.max(2.0));
        assert_close(forecast.crps_above(2.0, y), above, 1e-4, "CRPS above 2");
        let [x] = forecast.quantiles([p]);
        prop_assert!(forecast.cdf(x) > p - 5e-6 && forecast.cdf(x - 1e-9) < p + 5e-6);
        assert_close(forecast.density(y + 0.1), (forecast.cdf(y + 0.1001) - forecast.cdf(y + 0.0999)) / 2e-4, 1e-3, "density");
    }
}

#[test]
fn the_density_of_several_draws_is_the_mean_of_theirs() {
    let distributions = [
        Family::Tn.distribution([5.0, 4.0, 0.0], bounds(Family::Tn)),
        Family::Tn.distribution([6.0, 7.0, 0.0], bounds(Family::Tn)),
    ];
    let density = |blend: &Blend, x: f64| Combiner::new(blend).forecast(&distributions).density(x);
    let betas: [&[_]; 3] = [&[(1.0, 0.8, 0.9)], &[(0.7, 1.3, 1.6), (0.3, 12.0, 3.0)], &[(1.0, 3.0, 2.5)]];
    let singles = [0, 1, 2].map(|k| beta_blend([&[0.3, 0.7], &[0.3, 0.7], &[0.9, 0.1]][k], betas[k]));
    let draws = |blend: &Blend| if let Blend::Calibrated(draws) = blend { draws.clone() } else { unreachable!() };
    let all = Blend::Calibrated(singles.iter().flat_map(draws).collect());
    for x in (1..200).map(|step| 0.1 * f64::from(step)) {
        let expected = mean(singles.iter().map(|blend| density(blend, x)));
        assert_close(density(&all, x) / expected, 1.0, 1e-4, x);
    }
}

/// Components that differ from case to case, with observations drawn from a blend of them.
fn history(families: &[Family], truth: &Blend, cases: usize) -> History {
    history_with_gaps(families, truth, cases, |_| Gaps::NONE)
}

fn history_with_gaps(families: &[Family], truth: &Blend, cases: usize, gaps_of: fn(usize) -> Gaps) -> History {
    let (mut stream, combiner) = (Stream::new(5, &[]), Combiner::new(truth));
    let mut history = History::new(families.len(), bounds(families[0]));
    for gaps in (0..cases).map(gaps_of) {
        let mut distribution = |family: &Family| {
            let extra = if *family == Family::Csg { 3.0 } else { 0.1 };
            family.distribution([1.0 + 6.0 * stream.uniform(), 1.0 + 2.0 * stream.uniform(), extra], bounds(*family))
        };
        let distributions: Vec<Parametric> = families.iter().map(&mut distribution).collect();
        let [y] = combiner.sharing(gaps).forecast(&distributions).quantiles([stream.uniform()]);
        history.push(distributions, gaps, y);
    }
    history
}

const FAMILIES: [[Family; 2]; 4] = [
    [Family::Tn, Family::Ln],
    [Family::Csg, Family::Gev],
    [Family::Normal; 2],
    [Family::Logistic, Family::CensoredNormal],
];
const CASES: usize = 6000;

fn fit(mut pool: impl Pool, cases: usize) -> PoolFit {
    let fit = pool.fit(0..cases, &mut Stream::new(1, &[]));
    assert!(fit.converged);
    fit
}

fn mean_crps(history: &History, blend: &Blend, cases: Range<usize>) -> f64 {
    let combiner = Combiner::new(blend);
    let crps = |case: usize| {
        combiner.sharing(history.gaps[case]).forecast(history.distributions(case)).crps(history.observations[case])
    };
    mean(cases.map(crps))
}

fn assert_recovers(history: &History, fit: &PoolFit, weights: &[f64], parameters: &[f64]) {
    let found = fit.blend.weights().into_iter().chain(fit.parameters.iter().map(|(_, value)| *value));
    found.zip([weights, parameters].concat()).for_each(|(found, expected)| assert_close(found, expected, 0.06, fit));
    assert_close(fit.training_score.unwrap(), mean_crps(history, &fit.blend, 0..CASES), 3e-4, "training score");
}

#[test]
fn the_linear_pool_recovers_three_weights_and_drops_a_useless_fourth() {
    let weights = [0.5, 0.3, 0.2, 0.0];
    let history = history(&[Family::Tn, Family::Ln, Family::Gev, Family::Tn], &Blend::linear(weights.to_vec()), CASES);
    assert_recovers(&history, &fit(Terms::new(&history), CASES), &weights, &[]);
}

#[test]
fn the_spread_adjusted_pool_recovers_weight_and_factor() {
    for families in FAMILIES {
        let stretch = if bounds(families[0]) == Bounds::NON_NEGATIVE {
            Stretch::AboutZero(1.3)
        } else {
            Stretch::AboutMedian(1.3)
        };
        let history = history(&families, &Blend::Linear { weights: vec![0.3, 0.7], stretch }, CASES);
        assert_recovers(
            &history,
            &fit(SpreadPool::new(history.clone(), Terms::new(&history), 0.0), CASES),
            &[0.3, 0.7],
            &[1.3],
        );
    }
}

#[test]
fn the_beta_pool_and_a_mixture_of_one_beta_recover_weight_and_shapes() {
    for families in FAMILIES {
        let history = history(&families, &blend_of("blp", 0.7, 1.0, 1.6, 0.8), CASES);
        assert_recovers(&history, &fit(BetaPool::new(&history, 0.0), CASES), &[0.7, 0.3], &[1.6, 0.8]);
        let single = fit(BetaMixture::new(history, 1), CASES);
        let found = [single.blend.weights()[0], single.parameters[1].1, single.parameters[2].1];
        found
            .into_iter()
            .zip([0.7, 1.6, 0.8])
            .for_each(|(found, expected)| assert_close(found, expected, 0.06, &single));
    }
}

#[test]
fn a_single_component_is_recalibrated() {
    let history =
        history(&[Family::Normal], &Blend::Linear { weights: vec![1.0], stretch: Stretch::AboutMedian(0.7) }, CASES);
    assert_recovers(&history, &fit(SpreadPool::new(history.clone(), Terms::new(&history), 0.0), CASES), &[1.0], &[0.7]);
    assert!(fit(BetaPool::new(&history, 0.0), CASES).parameters.iter().all(|(_, shape)| *shape > 1.5));
}

#[test]
fn shrinkage_weakens_as_cases_accumulate() {
    let history = history(&FAMILIES[0], &blend_of("slp", 0.5, 1.4, 1.0, 1.0), 900);
    for (cases, kept) in [(100, 0.5), (900, 0.9)] {
        let c =
            |shrinkage| fit(SpreadPool::new(history.clone(), Terms::new(&history), shrinkage), cases).parameters[0].1;
        assert_close(c(100.0).ln(), kept * c(0.0).ln(), 1e-9, cases);
        let alpha = |shrinkage| fit(BetaPool::new(&history, shrinkage), cases).parameters[0].1;
        assert_close(alpha(100.0).ln(), kept * alpha(0.0).ln(), 1e-9, cases);
    }
}

fn bayesian(history: &History) -> BayesianPool {
    BayesianPool::new(history.clone(), Settings::default().sampling())
}

#[test]
fn taking_draws_together_changes_the_cdf_far_less_than_another_seed() {
    let history = history(&FAMILIES[0], &blend_of("blp", 0.5, 1.0, 1.3, 0.9), 100);
    let blends = [1, 2].map(|seed| bayesian(&history).fit(0..100, &mut Stream::new(seed, &[])).blend);
    let [own, other] = blends.each_ref().map(Combiner::new);
    let (mut grouping, mut chance) = (0.0, 0.0);
    for (distributions, y) in history.cases() {
        let of_draws = mean(own.forecast(distributions).jumps(y).iter().map(|[_, at]| *at));
        grouping += (own.forecast(distributions).cdf(y) - of_draws).abs();
        chance += (other.forecast(distributions).cdf(y) - of_draws).abs();
    }
    assert!(0.0 < grouping && grouping < 0.05 * chance, "{grouping} {chance}");
}

#[test]
fn mixtures_of_betas_mend_a_bimodal_pit_that_one_beta_cannot() {
    for families in [&FAMILIES[0], &FAMILIES[1], &FAMILIES[3]] {
        let truth = beta_blend(&[0.6, 0.4], &[(0.5, 6.0, 18.0), (0.5, 18.0, 4.0)]);
        let history = history(families, &truth, 4000);
        let unseen = |fit: PoolFit| mean_crps(&history, &fit.blend, 1500..4000);
        let (one_beta, best) =
            (unseen(fit(BetaPool::new(&history, 0.0), 1500)), mean_crps(&history, &truth, 1500..4000));
        for mixture in [fit(BetaMixture::new(history.clone(), 3), 1500), fit(bayesian(&history), 1500)] {
            assert_close(mixture.blend.weights()[0], 0.6, 0.08, families);
            let score = unseen(mixture);
            assert!(one_beta - score > 0.5 * (one_beta - best) && one_beta > best, "{score} {one_beta} {best}");
        }
    }
}

/// No case is complete: each lacks one of three components in turn.
fn one_of_three(case: usize) -> Gaps {
    Gaps::of((0..3).map(|component| component == case % 3))
}

#[test]
fn every_pool_recovers_its_weights_from_cases_that_are_all_incomplete() {
    let weights = [0.6, 0.3, 0.1];
    let of = |families: [Family; 3], truth: Blend| history_with_gaps(&families, &truth, CASES, one_of_three);
    let wind = [Family::Tn, Family::Ln, Family::Tn];
    let history = of(wind, Blend::linear(weights.into()));
    assert_recovers(&history, &fit(Terms::new(&history), CASES), &weights, &[]);

    for (families, stretch) in [
        (wind, Stretch::AboutZero(1.3)),
        ([Family::Normal; 3], Stretch::AboutMedian(1.3)),
        ([Family::Logistic; 3], Stretch::AboutMedian(1.3)),
    ] {
        let history = of(families, Blend::Linear { weights: weights.into(), stretch });
        assert_recovers(
            &history,
            &fit(SpreadPool::new(history.clone(), Terms::new(&history), 0.0), CASES),
            &weights,
            &[1.3],
        );
    }

    let history = of([Family::Csg, Family::Gev, Family::Csg], beta_blend(&weights, &[(1.0, 1.6, 0.8)]));
    assert_recovers(&history, &fit(BetaPool::new(&history, 0.0), CASES), &weights, &[1.6, 0.8]);
    for by_likelihood in [fit(BetaMixture::new(history.clone(), 1), CASES), fit(bayesian(&history), CASES)] {
        let found = by_likelihood.blend.weights();
        found
            .iter()
            .zip(weights)
            .for_each(|(&found, expected)| assert_close(found, expected, 0.06, &by_likelihood.parameters));
    }
}

#[test]
fn the_quantile_average_recovers_its_weights() {
    let weights = [0.6, 0.3, 0.1];
    for gaps in [one_of_three, |_| Gaps::NONE] {
        let history =
            history_with_gaps(&[Family::Tn, Family::Ln, Family::Gev], &Blend::Quantiles(weights.into()), CASES, gaps);
        let fit = fit(QuantileAverage::new(&history), CASES);
        fit.blend
            .weights()
            .iter()
            .zip(weights)
            .for_each(|(&found, expected)| assert_close(found, expected, 0.03, &fit));
        assert_close(fit.training_score.unwrap(), mean_crps(&history, &fit.blend, 0..CASES), 3e-3, "training score");
    }
}

#[test]
fn a_component_that_the_window_has_never_seen_gets_an_equal_weight() {
    let unseen = |_| Gaps::of([false, false, true]);
    let history = history_with_gaps(&[Family::Normal; 3], &Blend::linear(vec![0.9, 0.1, 0.0]), 2000, unseen);
    for pool in [fit(Terms::new(&history), 2000), fit(BetaPool::new(&history, 0.0), 2000)] {
        let [first, second, third] = pool.blend.weights()[..] else { unreachable!() };
        assert!((0.3..0.5).contains(&third) && (first / (first + second) - 0.9).abs() < 0.05, "{pool:?}");
    }
}
