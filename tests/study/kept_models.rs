//! A model that is fitted, serialised and read back forecasts what a study does.

use crate::support::{ALL, Case, arrays, assert_refused, date, quick, settings, weather, with};
use poolcast::{Dataset, Day, ErrorKind, Method, Model, Settings, Study, Variable};
use serde_json::{Value, json};

const LEVELS: [f64; 5] = [0.05, 0.25, 0.5, 0.75, 0.95];

fn method(id: &str) -> Method {
    serde_json::from_value(id.into()).unwrap()
}

/// Builds the cases with a predictor that tells a little about each observation.
fn dataset(variable: &str, lead_hours: f64, cases: &[Case]) -> Dataset {
    let predictor = cases.iter().map(|case| case.members[1] - case.members[2] + (case.day % 3) as f64);
    arrays(variable, lead_hours, cases).predictor("x", predictor).build().unwrap()
}

/// Fits each method to what was known when the last date's run was issued, and compares its forecast with the study's.
fn assert_models_match_study(variable: &str, cases: &[Case], json: &Value) {
    let lead_hours = json["lead_hours"].as_f64().unwrap();
    let last = cases.last().unwrap().day;
    let newest_known = last - (lead_hours / 24.0).ceil() as i64;
    let study = Study::run(dataset(variable, lead_hours, cases), &settings(json)).unwrap();

    let (earlier, latest) = cases.split_at(cases.partition_point(|case| case.day < last));
    let hidden =
        |case: &Case| Case { observation: case.observation.filter(|_| case.day <= newest_known), ..case.clone() };
    let known = dataset(variable, lead_hours, &Vec::from_iter(earlier.iter().map(hidden)));
    let new = dataset(variable, lead_hours, &Vec::from_iter(latest.iter().map(hidden)));

    for id in json["methods"].as_array().unwrap().iter().map(|id| id.as_str().unwrap()).chain(["raw"]) {
        let bytes = Model::fit(&known, method(id), &settings(json)).unwrap().to_bytes().unwrap();
        let model = Model::from_bytes(&bytes).unwrap();
        assert_eq!((model.method(), model.first_date().to_string()), (method(id), date(last)));
        let forecasts = model.predict(&new).unwrap();
        let rows: Vec<_> = study.forecasts().filter(|row| row.method == id && row.date == model.first_date()).collect();
        assert_eq!((rows.len(), forecasts.cases.len()), (latest.len(), latest.len()));
        let fallback_warnings = usize::from(rows.iter().any(|row| row.is_fallback));
        assert_eq!(forecasts.warnings.len(), fallback_warnings, "{id}: {:?}", forecasts.warnings);
        for (row, forecast) in rows.iter().zip(&forecasts.cases) {
            let quantiles = LEVELS.map(|level| forecast.distribution.quantile(level).unwrap());
            let crps = forecast.distribution.crps(row.observation.unwrap()).ok();
            assert_eq!(
                (&*forecast.station, quantiles, crps, forecast.is_fallback),
                (row.station, row.quantiles, row.crps, row.is_fallback),
                "{variable}, {id}, {json}"
            );
        }
    }
}

#[test]
fn every_method_forecasts_what_the_study_did() {
    // The given forecasts need no fit, and `given.rs` keeps their pools.
    let mut tried = vec![Method::Raw, Method::Given];
    for (variable, methods) in ALL.iter() {
        assert_models_match_study(variable, &weather(variable, 90, 4), &quick(variable, methods, 25));
        tried.extend(methods.iter().map(|id| method(id)));
    }
    assert!(Method::ALL.iter().all(|method| tried.contains(method)));
}

#[test]
fn so_do_narrow_training_sets_and_chosen_components() {
    let mut cases = weather("wind", 110, 5);
    // One station begins too late for a fit of its own, and one observation is absurd.
    cases.retain(|case| case.station != "s04" || case.day > 104);
    cases[200].observation = Some(900.0);
    let methods = ["tn", "mixture", "switching", "forest", "lp", "lp-pi", "slp", "bmc", "climatology"];
    for more in [
        json!({"training_space": "local", "pool_space": "local"}),
        json!({"training_space": "semi-local", "clusters": 2, "training_time": "expanding", "lead_hours": 24}),
        json!({"components": ["tn:adaptive", "ln:members=p", "seasonal"], "early_pools": true, "doubtful": "leave-out"}),
    ] {
        assert_models_match_study("wind", &cases, &with(quick("wind", &methods, 30), more));
    }
}

fn wind_model(method: Method) -> (Model, Vec<Case>) {
    let mut cases = weather("wind", 81, 3);
    let new = cases.split_off(240);
    (Model::fit(&dataset("wind", 24.0, &cases), method, &Settings::default()).unwrap(), new)
}

fn medians(model: &Model, dataset: &Dataset) -> Vec<f64> {
    model.predict(dataset).unwrap().cases.iter().map(|case| case.distribution.quantile(0.5).unwrap()).collect()
}

