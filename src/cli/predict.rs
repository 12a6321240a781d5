//! `poolcast predict`.

use super::console::{CommandResult, print, say};
use super::inputs::{explain, open_all};
use super::outputs;
use super::warnings::Warnings;
use crate::Settings;
use crate::figures::report;
use crate::model::{self, Columns, KeptModel};
use std::fs::File;
use std::path::PathBuf;

pub(super) struct PredictCommand {
    pub files: Vec<PathBuf>,
    pub settings: Settings,
    pub model: PathBuf,
    pub report: Option<PathBuf>,
}

impl PredictCommand {
    pub fn run(&self, warnings: &mut Warnings) -> CommandResult {
        let (model, columns) = (self.load()?, Columns::new(&self.settings)?);
        if let Some(other) = self.settings.scenarios.as_ref().filter(|id| !id.is_empty() && **id != model.method) {
            return Err(format!("The model is {}, so it has no scenarios of \"{other}\".", model.method).into());
        }
        say([model.description()]);
        let leads = model::read(&model, &open_all(&self.files)?, self.settings.read_options())?;
        warnings.add_reading(leads.notes(), leads.warnings())?;
        let predicted = model::predict(&model, &leads.series)?;
        say(&predicted.notes);
        warnings.add(&predicted.warnings)?;
        if let Some(path) = &self.report {
            outputs::prepare(path, leads.inputs.iter().chain([&self.model]))?;
            let source = outputs::source(&self.files, leads.warnings());
            let html = report::of_predicted(&model, &predicted, &source, columns.thresholds.first().copied());
            outputs::write(path, html.as_bytes())?;
        }
        print(|out| model::write_table(&predicted, &columns, out))
    }

    fn load(&self) -> CommandResult<KeptModel> {
        let bytes =
            File::open(&self.model).and_then(model::read_bytes).map_err(|cause| explain(&self.model, &cause))?;
        Ok(model::from_bytes(&bytes).map_err(|cause| explain(&self.model, &cause))?)
    }
}
