//! Forecasts that the files give as distributions. This file holds the simulated cases that its modules share.

mod forms;
mod hubs;
mod layouts;
mod leave_out;
mod units;

use crate::weather::{Random, lines, time};
use crate::*;

/// How a file writes a number, such as a chance in percent.
type Written = fn(f64) -> f64;

const DAYS: i32 = 40;

fn date(day: i32) -> String {
    time(24 * day).date().to_string()
}

/// The observation of a day. On the first day it is 10.
fn truth(day: i32) -> f64 {
    if day == 0 { 10.0 } else { (120.0 + 30.0 * Random::new(day as u64).normal()).round() / 10.0 }
}

/// The centre of a model's forecast. On the first day it is 10 plus the model's number.
fn centre(day: i32, model: u32) -> f64 {
    let error =
        if day == 0 { f64::from(model) } else { Random::new(u64::from(1000 * model + 500) + day as u64).normal() };
    (100.0 * (truth(day) + error)).round() / 100.0
}

fn cells(values: &[f64]) -> String {
    Vec::from_iter(values.iter().map(|value| format!("{value:.3}"))).join(",")
}

fn quantiles(day: i32, model: u32) -> String {
    cells(&[-1.5, 0.0, 2.0].map(|offset| centre(day, model) + offset))
}

fn moments(day: i32, model: u32) -> String {
    cells(&[centre(day, model), 1.5 + (truth(day) - 10.0).abs() / 10.0])
}

fn members(day: i32) -> [f64; 4] {
    [5, 6, 7, 8].map(|member| if day == 0 { f64::from(member + 3) } else { centre(day, member) })
}

/// A table of one station with observations, and these further columns.
fn observed(header: &str, row: impl Fn(i32) -> String) -> String {
    lines(&format!("date,obs,{header}"), 0..DAYS, |day| format!("{},{},{}", date(day), truth(day), row(day)))
}

fn unobserved(header: &str, row: impl Fn(i32) -> String) -> String {
    lines(&format!("date,{header}"), 0..DAYS, |day| format!("{},{}", date(day), row(day)))
}

fn observations() -> String {
    unobserved("obs", |day| truth(day).to_string())
}

/// A table with the rows that `rows` gives for each day.
fn in_rows(header: &str, rows: impl Fn(i32) -> Vec<String>) -> String {
    let of_day = |day: i32| rows(day).into_iter().map(move |row| format!("{},{},{row}\n", date(day), truth(day)));
    format!("date,obs,{header}\n{}", String::from_iter((0..DAYS).flat_map(of_day)))
}

/// Checks the clean table's headings and its first row, and that it is read back unchanged.
#[track_caller]
fn assert_starts(dataset: &Dataset, headings: &str, first: &[f64]) {
    let clean = Clean::of(dataset);
    assert_eq!(clean.member_names.join(",").replace("given:", ""), headings, "{}", clean.notes);
    clean.starts_with_members(first);
    assert_eq!(csv(&read(&[csv(dataset)], json!({"variable": dataset.variable()}))), csv(dataset));
}

#[track_caller]
fn assert_no_warning(dataset: &Dataset) {
    assert!(dataset.warnings().is_empty(), "{:?}", dataset.warnings());
}

#[track_caller]
fn assert_warns(dataset: &Dataset, phrases: &[&str]) {
    assert_says(&dataset.warnings().join("\n"), phrases);
}

#[test]
fn the_influenza_forecasts_of_ten_teams() {
    let Some(bytes) = shared_files::read("data/influenza-quantiles.csv.gz") else { return };
    for options in [json!({"lead_hours": 168}), json!({"lead_hours": 168, "variable": "other", "bounds": "0,"})] {
        let dataset = read(&[&bytes], options);
        assert_no_warning(&dataset);
        assert_notes(&dataset, &["10 given forecasts", "FluSight-ensemble: 23 quantiles from 0.01 to 0.99"]);
        let clean = Clean::of(&dataset);
        clean.has_members(230).observes(&[0.47]).starts_with_members(&[0.05, 0.09, 0.13]);
        let is_complete = |row: &&clean::Row| !(row.observation + row.members.iter().sum::<f64>()).is_nan();
        assert_eq!(clean.rows.iter().filter(is_complete).count(), 3539);
    }
}
