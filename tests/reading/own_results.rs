//! Poolcast's own results are not read as input when they come along in a folder or an archive.

use crate::weather::{lines, time};
use crate::*;
use poolcast::{Settings, Study};
use std::path::Path;

type Files = Vec<(String, Vec<u8>)>;

fn forecasts() -> String {
    lines("date,station,obs,m1,m2", 0..40, |day| {
        format!("{},Oslo,{},{},{}", time(24 * day).date(), 3 + day % 5 + day % 2, 4 + day % 5, 5 + day % 5 + day % 3)
    })
}

/// Runs a study that writes every kind of result file, and returns those. Each test passes a folder of its own.
fn results(folder: &str) -> Files {
    let settings = json!({"variable": "wind", "lead_hours": 24, "window": 20, "methods": ["tn"], "scenarios": "tn"});
    let settings = Settings::from_json(&settings.to_string()).unwrap();
    let dataset = poolcast::read(&[InputFile::new("wind.csv", forecasts().into())], settings.read_options()).unwrap();
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(folder);
    std::fs::create_dir_all(&folder).unwrap();
    Study::run(dataset, &settings).unwrap().write_files(&folder).unwrap();
    let entries = folder.read_dir().unwrap().map(Result::unwrap);
    entries.map(|entry| (entry.file_name().into_string().unwrap(), std::fs::read(entry.path()).unwrap())).collect()
}

/// Reads the files once as the contents of a folder, and once as those of a zip archive.
fn read_as_folder_and_zip(files: &Files) -> [Dataset; 2] {
    let in_folder =
        |(name, bytes): &(String, Vec<u8>)| InputFile::new(format!("data/{name}"), bytes.clone()).of_folder();
    let folder: Vec<InputFile> = files.iter().map(in_folder).collect();
    [poolcast::read(&folder, &Default::default()).unwrap(), read(&[zip(files)], json!({}))]
}

#[test]
fn results_and_a_cache_in_a_folder_or_a_zip_are_skipped() {
    let results = results("own-results");
    for place in ["", "results/"] {
        let mut files: Files = results.iter().map(|(name, bytes)| (format!("{place}{name}"), bytes.clone())).collect();
        // The cache file holds a readable table, so only its extension can keep it out.
        files.push(("cache/fit.poolcast".into(), CLEAN.into()));
        files.push(("wind.csv".into(), forecasts().into()));
        for dataset in read_as_folder_and_zip(&files) {
            assert_eq!(csv(&dataset), forecasts());
            assert_notes(&dataset, &["Skipped: 7 files", "it holds results of Poolcast"]);
        }
    }
}

#[test]
fn a_zip_of_nothing_but_results_is_refused() {
    assert_refused(&[zip(&results("only-results"))], json!({}), &["it holds results of Poolcast"]);
}

#[test]
fn a_users_table_is_read_under_the_name_of_a_result() {
    let like_scenarios = "time,lead_hours,station,obs,m1,m2\n2021-03-12 12:00,24,Oslo,1.5,2.25,3\n";
    for (name, text) in [("forecasts.csv", CLEAN), ("scores.csv", CLEAN), ("scenarios.csv", like_scenarios)] {
        for dataset in read_as_folder_and_zip(&vec![(name.into(), text.into())]) {
            Clean::of(&dataset).has_members(2).observes(&[1.5]).does_not_say("Skipped");
        }
    }
}
