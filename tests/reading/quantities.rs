//! Further variables and their bounds, summaries in the place of members, and predictors.

use crate::clean::Clean;
use crate::weather::{Random, joined, lines, time};
use crate::*;
use poolcast::Variable;

/// Forty days on which the members follow the observation. `further` makes the last cells from it.
fn days(header: &str, [level, size]: [f64; 2], further: impl Fn(f64, &mut Random) -> String) -> String {
    let mut random = Random::new(4);
    (0..40).fold(format!("date,obs,{header}\n"), |text, day| {
        let observed = level + size * random.normal();
        let [a, b, c] = [(); 3].map(|()| observed + 0.4 * size * random.normal());
        let date = jiff::civil::date(2023, 3, 1) + jiff::Span::new().days(day);
        text + &format!("{date},{observed:.3},{a:.3},{b:.3},{c:.3}{}\n", further(observed, &mut random))
    })
}

fn named(label: &str, values: [f64; 2]) -> Dataset {
    read(&[days(&format!("{label}_m1,{label}_m2,{label}_m3"), values, |_, _| String::new())], json!({}))
}

#[test]
fn a_variable_is_known_by_its_name_and_no_unknown_one_is_called_temperature() {
    let known = [
        ("relative_humidity_2m", [70.0, 8.0], Variable::Humidity),
        ("cloud_cover", [50.0, 10.0], Variable::Cloud),
        ("shortwave_radiation", [280.0, 10.0], Variable::Radiation),
        ("river_discharge", [280.0, 10.0], Variable::Flow),
        ("specific_humidity", [8.0, 1.0], Variable::Other),
        ("pressure_msl", [1013.0, 8.0], Variable::Other),
        ("foo", [1013.0, 8.0], Variable::Other),
        ("foo", [55.0, 8.0], Variable::Other),
        ("foo", [0.0, 800.0], Variable::Other),
    ];
    for (label, values, variable) in known {
        let dataset = named(label, values);
        assert_eq!(dataset.variable(), variable, "{label} {values:?}");
        assert!(!dataset.notes().concat().contains("temperature"), "{:?}", dataset.notes());
    }
}

#[test]
fn shares_may_be_fractions_or_oktas() {
    assert_notes(&named("rh", [0.6, 0.1]), &["as fractions", "humidity, from 0 to 1."]);
    assert_notes(&named("tcc", [4.0, 1.0]), &["as oktas", "cloud, from 0 to 8."]);
    assert_notes(&named("tcc", [40.0, 10.0]), &["cloud in %, from 0 to 100."]);
}

#[test]
fn an_observation_just_beyond_a_bound_is_on_it_and_one_far_beyond_is_named() {
    let file = ["date,obs,m1,m2\n2023-03-01,101.5,99,100.2\n2023-03-02,140,80,85\n2023-03-03,60,55,65\n"];
    let dataset = read(&file, json!({"variable": "humidity"}));
    Clean::of(&dataset).has_cases(2).observes(&[100.0, 60.0]).says("outside 0 to 100").says("Counted as 100");
    Clean::of(&read(&file, json!({"variable": "humidity", "bounds": "0,"}))).has_cases(3);
    for bounds in ["5", "3,1", "a,b", "0,1,2", "nan,"] {
        assert_refused(&file, json!({"bounds": bounds}), &["--bounds", "LOW,HIGH"]);
    }
}

fn members(dataset: &Dataset) -> Vec<f64> {
    csv(dataset).lines().nth(1).unwrap().split(',').skip(3).map(|cell| cell.parse().unwrap()).collect()
}

#[test]
fn a_mean_and_a_spread_become_members_that_read_back() {
    let file = |header: &str| [format!("date,obs,{header}\n2023-03-01,3,4,2\n2023-03-02,6,5,1\n")];
    // The 1%, 49% and 99% points of N(4, 2²), and of the gamma distribution with shape 4.
    let [normal, gamma] = [[-0.6527, 3.9499, 8.6527], [0.8232, 3.6247, 10.0451]];
    let calls = [
        ("t2m_mean,t2m_sd", json!({}), normal),
        ("a,b", json!({"variable": "other", "role": ["a=mean", "b=spread"]}), normal),
        ("ens_mean,ens_spread", json!({"variable": "wind"}), gamma),
    ];
    for (header, options, expected) in calls {
        let dataset = read(&file(header), options.clone());
        let found = [0, 24, 49].map(|member| members(&dataset)[member]);
        assert!(found.iter().zip(expected).all(|(own, right)| (own - right).abs() < 1e-3), "{header}: {found:?}");
        let again = read(&[csv(&dataset)], json!({"variable": options["variable"]}));
        assert!(members(&again).iter().zip(members(&dataset)).all(|(new, old)| (new - old).abs() < 1e-6), "{header}");
    }
    assert_refused(&file("a,b"), json!({"role": ["a=mean"]}), &["mean and another spread"]);
}

#[test]
fn a_spread_takes_no_offset_from_its_unit() {
    let dataset = read(&["date,obs (°C),mean (K),sd (K)\n2023-03-01,3,277.15,2\n"], json!({"observation_unit": "C"}));
    assert!((members(&dataset)[49] - 8.6527).abs() < 1e-3, "{}", csv(&dataset));
}

