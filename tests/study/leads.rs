//! Studies of many lead times.

use crate::runs::*;
use crate::support::*;
use poolcast::{InputFile, Settings};
use serde_json::{Value, json};

const TWICE_A_DAY: Runs = Runs { runs_a_day: 2, ..RUNS };

fn all_leads(variable: &str, methods: &[&str], window: usize) -> Value {
    with(quick(variable, methods, window), json!({"lead_hours": null}))
}

#[test]
fn each_series_gives_the_rows_of_its_own_study() {
    let table = by_lead(&TWICE_A_DAY.draw(rain));
    let settings = with(all_leads("precipitation", methods_for("precipitation"), 25), json!({"threshold": 1}));
    let whole = try_study(&table, &settings, 3).unwrap();
    assert_eq!(whole.of("scores", "raw").len(), 8);
    for (lead, hour) in [(12, 0), (36, 12), (48, 0)] {
        let alone =
            try_study(&table, &with(settings.clone(), json!({"lead_hours": lead, "valid_hour": hour})), 1).unwrap();
        for file in ["scores.csv", "forecasts.csv", "parameters.csv", "comparisons.csv"] {
            let header: Vec<&str> = whole.files[file].lines().next().unwrap().split(',').collect();
            let at = header.iter().position(|&name| name == "lead_hours").unwrap();
            let series = format!("{lead},{hour}");
            let without_series = |line: &str| {
                let mut cells: Vec<&str> = line.split(',').collect();
                let own: Vec<&str> = cells.drain(at..at + 2).collect();
                (own.join(",") == series).then(|| cells.join(","))
            };
            let own: Vec<String> = whole.files[file].lines().filter_map(without_series).collect();
            assert!(
                own == alone.files[file].lines().skip(1).collect::<Vec<_>>() && !own.is_empty(),
                "{file}, {series}"
            );
        }
    }
    let again = try_study(&table, &serde_json::from_str(&whole.files["settings.json"]).unwrap(), 1).unwrap();
    assert!(again.files == whole.files);
}

#[test]
fn no_observation_after_a_runs_start_changes_that_run() {
    let settings = with(all_leads("temperature", methods_for("temperature"), 20), json!({"scenarios": "auto"}));
    let forecasts = TWICE_A_DAY.draw(temperature);
    let original = try_study(&by_lead(&forecasts), &settings, 2).unwrap();
    let of_run = |results: &Results, issue: i64| {
        let is_own = |row: &Row| {
            let valid = issue + row.number("lead_hours") as i64;
            row.text("date") == date(valid / 24) && row.number("valid_hour") as i64 == valid % 24
        };
        let own = results.rows("forecasts").into_iter().filter(is_own);
        own.flat_map(|row| ["q05", "q50", "q95"].map(|column| row.number(column))).collect::<Vec<f64>>()
    };
    for issue in [70 * 24, 75 * 24 + 12] {
        let mut changed = forecasts.clone();
        changed.iter_mut().filter(|own| own.valid() > issue).for_each(|own| own.observation += 3.0);
        let changed = try_study(&by_lead(&changed), &settings, 2).unwrap();
        assert_eq!(of_run(&original, issue).len(), 3 * 4 * 2 * (methods_for("temperature").len() + 1));
        assert!(of_run(&original, issue) == of_run(&changed, issue));
        // The next run must notice, or this test could not see a leak either.
        assert!(of_run(&original, issue + 12) != of_run(&changed, issue + 12));
    }
}

#[test]
fn a_series_that_is_too_short_or_has_nothing_to_fit_is_marked_and_fails_no_other() {
    let mut forecasts = RUNS.draw(|state| 100.0 * rain(state + 2.0));
    forecasts.retain(|own| own.lead < 48 || own.issue < 5 * 24);
    for night in forecasts.iter_mut().filter(|own| own.lead == 24) {
        (night.observation, night.members) = (0.0, vec![0.0; 4]);
    }
    let results = try_study(&by_lead(&forecasts), &json!({"variable": "radiation", "window": 30}), 2).unwrap();
    let leads: Vec<f64> = results.of("scores", "auto").iter().map(|row| row.number("lead_hours")).collect();
    assert_eq!(leads, [12.0, 24.0, 36.0]);
    for phrase in ["At 48 h: There are 5 dates", "At 24 h: The observations hardly vary", "up to its end at 36 h"] {
        assert!(results.printed.contains(phrase), "{phrase}: {}", results.printed);
    }
    let refusal = try_study(&by_lead(&forecasts), &json!({"variable": "radiation", "window": 300}), 2).err().unwrap();
    assert!(refusal.to_string().contains("a window of 300"), "{refusal}");
}

#[test]
fn the_verdict_finds_how_far_skill_reaches_and_seldom_claims_more() {
    const STUDIES: u64 = 60;
    let study = |seed| {
        let table = by_lead(&Runs { days: 200, steps: 6, stations: 1, blind_from: 60, seed, ..RUNS }.draw(temperature));
        try_study(&table, &all_leads("temperature", &["climatology", "normal"], 45), 1).unwrap()
    };
    let studies: Vec<Results> = (0..STUDIES).map(study).collect();
    // On the third day a blind fit to this window is worth about as much as climatology.
    let blind = studies.iter().flat_map(|own| own.of("scores", "normal").split_off(4));
    let true_skill = blind.map(|row| row.number("climatology_skill")).sum::<f64>() / (2 * STUDIES) as f64;
    assert!(true_skill.abs() < 0.02, "{true_skill}");
    let count = |phrase: &str| studies.iter().filter(|own| own.printed.contains(phrase)).count() as u64;
    assert!(count("beats climatology up to 48 h ahead") >= STUDIES * 9 / 10, "{}", count("up to 48 h ahead"));
    assert!(count("up to its end") <= STUDIES / 15, "{}", count("up to its end"));
}

#[test]
fn the_table_by_lead_time_reads_back_and_leads_can_be_picked() {
    let table = by_lead(&TWICE_A_DAY.draw(temperature));
    let convert = |table: &str, settings: Value| {
        let settings = Settings::from_json(&settings.to_string())?;
        let mut text = Vec::new();
        poolcast::read_leads(&[InputFile::new("runs.csv", table.into())], settings.read_options())?
            .write_csv(&mut text)
            .unwrap();
        Ok::<_, poolcast::Error>(String::from_utf8(text).unwrap())
    };
    assert!(convert(&table, json!({"leads": "all"})).unwrap() == table);
    let some = convert(&table, json!({"leads": "36, 12", "valid_hour": 12})).unwrap();
    let is_wanted = |line: &&str| ["time", "12:00:00Z,12,", "12:00:00Z,36,"].iter().any(|part| line.contains(part));
    assert!(some.lines().eq(table.lines().filter(is_wanted)));
    let one = convert(&table, json!({"leads": "24"})).unwrap();
    assert!(convert(&one, json!({"leads": "all"})).unwrap() == one);
    for (leads, cause) in [("24,60", "no forecast has a lead time of 60 hours"), ("soon", "neither all nor a list")] {
        assert!(convert(&table, json!({"leads": leads})).unwrap_err().to_string().contains(cause));
    }
}
