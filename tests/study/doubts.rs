//! Observations that cannot be believed.

use crate::support::*;
use serde_json::json;

fn spoilt(mut cases: Vec<Case>, day: i64, value: Option<f64>) -> Vec<Case> {
    cases.iter_mut().find(|case| case.day == day).unwrap().observation = value;
    cases
}

#[test]
fn an_absurd_observation_is_named_with_its_share_of_the_score_and_kept() {
    for (variable, distribution, wild) in
        [("wind", "tn", 250.0), ("precipitation", "csg", 2500.0), ("temperature", "normal", 27.5)]
    {
        let results = study(&spoilt(weather(variable, 100, 2), 70, Some(wild)), &quick(variable, &[distribution], 30));
        let best = if results.crps("raw") < results.crps(distribution) { "raw" } else { distribution };
        let rows = results.of("forecasts", best);
        let own = rows.iter().find(|row| row.number("obs") == wild).unwrap();
        let share = own.number("crps") / rows.iter().map(|row| row.number("crps")).sum::<f64>();
        let named = format!("1 doubtful observation is kept: {wild} at s00 on {}", date(70));
        for part in [named, format!("makes up {:.1}%", 100.0 * share), "--doubtful leave-out".into()] {
            assert!(results.printed.contains(&part), "{part}: {}", results.printed);
        }
    }
}

#[test]
fn leaving_it_out_is_the_same_as_a_missing_value() {
    let (cases, settings) = (weather("wind", 100, 2), quick("wind", &["climatology", "lp", "auto"], 25));
    let left_out =
        study(&spoilt(cases.clone(), 70, Some(250.0)), &with(settings.clone(), json!({"doubtful": "leave-out"})));
    let missing = study(&spoilt(cases, 70, None), &settings);
    assert!(left_out.files["forecasts.csv"] == missing.files["forecasts.csv"]);
    assert!(
        left_out.printed.contains("1 doubtful observation is left out: 250") && !missing.printed.contains("doubtful")
    );
}

#[test]
fn a_wild_first_observation_and_a_stuck_sensor_are_named_too() {
    let mut cases = spoilt(weather("temperature", 120, 1), 0, Some(2750.0));
    cases.iter_mut().filter(|case| (60..90).contains(&case.day)).for_each(|case| case.observation = Some(0.0));
    let printed = study(&cases, &quick("temperature", &["normal"], 30)).printed;
    assert!(
        printed.contains("31 doubtful observations are kept: 2750 on 2021-01-01") && printed.contains("and 21 more"),
        "{printed}"
    );
}

#[test]
fn the_unit_tells_what_is_impossible() {
    let table = csv(&spoilt(weather("temperature", 8, 1), 3, Some(340.0))).replacen("obs", "obs [K]", 1);
    let printed = try_study(&table, &quick("temperature", &["raw"], 2), 1).unwrap().printed;
    assert!(printed.contains("340 K on 2021-01-04 (impossible)"), "{printed}");
}

#[test]
fn plausible_extremes_draw_no_doubt() {
    let mut foreseen = weather("wind", 100, 2);
    (foreseen[150].observation, foreseen[150].members) = (Some(60.0), vec![35.0, 41.0, 48.0, 55.0]);
    let mut first_rains = weather("precipitation", 150, 2);
    for case in first_rains.iter_mut().filter(|case| case.day < 100) {
        (case.observation, case.members) = (Some(0.0), case.members.iter().map(|member| 0.001 * member).collect());
    }
    let ordinary = ["wind", "precipitation", "temperature"].map(|variable| (variable, weather(variable, 1000, 10)));
    for (variable, cases) in [("wind", foreseen), ("precipitation", first_rains)].into_iter().chain(ordinary) {
        let printed = study(&cases, &quick(variable, &["raw"], 20)).printed;
        assert!(!printed.contains("doubtful"), "{printed}");
    }
}

#[test]
fn one_wild_value_costs_later_forecasts_next_to_nothing() {
    for (variable, wild) in
        [("temperature", 525.0), ("temperature", 9000.0), ("wind", 250.0), ("precipitation", 2500.0)]
    {
        let (cases, settings) =
            (weather(variable, 500, 2), with(quick(variable, &["auto"], 50), json!({"from": date(400)})));
        let [clean, spoilt] =
            [cases.clone(), spoilt(cases, 399, Some(wild))].map(|cases| study(&cases, &settings).crps("auto"));
        assert!(spoilt < 1.005 * clean, "{variable} with {wild}: {spoilt} against {clean}");
    }
}
