//! Refusals past the limits.

use crate::*;

fn wide(members: usize) -> String {
    format!(
        "date,obs{}\n2021-03-12,1{}\n",
        (0..members).map(|m| format!(",m{m}")).collect::<String>(),
        ",2".repeat(members)
    )
}

#[test]
fn members_and_columns() {
    assert_notes(&read(&[wide(1000)], json!({})), &["1,000 members"]);
    assert_refused(&[wide(1001)], json!({}), &["1,000 members", "limit"]);
    assert_refused(&[wide(5001)], json!({}), &["5,000 columns", "limit"]);
    assert_refused(&[format!("date,obs,{}\n", "m".repeat(1_000_001))], json!({}), &["in one row", "limit"]);
}

#[test]
fn size_counts_after_unpacking() {
    assert_refused(&[gzip(&vec![b'\n'; 1_000_000]).repeat(257)], json!({}), &["a.csv", "256 MB"]);
}

#[test]
fn a_small_file_cannot_ask_for_a_huge_table() {
    let rows: String = (0..130_000).map(|row| format!("2021-03-12,s{row},1,m{},2\n", row % 1000)).collect();
    assert_refused(&[format!("date,station,obs,member,value\n{rows}")], json!({}), &["128,000,000 values"]);
}

#[test]
fn archives_count_after_unpacking_too() {
    let part = zip(&[("blank", vec![b'\n'; 20_000_000])]);
    let parts: Vec<_> = (0..13).map(|number| (number, &part)).collect();
    assert_refused(&[zip(&parts)], json!({}), &["a.csv", "256 MB"]);
    assert_refused(
        &[zip(&[("b", zip(&[("c", zip(&[("d", CLEAN)]))]))])],
        json!({}),
        &["a.csv/b/c", "inside two others"],
    );
    assert_refused(&[zip(&(0..50_000).map(|number| (number, "")).collect::<Vec<_>>())], json!({}), &["50,000 files"]);
}

#[test]
fn one_point_cannot_be_copied_without_end() {
    let days = |row: fn(i32) -> String| (0..400).map(row).collect::<String>();
    let names: String = (0..1000).map(|member| format!(",m{member}")).collect();
    let forecasts =
        format!("date{names}\n{}", days(|day| format!("{}{}\n", weather::time(24 * day).date(), ",2".repeat(1000))));
    let stations = format!("date,station,obs\n{}", days(|station| format!("2023-03-01,s{station},1\n")));
    assert_refused(&[forecasts, stations], json!({}), &["128,000,000 values"]);
}

#[test]
fn options_out_of_range_are_refused_before_a_file_is_decoded() {
    for (options, refusal) in [
        (json!({"lead_hours": -1}), "--lead-hours must be from 0 to 8784."),
        (json!({"observation_shift": -241}), "--observation-shift must be from -240 to 240."),
        (json!({"day_start": 24, "daily": "sum"}), "--day-start must be from 0 to 23."),
        (json!({"bucket_hours": 0}), "--bucket-hours must be from 1 to 240."),
        (json!({"observation_period": 241}), "--observation-period must be from 1 to 240."),
        (json!({"lagged_runs": 11}), "--lagged-runs must be from 0 to 10."),
        (json!({"accumulated": true, "running_mean": true}), "cannot be both totals and means"),
    ] {
        assert_refused(&[b"CDF\x01 cut short"], options, &[refusal]);
    }
}
