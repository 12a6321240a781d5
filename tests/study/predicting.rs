//! `poolcast fit` and `poolcast predict` from outside, on a folder of runs and a file of observations.

use crate::support::*;
use std::path::{Path, PathBuf};
use std::process::Command;

const DAYS: i64 = 80;
const LEADS: [i64; 3] = [1, 2, 3];
const STATIONS: usize = 3;

struct Folder(PathBuf);

impl Drop for Folder {
    fn drop(&mut self) {
        std::fs::remove_dir_all(&self.0).unwrap();
    }
}

/// The run that starts on this day. Its members are in kelvin, less `offset`.
fn run_table(day: i64, unit: &str, offset: f64) -> String {
    let cases = weather("temperature", DAYS + 10, STATIONS);
    let line = |(lead, case): (i64, &Case)| {
        let blurred = |(k, member): (usize, &f64)| {
            member + 0.5 * lead as f64 * ((day * 7 + lead) as f64 + k as f64 / 4.0).sin() - offset
        };
        let members = Vec::from_iter(case.members.iter().enumerate().map(blurred).map(|member| format!("{member:.2}")));
        format!("{},{},{},{}\n", date(day), 24 * lead, case.station, members.join(","))
    };
    let steps = LEADS
        .iter()
        .flat_map(|&lead| cases.iter().filter(move |case| case.day == day + lead).map(move |case| (lead, case)));
    let members = ["ctrl", "p1", "p2", "p3"].map(|name| format!("{name} ({unit})")).join(",");
    format!("init_date,lead_hours,station,{members}\n{}", steps.map(line).collect::<String>())
}

impl Folder {
    /// Holds the runs up to the day `DAYS`, and the observations that were known at its start.
    fn new() -> Self {
        let folder = Self(new_folder());
        std::fs::create_dir(folder.0.join("runs")).unwrap();
        for day in 0..=DAYS {
            folder.write(&format!("runs/{}.csv", date(day)), &run_table(day, "K", 0.0));
        }
        folder.observe(DAYS, 0.0);
        folder
    }

    /// Writes the observations up to a day, which drift so that errors persist. Those after `DAYS` are warmer by `shift`.
    fn observe(&self, last_day: i64, shift: f64) {
        let line = |case: &Case| {
            let drift = 3.0 * (case.day as f64 / 7.0).sin();
            let y = case.observation.unwrap() + drift + if case.day > DAYS { shift } else { 0.0 };
            format!("{},{},{y}\n", date(case.day), case.station)
        };
        let lines: String = weather("temperature", last_day + 1, STATIONS).iter().map(line).collect();
        self.write("observed.csv", &format!("date,station,temperature (K)\n{lines}"));
    }

    fn write(&self, name: &str, text: &str) {
        std::fs::write(self.0.join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.0.join(name)).unwrap()
    }

    /// Runs a script with the command on its path. Gives its status, its output and its remarks.
    fn shell(&self, script: &str) -> (i32, String, String) {
        let programs = Path::new(env!("CARGO_BIN_EXE_poolcast")).parent().unwrap();
        let path = format!("{}:{}", programs.display(), std::env::var("PATH").unwrap());
        let output = Command::new("sh").args(["-c", script]).env("PATH", path).current_dir(&self.0).output().unwrap();
        let [out, remarks] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (output.status.code().unwrap(), out, remarks)
    }

    #[track_caller]
    fn output(&self, script: &str) -> String {
        let (status, out, remarks) = self.shell(script);
        assert!(status == 0 && !remarks.contains("warning"), "{remarks}");
        out
    }
}

fn newest() -> String {
    format!("runs/{}.csv", date(DAYS))
}

fn medians(table: &str) -> Vec<f64> {
    rows(table).iter().map(|row| row.number("q0.5")).collect()
}

#[test]
fn a_lone_run_gets_the_studys_forecast_from_a_model_that_no_threads_or_places_change() {
    let folder = Folder::new();
    folder.output("poolcast run runs observed.csv --methods auto,normal --window 30 --thresholds 275 --out study");
    let study = rows(&String::from_utf8(folder.read("study/forecasts.csv")).unwrap());
    for method in ["auto", "normal"] {
        let fit = format!("--method {method} --window 30");
        folder.output(&format!("poolcast fit runs observed.csv {fit} --threads 1 --model one"));
        folder.output(&format!("cd runs; poolcast fit . ../observed.csv {fit} --threads 3 --model ../other"));
        assert!(folder.read("one") == folder.read("other"));

        let table = folder.output(&format!("poolcast predict {} --model one --thresholds 275", newest()));
        assert!(table.starts_with("time,lead_hours,station,q0.05,q0.25,q0.5,q0.75,q0.95,above_275\n"), "{table}");
        assert_eq!(rows(&table).len(), LEADS.len() * STATIONS);
        for row in rows(&table) {
            let is_same = |own: &&Row| {
                ["lead_hours", "station"].iter().all(|key| own.text(key) == row.text(key))
                    && own.text("method") == method
                    && row.text("time").starts_with(own.text("date"))
            };
            let own = study.iter().find(is_same).unwrap();
            for (column, of_study) in [("q0.05", "q05"), ("q0.5", "q50"), ("above_275", "above_275")] {
                assert_eq!(row.number(column), own.number(of_study), "{method} {column} {}", row.text("time"));
            }
        }
    }
}

