//! Files whose names tell the member or the run.

use super::*;

/// Twenty days of one column, which lies `offset` above the truth.
fn series(heading: &str, offset: f64) -> String {
    lines(&format!("date,{heading}"), 0..20, |day| format!("{},{:.1}", time(24 * day).date(), truth(day) + offset))
}

/// The named files as members, each half a unit above the one before, and a gauge.
fn beside_gauge(names: &[&str], heading: &str) -> Vec<(String, String)> {
    let members = names.iter().zip(0..).map(|(name, index)| (name.to_string(), series("flow", 0.5 * f64::from(index))));
    members.chain([("gauge.csv".into(), series(heading, 0.0))]).collect()
}

#[test]
fn a_file_for_each_member() {
    let table = plain("file-per-member", "csv/member_00.csv csv/member_01.csv csv/member_02.csv gauge.csv");
    table.has_cases(6).starts_with_members(&[23.6, 24.0, 24.4]).observes(&[24.3, 17.0]).says("in 1 group");
    let files = "nc/model_site_ens00.nc nc/model_site_ens01.nc nc/model_site_ens02.nc daily.csv";
    case("file-per-member", files, json!({"daily": "mean"})).has_members(3).has_cases(4).observes_its_first_member();
}

#[test]
fn members_are_numbered_in_many_ways() {
    let namings = [
        (["gec00.csv", "gep01.csv", "gep02.csv"], false),
        (["mem001/q.csv", "mem002/q.csv", "mem003/q.csv"], false),
        (["q_ctrl.csv", "q_mbr1.csv", "q_mbr2.csv"], false),
        (["ecmwf.csv", "gfs.csv", "icon.csv"], false),
        (["q_r1.csv", "q_r2.csv", "q_r3.csv"], true),
        (["0.csv", "1.csv", "2.csv"], true),
    ];
    for (names, is_in_doubt) in namings {
        for heading in ["V1", "flow"] {
            let dataset = try_read_named(&beside_gauge(&names, heading), json!({})).unwrap();
            let first = truth(0);
            Clean::of(&dataset)
                .has_cases(20)
                .starts_with_members(&[first, first + 0.5, first + 1.0])
                .observes(&[first]);
            assert_eq!(dataset.warnings().join("").contains("taken as one member"), is_in_doubt, "{names:?}");
        }
    }
}

#[test]
fn files_under_any_names_are_members_when_the_advice_is_typed() {
    let files = beside_gauge(&["anna.csv", "bert.csv", "carl.csv"], "observed");
    let advice = try_read_named(&files, json!({})).unwrap_err().to_string();
    let dataset = try_read_named(&files, json!({"role": [proposed_role(&advice, "=value")]})).unwrap();
    assert_eq!(Clean::of(&dataset).member_names, ["anna", "bert", "carl"]);
}

#[test]
fn a_file_among_the_members_that_has_no_number_is_asked_about() {
    let mut files = beside_gauge(&["mem1.csv", "mem2.csv", "ens_mean.csv"], "flow");
    files[3].0 = "thames.csv".into();
    let question = try_read_named(&files, json!({})).unwrap_err().to_string();
    let dataset = try_read_named(&files, json!({"role": [proposed_role(&question, "=observation")]})).unwrap();
    Clean::of(&dataset).has_members(2).observes_its_first_member().says("ens_mean is not a member");
}

#[test]
fn numbered_stations_are_no_members() {
    let mut files = Vec::new();
    for station in 1..=3 {
        files.push((format!("fc_{station}.csv"), series("flow", f64::from(station))));
        files.push((format!("q_{station}.csv"), series("observed", f64::from(station))));
    }
    Clean::of(&try_read_named(&files, json!({})).unwrap()).has_members(1).has_cases(60).observes_its_first_member();
}

#[test]
fn numbered_runs_are_no_members() {
    let run = |run: i32| lines("date,flow", run..run + 9, |day| format!("{},{day}.{run}", time(24 * day).date()));
    let runs = (1..4).map(|number| (format!("run_{number}.csv"), run(number)));
    let files: Vec<_> = runs.chain([("gauge.csv".into(), series("observed", 0.0))]).collect();
    assert_says(&try_read_named(&files, json!({})).unwrap_err().to_string(), &["the run's date"]);
}

#[test]
fn confirming_the_members_keeps_the_gauge_apart() {
    let files = beside_gauge(&["q_1.csv", "q_2.csv"], "flow");
    let warnings = try_read_named(&files, json!({})).unwrap().warnings().join("\n");
    let dataset = try_read_named(&files, json!({"role": [proposed_role(&warnings, "=value")]})).unwrap();
    Clean::of(&dataset).has_members(2).observes_its_first_member().does_not_say("taken as one member");
}

