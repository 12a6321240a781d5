//! `poolcast run`.

use super::Outcome;
use indicatif::{ProgressBar, ProgressStyle};
use poolcast::{Leads, Settings, Study};
use std::io::{ErrorKind, Write};
use std::num::NonZeroUsize;
use std::path::Path;

const STEPS: f64 = 1000.0;

pub fn run(
    leads: Leads,
    settings: &Settings,
    threads: Option<NonZeroUsize>,
    folder: Option<&Path>,
    cache: Option<&Path>,
) -> Outcome {
    let unwritable = |folder: &Path, cause| format!("The folder {} cannot be written: {cause}.", folder.display());
    // Found out now, it costs no finished study.
    folder.iter().try_for_each(|folder| std::fs::create_dir_all(folder).map_err(|cause| unwritable(folder, cause)))?;
    // The bar draws itself only where standard error is a terminal.
    let bar = ProgressBar::new(STEPS as u64).with_style(ProgressStyle::with_template("Fitting {bar:40} {percent}%")?);
    let study = Study::run_cached(leads, settings, threads, cache, |share| bar.set_position((share * STEPS) as u64));
    bar.finish_and_clear();
    let study = study?;
    study.notes().iter().for_each(|note| eprintln!("{note}"));
    folder.iter().try_for_each(|folder| study.write_files(folder).map_err(|cause| unwritable(folder, cause)))?;
    match write!(std::io::stdout(), "{study}") {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(cause.into()),
        _ => Ok(()),
    }
}
