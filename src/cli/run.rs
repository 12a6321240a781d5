//! `poolcast run`.

use super::console::{CommandResult, print, say, with_progress};
use super::inputs::{STANDARD_INPUT, open_all};
use super::outputs;
use super::warnings::Warnings;
use crate::study::ResultFolder;
use crate::{Leads, Settings, Study};
use same_file::Handle;
use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

pub(super) struct RunCommand {
    pub files: Vec<PathBuf>,
    pub settings: Settings,
    pub settings_file: Option<PathBuf>,
    pub threads: Option<NonZeroUsize>,
    pub out: Option<PathBuf>,
    pub cache: Option<PathBuf>,
    pub report: Option<PathBuf>,
}

impl RunCommand {
    pub fn run(&self, warnings: &mut Warnings) -> CommandResult {
        let leads = crate::read_leads(&open_all(&self.files)?, self.settings.read_options())?;
        warnings.add_reading(leads.notes(), leads.warnings())?;
        let said = leads.notes().to_vec();
        if let Some(out) = &self.out {
            self.prepare(out, &leads).map_err(|cause| unwritable(out, &cause))?;
        }
        if let Some(report) = &self.report {
            outputs::prepare(report, leads.inputs.iter().chain(&self.settings_file))?;
        }
        let source = outputs::source(&self.files, leads.warnings());
        let study = self.study(leads)?;
        say(study.notes().iter().filter(|note| !said.contains(note)));
        if let Some(out) = &self.out {
            self.write(out, &study).map_err(|cause| unwritable(out, &cause))?;
        }
        if let Some(report) = &self.report {
            outputs::write(report, study.report(&source).as_bytes())?;
        }
        print(|out| write!(out, "{study}"))
    }

    /// Finds out what would keep the results from being written, before any time is spent on them.
    fn prepare(&self, out: &Path, leads: &Leads) -> io::Result<()> {
        let folder = ResultFolder { path: out, inputs: &leads.inputs };
        let has_scenarios = self.settings.scenarios.is_some();
        folder.prepare(has_scenarios)?;
        let reads_standard_input = self.files.iter().any(|path| path == Path::new(STANDARD_INPUT));
        if reads_standard_input && let Ok(input) = Handle::stdin() {
            folder.refuse_to_replace(&input, has_scenarios)?;
        }
        self.guard_settings_file(out, &self.settings)
    }

    fn study(&self, leads: Leads) -> CommandResult<Study> {
        let start = if self.report.is_some() { Study::start_for_report } else { Study::start };
        let study = start(leads, &self.settings)?;
        with_progress(|show| study.complete(self.threads, self.cache.as_deref(), show))
    }

    fn write(&self, out: &Path, study: &Study) -> io::Result<()> {
        self.guard_settings_file(out, &study.settings())?;
        study.write_files(out)
    }

    /// A study may be repeated from the settings among its own results, since they then stay as they are.
    fn guard_settings_file(&self, out: &Path, settings: &Settings) -> io::Result<()> {
        let Some(given) = &self.settings_file else { return Ok(()) };
        ResultFolder { path: out, inputs: &[] }.refuse_to_change_settings(given, &settings.to_json())
    }
}

fn unwritable(folder: &Path, cause: &io::Error) -> String {
    format!("The folder {} cannot be written: {cause}.", folder.display())
}
