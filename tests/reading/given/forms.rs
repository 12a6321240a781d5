//! Quantiles, moments, chances and parameters under their various names, and rows that are no distribution.

use super::*;

#[test]
fn sets_stand_side_by_side_under_prefixes_or_suffixes() {
    for (header, expected) in [
        ("nn_q0.1,nn_q0.5,nn_q0.9,emos_mean,emos_sd", "nn:q0.1,nn:q0.5,nn:q0.9,emos:mean,emos:sd"),
        ("q10_NN,q50_NN,q90_NN,mu_emos,sigma_emos", "NN:q0.1,NN:q0.5,NN:q0.9,emos:mean,emos:sd"),
        ("p10,median,p90,emos,emos_spread", "forecast:q0.1,forecast:q0.5,forecast:q0.9,emos:mean,emos:sd"),
        ("a-1 5%,a-1 50%,a-1 95%,b.mean,b.std", "a-1:q0.05,a-1:q0.5,a-1:q0.95,b:mean,b:sd"),
        ("t2m_a_q025,t2m_a_q50,t2m_a_q975,t2m_b_mean,t2m_b_sd", "a:q0.025,a:q0.5,a:q0.975,b:mean,b:sd"),
    ] {
        let dataset = read(&[observed(header, |day| format!("{},{}", quantiles(day, 0), moments(day, 1)))], json!({}));
        assert_starts(&dataset, expected, &[8.5, 10.0, 12.0, 11.0, 1.5]);
        assert_notes(&dataset, &["2 given forecasts", "a mean and a spread, 40 cases", "Raw is the equal pool"]);
        assert_no_warning(&dataset);
    }
}

#[test]
fn a_variance_becomes_a_spread() {
    let file = observed("a_mean,a_var,b_mean,b_sd", |day| format!("{},9,{}", centre(day, 0), moments(day, 1)));
    assert_starts(&read(&[file], json!({})), "a:mean,a:sd,b:mean,b:sd", &[10.0, 3.0, 11.0, 1.5]);
}

#[test]
fn a_family_is_named_in_the_headings_or_in_a_column() {
    type Row = fn(f64) -> String;
    let layouts: [(&str, Row, &str, &[f64]); 9] = [
        ("tn_location,tn_scale", |c| format!("{c},2"), "tn:tn_location,tn:tn_scale", &[10.0, 2.0]),
        ("emos_tn_mu,emos_tn_sigma", |c| format!("{c},2"), "emos_tn:tn_location,emos_tn:tn_scale", &[10.0, 2.0]),
        ("meanlog,sdlog", |c| cells(&[c.ln(), 0.2]), "forecast:ln_meanlog,forecast:ln_sdlog", &[2.303, 0.2]),
        (
            "gamma_shape,gamma_rate",
            |c| cells(&[4.0 * c, 4.0]),
            "gamma:csg_shape,gamma:csg_scale,gamma:csg_shift",
            &[40.0, 0.25, 0.0],
        ),
        (
            "gamma_mean,gamma_sd",
            |c| format!("{c},2"),
            "gamma:csg_shape,gamma:csg_scale,gamma:csg_shift",
            &[25.0, 0.4, 0.0],
        ),
        (
            "gev_loc,gev_scale,gev_shape",
            |c| format!("{c},2,0.1"),
            "gev:gev_location,gev:gev_scale,gev:gev_shape",
            &[10.0, 2.0, 0.1],
        ),
        (
            "family,p1,p2,p3",
            |c| format!("csg,{c},1.1,0.5"),
            "csg:csg_shape,csg:csg_scale,csg:csg_shift",
            &[10.0, 1.1, 0.5],
        ),
        (
            "family,location,scale",
            |c| format!("logistic,{c},2"),
            "logistic:logistic_location,logistic:logistic_scale",
            &[10.0, 2.0],
        ),
        (
            "distribution,mu,sigma",
            |c| format!("log-normal,{:.3},0.2", c.ln()),
            "log-normal:ln_meanlog,log-normal:ln_sdlog",
            &[2.303, 0.2],
        ),
    ];
    for (header, row, expected, first) in layouts {
        let dataset = read(&[observed(header, |day| row(centre(day, 0)))], json!({}));
        assert_starts(&dataset, expected, first);
        assert_no_warning(&dataset);
    }
}

#[test]
fn another_family_is_never_read_as_the_normal() {
    for (header, before, phrase) in [
        ("weibull_shape,weibull_scale", "", "\"weibull\""),
        ("skew_normal_mu,skew_normal_sigma", "", "\"skew normal\""),
        ("family,mu,sigma", "student,", "\"student\""),
        ("df,mu,sigma", "4.5,", "such as df"),
        ("loc,scale", "", "names no family"),
        ("ln_mean,ln_sd", "", "meanlog and sdlog"),
    ] {
        assert_refused(&[observed(header, |day| format!("{before}{}", moments(day, 0)))], json!({}), &[phrase]);
    }
}

