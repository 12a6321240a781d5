//! Datasets from arrays, settings in Rust's types, and a study's results as rows and figures.

use crate::support::{arrays, assert_refused, quick, settings, study, weather, with};
use poolcast::{
    Dataset, DatasetBuilder, Day, Distribution, ErrorKind, Method, Settings, Study, Variable, diebold_mariano,
};
use serde_json::json;

#[test]
fn arrays_in_any_order_give_the_rows_of_the_files() {
    let mut cases = weather("wind", 80, 3);
    cases[230].observation = None;
    let json = with(quick("wind", &["tn", "ln", "slp"], 20), json!({"threshold": 6, "training_space": "local"}));
    let files = study(&cases, &json);
    cases.reverse();
    let study = Study::run(arrays("wind", 48.0, &cases).build().unwrap(), &settings(&json)).unwrap();

    let cell = |row: &crate::support::Row, column: &str| row.text(column).parse::<f64>().ok();
    assert_eq!(study.forecasts().count(), files.rows("forecasts").len());
    for (row, line) in study.forecasts().zip(files.rows("forecasts")) {
        assert_eq!(
            [&*row.date.to_string(), row.station, row.method],
            ["date", "station", "method"].map(|name| line.text(name))
        );
        let numbers = [row.observation, row.crps, row.pit, Some(row.quantiles[4]), row.exceedance];
        assert_eq!(numbers, ["obs", "crps", "pit", "q95", "exceedance"].map(|name| cell(&line, name)));
    }
    assert_eq!(study.parameters().count(), files.rows("parameters").len());
    for (row, line) in study.parameters().zip(files.rows("parameters")) {
        assert_eq!(
            (row.name, row.value, &*row.set.to_string()),
            (line.text("name"), line.number("value"), line.text("set"))
        );
    }
    assert_eq!(study.comparisons().len(), files.rows("comparisons").len());
    for (row, line) in study.comparisons().iter().zip(files.rows("comparisons")) {
        assert_eq!((&*row.first, &*row.second), (line.text("first"), line.text("second")));
        let tests = [row.comparison.robust, row.comparison.by_dates, row.by_cases];
        assert_eq!(
            tests.map(|test| Some(test?.p_value)),
            ["p_value_robust", "p_value", "p_value_cases"].map(|name| cell(&line, name))
        );
    }
    for (score, line) in study.scores().iter().zip(files.rows("scores")) {
        let numbers = [Some(score.crps), score.skill, score.log_score, Some(score.mae), Some(score.coverage)];
        assert_eq!(numbers, ["crps", "skill", "log_score", "mae", "coverage"].map(|name| cell(&line, name)));
    }
    assert!(files.printed.contains(&study.verdict()));
}

fn rain_study() -> Study {
    let dataset = arrays("precipitation", 48.0, &weather("precipitation", 150, 3)).build().unwrap();
    Study::run(dataset, &Settings::default().with_window(40).with_methods([Method::Lp])).unwrap()
}

#[test]
fn the_rows_can_be_scored_and_tested_again_from_outside() {
    let study = rain_study();
    let rescored = |id: &str, make: fn(f64, f64, f64) -> Result<Distribution, poolcast::Error>| -> Vec<f64> {
        let crps = |row: poolcast::ForecastRow| {
            let [a, b, c] = row.parameters[..] else { panic!("{row:?}") };
            let crps = make(a, b, c).unwrap().crps(row.observation.unwrap()).unwrap();
            assert!((crps - row.crps.unwrap()).abs() < 1e-9, "{row:?}");
            row.crps.unwrap()
        };
        study.forecasts().filter(|row| row.method == id).map(crps).collect()
    };
    let (csg, gev) = (rescored("csg", Distribution::censored_gamma), rescored("gev", Distribution::censored_gev));
    let dates: Vec<Day> = study.forecasts().filter(|row| row.method == "raw").map(|row| row.date).collect();
    let row = study.comparisons().into_iter().find(|row| row.first == "csg" && row.second == "gev").unwrap();
    assert_eq!(diebold_mariano(&csg, &gev, &dates, 48.0).unwrap(), row.comparison);
}

