//! Forecasts that the files give as distributions, scored and pooled despite their gaps.

use crate::support::*;
use poolcast::{InputFile, Model};
use serde_json::{Value, json};

const POOLS: [&str; 7] = ["lp", "lp-pi", "slp", "blp", "bm", "bmc", "qa"];
/// The normal scores of the levels 0.1, 0.5 and 0.9.
const SCORES: [f64; 3] = [-1.2815515655446004, 0.0, 1.2815515655446004];

/// Three teams, in the form of quantiles, of a mean and a spread, and of a family. Each misses some cases, and `late`
/// begins on day 30. `unit` multiplies every value.
fn teams(cases: &[Case], unit: f64) -> String {
    let header =
        "date,station,obs,nn_q0.1,nn_q0.5,nn_q0.9,emos_mean,emos_sd,late_logistic_location,late_logistic_scale";
    let line = |(index, case): (usize, &Case)| {
        let cells = |values: &[f64], is_there: bool| {
            Vec::from_iter(values.iter().map(|value| if is_there { (unit * value).to_string() } else { String::new() }))
        };
        let [_, first, second, third] = case.members[..] else { panic!() };
        let cells = [
            cells(&[case.observation.unwrap_or_default()], case.observation.is_some()),
            cells(&SCORES.map(|score| first + 2.0 * score), index % 11 != 0),
            cells(&[second - 0.5, 3.0], index % 11 != 5),
            cells(&[third + 0.5, 1.0], case.day >= 30 && index % 13 != 0),
        ];
        format!("{},{},{}\n", date(case.day), case.station, cells.concat().join(","))
    };
    format!("{header}\n{}", cases.iter().enumerate().map(line).collect::<String>())
}

fn of_pools(window: usize) -> Value {
    quick("temperature", &POOLS, window)
}

fn of_teams(cases: &[Case], settings: &Value) -> Results {
    try_study(&teams(cases, 1.0), settings, 2).unwrap()
}

#[test]
fn pools_of_our_own_parameters_score_as_on_the_fitted_components() {
    let (cases, pools) = (weather("wind", 100, 4), ["lp", "slp", "blp", "bm", "bmc", "qa"]);
    let alone = study(&cases, &quick("wind", &["tn", "ln"], 20));
    let fitted = study(&cases, &quick("wind", &pools, 20));
    let given = with(quick("wind", &pools, 20), json!({"leave_out": ["raw"], "components": ["given:tn", "given:ln"]}));
    let given = try_study(&alone.files["forecasts.csv"], &given, 2).unwrap();
    assert_eq!(given.of("scores", "lp")[0].text("cases"), fitted.of("scores", "lp")[0].text("cases"));
    assert!((given.crps("given:tn") / fitted.crps("tn") - 1.0).abs() < 1e-12);
    for pool in pools {
        // The records begin on other dates, so the searches start elsewhere and the sampler draws other numbers.
        let tolerance = if pool == "bmc" { 5e-3 } else { 2e-4 };
        assert!(
            (given.crps(pool) / fitted.crps(pool) - 1.0).abs() < tolerance,
            "{pool}\n{}{}",
            given.printed,
            fitted.printed
        );
    }
}

#[test]
fn no_pool_of_given_forecasts_uses_an_observation_before_it_is_known() {
    let (cases, settings) = (weather("temperature", 76, 6), with(of_pools(22), json!({"lead_hours": 60})));
    let original = of_teams(&cases, &settings);
    for first_changed in [57, 63] {
        let changed = |case: &Case| match case.day >= first_changed {
            true => Case { observation: case.observation.map(|y| y + 3.0), ..case.clone() },
            false => case.clone(),
        };
        let changed = of_teams(&Vec::from_iter(cases.iter().map(changed)), &settings);
        assert!(issued(&original, first_changed + 2) == issued(&changed, first_changed + 2));
        for pool in POOLS {
            let next = |results: &Results| results.parameter(pool, "training_score")[&date(first_changed + 3)];
            assert_ne!(next(&original), next(&changed), "{pool}");
        }
    }
}

#[test]
fn threads_change_no_file_and_scores_follow_the_unit() {
    let (cases, settings) = (weather("temperature", 90, 4), of_pools(20));
    let [one, several] = [1, 5].map(|threads| try_study(&teams(&cases, 1.0), &settings, threads).unwrap());
    assert!(one.files == several.files);
    let scaled = try_study(&teams(&cases, 0.01), &settings, 2).unwrap();
    for method in POOLS.into_iter().chain(["raw", "given:nn", "given:emos", "given:late_logistic"]) {
        assert!((100.0 * scaled.crps(method) / one.crps(method) - 1.0).abs() < 1e-4, "{method}");
    }
}