#[test]
fn each_of_several_variables_keeps_its_own_summaries() {
    let file = ["date,obs,t2m_mean,t2m_sd,rh_mean,rh_sd\n2023-03-01,3,4,2,80,5\n2023-03-02,6,5,1,70,4\n"];
    assert!((members(&read(&file, json!({"variable": "temperature"})))[49] - 8.6527).abs() < 1e-3);
}

#[test]
fn other_quantities_are_offered_as_predictors_and_a_measured_one_is_noticed() {
    let file = [days("m1,m2,m3,x_pressure,x_echo", [8.0, 2.0], |observed, random| {
        format!(",{:.1},{:.3}", 1013.0 + 9.0 * random.normal(), 50.0 + 3.0 * observed)
    })];
    let unasked = read(&file, json!({}));
    Clean::of(&unasked).has_members(3).says("\"x_pressure\", \"x_echo\" could").says("leak the future");
    let asked = read(&file, json!({"role": ["x_*=predictor"]}));
    Clean::of(&asked).has_members(3).says("auto: x_echo, x_pressure.").says("The predictor \"x_echo\" follows");
    Clean::of(&asked).does_not_say("The predictor \"x_pressure\"");
}

#[test]
fn a_stations_column_cannot_be_a_predictor() {
    let files = ["date,m1,m2,m3\n2023-03-01,3,4,2\n", "date,obs,sun\n2023-03-01,3,7\n"];
    assert_refused(&files, json!({"role": ["sun=predictor"]}), &["b.csv", "file of forecasts"]);
}

/// Forecasts of `label` that are right, and a station's file with `heading` in which the truth is times `factor`.
fn in_other_units(label: &str, truths: [f64; 8], heading: &str, factor: f64) -> [String; 2] {
    let truth = |day: i32| truths[(day * day / 3 + day) as usize % 8];
    let date = |day: i32| time(24 * day).date();
    let header = format!("date,{}", [1, 2, 3].map(|member| label.replace('#', &member.to_string())).join(","));
    let members = |day: i32| joined(&[1.0, 0.97, 0.94].map(|share| share * truth(day)));
    [
        lines(&header, 0..40, |day| format!("{},{}", date(day), members(day))),
        lines(&format!("date,{heading}"), 0..40, |day| format!("{},{}", date(day), truth(day) * factor)),
    ]
}

#[test]
fn units_of_cloud_radiation_and_flow_are_converted_or_offered() {
    let eighths = [12.5, 25.0, 37.5, 50.0, 62.5, 75.0, 87.5, 100.0];
    let is_right = |files: &[String; 2], options| {
        Clean::of(&read(files, options)).observes_its_first_member();
    };
    is_right(&in_other_units("tcc_#", eighths, "cloud cover (okta)", 0.08), json!({}));
    is_right(&in_other_units("discharge_# (m3/s)", eighths, "flow (ft3/s)", 35.314_666_721_5), json!({}));
    let offered = [
        ("tcc_#", "N", 0.08, json!({"forecast_unit": "%", "observation_unit": "okta"})),
        ("rh_#", "humidity", 0.01, json!({"forecast_unit": "%", "observation_unit": "fraction"})),
        ("ssrd_# (W/m2)", "radiation", 0.36, json!({"observation_unit": "J/cm² an hour"})),
    ];
    for (label, heading, factor, options) in offered {
        let files = in_other_units(label, eighths, heading, factor);
        assert_notes(
            &read(&files, json!({})),
            &[&format!("--observation-unit '{}'", options["observation_unit"].as_str().unwrap())],
        );
        is_right(&files, options);
    }
    // Daily rows are taken to hold a day's energy, and these hold an hour's.
    let hourly = in_other_units("ssrd_# (W/m2)", eighths, "radiation (J/cm2)", 0.36);
    let as_daily = read(&hourly, json!({}));
    assert_notes(&as_daily, &["taken to cover 24 h each", "--observation-period"]);
    assert_says(&as_daily.warnings().concat(), &["same period"]);
    is_right(&hourly, json!({"observation_period": 1}));
    is_right(&hourly, json!({"observation_unit": "J/cm² an hour"}));
}

#[test]
fn minus_one_is_a_dry_day_only_where_the_forecasts_say_so() {
    let rain = |day: i32| if day % 2 == 0 { 0.0 } else { 2.0 + f64::from(day % 7) };
    let file = |is_marked: fn(i32) -> bool| {
        let observed = |day: i32| if is_marked(day) { -1.0 } else { rain(day) };
        let row = |day: i32| format!("{},{},{},{}", time(24 * day).date(), observed(day), rain(day), rain(day) + 0.1);
        Clean::of(&read(&[lines("date,obs,tp_1,tp_2", 0..42, row)], json!({})))
    };
    file(|day| day % 2 == 0).has_cases(42).observes_its_first_member().says("Read as 0");
    file(|day| day % 3 == 0).has_cases(28).says("negative observation");
}
