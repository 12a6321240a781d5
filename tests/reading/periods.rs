//! Daily values, totals since the start of a run, rates, and the pairing of times.

use crate::weather::{Random, Weather, lines, time};
use crate::*;

const NONE: f64 = f64::NAN;

/// Runs from `start` o'clock on two days, to 54 hours in steps of 6. Member 2 is twice member 1.
fn runs(unit: &str, start: i32, value: fn(i32) -> f64) -> String {
    lines(&format!("init,lead,m1{unit},m2{unit}"), 0..20, |index| {
        let lead = 6 * (index % 10);
        format!("{}Z,{lead},{},{}", time(24 * (index / 10) + start), value(lead), 2.0 * value(lead))
    })
}

const DAILY: &str = "date,obs\n2023-03-01,1\n2023-03-02,2\n2023-03-03,3\n";

fn daily(forecasts: &str, rule: &str, lead_hours: u32) -> Clean {
    Clean::of(&read(&[forecasts, DAILY], json!({"daily": rule, "lead_hours": lead_hours})))
}

#[test]
fn a_day_of_a_run_has_the_lead_time_of_its_end() {
    let forecasts = runs("", 0, f64::from);
    for (rule, value) in [("max", 48.0), ("min", 24.0), ("mean", 39.0), ("sum", 156.0)] {
        let table = daily(&forecasts, rule, 48);
        table.starts_on("2023-03-02").observes(&[2.0, 3.0]).starts_with_members(&[value, 2.0 * value]);
    }
    assert_refused(&[&*forecasts, DAILY], json!({"daily": "max"}), &["Pick one of 24, 48 with"]);
}

#[test]
fn hours_that_were_forecast_a_fixed_time_before_make_days_of_that_lead_time() {
    let at_each_lead = |step: usize| {
        lines("time,lead,m1,m2", (0..=48).step_by(step).flat_map(|hour| [2 * hour, 2 * hour + 1]), |index| {
            let (hour, lead) = (index / 2, 24 * (1 + index % 2));
            format!("{}Z,{lead},{},{}", time(hour), hour + lead, 2 * hour + lead)
        })
    };
    daily(&at_each_lead(1), "max", 24).starts_on("2023-03-01").observes(&[1.0, 2.0]).starts_with_members(&[48.0, 72.0]);
    daily(&at_each_lead(1), "mean", 48).starts_with_members(&[60.5, 73.0]);
    assert_refused(&[&*at_each_lead(12), DAILY], json!({"daily": "sum", "lead_hours": 24}), &["of different runs"]);
}

#[test]
fn a_run_from_noon_has_no_first_day() {
    let forecasts = runs("", 12, f64::from);
    daily(&forecasts, "min", 36).starts_on("2023-03-02").starts_with_members(&[12.0]);
    assert_refused(&[&*forecasts, DAILY], json!({"daily": "max", "lead_hours": 12}), &["Pick one of 36 with"]);
}

#[test]
fn a_day_with_a_missing_step_has_no_sum() {
    let forecasts = runs("", 0, f64::from).replacen("Z,36,36,72", "Z,36,,72", 1);
    daily(&forecasts, "sum", 48).starts_with_members(&[NONE, 312.0]);
}

#[test]
fn a_day_with_too_few_reports_has_no_observation() {
    let forecasts = "date,m1,m2\n2023-03-01,1,2\n2023-03-02,3,4\n2023-03-03,5,6\n";
    let hours = (0..=72).filter(|hour| *hour != 30 && !(50..60).contains(hour));
    let station = lines("time,obs", hours, |hour| format!("{},{hour}", time(hour)));
    let observed = |rule: &str| Clean::of(&read(&[forecasts, &station], json!({"daily": rule})));
    observed("max").observes(&[24.0, 48.0, NONE]).says("Too few observations for a daily value: 1 day");
    observed("min").observes(&[0.0, 24.0, NONE]);
    observed("sum").observes(&[300.0, NONE, NONE]);
}

#[test]
fn daily_values_are_offered_where_a_daily_file_meets_an_hourly_one() {
    assert_notes(
        &read(&[&runs("", 0, f64::from), DAILY], json!({"lead_hours": 36})),
        &["b.csv: it has one row a day", "--daily"],
    );
}

#[test]
fn totals_are_noticed_and_differenced() {
    let forecasts = runs(" (mm)", 0, |lead| f64::from(lead * lead));
    let files = [&*forecasts, DAILY];
    assert_notes(&read(&files, json!({"lead_hours": 12})), &["as if accumulated"]);
    let steps = Clean::of(&read(&files, json!({"lead_hours": 12, "accumulated": true})));
    steps.starts_with_members(&[144.0 - 36.0]).does_not_say("as if accumulated");
    let days = Clean::of(&read(&files, json!({"lead_hours": 48, "accumulated": true, "daily": "sum"})));
    days.starts_with_members(&[48.0 * 48.0 - 24.0 * 24.0]);
    assert_refused(&[CLEAN], json!({"accumulated": true}), &["several lead times"]);
}