#[test]
fn a_file_for_each_member_run_and_station() {
    let mut files = Vec::new();
    for (site, level) in [("BART", 0.0), ("HARV", 50.0)] {
        for (run, member) in (0..4).flat_map(|run| [(run, 0), (run, 1)]) {
            let value = |day: i32| level + truth(day) + f64::from(member) + f64::from((day - run - 1) * 3);
            let rows = lines("time,t2m", run..run + 3, |day| format!("{},{:.1}", time(24 * day), value(day)));
            let (first, last) = (time(24 * run).date(), time(24 * run + 48).date());
            files.push((format!("{site}/{first}/gefs_{site}_{first}T00_{last}T00_ens0{member}.csv"), rows));
        }
        let row = |day: i32| format!("{},{site},{:.1}", time(24 * day), level + truth(day));
        files.push((format!("{site}.csv"), lines("time,site,obs", 0..8, row)));
    }
    let table = Clean::of(&try_read_named(&files, json!({"lead_hours": 24})).unwrap());
    table.has_members(2).has_cases(8).observes_its_first_member();
    assert_eq!(table.rows[1].station, "HARV");
}

#[test]
fn a_download_from_open_meteo_for_each_day() {
    let runs: String = (2..=6).map(|day| format!("runs/berlin_2024-01-0{day}.csv ")).collect();
    let table = case("open-meteo-runs", &format!("{runs}obs.csv"), json!({"valid_hour": 12, "lead_hours": 36}));
    table.has_cases(5).starts_on("2024-01-03").starts_with_members(&[11.2, 12.0, 11.9]);
}

const LOCATION: &str = "latitude,longitude,utc_offset_seconds\n52.5,13.5,0\n\n";

/// Five downloads that start a day before their run, and the observations. The control is right one day ahead.
fn downloads(name: fn(i32) -> String) -> Vec<(String, String)> {
    let download = |run: i32| {
        let row = |day: i32| {
            let control = truth(day) + f64::from(day - run - 1);
            format!("{},{control:.1},{:.1}", time(24 * day), control + 0.3)
        };
        (name(run), lines(&format!("{LOCATION}time,rain (mm),rain_member01 (mm)"), run - 1..run + 4, row))
    };
    let observed = |day: i32| format!("{},{:.1}", time(24 * day), truth(day));
    (1..6)
        .map(download)
        .chain([("obs.csv".into(), lines(&format!("{LOCATION}time,rain (mm)"), 0..9, observed))])
        .collect()
}

#[test]
fn days_before_the_run_are_left_out() {
    let files = downloads(|run| format!("{}.csv", time(24 * run).strftime("%Y%m%d")));
    let table = Clean::of(&try_read_named(&files, json!({"lead_hours": 24})).unwrap());
    table.has_cases(5).observes_its_first_member().says("5 rows (before the run");
}

#[test]
fn stations_at_one_position_get_a_warning() {
    let dataset = try_read_named(&downloads(|run| format!("download ({run}).csv")), json!({})).unwrap();
    assert_says(&dataset.warnings().join("\n"), &["all give the same position", "run's date"]);
}

#[test]
fn files_that_count_up_for_each_station_are_its_members() {
    let stations = [("bergen", 0), ("oslo", 4)];
    let file = |(station, ahead): (&str, i32), member: i32, is_observed: bool| {
        let row = |day: i32| {
            let observed = if is_observed { format!(",{}", truth(day + ahead)) } else { String::new() };
            format!("{}{observed},{}", time(24 * day).date(), truth(day + ahead) + f64::from(member))
        };
        (format!("{station}_{member}.csv"), lines(if is_observed { "date,obs,temp" } else { "date,temp" }, 0..20, row))
    };
    let observed = |row: i32| {
        let (day, (station, ahead)) = (row / 2, stations[row as usize % 2]);
        format!("{},{station},{}", time(24 * day).date(), truth(day + ahead))
    };
    for (members, is_observed) in [(2, true), (3, true), (2, false), (3, false)] {
        let of_station = |station| (1..=members).map(move |member| file(station, member, is_observed));
        let mut files = Vec::from_iter(stations.into_iter().flat_map(of_station));
        files.extend((!is_observed).then(|| ("measured.csv".into(), lines("date,station,obs", 0..40, observed))));
        let dataset = try_read_named(&files, json!({})).unwrap();
        let table = Clean::of(&dataset);
        table.has_members(members as usize).has_cases(40).observes(&[truth(0), truth(4)]);
        table.starts_with_members(&[truth(0) + 1.0, truth(0) + 2.0]);
        assert_says(&csv(&dataset), &[",bergen,", ",oslo,"]);
        let role = proposed_role(&dataset.warnings().concat(), "=value");
        let confirmed = try_read_named(&files, json!({"role": [role]})).unwrap();
        assert_eq!((csv(&confirmed), confirmed.warnings()), (csv(&dataset), &[][..]));
    }
}
