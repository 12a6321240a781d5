//! Distributions, pools and tests on the caller's own forecasts, against definitions and known truths.

use crate::support::{assert_refused, normal};
use poolcast::{Day, Distribution, ErrorKind, Method, Pool, Settings, diebold_mariano};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use statrs::distribution::{ContinuousCDF, Gamma, LogNormal, Normal};

type Cdf = Box<dyn Fn(f64) -> f64>;

/// Each distribution, with its CDF from its definition.
fn defined() -> Vec<(Distribution, Cdf)> {
    let bell = Normal::new(1.0, 2.0).unwrap();
    let from_zero = |cdf: Cdf| -> Cdf { Box::new(move |x| if x < 0.0 { 0.0 } else { cdf(x) }) };
    let mut all: Vec<(_, Cdf)> = vec![
        (Distribution::normal(1.0, 2.0), Box::new(move |x| bell.cdf(x))),
        (Distribution::logistic(1.0, 0.7), Box::new(|x| 1.0 / (1.0 + (-(x - 1.0) / 0.7).exp()))),
        (Distribution::truncated_normal(1.0, 2.0), from_zero(Box::new(move |x| 1.0 - bell.sf(x) / bell.sf(0.0)))),
        (Distribution::log_normal(0.3, 0.6), Box::new(|x| LogNormal::new(0.3, 0.6).unwrap().cdf(x))),
        (
            Distribution::censored_gamma(1.5, 2.0, 0.8),
            from_zero(Box::new(|x| Gamma::new(1.5, 0.5).unwrap().cdf(x + 0.8))),
        ),
        (
            Distribution::censored_gev(0.5, 1.5, 0.1),
            from_zero(Box::new(|x| (-(1.0 + 0.1 * (x - 0.5) / 1.5).powf(-10.0)).exp())),
        ),
    ];
    let (first, second) = (all[0].0.clone().unwrap(), all[3].0.clone().unwrap());
    let pooled = Pool::linear(&[1.0, 3.0]).unwrap().combine(&[&first, &second]);
    all.push((pooled, Box::new(move |x| 0.25 * bell.cdf(x) + 0.75 * LogNormal::new(0.3, 0.6).unwrap().cdf(x))));
    all.into_iter().map(|(distribution, cdf)| (distribution.unwrap(), cdf)).collect()
}

#[test]
fn each_distribution_follows_its_definition() {
    for (distribution, cdf) in defined() {
        for y in [-2.0, 0.0, 0.5, 3.0, 12.0] {
            assert!((distribution.cdf(y).unwrap() - cdf(y)).abs() < 1e-8, "{distribution:?} at {y}");
            let midpoints = (0..50_000).map(|step| -30.0 + 0.002 * (f64::from(step) + 0.5));
            let integral: f64 = midpoints.map(|x| 0.002 * (cdf(x) - f64::from(x >= y)).powi(2)).sum();
            assert!((distribution.crps(y).unwrap() - integral).abs() < 1e-4, "{distribution:?} at {y}");
        }
        for level in [0.3, 0.5, 0.99] {
            assert!((cdf(distribution.quantile(level).unwrap()) - level).abs() < 1e-5, "{distribution:?}");
        }
        assert_eq!([f64::NEG_INFINITY, f64::INFINITY].map(|x| distribution.cdf(x).unwrap()), [0.0, 1.0]);
    }
    let members = Distribution::from_members(&[4.0, f64::NAN, 1.0]).unwrap();
    assert_eq!((members.cdf(1.0), members.crps(2.0)), (Ok(0.5), Ok(0.75)));
}

#[test]
fn the_pit_of_a_true_forecast_is_uniform_even_with_dry_days() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
    let rain = Distribution::censored_gev(0.0, 2.0, 0.2).unwrap();
    let mut counts = [0; 5];
    for _ in 0..10_000 {
        let amount = (10.0 * ((-random.random::<f64>().ln()).powf(-0.2) - 1.0)).max(0.0);
        counts[(5.0 * rain.pit(amount, random.random()).unwrap()) as usize] += 1;
    }
    assert!(counts.iter().all(|count| (1850..2150).contains(count)), "{counts:?}");
}

#[test]
fn no_accepted_parameters_give_nan() {
    let sizes = [1e-15, 1e-6, 1.0, 1e6, 1e15];
    let places = [-1e15, -1e3, -1.0, 0.0, 1e-9, 1.0, 1e3, 1e15];
    let mut all = Vec::new();
    for scale in sizes {
        for place in places {
            all.extend(
                [Distribution::normal, Distribution::logistic, Distribution::truncated_normal]
                    .map(|make| make(place, scale)),
            );
            all.extend([-0.5, 0.0, 0.95].map(|shape| Distribution::censored_gev(place, scale, shape)));
        }
        all.extend(
            sizes
                .iter()
                .flat_map(|&shift| [1e-6, 1.0, 1e8].map(|shape| Distribution::censored_gamma(shape, scale, shift))),
        );
    }
    all.extend([-30.0, 30.0].iter().flat_map(|&mean| [1e-6, 3.0].map(|sd| Distribution::log_normal(mean, sd))));
    for (index, distribution) in all.into_iter().map(Result::unwrap).enumerate() {
        for y in places {
            let (cdf, crps) = (distribution.cdf(y).unwrap(), distribution.crps(y).unwrap());
            assert!((0.0..=1.0).contains(&cdf) && crps.is_finite(), "{index}: {distribution:?} at {y}: {cdf}, {crps}");
        }
        let quantiles = [1e-12, 0.5, 1.0 - 1e-12].map(|level| distribution.quantile(level).unwrap());
        assert!(quantiles.iter().all(|quantile| quantile.is_finite()), "{index}: {quantiles:?}");
    }
}

