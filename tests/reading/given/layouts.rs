//! Given forecasts in rows, in files and folders of their own, beside an ensemble, and in Poolcast's own results.

use super::*;
use poolcast::{Settings, Study};

const TWO_MODELS: &str = "A:q0.1,A:q0.5,A:q0.9,B:q0.1,B:q0.5,B:q0.9";
const FIRST: [f64; 6] = [8.5, 10.0, 12.0, 9.5, 11.0, 13.0];

fn one_row_per_model(day: i32) -> Vec<String> {
    vec![format!("B,{}", quantiles(day, 1)), format!("A,{}", quantiles(day, 0))]
}

#[test]
fn a_column_names_the_model_of_each_row() {
    for heading in ["model", "method", "model_id", "team"] {
        let dataset = read(&[in_rows(&format!("{heading},q10,q50,q90"), one_row_per_model)], json!({}));
        assert_starts(&dataset, TWO_MODELS, &FIRST);
        assert_no_warning(&dataset);
    }
    let unnamed = in_rows("who,q10,q50,q90", one_row_per_model);
    assert_starts(&read(&[&unnamed], json!({"role": ["who=model"]})), TWO_MODELS, &FIRST);
    let at_station = in_rows("station,who,q10,q50,q90", |day| {
        one_row_per_model(day).iter().map(|row| format!("Oslo,{row}")).collect()
    });
    assert_starts(&read(&[at_station], json!({})), TWO_MODELS, &FIRST);
}

#[test]
fn a_model_that_changes_with_time_is_one_forecast() {
    let file = observed("model,q10,q50,q90", |day| format!("cy{},{}", 47 + day / 20, quantiles(day, 0)));
    let plain = observed("q10,q50,q90", |day| quantiles(day, 0));
    assert_eq!(csv(&read(&[file], json!({}))), csv(&read(&[plain], json!({}))));
}

#[test]
fn models_in_rows_have_their_own_forms_and_gaps() {
    let rows = |day: i32| {
        let of_b = (day % 4 == 0).then(|| format!("B,,,,{}", moments(day, 1)));
        [format!("A,{},,", quantiles(day, 0))].into_iter().chain(of_b).collect()
    };
    let dataset = read(&[in_rows("model,q10,q50,q90,mean,sd", rows)], json!({}));
    assert_starts(&dataset, "A:q0.1,A:q0.5,A:q0.9,B:mean,B:sd", &[8.5, 10.0, 12.0, 11.0, 1.5]);
    assert_notes(&dataset, &["B: a mean and a spread, 10 cases"]);
}

#[test]
fn each_property_may_have_a_row() {
    let rows = |name: fn(&str, &str) -> String| {
        move |day: i32| {
            let of_model = |(model, number)| {
                let levels = [("0.1", -1.5), ("0.5", 0.0), ("0.9", 2.0)];
                levels.map(|(level, offset)| format!("{},{:.2}", name(model, level), centre(day, number) + offset))
            };
            [("A", 0), ("B", 1)].into_iter().flat_map(of_model).collect()
        }
    };
    let with_column = in_rows("model,quantile_level,predicted", rows(|model, level| format!("{model},{level}")));
    let melted = in_rows("name,value", rows(|model, level| format!("{model}_q{level}")));
    for file in [with_column, melted] {
        assert_starts(&read(&[file], json!({})), TWO_MODELS, &FIRST);
    }
}

#[test]
fn parameters_and_samples_share_a_column() {
    let rows = |day: i32| {
        let samples = members(day).into_iter().zip(1..5).map(|(value, number)| format!("B,ensemble,{number},{value}"));
        let parameters = [format!("A,lognormal,mu,{:.3}", centre(day, 0).ln()), "A,lognormal,sigma,0.2".into()];
        samples.rev().chain(parameters).collect::<Vec<_>>()
    };
    let dataset = read(&[in_rows("model_id,family,parameter,prediction", rows)], json!({}));
    let headings = "A:ln_meanlog,A:ln_sdlog,B:q0.125,B:q0.375,B:q0.625,B:q0.875";
    assert_starts(&dataset, headings, &[2.303, 0.2, 8.0, 9.0, 10.0, 11.0]);
}

