//! Small invented files, in layouts that people really have, that were once misread or refused. They lie in `cases/`.
//!
//! In `zones/`, every value spells its true time in UTC, as the day plus a hundredth of the hour.

mod columns;
mod file_names;
mod statistics;
mod times;

use crate::weather::{lines, time};
use crate::*;
use std::path::Path;

fn try_case(folder: &str, names: &str, options: Value) -> Result<Dataset, Error> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reading/cases").join(folder);
    let files: Vec<_> = names.split(' ').map(|name| (name, std::fs::read(folder.join(name)).unwrap())).collect();
    try_read_named(&files, options)
}

#[track_caller]
fn case(folder: &str, names: &str, options: Value) -> Clean {
    Clean::of(&try_case(folder, names, options).unwrap())
}

fn plain(folder: &str, names: &str) -> Clean {
    case(folder, names, json!({}))
}

/// A value between 10 and 20 that jumps from day to day.
fn truth(day: i32) -> f64 {
    10.5 + f64::from((day * day * 7 + day * 3) % 19) / 2.0
}

/// The first entry with this ending that a message proposes for `--role`.
#[track_caller]
fn proposed_role(message: &str, ending: &str) -> String {
    let mut entries = message.split("--role '").skip(1).filter_map(|rest| rest.split('\'').next());
    entries.find(|entry| entry.ends_with(ending)).unwrap_or_else(|| panic!("no {ending} in:\n{message}")).to_owned()
}

fn zones(names: &str) -> Clean {
    case("zones", names, json!({"valid_hour": 12}))
}

#[test]
fn a_given_column_of_a_station_file() {
    let table = case("station-file", "fc.csv station.csv", json!({"role": ["wdsp=observation"]}));
    table.has_members(3).has_cases(4).observes(&[4.6, 4.6, 6.4, 4.5]);
}

#[test]
fn several_winds_in_a_station_file_are_asked_about() {
    let question = try_case("station-file", "fc.csv station.csv", json!({})).unwrap_err().to_string();
    assert!(question.starts_with("station.csv: ") && !question.contains("rain"), "{question}");
    assert_says(&question, &["\"wdsp\"", "\"hm\"", "\"hg\""]);
}

#[test]
fn a_station_file_has_no_lead_time() {
    let table = case("station-keys", "fc.csv station.csv", json!({"role": ["FG=observation"]}));
    table.has_members(3).observes(&[5.9, 6.8, 4.7]);
}

#[test]
fn a_given_observation_is_obeyed_whatever_its_name() {
    let table = case("explicit-role", "fc.csv station.csv", json!({"role": ["RH=observation"]}));
    table.has_members(3).observes(&[3.1, 0.2, 3.6, 1.7]);
}

#[test]
fn given_members_displace_those_of_another_variable() {
    let roles = json!({"role": ["actual_high_temp=observation", "*_forecast=member"]});
    case("explicit-role", "one.csv", roles).has_members(2).observes(&[54.4, 50.4]);
}

#[test]
fn the_observation_bears_the_name_of_the_forecasts_parameter() {
    plain("named-variable", "fc.csv obs-celsius.csv").has_members(2).observes(&[4.3, 5.2, 5.3]);
}

#[test]
fn of_two_temperatures_the_observed_one() {
    let table = case("two-temperatures", "fc.csv obs.csv", json!({"variable": "temperature"}));
    table.has_members(2).starts_with_members(&[4.8, 4.5]);
}

#[test]
fn the_nearest_of_hourly_reports() {
    plain("reports-before-the-hour", "fc.csv obs.csv").observes(&[5.0, 6.0, 7.0]);
}

#[test]
fn one_report_a_day_before_the_hour() {
    plain("reports-before-the-hour", "fc.csv obs-1153-only.csv").observes(&[5.0, 6.0, 7.0]);
}

#[test]
fn a_zone_in_the_heading() {
    plain("zone-in-heading", "fc.csv logger.csv").observes(&[1.0, 2.0, 3.0]);
}

#[test]
fn a_zone_for_each_location() {
    zones("om-two-zones.csv obs-utc.csv").observes_its_first_member();
}

#[test]
fn a_zone_on_each_side() {
    zones("om-ens-gmt.csv om-archive-ny.csv").observes_its_first_member();
}

#[test]
fn local_days_in_unix_time() {
    plain("zones", "om-daily-unix.csv obs-daily.csv").starts_on("2025-01-01").observes_its_first_member();
}