#[test]
fn every_pool_finds_the_weights_of_a_true_mixture() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(5);
    let (mut components, mut observations) = ([Vec::new(), Vec::new()], Vec::new());
    for _ in 0..1500 {
        let means = [(); 2].map(|()| 3.0 * normal(&mut random));
        components.iter_mut().zip(means).for_each(|(own, mean)| own.push(Distribution::normal(mean, 1.0).unwrap()));
        observations.push(means[usize::from(random.random::<f64>() > 0.7)] + normal(&mut random));
    }
    observations[3] = f64::NAN;
    for method in [Method::Lp, Method::Slp, Method::Blp, Method::Bm, Method::Bmc] {
        let pool = Pool::fit(method, &components, &observations, &Settings::default()).unwrap();
        assert!((pool.weights()[0] - 0.7).abs() < 0.06 && pool.has_converged(), "{method}: {pool:?}");
        let covers = |case: &usize| {
            let pooled = pool.combine(&[&components[0][*case], &components[1][*case]]).unwrap();
            (0.1..0.9).contains(&pooled.cdf(observations[*case]).unwrap())
        };
        assert!((1130..1250).contains(&(10..1500).filter(covers).count()), "{method}");
    }
}

#[test]
fn the_test_holds_its_level_where_stations_share_their_weather() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(7);
    let start = Day::new(2024, 1, 1).unwrap();
    // The cases come station by station, and not in the order of their dates.
    let dates: Vec<Day> = (0..600).map(|case| start.plus_days(case % 200).unwrap()).collect();
    let mut rejections = 0;
    for _ in 0..1000 {
        let shared: Vec<f64> = (0..201).map(|_| normal(&mut random)).collect();
        let first: Vec<f64> =
            (0..600).map(|case| shared[case % 200] + shared[case % 200 + 1] + normal(&mut random)).collect();
        let comparison = diebold_mariano(&first, &[0.0; 600], &dates, 48.0).unwrap();
        let is_rejected = comparison.robust.unwrap().p_value < 0.05;
        let [low, high] = comparison.interval.unwrap();
        assert_eq!(is_rejected, low > 0.0 || high < 0.0);
        rejections += usize::from(is_rejected);
    }
    assert!((30..=72).contains(&rejections), "{rejections}");
}

#[test]
fn what_is_not_valid_is_refused() {
    let input = ErrorKind::InvalidInput;
    let bell = Distribution::normal(0.0, 1.0).unwrap();
    assert_refused(Distribution::normal(0.0, 0.0), input, "standard deviation");
    assert_refused(Distribution::censored_gev(0.0, 1.0, 1.0), input, "shape");
    assert_refused(Distribution::from_members(&[f64::NAN]), input, "at least one member");
    assert_refused(bell.quantile(1.0), input, "strictly between");
    assert_refused(bell.crps(f64::NAN), input, "observation");
    assert_refused(Pool::linear(&[0.0]), input, "positive weight");
    let even = Pool::linear(&[1.0, 1.0]).unwrap();
    assert_refused(even.combine(&[&bell]), input, "2 components, but got 1");
    assert_refused(even.combine(&[&bell, &Distribution::from_members(&[1.0]).unwrap()]), input, "Component 1");

    let winds = [vec![Distribution::truncated_normal(3.0, 1.0).unwrap(); 3]];
    let fit = |method, observations: &[f64]| Pool::fit(method, &winds, observations, &Settings::default());
    assert_refused(fit(Method::Lp, &[1.0]), input, "1 observations");
    assert_refused(fit(Method::Lp, &[1.0, -2.0, 3.0]), input, "rules out the observation -2 of case 1");
    assert_refused(fit(Method::Lp, &[f64::NAN; 3]), ErrorKind::TooFewData, "0 cases");
    assert_refused(fit(Method::Blp, &[1.0, 2.0, 3.0]), ErrorKind::TooFewData, "3 cases");
    assert_refused(fit(Method::Auto, &[1.0, 2.0, 3.0]), ErrorKind::InvalidSettings, "lp, slp, blp, bm, bmc");

    let day = [Day::new(2024, 1, 1).unwrap()];
    assert_refused(diebold_mariano(&[1.0], &[], &day, 24.0), input, "0 second scores");
    assert_refused(diebold_mariano(&[1.0], &[f64::INFINITY], &day, 24.0), input, "inf");
    assert_refused(diebold_mariano(&[1.0], &[f64::NAN], &day, 24.0), ErrorKind::TooFewData, "both scores");
    assert_eq!(diebold_mariano(&[1.0], &[3.0], &day, 24.0).map(|own| (own.difference, own.robust)), Ok((-2.0, None)));
}
