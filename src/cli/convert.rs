//! `poolcast convert`.

use super::console::{CommandResult, print};
use super::inputs::open_all;
use super::warnings::Warnings;
use crate::Settings;
use std::path::PathBuf;

pub(super) fn convert(paths: &[PathBuf], settings: &Settings, warnings: &mut Warnings) -> CommandResult {
    let files = open_all(paths)?;
    let options = settings.read_options();
    if options.leads.is_some() {
        let leads = crate::read_leads(&files, options)?;
        warnings.add_reading(leads.notes(), leads.warnings())?;
        print(|out| leads.write_csv(out))
    } else {
        let dataset = crate::read(&files, options)?;
        warnings.add_reading(dataset.notes(), dataset.warnings())?;
        print(|out| dataset.write_csv(out))
    }
}