#[test]
fn figures_are_drawn_without_a_browser() {
    let figures = rain_study().figures();
    assert!(figures.len() >= 5 && figures[0].name() == "skill");
    for figure in &figures {
        let svg = figure.to_svg();
        let mut reader = quick_xml::Reader::from_str(&svg);
        while reader.read_event().unwrap() != quick_xml::events::Event::Eof {}
        assert!(svg.starts_with("<svg") && !svg.contains("NaN") && !figure.caption().is_empty(), "{}", figure.name());
    }
    assert!(figures[0].to_svg().contains(figures[0].title()) && figures[0].to_svg().contains("CSG"));
}

fn two_days() -> DatasetBuilder {
    let dates = [Day::new(2024, 2, 28).unwrap(), Day::new(2024, 2, 29).unwrap()];
    Dataset::builder(Variable::Wind, 24.0).dates(dates).members([[1.0, 2.0], [3.0, 4.0]])
}

#[test]
fn arrays_that_are_not_valid_are_refused_by_their_cause() {
    let nan = f64::NAN;
    for (builder, words) in [
        (two_days().dates([]), "none is given"),
        (two_days().observations([1.0]), "2 dates, but 1 observations"),
        (two_days().stations(["a", "b", "c"]), "3 stations"),
        (two_days().predictor("x", [1.0]), "predictor \"x\""),
        (two_days().members([&[1.0, 2.0][..], &[3.0]]), "Case 1 has 1 members"),
        (two_days().members([[1.0, 2.0], [nan, nan]]), "Case 1 has no member"),
        (two_days().members([[0.0; 0]; 2]), "Case 0 has no member"),
        (two_days().members([[1.0, f64::INFINITY], [3.0, 4.0]]), "Case 0 holds inf"),
        (two_days().observations([1.0, 9.97e36]), "Case 1 holds 9.97e36"),
        (two_days().observations([1.0, -999.0]), "case 1 is -999"),
        (two_days().member_names(["a", "a"]), "\"a\" is given twice"),
        (two_days().groups(["a"]), "2 members, but 1 group names"),
        (two_days().dates([Day::new(2024, 1, 1).unwrap(); 2]), "Cases 0 and 1 are both for 2024-01-01"),
        (two_days().bounds(5.0, nan), "bounds"),
        (Dataset::builder(Variable::Wind, nan), "lead time"),
    ] {
        assert_refused(builder.build(), ErrorKind::InvalidInput, words);
    }
    let negative = two_days().members([[-0.1, 2.0], [3.0, nan]]).build().unwrap();
    assert!(negative.notes()[0].starts_with("1 members lie beyond the bounds"));
}

#[test]
fn only_real_dates_are_dates() {
    for text in ["2023-02-29", "03/04/2024", "2024-03-04T12:00", "20240304", "0024-03-04", ""] {
        assert_refused(text.parse::<Day>(), ErrorKind::InvalidInput, text);
    }
    let day = Day::new(2023, 12, 31).unwrap();
    assert_eq!(day.plus_days(60).unwrap().to_string(), "2024-02-29");
    assert!(day.plus_days(i32::MAX).is_err() && day.plus_days(i32::MIN).is_err() && Day::new(2024, 13, 1).is_err());
}

#[test]
fn settings_from_code_are_held_to_the_bounds_of_a_file() {
    let run =
        |settings: Settings| Study::run(arrays("wind", 24.0, &weather("wind", 40, 2)).build().unwrap(), &settings);
    let refused = |settings, words| assert_refused(run(settings), ErrorKind::InvalidSettings, words);
    refused(Settings::default().with_window(0), "window must be a whole number from 2");
    refused(Settings::default().with_coverage(f64::NAN), "coverage must be a finite number");
    refused(Settings::default().with_shrinkage(-1.0), "shrinkage must be a number from 0");
    refused(Settings::default().with_components([Method::Lp]), "must start with one of");
    assert_refused(run(Settings::default().with_window(50)), ErrorKind::TooFewData, "largest window");
    let empty = poolcast::read(&[poolcast::InputFile::new("a.csv", Vec::new())], &Default::default());
    assert_refused(empty, ErrorKind::Unreadable, "a.csv");
}
