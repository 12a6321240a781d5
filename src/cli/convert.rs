//! `poolcast convert`.

use super::Outcome;
use poolcast::Settings;
use std::path::PathBuf;

pub fn run(_paths: &[PathBuf], _settings: &Settings) -> Outcome {
    Err("reading files is not built yet".into())
}
