use super::design::Design;
use super::fit::{Fitter, Options};
use super::mixture::Mixture;
use super::switching::Switching;
use crate::distribution::tests::{assert_close, bounds};
use crate::distribution::{Blend, Combiner};
use crate::distribution::{Bounds, Family};
use crate::math::random::Stream;
use crate::math::sample::{mean, mean_difference, sorted};
use crate::methods::features::Predictors;
use crate::methods::training::{Regression, Status};
use crate::{Dataset, InputFile, ReadOptions, Variable};

fn table(rows: &[[f64; 4]]) -> Predictors {
    let cell = |value: &f64| if value.is_nan() { String::new() } else { value.to_string() };
    let lines = rows
        .iter()
        .enumerate()
        .map(|(k, row)| format!("2020-01-01,s{k:05},1,{}\n", row.each_ref().map(cell).join(",")));
    let text = lines.fold("date,station,obs,ctrl,p1,p2,p3\n".to_owned(), |text, line| text + &line);
    let options = ReadOptions { variable: Some(Variable::Precipitation), ..ReadOptions::default() };
    let dataset: Dataset = crate::read(&[InputFile::new("table.csv", text.into_bytes())], &options).unwrap();
    Predictors::new(&dataset, &[0, 1, 2, 3])
}

fn ensembles(cases: usize, stream: &mut Stream) -> Predictors {
    let row = |_| {
        let (level, spread) = (9.0 * stream.uniform() - 1.0, 0.2 + 2.0 * stream.uniform());
        [(); 4].map(|()| (level + spread * stream.normal()).max(0.0))
    };
    table(&(0..cases).map(row).collect::<Vec<_>>())
}

fn model(family: Family, coefficients: &[f64]) -> Regression {
    Regression { family, coefficients: coefficients.to_vec(), centre_floor: 0.0, bounds: bounds(family) }
}

fn options(family: Family, uses_likelihood: bool) -> Options {
    Options { uses_likelihood, has_free_slopes: false, bounds: bounds(family) }
}

fn draws(predictors: &Predictors, models: &[Regression], mut choose: impl FnMut(usize) -> usize) -> Vec<f64> {
    let mut stream = Stream::new(8, &[]);
    let designs: Vec<_> = models.iter().map(|model| Design::new(model.family, predictors)).collect();
    let distributions = (0..predictors.mean.len()).map(|case| {
        let k = choose(case);
        designs[k].distribution(&models[k], case)
    });
    distributions.map(|distribution| distribution.quantile(stream.uniform())).collect()
}

fn truths() -> [Regression; 7] {
    [
        model(Family::Normal, &[-2.0, 0.3, 0.2, 0.8, 0.7]),
        model(Family::Tn, &[0.5, 0.3, 0.2, 0.8, 0.7]),
        model(Family::Ln, &[1.0, 0.3, 0.2, 0.8, 0.7]),
        model(Family::Csg, &[0.6, 0.3, 0.2, 0.8, 1.5, 0.7]),
        model(Family::Gev, &[0.3, 0.3, 0.2, -1.0, 0.6, 0.7, 0.2]),
        model(Family::Logistic, &[-0.5, 0.3, 0.2, 0.8, 0.7]),
        model(Family::CensoredNormal, &[-0.5, 0.3, 0.2, 0.8, 0.7]),
    ]
}

#[test]
fn each_distribution_recovers_its_coefficients_by_either_score() {
    let predictors = ensembles(30_000, &mut Stream::new(1, &[]));
    for truth in truths() {
        let observations = draws(&predictors, std::slice::from_ref(&truth), |_| 0);
        for uses_likelihood in [false, true] {
            let fit = Fitter::new(truth.family, &predictors, &observations, options(truth.family, uses_likelihood))
                .fit(0..30_000, 0.0);
            assert_eq!(fit.status, Status::Converged);
            for (found, expected) in fit.model.coefficients.iter().zip(&truth.coefficients) {
                assert!((found - expected).abs() < 0.02 + 0.12 * expected.abs(), "{fit:?}");
            }
        }
    }
}

#[test]
fn warm_starts_reach_the_minimum_of_fresh_ones_and_report_its_mean_score() {
    let predictors = ensembles(500, &mut Stream::new(2, &[]));
    for truth in truths() {
        let observations = draws(&predictors, std::slice::from_ref(&truth), |_| 0);
        let fitter = || Fitter::new(truth.family, &predictors, &observations, options(truth.family, false));
        let (mut rolling, design) = (fitter(), Design::new(truth.family, &predictors));
        for window in (0..20).map(|day| 10 * day..10 * day + 300) {
            let (warm, fresh) = (rolling.fit(window.clone(), 0.0), fitter().fit(window.clone(), 0.0));
            assert_close(warm.training_score.unwrap(), fresh.training_score.unwrap(), 1e-6, &warm);
            let score = mean(window.map(|case| design.distribution(&warm.model, case).crps(observations[case])));
            assert_close(warm.training_score.unwrap(), score, 1e-6, &warm);
        }
    }
}