#[test]
fn chances_become_those_of_at_most_each_threshold() {
    let above = |day: i32| [-2.0, 10.0, 15.0].map(|threshold: f64| 1.0 / (1.0 + (threshold - centre(day, 0)).exp()));
    let layouts: [(&str, Written); 4] = [
        ("above_-2,above_10,above_15", |chance| chance),
        ("p_gt_m2,p_gt_10,p_gt_15", |chance| 100.0 * chance),
        ("P(>-2),P(>10),P(>15)", |chance| chance),
        ("prob_below_-2,prob_below_10,prob_below_15", |chance| 1.0 - chance),
    ];
    for (header, written) in layouts {
        let dataset = read(&[observed(header, |day| cells(&above(day).map(written)))], json!({}));
        assert_starts(&dataset, "forecast:below_-2,forecast:below_10,forecast:below_15", &[0.0, 0.5, 0.993]);
    }
}

#[test]
fn faulty_rows_are_mended_or_named() {
    let own = |day: i32| match day {
        0 => "12,10,8.5".into(),
        1 => "9,9,9".into(),
        2 => ",9,".into(),
        _ => quantiles(day, 0),
    };
    let file = observed("a_q10,a_q50,a_q90,b_mean,b_sd", |day| format!("{},{}", own(day), moments(day, 1)));
    let dataset = read(&[file], json!({}));
    assert_starts(&dataset, "a:q0.1,a:q0.5,a:q0.9,b:mean,b:sd", &[8.5, 10.0, 12.0]);
    let crossed = "Crossed quantiles of \"a\" are sorted: 1 case, the first being a.csv row 2";
    assert_notes(&dataset, &[crossed, "1 row (no distribution", "row 4 (2023-03-03, station): \"a\"", "0.9, 39 cases"]);
    assert_no_warning(&dataset);
}

#[test]
fn a_model_that_is_mostly_no_distribution_draws_a_warning() {
    let file = observed("gev_loc,gev_scale,gev_shape,b_mean,b_sd", |day| {
        format!("{},{},{}", moments(day, 0), day % 2, moments(day, 1))
    });
    assert_warns(&read(&[file], json!({})), &["no distribution in 20 of 40 cases", "a shape from -0.5 to 0.95"]);
}

#[test]
fn lone_quantiles_that_cross_still_stand_in_for_members() {
    let file = observed("q10,q50,q90", |day| if day == 0 { "12.563,10,7.437".into() } else { quantiles(day, 0) });
    Clean::of(&read(&[file], json!({}))).has_members(50).starts_with_members(&[5.347]).says("Crossed quantiles");
}

#[test]
fn a_lone_set_is_a_given_forecast_beside_its_stand_ins() {
    let layouts =
        [("emos_mean,emos_sd", "", "emos"), ("fc_mean,fc_sd", "", "forecast"), ("model,mean,sd", "qrf,", "qrf")];
    for (header, before, name) in layouts {
        let dataset = read(&[observed(header, |day| format!("{before}{}", moments(day, 0)))], json!({}));
        Clean::of(&dataset).has_members(50).does_not_say("given forecast");
        let given = serde_json::to_value(&dataset).unwrap()["given"].take();
        assert_eq!((&given[0]["name"], &given[0]["form"]), (&json!(name), &json!("MeanAndSpread")));
        let bytes: Vec<u8> = serde_json::from_value(given[0]["values"].clone()).unwrap();
        let values = Vec::from_iter(bytes.as_chunks().0.iter().copied().map(f64::from_le_bytes));
        assert_eq!((values.len(), &values[..2]), (80, &[10.0, 1.5][..]));
    }
}

#[test]
fn all_percentiles_are_members_alone_and_quantiles_beside_others() {
    let header = |model: &str| Vec::from_iter((1..100).map(|level| format!("{model}_q{level:02}"))).join(",");
    let row =
        |day: i32, model: u32| cells(&Vec::from_iter((-49..50).map(|at| centre(day, model) + f64::from(at) / 20.0)));
    Clean::of(&read(&[observed(&header("a"), |day| row(day, 0))], json!({}))).says("99 members");
    let both = observed(&[header("a"), header("b")].join(","), |day| format!("{},{}", row(day, 0), row(day, 1)));
    Clean::of(&read(&[both], json!({}))).says("b: 99 quantiles from 0.01 to 0.99");
}

#[test]
fn chances_may_bear_a_percent_sign() {
    let row = |day: i32| format!("{}%,{} %,{}", 60 + day % 7, 20 + day % 9, moments(day, 1));
    let dataset = read(&[observed("a_above_10,a_above_15,b_mean,b_sd", row)], json!({}));
    assert_starts(&dataset, "a:below_10,a:below_15,b:mean,b:sd", &[0.4, 0.8, 11.0]);
}

#[test]
fn columns_that_fall_short_of_a_distribution_draw_a_warning() {
    let row = |day: i32| format!("{},0.{},{},{}", quantiles(day, 2), day % 10, moments(day, 0), moments(day, 1));
    let dataset = read(&[observed("c_lower,c_mean,c_upper,d_above_5,a_mean,a_sd,b_mean,b_sd", row)], json!({}));
    assert_warns(&dataset, &["are not read: \"c_mean\", \"d_above_5\""]);
}
