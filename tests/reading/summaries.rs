//! Means, spreads and quantiles under other names, and the layouts of them that are refused.

use crate::clean::Clean;
use crate::weather::{Random, lines, time};
use crate::*;

/// Forty days, on each of which the cells are a centre near the observation plus these offsets. NaN stands for a spread of 2.
fn table_of(header: &str, offsets: &[f64]) -> String {
    let mut random = Random::new(8);
    lines(&format!("date,obs,{header}"), 0..40, |day| {
        let centre = if day == 0 { 10.0 } else { (100.0 + 40.0 * random.normal()).round() / 10.0 };
        let cell = |offset: &f64| if offset.is_nan() { 2.0 + f64::from(day % 3) / 4.0 } else { centre + offset };
        let cells: Vec<String> = offsets.iter().map(|offset| format!("{:.3}", cell(offset))).collect();
        format!("{},{:.1},{}", time(24 * day).date(), centre + random.normal(), cells.join(","))
    })
}

#[test]
fn each_way_of_naming_gives_the_same_normal_law() {
    let layouts: [(&str, &[f64]); 9] = [
        ("t2m_em,t2m_es", &[0.0, f64::NAN]),
        ("mu,sigma", &[0.0, f64::NAN]),
        ("forecast,spread", &[0.0, f64::NAN]),
        ("temperature_2m,temperature_2m_spread", &[0.0, f64::NAN]),
        ("fc_mean,fc_std_dev", &[0.0, f64::NAN]),
        ("0.1,0.5,0.9", &[-2.563, 0.0, 2.563]),
        ("10th,50th,90th", &[-2.563, 0.0, 2.563]),
        ("q025,q50,q975", &[-3.92, 0.0, 3.92]),
        ("p0,p10,p50,p90,p100", &[-9.0, -2.563, 0.0, 2.563, 9.0]),
    ];
    for (header, offsets) in layouts {
        let clean = Clean::of(&read(&[table_of(header, offsets)], json!({"variable": "temperature"})));
        let members = &clean.rows[0].members;
        // The 1% and 99% quantiles of a normal distribution around 10 with a spread of 2.
        assert!(members.len() == 50 && (members[0] - 5.347).abs() + (members[49] - 14.653).abs() < 0.01, "{header}");
    }
}

#[test]
fn a_negative_spread_costs_only_its_own_row() {
    let table = table_of("t2m_mean,t2m_sd", &[0.0, f64::NAN]).replacen(",2.250", ",-1", 1);
    Clean::of(&read(&[table], json!({}))).has_members(50).has_cases(39).says("2023-03-02");
}

#[test]
fn ends_of_an_unknown_level_are_no_members() {
    for header in ["mean,lower,upper", "mean,min,max"] {
        Clean::of(&read(&[table_of(header, &[0.0, -3.0, 3.0])], json!({}))).has_members(1).starts_with_members(&[10.0]);
    }
}

#[test]
fn what_cannot_be_joined_is_refused() {
    let two_models = [table_of("a_mean,a_sd,b_mean,b_sd", &[0.0, f64::NAN, 1.0, f64::NAN])];
    assert_refused(&two_models, json!({"role": ["*_mean=mean", "*_sd=spread"]}), &["Several of each"]);
    let row = |row: i32| format!("{},{},{row}.5,{row}.25,{row}.75", time(24 * (row / 4)).date(), row % 4);
    assert_refused(&[lines("init,member,f024,f048,f072", 0..40, row)], json!({}), &["a column for each lead time"]);
}