#[test]
fn previous_runs_are_lead_times() {
    let table = case("zones", "om-previous.csv om-archive-gmt.csv", json!({"valid_hour": 12, "lead_hours": 48}));
    table.has_members(1).says("Lead time: 48 hours");
}

#[test]
fn mean_and_spread_under_the_names_of_gefs() {
    plain("not-members", "wide.csv").has_members(4);
}

#[test]
fn probabilities_in_verif() {
    plain("not-members", "raw.txt").has_members(1).starts_with_members(&[5.3]);
}

#[test]
fn quantiles_alone() {
    plain("not-members", "q.csv").says("only quantiles");
}

#[test]
fn a_model_whose_name_ends_like_a_percentile() {
    plain("not-members", "rain.csv").has_members(3);
}

#[test]
fn one_member_twice() {
    plain("odd-values", "twice.csv").says("identical, so they count more than once: ctrl, m0.");
}

#[test]
fn metres_of_rain() {
    // The file starts with Oslo, which is the third station once they are sorted.
    let table = plain("units", "tp-metres.csv");
    assert_eq!((&*table.rows[2].station, table.rows[2].observation), ("Oslo", 5.5));
    assert_eq!(table.rows[2].members, [6.0, 7.0, 5.4]);
}

#[test]
fn forecasts_in_knots() {
    plain("units", "wind.csv").says("as if in knots and in m/s");
}

#[test]
fn totals_since_the_start_of_the_run() {
    case("accumulated", "tp.csv", json!({"lead_hours": 48})).says("--accumulated");
}

#[test]
fn a_marker_among_small_amounts() {
    plain("odd-values", "rain.csv").says("Read as missing: 3 cells with \"99.99\"").says("not scored: 3 cases");
}

#[test]
fn a_spike() {
    plain("odd-values", "spike.csv").says("480 (2023-03-26");
}

#[test]
fn packing_noise() {
    plain("odd-values", "tp.csv").has_cases(20).observes(&[0.0, 4.3]);
}

#[test]
fn a_frozen_run() {
    plain("odd-values", "wind.csv").says("in 5 cases all members repeat those of the date before, first on 2023-04-06");
}

#[test]
fn one_file_per_run() {
    let names = "eps_2023030100_wind.txt eps_2023030200_wind.txt obs.csv";
    let table = case("file-per-run", names, json!({"lead_hours": 24}));
    table.has_members(3).has_cases(2).starts_on("2023-03-02").observes(&[21.6, 15.84]);
}

#[test]
fn members_named_by_numbers_alone() {
    plain("numbered-members", "fc.csv obs.csv").has_members(40).observes(&[4.1, 6.4]);
}

#[test]
fn one_row_per_member_and_a_column_per_variable() {
    let table = case("components", "gefs.csv obs.csv", json!({"variable": "temperature"}));
    table.has_members(3).starts_with_members(&[280.9, 280.5, 284.3]);
}

#[test]
fn wind_from_its_components() {
    let table = case("components", "uv.csv windobs.csv", json!({"variable": "wind"}));
    table.starts_with_members(&[5.0, 5.122, 5.25]).observes(&[5.0, 6.0, 7.0]);
}

#[test]
fn orank_lines() {
    case("met-orank", "orank.txt", json!({"lead_hours": 24})).has_members(3).has_cases(12).observes(&[7.2, 6.7]);
}

#[test]
fn lead_times_in_weeks() {
    case("leads", "weeks.csv", json!({"lead_hours": 168})).has_cases(3).observes(&[6.0, 7.0, 8.0]);
}

#[test]
fn lead_times_in_months() {
    assert_says(&try_case("leads", "t2m.csv", json!({"lead_hours": 1})).unwrap_err().to_string(), &["in months"]);
}

#[test]
fn merged_dates() {
    plain("workbooks", "merged-date.xlsx").has_cases(150);
}

#[test]
fn hidden_rows_and_columns() {
    case("workbooks", "hidden.xlsx", json!({"variable": "wind"})).says("100 hidden rows and 1 hidden column");
}

#[test]
fn formulas_that_were_never_computed() {
    plain("workbooks", "formula-uncached.xlsx").says("no value is stored for 150 formulas");
}

#[test]
fn gzip_padded_with_zeros() {
    plain("workbooks", "padded.csv.gz").has_cases(150);
}
