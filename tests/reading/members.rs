//! What is a member and what is a key, whatever the columns are called.

use crate::weather::{DAYS, Random, Weather, joined, lines, members, time};
use crate::*;

/// Ten members of the temperature, and a last column that is computed from the sorted members, the weather and the day.
fn with_column(name: &str, mut extra: impl FnMut(&[f64], &Weather, i32) -> f64) -> Clean {
    let mut random = Random::new(3);
    let weather = Weather::new(&mut random);
    let header = format!("date,obs,m1,m2,m3,m4,m5,m6,m7,m8,m9,m10,{name}");
    let file = lines(&header, 0..DAYS, |day| {
        let row = members(weather.temperature.noon(day), 1.0, 10, f64::MIN, &mut random);
        let mut sorted = row.clone();
        sorted.sort_by(f64::total_cmp);
        format!(
            "{},{},{},{:.2}",
            time(24 * day).date(),
            weather.temperature.noon(day),
            joined(&row),
            extra(&sorted, &weather, day)
        )
    });
    Clean::of(&read(&[file], json!({})))
}

type Column = fn(&[f64], &Weather, i32) -> f64;

fn mean(row: &[f64]) -> f64 {
    row.iter().sum::<f64>() / row.len() as f64
}

#[test]
fn what_is_no_member_under_a_meaningless_name() {
    let columns: [(&str, Column); 9] = [
        ("the members' mean", |row, _, _| mean(row)),
        ("the members' median", |row, _, _| f64::midpoint(row[4], row[5])),
        ("the members' spread", |row, _, _| (row.iter().map(|m| (m - mean(row)).powi(2)).sum::<f64>() / 9.0).sqrt()),
        ("the highest member", |row, _, _| row[9]),
        ("always in one place", |row, _, _| 0.1 * row[0] + 0.9 * row[1]),
        ("always in one place", |_, weather, day| weather.dew_point.noon(day)),
        ("like a probability", |row, _, _| row.iter().filter(|&&member| member > 9.0).count() as f64 / 10.0),
        ("does not follow", |_, _, day| f64::from(day % 2 * 12)),
        ("far outside", |_, weather, day| weather.pressure.noon(day)),
    ];
    for (reason, extra) in columns {
        with_column("zq", extra).has_members(10).says(reason).says("--role 'zq=member'");
    }
    with_column("m11", |row, _, _| mean(row)).has_members(10);
    with_column("m11", |_, weather, day| weather.pressure.noon(day)).has_members(10);
}

#[test]
fn another_model_is_a_member_though_it_has_errors_of_its_own() {
    for (name, bias) in [("zq", 0.5), ("gfs", -6.0)] {
        let mut random = Random::new(4);
        with_column(name, |_, weather, day| weather.temperature.noon(day) + bias + 2.0 * random.normal())
            .has_members(11);
    }
}

#[test]
fn an_older_run_is_no_member() {
    with_column("m1_prev", |row, _, day| row[day as usize % 10]).has_members(10).says("(an older run): m1_prev");
}

#[test]
fn a_given_member_is_never_judged() {
    let file = lines("date,obs,m1,m2,m3,avg", 0..DAYS, |day| {
        let row = [day % 7, day % 5, day % 3].map(f64::from);
        format!("{},1,{},{}", time(24 * day).date(), joined(&row), mean(&row))
    });
    Clean::of(&read(&[file], json!({"role": ["avg=member"]}))).has_members(4);
}

#[test]
fn a_stranger_from_another_file_is_pointed_out() {
    let mut random = Random::new(5);
    let weather = Weather::new(&mut random);
    let ensemble = lines("date,obs,m1,m2,m3", 0..DAYS, |day| {
        let truth = weather.wind.noon(day);
        format!("{},{truth},{}", time(24 * day).date(), joined(&members(truth, 0.5, 3, 0.0, &mut random)))
    });
    let other = lines("date,zq", 0..DAYS, |day| format!("{},{}", time(24 * day).date(), weather.direction.noon(day)));
    Clean::of(&read(&[ensemble, other], json!({}))).says("Unlike the other members: zq.");
}

