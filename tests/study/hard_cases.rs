//! Data that have broken other tools.

use crate::support::*;
use serde_json::json;

fn assert_sound(results: &Results, largest: f64) {
    for row in results.rows("forecasts") {
        let quantiles = ["q05", "q25", "q50", "q75", "q95"].map(|column| row.number(column));
        let place = format!("{} {}", row.text("date"), row.text("method"));
        assert!(quantiles.is_sorted() && quantiles[4] < largest, "{place}: {quantiles:?}");
        assert!((0.0..largest).contains(&row.number("crps")) && (0.0..=1.0).contains(&row.number("pit")), "{place}");
    }
}

#[test]
fn a_dry_season_gives_marked_nearly_dry_forecasts_and_the_study_goes_on() {
    let mut cases = weather("precipitation", 130, 3);
    for case in cases.iter_mut().filter(|case| (30..85).contains(&case.day)) {
        (case.observation, case.members) = (Some(0.0), vec![0.0; 4]);
    }
    for objective in ["crps", "log"] {
        let results = study(
            &cases,
            &with(
                quick("precipitation", methods_for("precipitation"), 20),
                json!({"objective": objective, "threshold": 0}),
            ),
        );
        assert_sound(&results, 400.0);
        for method in ["csg", "gev", "mixture", "lp"] {
            let row = results.of("forecasts", method).into_iter().find(|row| row.text("date") == date(80)).unwrap();
            assert!(row.text("fallback") == "1" && (0.001..0.05).contains(&row.number("exceedance")), "{method}");
            assert_eq!(results.of("forecasts", method).pop().unwrap().text("fallback"), "0");
        }
    }
}

#[test]
fn every_method_survives_degenerate_members_and_observations() {
    let changes: [fn(&mut Case); 7] = [
        |case| case.members.truncate(1),
        |case| case.members = vec![0.0; 4],
        |case| case.members = vec![case.members[0]; 4],
        |case| case.observation = Some(case.members[0]),
        |case| case.observation = Some(if case.day % 3 == 0 { 0.0 } else { 2.0 }),
        |case| (case.observation, case.members) = (Some(2.1), vec![0.1; 4]),
        |case| (case.observation, case.members) = (Some(0.0), vec![0.0; 4]),
    ];
    for (variable, methods) in ALL.iter() {
        for (change, objective) in changes.iter().flat_map(|change| [(change, "crps"), (change, "log")]) {
            let mut cases = weather(variable, 50, 3);
            cases.iter_mut().for_each(change);
            assert_sound(&study(&cases, &with(quick(variable, methods, 18), json!({"objective": objective}))), 1000.0);
        }
    }
}

#[test]
fn every_method_survives_the_shortest_windows() {
    for (variable, methods) in ALL.iter() {
        for window in [2, 9, 14] {
            assert_sound(&study(&weather(variable, 60, 1), &quick(variable, methods, window)), 2000.0);
        }
    }
}

#[test]
fn one_member_scores_its_absolute_error_and_emos_has_constant_spread() {
    let mut cases = weather("wind", 40, 5);
    cases.iter_mut().for_each(|case| case.members.truncate(1));
    let results = study(&cases, &with(quick("wind", &["tn"], 20), json!({"from": date(39)})));
    for (row, case) in results.of("forecasts", "raw").iter().zip(&cases[195..]) {
        assert_eq!(row.number("crps"), (case.members[0] - case.observation.unwrap()).abs());
    }
    let distributions = results.of("forecasts", "tn");
    assert!(distributions.len() == 5 && distributions.iter().all(|row| row.text("p2") == distributions[0].text("p2")));
}

#[test]
fn identical_methods_get_no_test() {
    let results = study(&weather("temperature", 70, 3), &quick("temperature", &["lp"], 20));
    for row in results.rows("comparisons") {
        let are_identical = row.text("first") != "raw" && row.text("second") != "raw";
        assert!(["dm", "p_value", "dm_cases"].iter().all(|column| row.text(column).is_empty() == are_identical));
    }
    assert!(results.printed.contains("cannot tell it from"));
}

#[test]
fn too_few_dates_are_refused_with_the_numbers_that_would_work() {
    let refusal = |days, methods| {
        try_study(&csv(&weather("wind", days, 2)), &with(quick("wind", methods, 30), json!({"lead_hours": 24})), 1)
    };
    let message = refusal(3, &["tn"]).err().unwrap().to_string();
    assert!(
        ["There are 3 dates", "needs 31", "would work is 2."].iter().all(|part| message.contains(part)),
        "{message}"
    );
    let message = refusal(60, &["lp"]).err().unwrap().to_string();
    assert!(["needs 61", "would work is 29."].iter().all(|part| message.contains(part)), "{message}");
    assert!(refusal(61, &["lp"]).is_ok());
}

#[test]
fn tomorrow_alone_is_forecast_without_scores() {
    let mut cases = weather("wind", 50, 3);
    cases.iter_mut().filter(|case| case.day == 49).for_each(|case| case.observation = None);
    let results = study(&cases, &with(quick("wind", &["blp"], 20), json!({"from": date(49)})));
    assert!(results.of("forecasts", "blp").len() == 3 && results.printed.contains("nothing is scored"));
}

#[test]
fn a_station_named_like_a_formula_stays_text() {
    let mut cases = weather("wind", 30, 1);
    cases.iter_mut().for_each(|case| case.station = "=1+1".into());
    assert_eq!(study(&cases, &quick("wind", &["tn"], 20)).rows("forecasts")[0].text("station"), "'=1+1");
}