#[test]
fn a_total_after_a_missing_step_is_no_amount() {
    let forecasts = runs("", 0, f64::from).replacen("2023-03-01T00:00:00Z,6,6,12\n", "", 1);
    Clean::of(&read(&[&*forecasts, DAILY], json!({"lead_hours": 12, "accumulated": true}))).starts_on("2023-03-02");
}

#[test]
fn rates_become_amounts() {
    let forecasts = runs(" (kg m-2 s-1)", 0, |_| 0.0001);
    daily(&forecasts, "sum", 24).starts_with_members(&[8.64, 17.28]).says("precipitation in mm.");
    Clean::of(&read(&[&*forecasts, DAILY], json!({"lead_hours": 12}))).starts_with_members(&[2.16]);
}

#[test]
fn a_report_counts_within_half_an_hour() {
    let forecasts = "time,m1,m2\n2021-03-12 00:00,1,2\n2021-03-13 00:00,1,2\n2021-03-14 00:00,1,2\n";
    let station = "time,obs\n2021-03-11 23:50,1\n2021-03-12 00:20,2\n2021-03-13 00:30,3\n2021-03-14 00:31,4\n";
    Clean::of(&read(&[forecasts, station], json!({}))).observes(&[1.0, 3.0, NONE]);
    assert_refused(
        &[forecasts, "time,obs\n2021-03-12 09:00,1\n"],
        json!({}),
        &["for hour 0, but the observations for 9"],
    );
}

#[test]
fn one_local_hour_meets_utc_on_either_side() {
    let local = ["2021-03-13T07:00-05:00", "2021-03-14T07:00-04:00"];
    let utc = ["2021-03-13T11:00Z", "2021-03-13T12:00Z", "2021-03-14T11:00Z", "2021-03-14T12:00Z"];
    let file = |header: &str, times: &[&str]| {
        lines(header, 0..times.len() as i32, |row| format!("{},{row}.5", times[row as usize]))
    };
    Clean::of(&read(&[file("time,fcst", &local), file("time,obs", &utc)], json!({}))).observes(&[1.5, 2.5]);
    let table = Clean::of(&read(&[file("time,fcst", &utc), file("time,obs", &local)], json!({"valid_hour": 11})));
    table.observes(&[NONE, 1.5]);
}

#[test]
fn a_zone_in_a_column_or_in_the_preamble() {
    let forecasts = "time,m1,m2\n2021-03-12T12:00Z,1,2\n";
    for zone in ["+01:00", "+0100", "CET", "UTC+1", "1", "3600"] {
        let in_column = format!("time,timezone,obs\n2021-03-12 12:00,{zone},8\n2021-03-12 13:00,{zone},9\n");
        let in_preamble = format!("# Time zone: {zone}\ntime,obs\n2021-03-12 12:00,8\n2021-03-12 13:00,9\n");
        for station in [in_column, in_preamble] {
            Clean::of(&read(&[forecasts, &station], json!({}))).observes(&[9.0]);
        }
    }
}

/// Runs with steps of six hours, whose members are the rain of the last `hours`, and a gauge that reports every hour.
fn six_hourly_beside_hourly(hours: i32) -> (Dataset, f64) {
    let rain = Weather::new(&mut Random::new(3)).rain;
    let total = |end: i32| (end - hours + 1..=end).map(|hour| rain.at(hour)).sum::<f64>();
    let forecasts = lines("init,lead,tp_1,tp_2", 0..200, |row| {
        let (start, lead) = (24 * (row / 4), 6 + 6 * (row % 4));
        format!("{},{lead},{:.1},{:.2}", time(start), total(start + lead), 1.3 * total(start + lead))
    });
    let gauge = lines("time,rain", 0..1250, |hour| format!("{},{}", time(hour), rain.at(hour)));
    (read(&[forecasts, gauge], json!({"lead_hours": 12})), (0..50).map(|day| total(24 * day + 12)).sum())
}

#[test]
fn hourly_rain_is_added_up_only_where_the_forecasts_are_of_whole_steps() {
    for hours in [1, 6] {
        let (dataset, total) = six_hourly_beside_hourly(hours);
        let clean = Clean::of(&dataset);
        assert!(total > 1.0 && (clean.observations().iter().sum::<f64>() - total).abs() < 1e-6, "{hours}");
        assert_eq!(clean.notes.contains("added up"), hours == 6);
    }
}

#[test]
fn naming_the_hour_of_a_daily_file_settles_its_warning() {
    let forecasts = "issued,lead_hours,m1,m2\n2024-03-01T00:00Z,30,1,2\n2024-03-01T00:00Z,36,3,4\n";
    let files = [forecasts, "date,obs\n2024-03-02,3.5\n"];
    let in_doubt = read(&files, json!({"lead_hours": 36}));
    assert_says(&in_doubt.warnings().concat(), &["one row a day", "--valid-hour"]);
    let settled = read(&files, json!({"lead_hours": 36, "valid_hour": 12}));
    assert_eq!((csv(&settled), settled.warnings()), (csv(&in_doubt), &[][..]));
}
