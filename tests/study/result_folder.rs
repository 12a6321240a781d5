//! `poolcast run --out` harms neither inputs nor earlier results.

use crate::support::*;
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

fn folder_with(table: &str) -> PathBuf {
    let folder = new_folder();
    let path = folder.join(table);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, csv(&weather("wind", 40, 3))).unwrap();
    folder
}

fn command(folder: &Path, arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_poolcast"));
    command.current_dir(folder).args("run --variable wind --lead-hours 24 --methods tn".split(' '));
    command.args(arguments.split(' ')).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn succeed(folder: &Path, arguments: &str) -> String {
    let Output { status, stderr, .. } = command(folder, arguments).output().unwrap();
    let notes = String::from_utf8(stderr).unwrap();
    assert!(status.success(), "{notes}");
    notes
}

fn refusal(mut command: Command) -> String {
    let Output { status, stderr, .. } = command.output().unwrap();
    assert_eq!(status.code(), Some(2));
    String::from_utf8(stderr).unwrap()
}

/// Hidden files and folders included.
fn contents(folder: &Path) -> BTreeMap<String, String> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    entries
        .map(|entry| (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap_or_default()))
        .collect()
}

#[test]
fn an_input_is_never_replaced_however_it_is_reached() {
    let folder = folder_with("forecasts.csv");
    fs::hard_link(folder.join("forecasts.csv"), folder.join("linked.txt")).unwrap();
    let before = contents(&folder);
    let mut piped = command(&folder, "- --out .");
    piped.stdin(File::open(folder.join("forecasts.csv")).unwrap());
    let named = ["forecasts.csv --out .", "linked.txt --out .", ". --out ."].map(|line| command(&folder, line));
    for command in named.into_iter().chain([piped]) {
        assert!(refusal(command).contains("forecasts.csv is an input"));
        assert_eq!(contents(&folder), before);
    }
}

#[test]
fn the_library_does_not_replace_an_input_either() {
    let folder = folder_with("forecasts.csv");
    let before = contents(&folder);
    let settings = poolcast::Settings::from_json(&quick("wind", &["tn"], 20).to_string()).unwrap();
    let file = poolcast::InputFile::open(folder.join("forecasts.csv")).unwrap();
    let study = poolcast::Study::run(poolcast::read(&[file], settings.read_options()).unwrap(), &settings).unwrap();
    assert!(study.write_files(&folder).unwrap_err().to_string().contains("is an input"));
    assert_eq!(contents(&folder), before);
}

#[test]
fn a_settings_file_may_repeat_its_study_in_place_but_is_not_changed() {
    let folder = folder_with("table.csv");
    succeed(&folder, "table.csv --out out");
    let before = contents(&folder.join("out"));
    succeed(&folder, "table.csv --out out --settings out/settings.json");
    let changing = command(&folder, "table.csv --out out --settings out/settings.json --window 11");
    assert!(refusal(changing).contains("settings.json is an input"));
    assert_eq!(contents(&folder.join("out")), before);
}

#[test]
fn old_scenarios_go_and_a_users_own_stay() {
    let folder = folder_with("table.csv");
    succeed(&folder, "table.csv --out out --scenarios tn");
    assert!(folder.join("out/scenarios.csv").exists());
    succeed(&folder, "table.csv --out out");
    let names: Vec<String> = contents(&folder.join("out")).into_keys().collect();
    assert_eq!(names, ["comparisons.csv", "forecasts.csv", "parameters.csv", "scores.csv", "settings.json"]);

    fs::write(folder.join("out/scenarios.csv"), "my own notes").unwrap();
    succeed(&folder, "table.csv --out out");
    assert_eq!(contents(&folder.join("out"))["scenarios.csv"], "my own notes");
}

#[test]
fn results_and_a_cache_inside_an_input_folder_are_not_read() {
    for out in ["data/results", "data"] {
        let folder = folder_with("data/table.csv");
        let arguments = format!("data --out {out} --cache data/kept --scenarios tn");
        succeed(&folder, &arguments);
        let first = contents(&folder.join(out));
        assert!(succeed(&folder, &arguments).contains("results of Poolcast"));
        assert_eq!(contents(&folder.join(out)), first);
    }
}

#[test]
fn a_run_that_cannot_write_one_file_leaves_the_others() {
    let folder = folder_with("table.csv");
    succeed(&folder, "table.csv --out out");
    fs::remove_file(folder.join("out/parameters.csv")).unwrap();
    fs::create_dir(folder.join("out/parameters.csv")).unwrap();
    let before = contents(&folder.join("out"));
    assert!(refusal(command(&folder, "table.csv --out out --window 11")).contains("parameters.csv is a folder"));
    assert_eq!(contents(&folder.join("out")), before);
}

#[test]
fn simultaneous_runs_leave_the_results_of_one() {
    let folder = folder_with("table.csv");
    let variants = ["--window 10 --scenarios tn", "--window 15", "--window 20"];
    let alone = variants.map(|variant| {
        succeed(&folder, &format!("table.csv --out alone {variant}"));
        contents(&folder.join("alone"))
    });
    for _ in 0..20 {
        let runs = variants.map(|variant| command(&folder, &format!("table.csv --out out {variant}")).spawn().unwrap());
        assert!(runs.map(|run| run.wait_with_output().unwrap().status.success()) == [true; 3]);
        assert!(alone.contains(&contents(&folder.join("out"))));
    }
}

#[test]
fn a_closed_pipe_loses_neither_the_results_nor_the_status() {
    let folder = folder_with("table.csv");
    let status = |arguments: &str| {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        command(&folder, arguments).stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap().code()
    };
    assert_eq!(status("table.csv --out out"), Some(0));
    assert_eq!(contents(&folder.join("out")).len(), 5);
    assert_eq!(status("missing.csv"), Some(2));
}
