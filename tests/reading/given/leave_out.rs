//! Models that are left out give the table of files that never held them.

use super::*;

/// The files of some of three models: an ensemble, and the given forecasts nn and emos.
fn file(models: &[&str]) -> [String; 1] {
    let of_model = |model: &&str, day: Option<i32>| match (*model, day) {
        ("ensemble", None) => "m1,m2,m3,m4".into(),
        ("ensemble", Some(day)) => cells(&members(day)),
        ("nn", None) => "nn_q10,nn_q50,nn_q90".into(),
        ("nn", Some(day)) => quantiles(day, 0),
        (_, None) => "emos_mean,emos_sd".into(),
        (_, Some(day)) => moments(day, 1),
    };
    let row = |day: Option<i32>| Vec::from_iter(models.iter().map(|model| of_model(model, day))).join(",");
    [observed(&row(None), |day| row(Some(day)))]
}

#[test]
fn what_is_left_out_is_as_if_it_were_not_there() {
    let all = file(&["ensemble", "nn", "emos"]);
    let choices: [(&[&str], &[&str]); 4] = [
        (&["given:nn"], &["ensemble", "emos"]),
        (&["ensemble"], &["nn", "emos"]),
        (&["nn", "EMOS"], &["ensemble"]),
        (&["ensemble", "emos"], &["nn"]),
    ];
    for (left_out, kept) in choices {
        assert_eq!(
            csv(&read(&all, json!({"leave_out": left_out}))),
            csv(&read(&file(kept), json!({}))),
            "{left_out:?}"
        );
    }
}

#[test]
fn one_of_two_ensembles_is_left_out() {
    let file = [observed("gefs_1,gefs_2,ifs_1,ifs_2", |day| cells(&members(day)))];
    assert_starts(&read(&file, json!({"leave_out": ["gefs"], "group": ["gefs_*=gefs"]})), "ifs_1,ifs_2", &[10.0, 11.0]);
}

#[test]
fn an_unknown_name_or_all_names_are_refused() {
    let both = file(&["nn", "emos"]);
    assert_refused(&both, json!({"leave_out": ["qrf"]}), &["no model \"qrf\"", "\"nn\", \"emos\""]);
    assert_refused(&both, json!({"leave_out": ["nn", "emos"]}), &["leaves no forecast", "\"nn\", \"emos\""]);
    assert_refused(&file(&["nn"]), json!({"leave_out": ["nn"]}), &["leaves no forecast"]);
}

#[test]
fn steps_that_need_members_refuse_given_forecasts() {
    let row = |row: i32| {
        let (day, lead) = (row / 4, 6 * (1 + row % 4));
        format!("{}T00:00Z,{lead},{},{},{}", date(day), truth(row), moments(row, 0), moments(row, 1))
    };
    let file = [lines("issued,lead_hours,obs,a_mean,a_sd,b_mean,b_sd", 0..80, row)];
    for (mut options, flag) in [
        (json!({"accumulated": true}), "--accumulated"),
        (json!({"daily": "max"}), "--daily"),
        (json!({"lagged_runs": 1}), "--lagged-runs"),
    ] {
        options["lead_hours"] = 24.into();
        assert_refused(&file, options, &[flag, "needs members"]);
    }
    let components = "u10_a_mean,u10_a_sd,u10_b_mean,u10_b_sd,v10_a_mean,v10_a_sd,v10_b_mean,v10_b_sd";
    let file = observed(components, |day| [0, 1, 2, 3].map(|model| moments(day, model)).join(","));
    assert_refused(&[file], json!({}), &["u and v needs members"]);
}

#[test]
fn a_model_that_skips_dates_in_a_rhythm_draws_no_warning() {
    let row = |day: i32| {
        let wide = if day % 3 == 0 { ",".into() } else { cells(&[centre(day, 1), 4.0]) };
        format!("{},{wide}", quantiles(day, 0))
    };
    let files = [InputFile::new("teams.csv", observed("nn_q10,nn_q50,nn_q90,emos_mean,emos_sd", row).into())];
    let leads = poolcast::read_leads(&files, &Default::default()).unwrap();
    assert_eq!(leads.warnings(), [""; 0]);
}
