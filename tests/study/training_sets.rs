//! Windows, training sets and components.

use crate::support::*;
use serde_json::json;
use std::collections::BTreeSet;

fn sets(results: &Results, method: &str) -> BTreeSet<String> {
    results.of("parameters", method).iter().map(|row| row.text("set").to_owned()).collect()
}

#[test]
fn windows_count_dates_with_an_observation_and_pools_start_one_window_later() {
    let mut cases = weather("wind", 70, 5);
    cases.retain(|case| !(5..8).contains(&case.day));
    cases.iter_mut().filter(|case| case.day == 10 || case.day == 69).for_each(|case| case.observation = None);
    let results = study(&cases, &quick("wind", &["lp", "lp-pi"], 20));
    let first = |method| results.parameter(method, "training_score").into_keys().next().unwrap();
    assert_eq!([first("tn"), first("lp-pi"), first("lp")], [date(25), date(25), date(46)]);
    assert_eq!(results.of("scores", "raw")[0].number("cases"), 23.0 * 5.0);
    let awaited = results.of("forecasts", "lp").pop().unwrap();
    assert!(
        awaited.text("date") == date(69)
            && awaited.text("crps").is_empty()
            && awaited.number("q95") > awaited.number("q05")
    );
}

#[test]
fn the_plug_in_pool_never_trains_worse_than_its_better_component() {
    for (variable, distributions) in [("wind", ["tn", "ln"]), ("precipitation", ["csg", "gev"])] {
        let results = study(&weather(variable, 120, 4), &quick(variable, &["lp-pi"], 25));
        let [first, second] = distributions.map(|distribution| results.parameter(distribution, "training_score"));
        let gains: Vec<f64> = results
            .parameter("lp-pi", "training_score")
            .iter()
            .map(|(date, pool)| first[date].min(second[date]) - pool)
            .collect();
        assert!(gains.len() > 90 && gains.iter().all(|&gain| gain > -1e-12) && gains.iter().any(|&gain| gain > 1e-4));
    }
}

#[test]
fn an_expanding_window_equals_a_rolling_one_of_its_length() {
    let cases = weather("wind", 60, 3);
    let expanding = study(&cases, &with(quick("wind", &["tn"], 20), json!({"training_time": "expanding"})));
    let rolling = study(&cases, &quick("wind", &["tn"], 58));
    let [a, b] = [expanding, rolling].map(|results| results.parameter("tn", "training_score")[&date(59)]);
    assert!((a - b).abs() < 1e-7);
}

#[test]
fn a_local_fit_equals_a_study_of_that_station_alone() {
    let cases = weather("wind", 90, 3);
    let local =
        study(&cases, &with(quick("wind", &["slp"], 30), json!({"training_space": "local", "pool_space": "local"})));
    let own: Vec<_> = cases.iter().filter(|case| case.station == "s01").cloned().collect();
    let alone = study(&own, &quick("wind", &["slp"], 30)).of("forecasts", "slp");
    let together: Vec<_> =
        local.of("forecasts", "slp").into_iter().filter(|row| row.text("station") == "s01").collect();
    assert!(
        alone.len() == together.len() && alone.iter().zip(&together).all(|(a, b)| a.text("crps") == b.text("crps"))
    );
    assert_eq!(sets(&local, "slp"), ["station s00", "station s01", "station s02"].map(String::from).into());
}

#[test]
fn clusters_and_auto_find_the_two_kinds_of_station() {
    let cases = weather("temperature", 90, 12);
    let components = json!({"components": ["normal", "normal:semi-local", "normal:adaptive"], "clusters": 2});
    let results = study(&cases, &with(quick("temperature", &["lp", "auto"], 30), components));
    assert_eq!(sets(&results, "normal:semi-local"), ["cluster 1", "cluster 2"].map(String::from).into());
    for method in ["normal:semi-local", "normal:adaptive", "lp", "auto"] {
        assert!(results.crps(method) < 0.85 * results.crps("normal"), "{method}");
    }
    assert!(results.parameter("lp", "weight_normal")[&date(89)] < 0.1);
}

#[test]
fn a_pool_of_models_weighs_each_by_its_worth() {
    let mut cases = weather("wind", 90, 8);
    let shuffled: Vec<f64> = cases.iter().rev().map(|case| case.members[0]).collect();
    cases.iter_mut().zip(shuffled).for_each(|(case, useless)| case.members[0] = useless);
    let pools = ["lp", "lp-pi", "slp", "blp", "bm", "bmc"];
    let components =
        json!({"components": ["tn:members=ctrl", "tn:members=p1", "ln:members=p2+p3"], "bmc_burn_in": 200});
    let results = study(&cases, &with(quick("wind", &pools, 30), components));
    for pool in pools {
        let weight = |component: &str| results.parameter(pool, &format!("weight_{component}"))[&date(89)];
        assert!(weight("tn:members=ctrl") < 0.2, "{pool}");
        assert!((weight("tn:members=ctrl") + weight("tn:members=p1") + weight("ln:members=p2+p3") - 1.0).abs() < 1e-9);
    }
}

#[test]
fn a_late_station_is_served_by_the_region_and_marked_where_fits_are_local() {
    let mut cases = weather("wind", 70, 4);
    cases.retain(|case| case.station != "s03" || case.day >= 50);
    for (space, is_marked) in [("regional", false), ("local", true), ("semi-local", true)] {
        let results =
            study(&cases, &with(quick("wind", &["tn", "lp-pi", "auto"], 30), json!({"training_space": space})));
        let first_day = results.of("forecasts", "tn").into_iter().filter(|row| row.text("date") == date(50));
        assert_eq!(
            first_day.map(|row| row.text("fallback") == "1").collect::<Vec<_>>(),
            [false, false, false, is_marked]
        );
        assert_eq!(results.printed.contains("fallbacks"), is_marked);
    }
}

#[test]
fn the_default_window_suits_the_data_and_is_stated() {
    for (variable, days, stations, window) in
        [("wind", 200, 5, 30), ("wind", 200, 2, 50), ("precipitation", 200, 5, 70), ("wind", 30, 5, 20)]
    {
        let results = study(&weather(variable, days, stations), &json!({"variable": variable, "methods": ["normal"]}));
        assert!(results.printed.contains(&format!("The window is {window} dates")), "{}", results.printed);
        assert!(results.printed.contains("24 hours is assumed"));
    }
}

#[test]
fn the_default_window_fits_before_the_last_date_wanted() {
    let results = study(&weather("wind", 200, 5), &json!({"variable": "wind", "methods": ["lp"], "to": date(41)}));
    assert!(results.printed.contains("The window is 14 dates"), "{}", results.printed);
}

#[test]
fn the_paper_preset_makes_the_papers_choices_unless_told_otherwise() {
    let chosen = |variable, more| {
        let settings = with(json!({"variable": variable, "methods": ["raw"]}), more);
        let all: serde_json::Value =
            serde_json::from_str(&study(&weather(variable, 9, 2), &settings).files["settings.json"]).unwrap();
        ["window", "slopes", "dry_days", "dm", "block_length"]
            .map(|name| all[name].to_string())
            .join(" ")
            .replace('"', "")
    };
    assert_eq!(chosen("wind", json!({"preset": "paper"})), "30 free exact cases 50");
    assert_eq!(chosen("wind", json!({"preset": "paper-aladin", "dm": "dates"})), "43 free exact dates 50");
    assert_eq!(chosen("precipitation", json!({"preset": "paper"})), "70 non-negative stop-gap cases 50");
    assert_eq!(chosen("precipitation", json!({"preset": "paper-aladin"})), "55 non-negative stop-gap cases 50");
}