#[test]
fn conflicting_rows_cost_only_their_own_model() {
    let file = in_rows("model,q10,q50,q90", one_row_per_model) + &format!("{},10,B,1,2,3\n", date(0));
    let dataset = read(&[file], json!({}));
    assert_starts(&dataset, TWO_MODELS, &[8.5, 10.0, 12.0, f64::NAN]);
    assert_notes(&dataset, &["conflicting duplicates", "B: 3 quantiles from 0.1 to 0.9, 39 cases"]);
}

#[test]
fn each_model_may_have_a_file_or_a_folder() {
    let of_model = |model: u32| unobserved("q10,q50,q90", |day| quantiles(day, model));
    for [first, second] in
        [["fc_A.csv", "fc_B.csv"], ["out/A/2023.csv", "out/B/2023.csv"], ["A/fc.csv", "B/fc.csv"], ["A/1.csv", "B.csv"]]
    {
        let files = [(first, of_model(0)), (second, of_model(1)), ("obs.csv", observations())];
        assert_starts(&try_read_named(&files, json!({})).unwrap(), TWO_MODELS, &FIRST);
    }
    let files = [
        ("nn.csv", observed("q10,q50,q90", |day| quantiles(day, 0))),
        ("emos.csv", unobserved("mean,sd", |day| moments(day, 1))),
    ];
    assert_starts(
        &try_read_named(&files, json!({})).unwrap(),
        "emos:mean,emos:sd,nn:q0.1,nn:q0.5,nn:q0.9",
        &[11.0, 1.5, 8.5],
    );
}

#[test]
fn files_with_their_own_observations_are_still_stations() {
    let station = |offset: i32| {
        unobserved("obs,q10,q50,q90", |day| format!("{},{}", truth(day + offset), quantiles(day + offset, 0)))
    };
    let dataset = try_read_named(&[("Oslo.csv", station(0)), ("Bergen.csv", station(50))], json!({})).unwrap();
    Clean::of(&dataset).has_members(50).has_cases(80);
}

#[test]
fn an_ensembles_own_statistics_are_no_forecasts() {
    let row = |day: i32| {
        let own = members(day);
        let mean = own.iter().sum::<f64>() / 4.0;
        let sd = (own.iter().map(|member| (member - mean).powi(2)).sum::<f64>() / 3.0).sqrt();
        format!("{},{},{},{}", cells(&own), quantiles(day, 2), cells(&[mean, sd]), moments(day, 1))
    };
    let dataset =
        read(&[observed("m1,m2,m3,m4,ens_q10,ens_q50,ens_q90,abc_mean,abc_sd,emos_mean,emos_sd", row)], json!({}));
    assert_starts(&dataset, "m1,m2,m3,m4,emos:mean,emos:sd", &[8.0, 9.0, 10.0, 11.0, 11.0, 1.5]);
    assert_no_warning(&dataset);
}

#[test]
fn cases_without_members_are_left_out_with_a_warning() {
    let ensemble = observed("m1,m2,m3,m4", |day| if day < 30 { cells(&members(day)) } else { ",,,".into() });
    let files = [("raw.csv", ensemble), ("emos.csv", observed("mean,sd", |day| moments(day, 1)))];
    let dataset = try_read_named(&files, json!({})).unwrap();
    assert_starts(&dataset, "m1,m2,m3,m4,emos:mean,emos:sd", &[8.0, 9.0, 10.0, 11.0, 11.0, 1.5]);
    assert_warns(&dataset, &["no members for 10 cases", "--leave-out 'ensemble'"]);
    Clean::of(&try_read_named(&files, json!({"leave_out": ["ensemble"]})).unwrap()).has_cases(40);
}

#[test]
fn a_single_value_beside_given_forecasts_is_not_dropped_in_silence() {
    let row = |day: i32| format!("{},{},{}", centre(day, 2), moments(day, 0), moments(day, 1));
    let file = [observed("hres,a_mean,a_sd,b_mean,b_sd", row)];
    assert_warns(&read(&file, json!({})), &["\"hres\"", "--role 'hres=member'", "--role 'hres=ignore'"]);
    assert_no_warning(&read(&file, json!({"role": ["hres=ignore"]})));
    assert_starts(&read(&file, json!({"role": ["hres=member"]})), "hres,a:mean,a:sd,b:mean,b:sd", &[12.0, 10.0]);
}

