//! Summaries of an ensemble in rows, in Open-Meteo's columns, and beside other fields.

use super::*;
use crate::weather::joined;

/// The first member is the quantile at 1%, this many standard deviations below the mean.
const FIRST_SCORE: f64 = -2.326_348;

#[test]
fn summaries_in_rows() {
    plain("summaries-in-rows", "normal.csv obs.csv").has_members(50).starts_with_members(&[21.64 + 0.98 * FIRST_SCORE]);
    plain("summaries-in-rows", "quantiles.csv obs.csv").has_members(50).has_cases(6).observes(&[20.6, 14.0]);
}

/// Forty days with a row for each summary of a normal distribution about 10 whose spread is 2.
fn in_rows(heading: &str, summaries: &[(&str, f64)]) -> String {
    let row = |row: i32| {
        let (day, (name, value)) = (row / summaries.len() as i32, summaries[row as usize % summaries.len()]);
        format!("{},{:.1},{name},{:.4}", time(24 * day).date(), truth(day), value + f64::from(day) / 100.0)
    };
    lines(&format!("date,obs,{heading},value"), 0..40 * summaries.len() as i32, row)
}

#[test]
fn each_way_of_naming_rows_gives_the_same_distribution() {
    let (low, high) = (7.4369, 12.5631);
    let layouts: [(&str, &[(&str, f64)]); 7] = [
        ("statistic", &[("mean", 10.0), ("sd", 2.0), ("max", 19.0)]),
        ("what", &[("variance", 4.0), ("mean", 10.0)]),
        ("quantile", &[("0.1", low), ("0.9", high)]),
        ("percentile", &[("0", 1.0), ("10", low), ("90", high), ("100", 30.0)]),
        ("member", &[("p10", low), ("median", 10.0), ("p90", high), ("mean", 10.0)]),
        ("kind", &[("10%", low), ("90%", high)]),
        ("output_type,output_type_id", &[("quantile,0.1", low), ("quantile,0.9", high)]),
    ];
    for (heading, summaries) in layouts {
        let table = Clean::of(&read(&[in_rows(heading, summaries)], json!({"variable": "temperature"})));
        table.has_members(50).has_cases(40).starts_with_members(&[10.0 + 2.0 * FIRST_SCORE]);
    }
}

#[test]
fn the_parameters_of_another_distribution_are_no_mean_and_spread() {
    let file = in_rows("family,parameter", &[("lognormal,mu", 1.0), ("lognormal,sigma", 0.5)]);
    Clean::of(&read(&[file], json!({}))).starts_with_members(&[1.0, 0.5]).says("a log-normal distribution");
    let file = in_rows("family,parameter", &[("gumbel,mu", 1.0), ("gumbel,sigma", 0.5)]);
    assert_refused(&[file], json!({}), &["\"gumbel\"", "normal"]);
}

#[test]
fn the_mean_and_spread_of_open_meteo() {
    let table = case("open-meteo-spread", "previous.csv obs.csv", json!({"lead_hours": 48}));
    table.has_members(50).starts_with_members(&[14.9 + 0.8 * FIRST_SCORE]).observes(&[16.1, 17.4]);
    let two_models = "latitude,longitude,utc_offset_seconds\n52.5,13.5,0\n\n\
        time,temperature_2m_a (°C),temperature_2m_spread_a (K),temperature_2m_b (°C),temperature_2m_spread_b (K)\n\
        2024-01-02T12:00,10.5,2.0,11.5,1.0\n2024-01-03T12:00,12.5,1.5,13.5,1.0\n";
    let table = Clean::of(&read(&[two_models, "time,obs\n2024-01-02T12:00,9.5\n"], json!({})));
    table.has_members(51).starts_with_members(&[11.5, 10.5 + 2.0 * FIRST_SCORE]).says("only one model's spread");
}

#[test]
fn numbered_fields_beside_summaries_are_no_members() {
    case("summaries-beside-fields", "rain.csv", json!({"variable": "precipitation"})).has_members(50);
    let row = |day: i32| {
        let (mean, aloft) = (truth(day), truth(day + 3));
        format!(
            "{},{mean:.1},{mean:.1},2,{:.1},{:.1},{:.1}",
            time(24 * day).date(),
            aloft - 9.0,
            aloft - 19.0,
            aloft - 29.0
        )
    };
    let file = [lines("date,obs,fc_mean,fc_sd,th850,th700,th500", 0..40, row)];
    let dataset = read(&file, json!({"variable": "temperature"}));
    Clean::of(&dataset).has_members(50).starts_with_members(&[truth(0) + 2.0 * FIRST_SCORE]);
    let role = proposed_role(&dataset.warnings().join("\n"), "=member");
    Clean::of(&read(&file, json!({"role": [role]}))).has_members(3);
    let role = proposed_role(&dataset.warnings().join("\n"), "=ignore");
    let confirmed = read(&file, json!({"variable": "temperature", "role": [role]}));
    assert_eq!(csv(&confirmed), csv(&dataset));
    assert!(!confirmed.warnings().concat().contains("other fields"));
}

#[test]
fn fields_that_are_named_as_statistics_draw_a_short_note_and_no_warning() {
    let hours = (1..=12).map(|part| format!("part_mean{:02}", 2 * part));
    let heading = format!("date,obs,fc_mean,fc_sd,{}", Vec::from_iter(hours).join(","));
    let row = |day: i32| {
        let (mean, parts) = (truth(day), Vec::from_iter((1..=12).map(|part| truth(day + part) / 4.0)));
        format!("{},{:.1},{mean:.1},2,{}", time(24 * day).date(), mean + f64::from(day % 5 - 2), joined(&parts))
    };
    let dataset = read(&[lines(&heading, 0..40, row)], json!({"variable": "temperature"}));
    assert_notes(&dataset, &["\"part_mean12\" and 6 more seem to be other fields"]);
    assert_eq!(dataset.warnings(), [""; 0]);
}

#[test]
fn unrelated_columns_beside_summaries_are_no_ensemble() {
    let row = |day: i32| {
        let (mean, others) = (truth(day), [40.0 * truth(day + 2), truth(day + 5) - 30.0, truth(day + 7) / 9.0]);
        format!("{},{mean:.1},{mean:.1},2,{}", time(24 * day).date(), joined(&others))
    };
    for (others, remark) in
        [("blh,cin,sshf", "other fields"), ("x1,x2,x3", "other fields"), ("msl,tmax,wind", "another quantity")]
    {
        let dataset = read(&[lines(&format!("date,obs,fc_mean,fc_sd,{others}"), 0..40, row)], json!({}));
        Clean::of(&dataset).has_members(50).says(remark);
    }
}
