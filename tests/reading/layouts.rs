//! Long tables, several files, several variables, and other tools' formats.

use crate::*;
use poolcast::Variable;

const FORECASTS: &str = "date,station,m1,m2\n2021-03-12,Oslo,2.25,3\n2021-03-13,Oslo,5.5,6.75\n";

#[test]
fn one_row_per_member() {
    let rows =
        "2021-03-13,Oslo,4,m2,6.75\n2021-03-12,Oslo,1.5,m2,3\n2021-03-12,Oslo,1.5,m1,2.25\n2021-03-13,Oslo,4,m1,5.5\n";
    for names in [
        "member,value",
        "variable,value",
        "name,value",
        "Mitglied,Vorhersage",
        "model,wind_speed",
        "realization,t2m",
        "which,amount",
    ] {
        assert_eq!(table(format!("date,station,obs,{names}\n{rows}")), CLEAN, "{names}");
    }
    let numbered = format!("date,station,obs,number,fc\n{}", rows.replace(",m", ","));
    assert_eq!(table(numbered), CLEAN.replace('m', ""));
    assert_eq!(table(CLEAN.replace('m', "")), CLEAN.replace('m', ""));
}

#[test]
fn a_melted_table_with_rows_for_observation_and_mean() {
    let day = |day: u32, values: [f64; 4]| -> String {
        ["obs", "m1", "m2", "mean"]
            .iter()
            .zip(values)
            .map(|(name, v)| format!("2021-03-{day},Oslo,{name},{v}\n"))
            .collect()
    };
    let file =
        format!("date,station,variable,value\n{}{}", day(12, [1.5, 2.25, 3.0, 2.6]), day(13, [4.0, 5.5, 6.75, 6.1]));
    assert_eq!(table(file), CLEAN);
}

#[test]
fn model_and_number_name_a_member_together() {
    let rows: String = ["a,1", "a,2", "b,1", "b,2"].map(|member| format!("2021-03-12,1,{member},2.5\n")).concat();
    assert_notes(&read(&[format!("date,obs,model,member,value\n{rows}")], json!({})), &["a (a_1, a_2), b (b_1, b_2)"]);
    let file = "date,obs,type,number,value\n2021-03-12,1,cf,0,2\n2021-03-12,1,pf,1,3\n2021-03-12,1,pf,2,4\n";
    assert_notes(&read(&[file], json!({})), &["cf_0, pf (pf_1, pf_2)"]);
}

#[test]
fn several_lead_times_or_hours_need_a_choice() {
    let file = ["valid,lead,obs,m1\n2021-03-12 00:00,24,1,2\n2021-03-12 12:00,24,3,4\n2021-03-12 12:00,48,3,5\n"];
    assert_refused(&file, json!({}), &["24, 48", "--lead-hours"]);
    assert_refused(&file, json!({"lead_hours": 72}), &["72", "24, 48"]);
    assert_refused(&file, json!({"lead_hours": 24}), &["0, 12", "--valid-hour"]);
    assert!(csv(&read(&file, json!({"lead_hours": 24, "valid_hour": 12}))).ends_with("m1\n2021-03-12,station,3,4\n"));
    assert!(csv(&read(&file, json!({"lead_hours": 48}))).ends_with("m1\n2021-03-12,station,3,5\n"));
}

#[test]
fn variables_side_by_side() {
    for names in [
        "T2.obs,T2.a,T2.b,WS.obs,WS.a,WS.b",
        "obs_temp,a_temp,b_temp,obs_wind,a_wind,b_wind",
        "tempObs,tempA,tempB,windObs,windA,windB",
        "wind_dir_obs,wind_dir_a,wind_dir_b,wind_speed_obs,wind_speed_a,wind_speed_b",
    ] {
        let file = [format!("date,{names}\n2021-03-12,1,2,3,4,5,6\n")];
        assert_refused(&file, json!({}), &["several variables", "--variable"]);
        let table = csv(&read(&file, json!({"variable": "wind"}))).to_lowercase();
        assert_eq!(table, "date,station,obs,a,b\n2021-03-12,station,4,5,6\n", "{names}");
    }
    let unknown = ["date,foo.obs,foo.a,bar.obs,bar.a\n2021-03-12,1,2,3,4\n"];
    assert_refused(&unknown, json!({"variable": "wind"}), &["\"foo\", \"bar\"", "--variable-name"]);
    assert!(csv(&read(&unknown, json!({"variable_name": "bar"}))).ends_with(",3,4\n"));
}

#[test]
fn variables_in_rows_under_two_headers_or_beside_member_names() {
    for file in [
        "date,parameter,obs,m1,m2\n2021-03-12,T2,1,2,3\n2021-03-12,precip,4,5,6\n",
        ",temperature,,,rain,,\ndate,obs,m1,m2,obs,m1,m2\n2021-03-12,1,2,3,4,5,6\n",
        "date,member,t2m,tp,obs_t2m,obs_tp\n2021-03-12,m1,2,5,1,4\n2021-03-12,m2,3,6,1,4\n",
    ] {
        let dataset = read(&[file], json!({"variable": "precipitation"}));
        assert_eq!(csv(&dataset), "date,station,obs,m1,m2\n2021-03-12,station,4,5,6\n", "{file}");
    }
}

