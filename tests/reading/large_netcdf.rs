//! Of a large NetCDF file only some lead times are read. They must include all that an option draws on.

use crate::weather::{lines, time};
use crate::*;

const RUNS: i32 = 10;
/// The runs have this many steps of six hours.
const STEPS: i32 = 12;
const STATIONS: i32 = 400;
const MEMBERS: i32 = 50;

/// The amount of one step at the first station. The others have no forecasts, and only make the file large.
fn amount(run: i32, step: i32, member: i32) -> f64 {
    f64::from((7 * run + 3 * step + member) % 5 + 1)
}

fn total(run: i32, steps: std::ops::RangeInclusive<i32>, member: i32) -> f64 {
    steps.map(|step| amount(run, step, member)).sum()
}

fn words(numbers: &[i32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_be_bytes()).collect()
}

fn counted_text(text: &str) -> Vec<u8> {
    let mut bytes = [&words(&[text.len() as i32]), text.as_bytes()].concat();
    bytes.resize(bytes.len().next_multiple_of(4), 0);
    bytes
}

/// A file in the classic format, with the value of each run, step and member.
fn forecasts(long_name: &str, value: impl Fn(i32, i32, i32) -> f64) -> Vec<u8> {
    const DIMENSIONS: i32 = 10;
    const VARIABLES: i32 = 11;
    const ATTRIBUTES: i32 = 12;
    const CHARACTERS: i32 = 2;
    const FLOATS: i32 = 5;
    let mut values = Vec::new();
    for (run, step) in (0..RUNS).flat_map(|run| (1..=STEPS).map(move |step| (run, step))) {
        values.extend((0..MEMBERS).map(|member| value(run, step, member) as f32));
        values.extend(std::iter::repeat_n(f32::NAN, ((STATIONS - 1) * MEMBERS) as usize));
    }
    let start = format!("days since {}", time(0).date());
    let variables = [
        ("time", &[0][..], ("units", &*start), Vec::from_iter((0..RUNS).map(|run| run as f32))),
        ("step", &[1], ("units", "hours"), (1..=STEPS).map(|step| 6.0 * step as f32).collect()),
        ("tp", &[0, 1, 2, 3], ("long_name", long_name), values),
    ];
    let header = |mut offset: i32| {
        let mut bytes = [&b"CDF\x01"[..], &words(&[0, DIMENSIONS, 4])].concat();
        for (name, length) in [("time", RUNS), ("step", STEPS), ("station", STATIONS), ("number", MEMBERS)] {
            bytes.extend([counted_text(name), words(&[length])].concat());
        }
        bytes.extend(words(&[0, 0, VARIABLES, 3]));
        for (name, dimensions, (attribute, text), values) in &variables {
            let size = 4 * values.len() as i32;
            bytes.extend([counted_text(name), words(&[dimensions.len() as i32]), words(dimensions)].concat());
            bytes.extend([words(&[ATTRIBUTES, 1]), counted_text(attribute), words(&[CHARACTERS])].concat());
            bytes.extend([counted_text(text), words(&[FLOATS, size, offset])].concat());
            offset += size;
        }
        bytes
    };
    let mut bytes = header(header(0).len() as i32);
    bytes.extend(variables.iter().flat_map(|(.., values)| values).flat_map(|value| value.to_be_bytes()));
    bytes
}

/// Reads the lead time of 48 hours, which is the eighth step, and returns the members of each run.
#[track_caller]
fn members_read(forecasts: Vec<u8>, mut options: Value) -> Vec<Vec<f64>> {
    let gauge = lines("time,station,obs", 0..RUNS + 4, |day| format!("{}Z,0,{}", time(24 * day), day % 4));
    (options["lead_hours"], options["variable"]) = (json!(48), json!("precipitation"));
    let dataset = try_read_named(&[("fc.nc", forecasts), ("gauge.csv", gauge.into_bytes())], options).unwrap();
    let members = |row: &str| row.split(',').skip(3).filter_map(|cell| cell.parse().ok()).collect();
    csv(&dataset).lines().skip(1).map(members).collect()
}

fn of_each_run(value: impl Fn(i32, i32) -> f64) -> Vec<Vec<f64>> {
    (0..RUNS).map(|run| (0..MEMBERS).map(|member| value(run, member)).collect()).collect()
}

#[test]
fn buckets_are_differenced() {
    let file = forecasts("rain", |run, step, member| total(run, step - (step - 1) % 2..=step, member));
    assert_eq!(members_read(file, json!({"bucket_hours": 12})), of_each_run(|run, member| amount(run, 8, member)));
}

#[test]
fn a_running_mean_that_only_the_long_name_declares_is_obeyed() {
    // All steps divide this, so that each mean is a whole number.
    const SCALE: f64 = 27_720.0;
    let mean = |run, step, member| SCALE * total(run, 1..=step, member) / f64::from(step);
    let members = members_read(forecasts("Rain, mean since model start", mean), json!({}));
    assert_eq!(members, of_each_run(|run, member| SCALE * amount(run, 8, member)));
}

#[test]
fn steps_are_added_up_to_the_observed_period() {
    let members = members_read(forecasts("rain", amount), json!({"observation_period": 24}));
    assert_eq!(members, of_each_run(|run, member| total(run, 5..=8, member)));
}

#[test]
fn older_runs_are_further_members() {
    let mut expected = of_each_run(|run, member| amount(run, 8, member));
    for (members, older) in expected[1..].iter_mut().zip(of_each_run(|run, member| amount(run, 12, member))) {
        members.extend(older);
    }
    assert_eq!(members_read(forecasts("rain", amount), json!({"lagged_runs": 1})), expected);
}