/// The fit is a minimum of the score in double precision too: no coefficient can lower it by a ten-millionth.
#[test]
fn single_precision_costs_a_fit_nothing() {
    let mut stream = Stream::new(9, &[]);
    let ordinary = ensembles(600, &mut stream);
    // Values that lie far from zero beside their spread, and units that are tiny or huge.
    let mut shifted = |level: f64, unit: f64| {
        let row = |_| {
            let own = level + 5.0 * stream.uniform();
            [(); 4].map(|()| unit * (own + stream.uniform()))
        };
        (table(&(0..600).map(row).collect::<Vec<_>>()), unit)
    };
    let tables = [(ordinary, 1.0), shifted(500.0, 1.0), shifted(1.0, 1e-9), shifted(1.0, 1e3)];
    for (predictors, unit) in tables {
        let noisy = |mean: &f64| (mean + unit * (stream.gamma(2.0) - 2.5)).max(0.0);
        let observations: Vec<f64> = predictors.mean.iter().map(noisy).collect();
        for family in [Family::Normal, Family::Tn, Family::Ln, Family::Csg, Family::Gev, Family::Logistic] {
            let (design, options) =
                (Design::new(family, &predictors), Options { bounds: Bounds::NON_NEGATIVE, ..options(family, false) });
            let mut emos = Fitter::new(family, &predictors, &observations, options);
            let [.., fit] = [0, 20, 40, 60, 80].map(|first| emos.fit(first..first + 500, 0.0));
            assert_eq!(fit.status, Status::Converged, "{fit:?}");
            let score = |model: &Regression| {
                mean((80..580).map(|case| design.distribution(model, case).crps(observations[case])))
            };
            let limits = emos.parameters(&emos.moments(80..580, 0.0));
            for ((k, limit), step) in
                limits.iter().enumerate().flat_map(|own| [-1e-2, -1e-4, 1e-4, 1e-2].map(|step| (own, step)))
            {
                let mut moved = fit.model.clone();
                moved.coefficients[k] = (moved.coefficients[k] + step * limit.scale).clamp(limit.lower, limit.upper);
                assert!(score(&moved) > (1.0 - 1e-7) * score(&fit.model), "{unit} {k} {step} {fit:?}");
            }
        }
    }
}

#[test]
fn free_slopes_can_be_negative() {
    let predictors = ensembles(4000, &mut Stream::new(3, &[]));
    let observations = draws(&predictors, &[model(Family::Tn, &[3.0, -0.4, 0.4, 0.5, 0.1])], |_| 0);
    let slope = |has_free_slopes| {
        let options = Options { has_free_slopes, ..options(Family::Tn, false) };
        Fitter::new(Family::Tn, &predictors, &observations, options).fit(0..4000, 0.0).model.coefficients[1]
    };
    assert_eq!(slope(false), 0.0);
    assert_close(slope(true), -0.4, 0.03, "slope");
}

#[test]
fn missing_members_are_stood_in_for() {
    let nan = f64::NAN;
    let predictors = table(&[[2.0, 1.0, nan, 3.0], [nan, 1.0, 2.0, 6.0], [0.1, 0.1, 0.1, nan], [-0.01, 0.0, 0.0, 4.0]]);
    assert_eq!(predictors.groups[0].sums[..], [2.0, 3.0, 0.1, 0.0]);
    assert_eq!(predictors.groups[1].sums[..2], [6.0, 9.0]);
    assert_eq!(predictors.variance[..], [1.0, 7.0, 0.0, 4.0]);
    assert_eq!((predictors.dry_share[3], predictors.mean_difference[3]), (0.75, 1.5));
}

#[test]
fn an_all_dry_window_gives_a_marked_and_nearly_dry_forecast() {
    let predictors = table(&[vec![[0.0; 4]; 40], vec![[9.0, 8.0, 12.0, 7.0]]].concat());
    for family in [Family::Csg, Family::Gev] {
        let design = Design::new(family, &predictors);
        let fit = |hint| Fitter::new(family, &predictors, &[0.0; 40], options(family, false)).fit(0..40, hint);
        assert_eq!(fit(0.0).status, Status::Fallback);
        assert!((0.95..0.999).contains(&design.distribution(&fit(0.0).model, 0).mass_at(0.0)), "{family:?}");
        assert!((3.0..12.0).contains(&design.distribution(&fit(9.0).model, 40).quantile(0.5)), "{family:?}");
    }
}

