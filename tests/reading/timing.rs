//! What a value means in time: totals, running means, buckets, energies, gauges' periods and days, and older runs.

use crate::*;
use std::path::Path;

fn case(folder: &str, names: &str, options: Value) -> Dataset {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reading/cases").join(folder);
    let files: Vec<_> = names.split(' ').map(|name| (name, std::fs::read(folder.join(name)).unwrap())).collect();
    try_read_named(&files, options).unwrap()
}

fn time(hours: i64) -> String {
    format!("{}Z", jiff::civil::date(2023, 6, 1).at(0, 0, 0, 0) + jiff::Span::new().hours(hours))
}

/// The weather in the three hours that end at a time. It is zero in about a third of the steps.
fn amount(hours: i64) -> f64 {
    ((hours * hours / 3 + hours) % 17 - 5).max(0) as f64
}

/// Twenty daily runs of two days, whose first member is what the function makes of the run's start and lead time.
fn runs(heading: &str, value: impl Fn(i64, i64) -> f64) -> String {
    let mut text = format!(
        "init_time,lead_hours,{0}1{1},{0}2{1}\n",
        heading.split('#').next().unwrap(),
        heading.split('#').nth(1).unwrap()
    );
    for (start, lead) in (0..20).flat_map(|day| (1..=16).map(move |step| (24 * day, 3 * step))) {
        text += &format!("{},{lead},{},{}\n", time(start), value(start, lead), 1.25 * value(start, lead));
    }
    text
}

/// The total of the steps after `from`, up to and including `to`.
fn total(from: i64, to: i64) -> f64 {
    (from / 3 + 1..=to / 3).map(|step| amount(3 * step)).sum()
}

fn station(heading: &str, first: i64, every: usize, value: impl Fn(i64) -> f64) -> String {
    let rows = (first..=24 * 22).step_by(every).map(|hours| format!("{},{}\n", time(hours), value(hours)));
    format!("time,{heading}\n{}", rows.collect::<String>())
}

#[track_caller]
fn assert_warns(dataset: &Dataset, phrase: &str) {
    assert_says(&dataset.warnings().join("\n"), &[phrase]);
}

/// The first member is a perfect forecast, so the only warning that is due says that it equals the observations.
#[track_caller]
fn assert_matches(dataset: &Dataset) {
    Clean::of(dataset).observes_its_first_member();
    assert!(
        dataset.warnings().iter().all(|warning| warning.contains("equals the observations")),
        "{:?}",
        dataset.warnings()
    );
}

#[test]
fn buckets_draw_a_warning_whose_remedy_works() {
    for hours in [6, 12, 24] {
        let forecasts = runs("precip_# (mm)", |start, lead| total(start + (lead - 1) / hours * hours, start + lead));
        let files = [forecasts, station("precip (mm)", 0, 3, amount)];
        assert_warns(&read(&files, json!({"lead_hours": 36})), &format!("--bucket-hours {hours} "));
        assert_matches(&read(&files, json!({"lead_hours": 36, "bucket_hours": hours})));
        assert_matches(&read(&files, json!({"lead_hours": 27, "accumulated": true})));
    }
    assert_warns(&case("rain-buckets", "fc.csv obs.csv", json!({"lead_hours": 24, "daily": "sum"})), "buckets");
    assert_matches(&case(
        "rain-buckets",
        "fc.csv obs.csv",
        json!({"lead_hours": 24, "daily": "sum", "accumulated": true}),
    ));
}

#[test]
fn single_steps_that_are_differenced_draw_a_warning() {
    let files = [runs("precip_# (mm)", |start, lead| amount(start + lead)), station("precip (mm)", 0, 3, amount)];
    assert_matches(&read(&files, json!({"lead_hours": 36})));
    assert_warns(&read(&files, json!({"lead_hours": 36, "accumulated": true})), "leave out --accumulated");
}

#[test]
fn running_means_are_noticed_and_become_steps() {
    let declared = case("running-mean", "fc.nc obs.csv", json!({"lead_hours": 36}));
    Clean::of(&declared).says("means since the start of");

    let forecasts = runs("radiation_# (W/m2)", |start, lead| 3.0 * total(start, start + lead) / lead as f64);
    let files = [forecasts, station("radiation (W/m2)", 0, 3, amount)];
    assert_warns(&read(&files, json!({"lead_hours": 36})), "--running-mean");
    assert_matches(&read(&files, json!({"lead_hours": 36, "running_mean": true})));

    let in_buckets = |start: i64, lead: i64| {
        if lead % 6 == 0 { total(start + lead - 6, start + lead) / 2.0 } else { amount(start + lead) }
    };
    let files = [runs("radiation_# (W/m2)", in_buckets), files[1].clone()];
    assert_matches(&read(&files, json!({"lead_hours": 36, "running_mean": true, "bucket_hours": 6})));
}

