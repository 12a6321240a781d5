//! The files that `binary/write.py` makes with xarray and pandas. All hold one simulated ensemble.

use crate::*;
use std::path::{Path, PathBuf};

/// Its clean table at 48 hours, as pandas wrote it.
pub const EXPECTED: &str = include_str!("binary/expected.csv");

pub fn path(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reading/binary").join(name)
}

pub fn bytes(name: &str) -> Vec<u8> {
    std::fs::read(path(name)).unwrap()
}

/// A file, or the files of a folder, left on disk.
pub fn open(path: &Path) -> Vec<InputFile> {
    let Ok(entries) = path.read_dir() else { return vec![InputFile::open(path).unwrap()] };
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.iter().flat_map(|path| open(path)).map(InputFile::of_folder).collect()
}

/// At 48 hours, unless the options say otherwise.
pub fn try_open(names: &[&str], mut options: Value) -> Result<Dataset, Error> {
    options.as_object_mut().unwrap().entry("lead_hours").or_insert(json!(48));
    let files: Vec<InputFile> = names.iter().flat_map(|name| open(&path(name))).collect();
    poolcast::read(&files, &serde_json::from_value(options).unwrap())
}

#[track_caller]
pub fn assert_expected(names: &[&str], options: Value) -> Dataset {
    let dataset = try_open(names, options).unwrap();
    assert_eq!(csv(&dataset), EXPECTED, "{names:?}");
    dataset
}

#[track_caller]
pub fn refusal(names: &[&str], options: Value) -> String {
    try_open(names, options).map(|dataset| csv(&dataset)).unwrap_err().to_string()
}

/// Reads files of a folder in `cases/`. An entry with a line break is the text of a further file.
pub fn try_case(folder: &str, entries: &[&str], options: Value) -> Result<Dataset, Error> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/reading/cases").join(folder);
    let files = |entry: &&str| match entry.contains('\n') {
        true => vec![InputFile::new("a.csv", entry.as_bytes().to_vec())],
        false => open(&folder.join(entry)),
    };
    poolcast::read(&entries.iter().flat_map(files).collect::<Vec<_>>(), &serde_json::from_value(options).unwrap())
}

#[track_caller]
pub fn case(folder: &str, entries: &[&str]) -> Clean {
    Clean::of(&try_case(folder, entries, json!({})).unwrap())
}

/// The names and the first rows of the expected table.
pub fn first_rows(rows: usize) -> String {
    EXPECTED.split_inclusive('\n').take(1 + rows).collect()
}
