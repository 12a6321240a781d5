//! Variables with bounds, and forecasts that come as summaries.

use crate::support::*;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus as Random;
use serde_json::{Value, json};
use statrs::distribution::{Continuous, ContinuousCDF, Normal};

fn assert_within(cases: &[Case], settings: &Value, [low, high]: [f64; 2]) {
    for (threshold, chance) in [(low - 1e-6, 1.0), (high, 0.0)].into_iter().filter(|end| end.0.is_finite()) {
        let results = study(cases, &with(settings.clone(), json!({"threshold": threshold})));
        for row in results.rows("forecasts") {
            let place = format!("{} {settings}", row.text("method"));
            assert!((row.number("exceedance") - chance).abs() < 1e-12, "{place}: {}", row.number("exceedance"));
            assert!(low <= row.number("q05") && row.number("q95") <= high, "{place}");
        }
    }
}

#[test]
fn no_method_gives_a_chance_beyond_a_bound() {
    for (variable, high) in [("humidity", 100.0), ("radiation", f64::INFINITY), ("flow", f64::INFINITY)] {
        assert_within(&weather(variable, 60, 3), &quick(variable, methods_for(variable), 20), [0.0, high]);
    }
}

#[test]
fn bounds_that_are_set_replace_the_variables_own() {
    for (variable, bounds) in [("other", [273.0, 280.0]), ("wind", [1.0, 8.0])] {
        let mut cases = weather(variable, 60, 3);
        for observation in cases.iter_mut().flat_map(|case| &mut case.observation) {
            *observation = observation.clamp(bounds[0], bounds[1]);
        }
        let given = json!({"bounds": format!("{},{}", bounds[0], bounds[1])});
        assert_within(&cases, &with(quick(variable, methods_for("other"), 20), given.clone()), bounds);
        let refusal = try_study(&csv(&cases), &with(quick(variable, &["tn"], 20), given), 1).err().unwrap();
        assert!(refusal.to_string().starts_with("The method tn "), "{refusal}");
    }
}

#[test]
fn every_variable_gains_by_its_default_methods() {
    for (variable, _) in &EVERY[3..] {
        let results = study(&weather(variable, 150, 4), &json!({"variable": variable, "lead_hours": 24}));
        assert!(results.rows("scores").len() == 5 && results.crps("auto") < 0.9 * results.crps("raw"), "{variable}");
    }
}

#[test]
fn the_mass_on_an_upper_bound_is_as_often_met_as_forecast() {
    let (cases, methods) = (weather("humidity", 260, 12), ["normal", "logistic", "seasonal", "forest", "auto"]);
    let results = study(&cases, &with(quick("humidity", &methods, 60), json!({"threshold": 99.999})));
    for method in methods {
        let rows = results.of("forecasts", method);
        let expected: f64 = rows.iter().map(|row| row.number("exceedance")).sum();
        let met = rows.iter().filter(|row| row.number("obs") == 100.0).count() as f64;
        assert!(met > 500.0 && (expected / met - 1.0).abs() < 0.08, "{method}: {expected} against {met}");
    }
}

/// The raw scores of normal forecasts that are written as `cells`, beside those by the normal distribution's formula.
fn raw_and_exact(header: &str, cells: impl Fn(f64, f64) -> Vec<f64>) -> (Results, f64) {
    let (mut random, standard) = (Random::seed_from_u64(3), Normal::standard());
    let (mut table, mut scores) = (format!("date,obs,{header}\n"), Vec::new());
    for day in 0..1400 {
        let (mean, spread) = (5.0 * normal(&mut random), (0.6 * normal(&mut random)).exp());
        let error = 1.5 * normal(&mut random);
        let cells: Vec<String> = cells(mean, spread).iter().map(f64::to_string).collect();
        table += &format!("{},{},{}\n", date(day), mean + spread * error, cells.join(","));
        let distance = error * (2.0 * standard.cdf(error) - 1.0) + 2.0 * standard.pdf(error);
        scores.push(spread * (distance - std::f64::consts::PI.sqrt().recip()));
    }
    let settings = with(quick("temperature", &["normal"], 1150), json!({"from": date(1200)}));
    (try_study(&table, &settings, 2).unwrap(), scores[1200..].iter().sum::<f64>() / 200.0)
}

#[test]
fn summaries_score_as_the_law_that_they_describe_and_their_spread_is_used() {
    let z = Normal::standard().inverse_cdf(0.9);
    let forms = [
        raw_and_exact("t2m_mean,t2m_sd", |mean, spread| vec![mean, spread]),
        raw_and_exact("mean,variance", |mean, spread| vec![mean, spread * spread]),
        raw_and_exact("q10,median,q90", |mean, spread| vec![mean - z * spread, mean, mean + z * spread]),
        raw_and_exact("quantile_0.9,quantile_0.1", |mean, spread| vec![mean + z * spread, mean - z * spread]),
    ];
    for (results, exact) in forms {
        assert!((results.crps("raw") / exact - 1.0).abs() < 0.002, "{exact}: {}", results.printed);
        assert!(results.printed.contains("Raw is "), "{}", results.printed);
        let slope = results.parameter("normal", "b1").pop_last().unwrap().1;
        assert!((1.5..3.0).contains(&slope), "{slope}");
    }
}