#[test]
fn energies_become_irradiances_beside_them() {
    assert_matches(&case("radiation-energy", "ens.nc obs.csv", json!({"lead_hours": 12, "accumulated": true})));
    assert_matches(&case("radiation-energy", "kj.csv hourly.csv", json!({"lead_hours": 12})));
    let watts = runs("radiation_# (W/m2)", |start, lead| 50.0 * amount(start + lead));
    let energies = station("radiation (J/cm2)", 0, 3, |hours| 50.0 * amount(hours) * 1.08);
    assert_matches(&read(&[watts, energies.clone()], json!({"lead_hours": 36})));

    let alike = read(
        &[runs("radiation_# (J/cm2)", |start, lead| 54.0 * amount(start + lead)), energies],
        json!({"lead_hours": 36}),
    );
    Clean::of(&alike).says("radiation in J/cm²").observes(&[54.0 * amount(36)]).observes_its_first_member();
}

#[test]
fn a_gauges_longer_period_is_matched_or_warned_of() {
    let forecasts = runs("precip_# (mm)", |start, lead| amount(start + lead));
    let gauge = |heading| station(heading, 30, 24, |hours| total(hours - 24, hours));
    assert_matches(&read(&[forecasts.clone(), gauge("precip_24h (mm)")], json!({"lead_hours": 30})));
    let unnamed = [forecasts, gauge("precip (mm)")];
    assert_warns(&read(&unnamed, json!({"lead_hours": 30})), "--observation-period 24 ");
    assert_matches(&read(&unnamed, json!({"lead_hours": 30, "observation_period": 24})));
    assert_matches(&case("gauge-period", "fc.csv gauge.csv", json!({"lead_hours": 30})));

    // Forecasts that are totals of a day at every step need no adding up.
    let rolling = runs("precip_# (mm)", |start, lead| total((start + lead - 24).max(0), start + lead));
    assert_matches(&read(&[rolling, gauge("precip_24h (mm)")], json!({"lead_hours": 30})));
}

#[test]
fn a_day_may_begin_at_another_hour() {
    let forecasts = runs("precip_# (mm)", |start, lead| amount(start + lead));
    let options = json!({"lead_hours": 33, "daily": "sum", "day_start": 9});
    let by_date: String =
        (0..21).map(|day| format!("{:.10},{}\n", time(24 * day), total(24 * day + 9, 24 * day + 33))).collect();
    for observations in [
        station("precip (mm)", 0, 3, amount),
        station("precip (mm)", 33, 24, |hours| total(hours - 24, hours)),
        format!("date,precip (mm)\n{by_date}"),
    ] {
        let dataset = read(&[forecasts.clone(), observations], options.clone());
        Clean::of(&dataset).has_cases(20).starts_on("2023-06-01").observes(&[total(9, 33), total(33, 57)]);
        assert_matches(&dataset);
    }
    assert_refused(&[CLEAN], json!({"day_start": 9}), &["--day-start needs --daily"]);
    assert_refused(&[CLEAN], json!({"daily": "sum", "day_start": 24}), &["from 0 to 23"]);
}

#[test]
fn each_member_covers_the_day_at_its_own_step() {
    let dataset = case("uneven-steps", "fc.csv obs.csv", json!({"lead_hours": 24, "daily": "mean"}));
    Clean::of(&dataset).has_cases(4).starts_with_members(&[12.0, 13.2, 10.8, 12.6]);
}

#[test]
fn older_runs_become_further_members() {
    // Each value spells its run and its lead time.
    let files = [runs("t#", |start, lead| (start / 24 * 100 + lead) as f64), station("t", 0, 3, amount)];
    let dataset = read(&files, json!({"lead_hours": 12, "lagged_runs": 3}));
    let table = csv(&dataset);
    let lines: Vec<&str> = table.lines().collect();
    assert_eq!(lines[0], "date,station,obs,t1,t2,lag1_t1,lag1_t2");
    assert!(lines[1].ends_with(",12,15,,") && lines[3].ends_with(",212,265,136,170"), "{table}");
    assert_notes(&dataset, &["in 2 groups", "1 older run"]);
    assert_refused(&[CLEAN], json!({"lagged_runs": 1}), &["needs longer lead times"]);
}

#[test]
fn units_are_known_by_the_names_of_udunits() {
    Clean::of(&case("udunits", "fc.csv obs.nc", json!({}))).observes(&[4.8, 3.7, 8.9]);
    Clean::of(&case("udunits", "wind.csv wind.nc", json!({}))).observes(&[13.1, 13.4, 12.5]);
}

#[test]
fn one_legend_declares_a_running_mean_for_all_numbered_members() {
    let file = "# ghi: Radiation, mean since model start (W/m2)\nissued,lead_hours,obs,ghi_1,ghi_2\n\
        2024-06-01T06:00Z,3,110,100,120\n2024-06-01T06:00Z,6,480,300,310\n";
    let dataset = read(&[file], json!({"lead_hours": 6}));
    Clean::of(&dataset).starts_with_members(&[500.0, 500.0]).says("become the mean of each step");
}