#[test]
fn files_that_continue_one_another() {
    let first = "date,station,obs,m1,m2\n2021-03-12,Oslo,1.5,2.25,3\n2021-03-13,Oslo,,5.5,6.75\n";
    let second = "M2;M1;Datum;Station;Messwert\n6,75;5,5;13.03.2021;Oslo;4\n";
    assert_eq!(csv(&read(&[first, second], json!({}))), CLEAN);
    let joined = format!("{first}station,date,obs,m2,m1\nOslo,2021-03-13,4,6.75,5.5\n");
    assert_eq!(table(joined), CLEAN);
}

#[test]
fn observations_in_their_own_file() {
    for observations in [
        "Station;Date;Observed\nOSLO;13/03/2021;4\nOSLO;12/03/2021;1,5\nBergen;12/03/2021;9\n",
        "date,value\n2021-03-12,1.5\n2021-03-13,4\n",
        "date,station,wind_speed,quality\n2021-03-12,Oslo,1.5,1\n2021-03-13,Oslo,4,2\n",
        "date,station_id,name,obs,other\n2021-03-12,18700,Oslo,1.5,7\n2021-03-13,18700,Oslo,4,8\n",
    ] {
        assert_eq!(csv(&read(&[FORECASTS, observations], json!({}))), CLEAN, "{observations}");
        assert_eq!(csv(&read(&[observations, FORECASTS], json!({}))), CLEAN, "{observations}");
    }
    let several = [FORECASTS, "date,temperature,wind\n2021-03-12,9,1.5\n2021-03-13,9,4\n"];
    assert_refused(&several, json!({}), &["several variables"]);
    assert_eq!(csv(&read(&several, json!({"variable": "wind"}))), CLEAN);
    assert_refused(&[FORECASTS, "date,station,obs\n2021-03-12,Bergen,1\n"], json!({}), &["Bergen", "Oslo"]);
    assert_refused(&[FORECASTS], json!({}), &["observations are needed"]);
    assert_refused(&[CLEAN.replace("obs", "wind")], json!({}), &["--role 'wind=observation'"]);
}

#[test]
fn verif_gives_issue_dates_and_more_than_members() {
    let file = "# variable: Precip\n# units: mm\ndate leadtime location lat lon altitude obs fcst p5 q0.9 pit e0 e1\n\
                20210310 54 18700 59.9 10.7 94 1.5 2 0.4 7 0.3 2.25 3\n20210311 54 18700 59.9 10.7 94 -999 2 0.4 7 0.3 5.5 6.75\n";
    let dataset = read(&[file], json!({}));
    assert_eq!(csv(&dataset), "date,station,obs,e0,e1\n2021-03-12,18700,1.5,2.25,3\n2021-03-13,18700,,5.5,6.75\n");
    assert_eq!(dataset.variable(), Variable::Precipitation);
    let plain = "unixtime leadtime location obs fcst\n1615334400 48 3 1.5 2\n";
    assert_eq!(table(plain), "date,station,obs,fcst\n2021-03-12,3,1.5,2\n");
}

fn open_meteo(offset: i32, variables: &[(&str, &str)]) -> String {
    let names = variables.iter().map(|(v, unit)| format!(",{v} ({unit}),{v}_member01 ({unit}),{v}_member02 ({unit})"));
    let row = |time: &str, values: &str| format!("2021-03-12T{time}{}\n", values.repeat(variables.len()));
    format!(
        "latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation\n59.9,10.7,94.0,{offset},GMT,GMT\n\n\
         time{}\n{}{}",
        names.collect::<String>(),
        row("00:00", ",1.0,2.0,3.0"),
        row("12:00", ",4.0,5.0,6.0")
    )
}

#[test]
fn open_meteo_needs_observations_and_an_hour() {
    let export = open_meteo(0, &[("wind_speed_10m", "km/h")]);
    assert_refused(&[&export], json!({}), &["observations are needed"]);
    let observations = "time,station,wind_speed_10m (m/s)\n2021-03-12 12:00,Oslo,10\n2021-03-12 12:10,Oslo,11\n2021-03-12 13:00,Oslo,12\n";
    assert_refused(&[&*export, observations], json!({}), &["--valid-hour"]);
    let dataset = read(&[&*export, observations], json!({"valid_hour": 12}));
    assert!(csv(&dataset).ends_with("_member02\n2021-03-12,Oslo,36,4,5,6\n"), "{}", csv(&dataset));
    assert_notes(&dataset, &["3 members in 2 groups", "wind in km/h", "m/s are converted to km/h"]);
    assert_eq!(table(csv(&dataset)), csv(&dataset));
}

#[test]
fn open_meteo_with_several_variables_in_local_time() {
    let variables =
        [("temperature_2m_mean", "°C"), ("wind_direction_10m", "°"), ("wind_speed_10m", "km/h"), ("is_day", "")];
    let files = [open_meteo(3600, &variables), "time,obs\n2021-03-12T11:00Z,7\n".into()];
    for variable in ["wind", "temperature"] {
        let dataset = read(&files, json!({"variable": variable, "valid_hour": 11}));
        assert_eq!(csv(&dataset), "date,station,obs,control,member01,member02\n2021-03-12,station,7,4,5,6\n");
    }
}