#[test]
fn useless_or_duplicate_members_and_calms_give_valid_fits() {
    let mut stream = Stream::new(4, &[]);
    let observations: Vec<f64> = (0..200).map(|_| (3.0 * stream.gamma(2.0)).floor()).collect();
    assert!(observations.contains(&0.0));
    let duplicates: Vec<_> = observations.iter().map(|y| [y * stream.gamma(4.0) / 4.0; 4]).collect();
    for predictors in [table(&[[0.0; 4]; 200]), table(&duplicates)] {
        for (&family, uses_likelihood) in Family::ALL.iter().flat_map(|family| [(family, false), (family, true)]) {
            let bounds = Bounds { high: f64::INFINITY, ..bounds(family) };
            let options = Options { bounds, ..options(family, uses_likelihood) };
            let fit = Fitter::new(family, &predictors, &observations, options).fit(0..200, 0.0);
            assert_eq!(fit.status, Status::Converged, "{fit:?}");
            let design = Design::new(family, &predictors);
            let score = mean((0..200).map(|case| design.distribution(&fit.model, case).crps(observations[case])));
            assert!(
                score < 1.1 * 0.5 * mean_difference(&sorted(observations.clone())),
                "far worse than the climate: {fit:?}"
            );
        }
    }
}

#[test]
fn a_log_normal_stays_valid_for_members_below_the_window() {
    let mut stream = Stream::new(5, &[]);
    let mut rows: Vec<_> = (0..100).map(|_| [8.0 + 4.0 * stream.uniform(); 4]).collect();
    let observations: Vec<f64> = rows.iter().map(|row| row[0] - 6.0 + 0.3 * stream.normal()).collect();
    rows.push([0.5; 4]);
    let predictors = table(&rows);
    let fit = Fitter::new(Family::Ln, &predictors, &observations, options(Family::Ln, false)).fit(0..100, 0.0);
    assert!(fit.model.coefficients[0] < -5.0);
    assert!((0.0..0.5).contains(&Design::new(Family::Ln, &predictors).distribution(&fit.model, 100).crps(0.4)));
}

#[test]
fn the_mixture_recovers_its_weight_and_beats_both_distributions() {
    let wind = [model(Family::Tn, &[0.2, 0.2, 0.2, 0.3, 0.2]), model(Family::Ln, &[2.5, 0.3, 0.3, 2.0, 1.0])];
    let rain = [
        model(Family::Csg, &[0.5, 0.1, 0.1, 0.2, 0.3, 0.6]),
        model(Family::Gev, &[2.0, 0.4, 0.3, -1.0, 0.8, 0.5, 0.1]),
    ];
    let mut stream = Stream::new(6, &[]);
    let predictors = ensembles(8000, &mut stream);
    for truth in [wind, rain] {
        let families = truth.each_ref().map(|model| model.family);
        let observations = draws(&predictors, &truth, |_| usize::from(stream.uniform() > 0.7));
        let fit =
            Mixture::new(families, &predictors, &observations, options(families[0], false)).fit(0..4000, 0.0, None);
        assert_eq!(fit.status, Status::Converged);
        assert_close(fit.weight, 0.7, 0.04, &fit);
        let designs = families.map(|family| Design::new(family, &predictors));
        let blend = Blend::linear(vec![fit.weight, 1.0 - fit.weight]);
        let combiner = Combiner::new(&blend);
        let distributions = |case| [0, 1].map(|k| designs[k].distribution(&fit.models[k], case));
        let mixed = mean((4000..8000).map(|case| combiner.forecast(&distributions(case)).crps(observations[case])));
        for (family, design) in families.into_iter().zip(&designs) {
            let alone = Fitter::new(family, &predictors, &observations, options(family, false)).fit(0..4000, 0.0).model;
            assert!(
                mixed < mean((4000..8000).map(|case| design.distribution(&alone, case).crps(observations[case]))),
                "{family:?}"
            );
        }
    }
}

#[test]
fn switching_finds_its_threshold_and_fits_each_regime() {
    let truth = [model(Family::Tn, &[0.5, 0.3, 0.2, 2.0, 0.1]), model(Family::Ln, &[0.5, 0.3, 0.2, 9.0, 0.1])];
    let predictors = ensembles(12_000, &mut Stream::new(7, &[]));
    let observations = draws(&predictors, &truth, |case| usize::from(predictors.median[case] >= 3.0));
    let fit = |threshold| {
        Switching::new(predictors.clone(), &observations, options(Family::Tn, false), threshold).fit(
            0..12_000,
            0.0,
            None,
        )
    };
    assert_close(fit(None).threshold, 3.0, 0.1, "threshold");
    let given = fit(Some(3.0));
    for (found, expected) in given.models.iter().zip(&truth) {
        assert_close(found.coefficients[3], expected.coefficients[3], 0.15, &given);
    }
}
