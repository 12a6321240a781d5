//! Columns of zones, lead times and dates that are easily mistaken or passed over.

use super::*;

#[test]
fn zone_codes_under_any_name() {
    plain("zone-codes", "flow.csv gauge.tsv").has_cases(4).observes_its_first_member();
    plain("zone-codes", "temp.csv central.csv").has_cases(4).observes_its_first_member();
    for (heading, code, hours) in [("clock", "AKST", -9), ("Time Zone Code", "JST", 9), ("ref", "UTC+2", 2)] {
        Clean::of(&read(&in_zone(heading, |_| code, hours), json!({}))).observes_its_first_member();
    }
}

/// Forecasts for noon in UTC, and hourly observations on a clock that is `hours` ahead.
fn in_zone(heading: &str, code: impl Fn(i32) -> &'static str, hours: i32) -> [String; 2] {
    let forecast = |day: i32| format!("{}Z,{}.5,1.5,2.5", time(24 * day + 12), 24 * day + 12);
    let report = |hour: i32| format!("{},{},{hour}.5", time(hour + hours), code(hour));
    [lines("valid,m1,m2,m3", 0..4, forecast), lines(&format!("time,{heading},obs"), 0..96, report)]
}

#[test]
fn a_zone_that_is_not_understood_is_never_passed_over() {
    let china = in_zone("tz_cd", |_| "CST", 8);
    assert_refused(&china, json!({}), &["\"CST\"", "-8 if it is the time of China"]);
    Clean::of(&read(&china, json!({"observation_shift": -8}))).observes_its_first_member();
    assert_refused(&in_zone("zone", |_| "NPT", 6), json!({}), &["\"NPT\"", "--observation-shift"]);
    let mixed = in_zone("tz", |hour| if hour < 90 { "EST" } else { "XST" }, -5);
    assert_refused(&mixed, json!({}), &["row 92", "\"XST\""]);
    let by_region = read(&in_zone("region", |_| "Europe/Oslo", 1), json!({}));
    assert_says(&by_region.warnings().join("\n"), &["\"Europe/Oslo\"", "used as written"]);
}

#[test]
fn the_forecasts_show_whether_a_lone_date_is_that_of_the_run() {
    case("time-beside-lead", "fc.parquet obs.csv", json!({"lead_hours": 24})).observes_its_first_member();
    for is_run in [true, false] {
        let row = |row: i32| {
            let (day, ahead) = (row / 3, row % 3 + 1);
            let value = truth(if is_run { day + ahead } else { day }) + 0.1 * f64::from(ahead - 1);
            format!("{},{},{value:.1},{:.1}", time(24 * day).date(), 24 * ahead, value + 1.0)
        };
        let observed = lines("date,obs", 0..40, |day| format!("{},{:.1}", time(24 * day).date(), truth(day)));
        let dataset = read(&[lines("datum,horizon,m1,m2", 0..90, row), observed], json!({"lead_hours": 24}));
        Clean::of(&dataset).has_cases(30).observes_its_first_member();
        assert!(!dataset.warnings().join("").contains("is taken as"));
    }
}

#[test]
fn a_lone_date_that_nothing_settles_gets_a_warning() {
    let forecasts = "date,lead,m1,m2\n2021-03-12,24,1.5,2\n2021-03-12,48,2.5,3\n";
    let dataset = read(&[forecasts, "date,obs\n2021-03-12,1.5\n"], json!({"lead_hours": 24}));
    assert_says(&dataset.warnings().join("\n"), &["--role 'a.csv:date=issue-date'"]);
}

#[test]
fn a_lead_time_under_any_name() {
    let options = json!({"lead_hours": 24, "valid_hour": 12});
    case("lead-by-any-name", "wind.csv", options.clone()).has_members(3).has_cases(6).observes_its_first_member();
    for heading in ["hr", "age"] {
        let row = |row: i32| {
            let (hour, lead) = (row / 2, row / 2 % 24 + 24 * (row % 2));
            format!("{},{hour}.5,{lead},{hour}.5,{row}.25,{row}.75", time(hour))
        };
        let file = lines(&format!("valid,obs,{heading},m1,m2,m3"), 0..192, row);
        let table = Clean::of(&read(&[file], json!({"lead_hours": 36, "valid_hour": 12})));
        table.has_members(3).has_cases(4).starts_with_members(&[12.5, 25.25]);
    }
}

#[test]
fn spare_dates_are_not_the_date() {
    plain("spare-dates", "fc.csv dates.csv").has_cases(8).observes_its_first_member();
    let day = |day: i32| time(24 * day).date();
    let forecasts = lines("date,m1,m2,m3", 0..9, |row| format!("{},{row}.5,1.5,2.5", day(row)));
    let report = |row: i32| format!("2030-01-01 00:00,{} 17:20,{},{row}.5", day(row - 1), day(row));
    let station = lines("record_end,time_of_max,day,obs", 0..9, report);
    Clean::of(&read(&[forecasts, station], json!({}))).has_cases(9).observes_its_first_member();
}
