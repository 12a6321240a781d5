//! `poolcast fit`.

use super::console::{CommandResult, say, with_progress};
use super::inputs::open_all;
use super::outputs;
use super::warnings::Warnings;
use crate::Settings;
use crate::model::{KeptModel, to_bytes};
use crate::study::{PendingFit, complete};
use std::num::NonZeroUsize;
use std::path::PathBuf;

pub(super) struct FitCommand {
    pub files: Vec<PathBuf>,
    pub settings: Settings,
    pub settings_file: Option<PathBuf>,
    pub method: String,
    pub model: PathBuf,
    pub threads: Option<NonZeroUsize>,
    pub cache: Option<PathBuf>,
}

impl FitCommand {
    pub fn run(&self, warnings: &mut Warnings) -> CommandResult {
        let leads = crate::read_leads(&open_all(&self.files)?, self.settings.read_options())?;
        warnings.add_reading(leads.notes(), leads.warnings())?;
        outputs::prepare(&self.model, leads.inputs.iter().chain(&self.settings_file))?;
        let (pending, mut scheduler) =
            PendingFit::start(&leads.series, leads.is_by_lead, &self.method, &self.settings)?;
        drop(leads);
        let of_cache = with_progress(|show| complete(&mut scheduler, self.threads, self.cache.as_deref(), show))?;
        let model = KeptModel::new(&pending, &scheduler)?;
        let bytes = to_bytes(&model)?;
        outputs::write(&self.model, &bytes)?;
        say(model.notes.iter().chain(&of_cache));
        say([
            model.description(),
            format!("It is saved as {} ({} kB).", self.model.display(), bytes.len().div_ceil(1000)),
        ]);
        Ok(())
    }
}