#[test]
fn every_pool_survives_masses_and_short_windows() {
    let cases = weather("precipitation", 60, 3);
    let forms: [fn(&Case) -> [f64; 3]; 4] = [
        |_| [0.0; 3],
        |case| [case.members[0]; 3],
        |case| [0.0, 0.0, case.members[0]],
        |case| [case.members[0] + 1.0, case.members[0], 1e3],
    ];
    for (form, window) in forms.iter().flat_map(|form| [(form, 2), (form, 18)]) {
        let line = |(index, case): (usize, &Case)| {
            let odd = if index % 5 == 0 { ",,".into() } else { form(case).map(|value| value.to_string()).join(",") };
            let (y, mean) = (case.observation.unwrap(), case.members[1]);
            format!("{},{},{y},{odd},{mean},{}\n", date(case.day), case.station, 0.5 * mean)
        };
        let lines: String = cases.iter().enumerate().map(line).collect();
        let table = format!("date,station,obs,odd_q10,odd_q50,odd_q90,plain_mean,plain_sd\n{lines}");
        let settings = with(quick("precipitation", &POOLS, window), json!({"role": ["odd_*=given"]}));
        for row in try_study(&table, &settings, 2).unwrap().rows("forecasts") {
            let quantiles = ["q05", "q25", "q50", "q75", "q95"].map(|column| row.number(column));
            assert!(quantiles.is_sorted() && quantiles[0] >= 0.0, "{}: {quantiles:?}", row.text("method"));
            assert!((0.0..1e4).contains(&row.number("crps")), "{}", row.text("method"));
        }
    }
}

#[test]
fn what_is_lost_without_a_model_is_what_a_study_without_it_loses() {
    let cases = weather("temperature", 90, 4);
    let of_components = |components: &[&str]| {
        of_teams(&cases, &with(quick("temperature", &["given", "lp"], 20), json!({"components": components})))
    };
    let (all, others) = (of_components(&["by-model"]), of_components(&["given:emos", "given:late_logistic"]));
    let stated = all.of("scores", "given:nn")[0].number("loss_without");
    let found = others.crps("lp") / all.crps("lp") - 1.0;
    assert!((stated / found - 1.0).abs() < 0.01, "{stated} against {found}\n{}", all.printed);
    let weights =
        ["nn", "emos", "late_logistic"].map(|name| all.of("scores", &format!("given:{name}"))[0].number("mean_weight"));
    assert!((weights.iter().sum::<f64>() - 1.0).abs() < 1e-9, "{weights:?}");
}

#[test]
fn a_model_that_begins_late_is_named_and_can_be_left_out() {
    let (cases, settings) = (weather("temperature", 50, 4), quick("temperature", &["given", "lp"], 10));
    let (all, others) =
        (of_teams(&cases, &settings), of_teams(&cases, &with(settings, json!({"leave_out": ["late_logistic"]}))));
    assert!(all.printed.contains("--leave-out 'late_logistic'"), "{}", all.printed);
    let count = |results: &Results| results.of("scores", "lp")[0].number("cases");
    assert!(count(&others) > 1.8 * count(&all) && !others.printed.contains("--leave-out"));
}

#[test]
fn a_kept_pool_of_given_forecasts_forecasts_what_the_study_did() {
    let (cases, json) = (weather("temperature", 70, 4), with(of_pools(20), json!({"lead_hours": 24})));
    let (whole, study) = (teams(&cases, 1.0), of_teams(&cases, &json));
    let file = |is_last: bool| {
        let own = whole.lines().filter(|line| line.starts_with("date") || line.starts_with(&date(69)) == is_last);
        [InputFile::new("teams.csv", Vec::from_iter(own).join("\n").into())]
    };
    let settings = settings(&json);
    let past = poolcast::read(&file(false), settings.read_options()).unwrap();
    for pool in POOLS {
        let model = Model::fit(&past, serde_json::from_value(pool.into()).unwrap(), &settings).unwrap();
        let model = Model::from_bytes(&model.to_bytes().unwrap()).unwrap();
        let forecasts = model.predict_leads(&model.read(&file(true), &Default::default()).unwrap()).unwrap();
        let rows = Vec::from_iter(study.of("forecasts", pool).into_iter().filter(|row| row.text("date") == date(69)));
        assert!(forecasts.cases.len() == 4 && !rows.is_empty());
        for row in rows {
            let own = forecasts.cases.iter().find(|own| own.station == row.text("station")).unwrap();
            assert_eq!(own.distribution.quantile(0.25).unwrap(), row.number("q25"), "{pool}");
        }
    }
}