/// Sorted by the keys in turn, so that the rows of one case lie far apart. Each value spells its keys.
fn by_keys(header: &str, days: i32, firsts: &[i32], seconds: &[i32]) -> String {
    let row = |first: i32, second: i32, day: i32| {
        format!("{},{first},{second},{}.5,{first}.{second}\n", time(24 * day).date(), day % 50)
    };
    let rows = firsts.iter().flat_map(|&a| seconds.iter().flat_map(move |&b| (0..days).map(move |day| row(a, b, day))));
    format!("{header}\n{}", rows.collect::<String>())
}

#[test]
fn lead_time_and_member_under_any_name() {
    for days in [3, 3000] {
        let file = [by_keys("valid,zq,xk,obs,wj", days, &[24, 48, 72], &[1, 2, 3, 4])];
        assert_refused(&file, json!({}), &["24, 48, 72", "--lead-hours"]);
        let table = Clean::of(&read(&file, json!({"lead_hours": 48})));
        table.has_cases(days as usize).starts_with_members(&[48.1, 48.2, 48.3, 48.4]);
        table.says("\"zq\" tells rows of one date apart, and is taken as the lead time");
    }
}

#[test]
fn numbered_stations_are_no_lead_times() {
    for ids in [[1, 2, 3], [10147, 10384, 10870]] {
        let row =
            |index: i32| format!("{},{},{index}.5,1.5,2.5", time(24 * (index / 3)).date(), ids[index as usize % 3]);
        assert_notes(&read(&[lines("date,zq,obs,m1,m2", 0..30, row)], json!({})), &["30 cases at 3 stations"]);
    }
}

#[test]
fn the_valid_date_is_the_one_that_the_lead_time_reaches() {
    let file =
        "init,date,step,zq,obs,m1\n2021-03-10,2021-03-10,48,2021-03-12,1,2\n2021-03-11,2021-03-11,48,2021-03-13,3,4\n";
    Clean::of(&read(&[file], json!({}))).starts_on("2021-03-12").says("date: zq");
}

#[test]
fn lead_times_in_weeks_or_run_together() {
    for (heading, cell, hours) in [("lead_weeks", "2", 336), ("lead", "2 weeks", 336), ("lead", "240000", 24)] {
        let dataset = read(&[format!("valid,{heading},obs,m1\n2021-03-12,{cell},1,2\n")], json!({}));
        assert_notes(&dataset, &[&format!("Lead time: {hours} hours")]);
    }
    for file in ["valid,lead,obs,m1\n2021-03-01,P1M,1,2\n", "init,valid,lead,obs,m1\n2021-01-01,2021-03-01,2,1,2\n"] {
        assert_refused(&[file], json!({}), &["in months"]);
    }
}

#[test]
fn a_fault_at_another_lead_time_does_not_stop_the_reading() {
    let file = ["valid,lead,obs,m1\n2021-03-12,24,1,oops\n2021-03-12,48,1,2\n2021-03-13,24,1,2\n"];
    Clean::of(&read(&file, json!({"lead_hours": 48}))).has_cases(1);
    assert_refused(&file, json!({"lead_hours": 24}), &["row 2", "oops"]);
}

#[test]
fn a_mean_among_the_rows_of_a_long_table_is_pointed_out() {
    let mut random = Random::new(6);
    let file = lines("date,obs,member,value", 0..DAYS, |day| {
        let mut row = members(f64::from(day % 9), 1.0, 4, f64::MIN, &mut random);
        row.push(mean(&row));
        let line = |(member, value)| format!("{},{},{member},{value:.2}", time(24 * day).date(), day % 9);
        (1..).zip(row).map(line).collect::<Vec<_>>().join("\n")
    });
    Clean::of(&read(&[&file], json!({}))).says("The member 5 equals the mean of the others");
    Clean::of(&read(&[&file], json!({"role": ["5=ignore"]}))).has_members(4).does_not_say("equals the mean");
}