#[test]
fn members_bear_the_name_of_their_model() {
    let wide = in_rows("model,m1,m2,m3,m4", |day| {
        vec![format!("gefs,{}", cells(&members(day))), format!("ifs,{},{},,", centre(day, 1), centre(day, 2))]
    });
    let dataset = read(&[wide], json!({}));
    assert_starts(&dataset, "gefs_m1,gefs_m2,gefs_m3,gefs_m4,ifs_m1,ifs_m2", &[8.0, 9.0, 10.0, 11.0, 11.0, 12.0]);
    let rows = |day: i32| {
        (0..4).map(|at| format!("{},{},{}", 1 + at % 2, ["gefs", "ifs"][at / 2], members(day)[at])).collect()
    };
    let dataset = read(&[in_rows("member,centre,value", rows)], json!({"role": ["centre=model"]}));
    assert_starts(&dataset, "gefs_1,gefs_2,ifs_1,ifs_2", &[8.0, 9.0, 10.0, 11.0]);
}

#[test]
fn the_forecasts_of_a_study_are_read_back() {
    let settings = json!({"variable": "wind", "lead_hours": 24, "window": 20, "methods": ["raw", "tn", "ln"]});
    let settings = Settings::from_json(&settings.to_string()).unwrap();
    let file = InputFile::new("wind.csv", observed("m1,m2,m3,m4", |day| cells(&members(day))).into());
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("given-results");
    std::fs::create_dir_all(&folder).unwrap();
    Study::run(poolcast::read(&[file], settings.read_options()).unwrap(), &settings)
        .unwrap()
        .write_files(&folder)
        .unwrap();
    let results = std::fs::read_to_string(folder.join("forecasts.csv")).unwrap();

    let first = |method: &str, columns: std::ops::Range<usize>| -> Vec<f64> {
        let row = results.lines().map(|line| Vec::from_iter(line.split(','))).find(|row| row[2] == method).unwrap();
        row[columns].iter().map(|cell| cell.parse().unwrap()).collect()
    };
    let dataset = try_read_named(&[("forecasts.csv", &results)], json!({})).unwrap();
    let headings =
        "ln:ln_meanlog,ln:ln_sdlog,raw:q0.05,raw:q0.25,raw:q0.5,raw:q0.75,raw:q0.95,tn:tn_location,tn:tn_scale";
    let expected = [first("ln", 6..8), first("raw", 9..14), first("tn", 6..8)].concat();
    assert_starts(&dataset, headings, &expected);
    assert_eq!(Clean::of(&dataset).rows[0].members, expected);
    assert_no_warning(&dataset);
}

#[test]
fn more_models_than_the_limit_are_refused() {
    let file = [in_rows("model,mean,sd", |day| {
        (0..65).map(|model| format!("team{model},{}", moments(day, model % 3))).collect()
    })];
    assert_refused(&file, json!({}), &["more than 64 models", "--leave-out"]);
    Clean::of(&read(&file, json!({"leave_out": ["team7"]}))).has_members(128);
}

#[test]
fn a_models_folder_may_have_a_file_for_each_station() {
    let file = |model: u32, station: &str, offset: i32| {
        let row = |day: i32| format!("{},{}", truth(day + offset), quantiles(day + offset, model));
        (format!("{}/{station}.csv", ["A", "B"][model as usize]), unobserved("obs,q10,q50,q90", row))
    };
    let files = [file(0, "Bergen", 0), file(0, "Oslo", 50), file(1, "Bergen", 0), file(1, "Oslo", 50)];
    let dataset = try_read_named(&files, json!({})).unwrap();
    assert_starts(&dataset, TWO_MODELS, &FIRST);
    assert_eq!(Clean::of(&dataset).has_cases(80).rows[1].station, "Oslo");
}

#[test]
fn a_given_forecast_may_be_repeated_beside_members_in_rows() {
    let rows = |day: i32| (0..4).map(|at| format!("m{},{},{}", at + 1, members(day)[at], moments(day, 1))).collect();
    let dataset = read(&[in_rows("member,value,emos_mean,emos_sd", rows)], json!({}));
    assert_starts(&dataset, "m1,m2,m3,m4,emos:mean,emos:sd", &[8.0, 9.0, 10.0, 11.0, 11.0, 1.5]);
}

#[test]
fn a_mean_and_a_spread_under_any_names_are_given_roles() {
    let rows = |day: i32| vec![format!("A,{}", moments(day, 0)), format!("B,{}", moments(day, 1))];
    let dataset = read(&[in_rows("model,centre,width", rows)], json!({"role": ["centre=mean", "width=spread"]}));
    assert_starts(&dataset, "A:mean,A:sd,B:mean,B:sd", &[10.0, 1.5, 11.0, 1.5]);
}
