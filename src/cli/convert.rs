//! `poolcast convert`.

use super::console::{CommandResult, print, say};
use super::inputs::open_all;
use crate::Settings;
use std::path::PathBuf;

pub(super) fn convert(paths: &[PathBuf], settings: &Settings) -> CommandResult {
    let files = open_all(paths)?;
    let options = settings.read_options();
    if options.leads.is_some() {
        let leads = crate::read_leads(&files, options)?;
        say(leads.notes());
        print(|out| leads.write_csv(out))
    } else {
        let dataset = crate::read(&files, options)?;
        say(dataset.notes());
        print(|out| dataset.write_csv(out))
    }
}