#[test]
fn a_run_in_another_unit_is_converted_and_scenarios_keep_the_raw_order() {
    let folder = Folder::new();
    folder.output("poolcast fit runs observed.csv --model kept");
    folder.write("celsius.csv", &run_table(DAYS, "°C", 273.15));
    let [own, converted] =
        [newest(), "celsius.csv".into()].map(|run| folder.output(&format!("poolcast predict {run} --model kept")));
    assert!(medians(&own).iter().zip(medians(&converted)).all(|(a, b)| (a - b).abs() < 1e-3), "{own}{converted}");

    let table =
        folder.output(&format!("poolcast predict {} --model kept --quantiles 0.01,0.99 --scenarios auto", newest()));
    let raw = rows(&run_table(DAYS, "K", 0.0));
    for (row, raw) in rows(&table).iter().zip(&raw) {
        assert_eq!(row.number("p1") < row.number("p2"), raw.number("p1 (K)") < raw.number("p2 (K)"));
        assert!((row.number("q0.01")..row.number("q0.99")).contains(&row.number("ctrl")));
    }
}

#[test]
fn newer_observations_move_only_the_runs_that_could_know_them() {
    let folder = Folder::new();
    folder.output("poolcast fit runs observed.csv --model kept");
    for day in DAYS..=DAYS + 6 {
        folder.write(&format!("runs/{}.csv", date(day)), &run_table(day, "K", 0.0));
    }
    let [usual, warmer] = [0.0, 3.0].map(|shift| {
        folder.observe(DAYS + 6, shift);
        rows(&folder.output("poolcast predict runs observed.csv --model kept"))
    });
    let mut rises = Vec::new();
    for (usual, warmer) in usual.iter().zip(&warmer) {
        let is_of = |day: i64| usual.text("time").starts_with(&date(day + usual.number("lead_hours") as i64 / 24));
        let rise = warmer.number("q0.5") - usual.number("q0.5");
        assert!(!is_of(DAYS) || rise == 0.0);
        rises.extend(is_of(DAYS + 6).then_some(rise));
    }
    assert!(rises.len() == 9 && rises.iter().sum::<f64>() > 0.5, "{rises:?}");
}

#[test]
fn an_unknown_lead_time_is_a_warning_which_strict_makes_fatal() {
    let folder = Folder::new();
    folder.output("poolcast fit runs observed.csv --leads 24,48 --method normal --model kept");
    let (status, table, remarks) = folder.shell(&format!("poolcast predict {} --model kept", newest()));
    assert!(
        status == 0
            && rows(&table).len() == 6
            && remarks.contains("warning: The model does not know the lead times \"72 h"),
        "{remarks}"
    );
    let (status, table, _) = folder.shell(&format!("poolcast predict {} --model kept --strict", newest()));
    assert_eq!((status, table.as_str()), (2, ""));
    let (status, _, remarks) = folder.shell("poolcast fit runs observed.csv --model observed.csv");
    assert!(status == 2 && folder.read("observed.csv").starts_with(b"date"), "{remarks}");
}

#[test]
fn the_manuals_daily_job_fits_once_and_forecasts_each_morning() {
    let manual = std::fs::read_to_string("docs/models.md").unwrap();
    let job = manual.split("## A daily job").nth(1).unwrap().split("```").nth(1).unwrap().trim_start_matches("sh\n");
    let folder = Folder::new();
    folder.output(job);
    let model = folder.read("station.poolcast");
    folder.write(&format!("runs/{}.csv", date(DAYS + 1)), &run_table(DAYS + 1, "K", 0.0));
    folder.observe(DAYS + 1, 0.0);
    folder.output(job);
    assert!(folder.read("station.poolcast") == model);
    let today = rows(&String::from_utf8(folder.read("today.csv")).unwrap());
    assert!(today.len() == 9 && today[0].text("time").starts_with(&date(DAYS + 2)));
    let report = String::from_utf8(folder.read("today.html")).unwrap();
    assert_eq!(report.matches("<img class=\"picture\"").count(), STATIONS);
}

#[test]
fn each_threshold_gets_the_scores_of_a_study_of_it_alone_and_the_report_has_the_verdict() {
    let folder = Folder::new();
    let study = "poolcast run runs observed.csv --lead-hours 24 --methods normal";
    let printed = folder.output(&format!("{study} --thresholds 278,272.5 --out both --report report.html"));
    folder.output(&format!("{study} --threshold 272.5 --out one"));
    let [both, one] =
        ["both", "one"].map(|name| rows(&String::from_utf8(folder.read(&format!("{name}/scores.csv"))).unwrap()));
    for (both, one) in both.iter().zip(&one) {
        for score in ["brier", "weighted_crps"] {
            assert!((both.number(&format!("{score}_272.5")) - one.number(score)).abs() < 1e-9);
            assert_ne!(both.number(&format!("{score}_278")), one.number(score));
        }
    }
    let (report, crps) = (String::from_utf8(folder.read("report.html")).unwrap(), both[1].number("crps"));
    assert!(printed.contains("normal") && !report.contains("<script") && report.contains(&format!("{crps:.3}")[..4]));
}
