//! Each form is converted by its own rule, and a model in an unstated unit is noticed.

use super::*;

const KNOT: f64 = 1852.0 / 3600.0;

#[test]
fn a_spread_and_a_chance_take_no_offset() {
    let header = "a_q10 (°C),a_q50 (°C),a_q90 (°C),b_mean (K),b_sd (K),c_above_50F,c_above_59F";
    let row = |day: i32| {
        let above = [10.0, 15.0].map(|threshold: f64| 1.0 / (1.0 + (threshold - centre(day, 0)).exp()));
        format!("{},{:.2},1.5,{}", quantiles(day, 0), centre(day, 1) + 273.15, cells(&above))
    };
    let dataset = read(&[observed(header, row)], json!({}));
    let headings = "a:q0.1,a:q0.5,a:q0.9,b:mean,b:sd,c:below_10,c:below_15";
    assert_starts(&dataset, headings, &[8.5, 10.0, 12.0, 11.0, 1.5, 0.5, 0.993]);
    assert_no_warning(&dataset);
}

#[test]
fn each_parameter_follows_its_own_rule() {
    let header = "tn_mu,tn_sigma,ln_mu,ln_sigma,csg_shape,csg_scale,csg_shift,gev_loc,gev_scale,gev_shape";
    let row = |day: i32| {
        let knots = centre(day, 0) / KNOT;
        cells(&[knots, 4.0, knots.ln(), 0.2, 20.0, knots / 20.0, 1.0, knots, 2.0, 0.1])
    };
    let dataset = read(&[observed(header, row)], json!({"forecast_unit": "kn", "observation_unit": "m/s"}));
    let expected = [10.0, 4.0 * KNOT, 10f64.ln(), 0.2, 20.0, 0.5, KNOT, 10.0, 2.0 * KNOT, 0.1];
    Clean::of(&dataset).starts_with_members(&expected);
    assert_no_warning(&dataset);
}

#[test]
fn a_family_that_starts_at_zero_takes_no_offset() {
    let file = observed("tn_mu,tn_sigma", |day| format!("{},2", centre(day, 0) + 273.15));
    assert_refused(&[file], json!({"forecast_unit": "K", "observation_unit": "°C"}), &["starts at zero"]);
}

#[test]
fn a_model_in_another_unit_draws_a_warning() {
    let others: [(&str, Written); 3] =
        [("temperature", |celsius| celsius + 273.15), ("wind", |speed| speed / KNOT), ("other", |own| own * 100.0)];
    for (variable, converted) in others {
        let row = |day: i32| format!("{},{:.2},2", quantiles(day, 0), converted(centre(day, 1)));
        let dataset = read(&[observed("a_q10,a_q50,a_q90,b_mean,b_sd", row)], json!({"variable": variable}));
        assert_eq!(dataset.warnings().len(), 1, "{:?}", dataset.warnings());
        assert_warns(&dataset, &["\"b\" averages", "another unit", "--leave-out 'b'"]);
    }
}