#[test]
fn members_and_stations_are_matched_by_name_and_observations_play_no_part() {
    let (model, new) = wind_model(Method::Auto);
    let expected = medians(&model, &dataset("wind", 24.0, &new));
    let changed = |case: &Case| Case { observation: Some(50.0), ..case.clone() };
    assert_eq!(medians(&model, &dataset("wind", 24.0, &Vec::from_iter(new.iter().map(changed)))), expected);

    let reversed = Dataset::builder(Variable::Wind, 24.0)
        .dates(new.iter().map(|_| model.first_date()))
        .stations(new.iter().map(|case| &case.station))
        .members(new.iter().map(|case| Vec::from_iter(case.members.iter().rev().copied())))
        .member_names(["p3", "p2", "p1", "ctrl"])
        .predictor("x", new.iter().map(|case| case.members[1] - case.members[2] + (case.day % 3) as f64));
    assert_eq!(medians(&model, &reversed.build().unwrap()), expected);

    // The odd station is the windier one, which the model must remember even when it comes alone.
    let alone = medians(&model, &dataset("wind", 24.0, &new[1..2]))[0];
    let stranger = dataset("wind", 24.0, &[Case { station: "new".into(), ..new[1].clone() }]);
    assert!((alone - expected[1]).abs() < 0.01 && medians(&model, &stranger)[0] < alone - 0.5);
    assert!(model.predict(&stranger).unwrap().warnings[0].contains("not seen the stations \"new\""));
}

#[test]
fn every_method_forecasts_a_new_station_long_after() {
    for (variable, methods) in ALL.iter() {
        let cases = weather(variable, 70, 3);
        let json = with(quick(variable, methods, 20), json!({"training_space": "local", "pool_space": "local"}));
        let late = dataset(variable, 48.0, &[Case { day: 5000, station: "new".into(), ..cases[7].clone() }]);
        for id in methods {
            let model = Model::fit(&dataset(variable, 48.0, &cases), method(id), &settings(&json)).unwrap();
            let forecast = &model.predict(&late).unwrap().cases[0];
            let quantiles = LEVELS.map(|level| forecast.distribution.quantile(level).unwrap());
            assert!(quantiles.is_sorted() && quantiles[4].is_finite(), "{variable}, {id}: {quantiles:?}");
            assert_eq!(forecast.is_fallback, *id != "auto", "{variable}, {id}");
        }
    }
}

#[test]
fn cases_that_do_not_suit_the_model_are_refused() {
    let (model, new) = wind_model(Method::Seasonal);
    let refused = |dataset: Dataset, words| assert_refused(model.predict(&dataset), ErrorKind::Mismatch, words);
    refused(dataset("temperature", 24.0, &new), "for wind, but the new cases are for temperature");
    refused(dataset("wind", 48.0, &new), "those of the new cases are \"48 h\"");
    refused(
        arrays("wind", 24.0, &new).member_names(["a", "b", "c", "d"]).build().unwrap(),
        "none of the model's members",
    );
    refused(dataset("wind", 24.0, &[Case { day: 79, ..new[0].clone() }]), "from 2021-03-22 on");
}

#[test]
fn cases_that_differ_from_the_training_get_a_warning_each() {
    let (model, new) = wind_model(Method::Seasonal);
    let warned = |dataset: Dataset, words: &[&str]| {
        let warnings = model.predict(&dataset).unwrap().warnings;
        let is_right =
            warnings.len() == words.len() && warnings.iter().zip(words).all(|(own, words)| own.contains(words));
        assert!(is_right, "{warnings:?}");
    };
    warned(dataset("wind", 24.0, &new), &[]);
    warned(arrays("wind", 24.0, &new).build().unwrap(), &["predictors \"x\""]);
    let renamed = arrays("wind", 24.0, &new).member_names(["a", "P1", "p2", "p3"]).predictor("x", [0.0; 3]);
    warned(renamed.build().unwrap(), &["lack the model's members \"ctrl\"", "not know the members \"a\""]);
    warned(dataset("wind", 24.0, &[Case { day: 110, ..new[0].clone() }]), &[]);
    warned(dataset("wind", 24.0, &[Case { day: 111, ..new[0].clone() }]), &["31 days before this run"]);
    warned(dataset("wind", 24.0, &[Case { members: vec![60.0; 4], ..new[0].clone() }]), &["ensemble mean of 60.00"]);
}

#[test]
fn a_model_learns_nothing_after_the_setting_to() {
    let cases = weather("wind", 80, 3);
    let until = Settings::default().with_window(30).with_to(Day::new(2021, 3, 1).unwrap());
    let fit = |cases: &[Case]| Model::fit(&dataset("wind", 72.0, cases), Method::Auto, &until).unwrap();
    let changed =
        |case: &Case| Case { observation: if case.day > 59 { Some(1.0) } else { case.observation }, ..case.clone() };
    assert_eq!(fit(&cases).first_date(), Day::new(2021, 3, 4).unwrap());
    assert_eq!(fit(&cases).to_bytes().unwrap(), fit(&Vec::from_iter(cases.iter().map(changed))).to_bytes().unwrap());
}

#[test]
fn damaged_bytes_and_short_records_are_refused() {
    let mut bytes = wind_model(Method::Tn).0.to_bytes().unwrap();
    assert_refused(Model::from_bytes(&bytes[..bytes.len() - 1]), ErrorKind::InvalidModel, "damaged");
    bytes[40] ^= 1;
    assert_refused(Model::from_bytes(&bytes), ErrorKind::InvalidModel, "damaged");
    assert_refused(Model::from_bytes(&[]), ErrorKind::InvalidModel, "no model");

    let cases = weather("wind", 10, 2);
    let fit = |cases: &[Case], method| {
        Model::fit(&dataset("wind", 24.0, cases), method, &Settings::default().with_window(30))
    };
    assert_refused(fit(&cases, Method::Tn), ErrorKind::TooFewData, "largest window that would work is 10");
    assert_refused(
        fit(&[Case { observation: None, ..cases[0].clone() }], Method::Tn),
        ErrorKind::TooFewData,
        "no observation",
    );
    let cold = dataset("temperature", 24.0, &weather("temperature", 40, 2));
    assert_refused(Model::fit(&cold, Method::Tn, &Settings::default()), ErrorKind::InvalidSettings, "is for wind");
}
