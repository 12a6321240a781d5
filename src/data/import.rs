//! The steps from files to a dataset, in order.

use super::columns::{self, RoleRules};
use super::report::{ImportQuestion, ImportReport};
use super::source::{self, Table};
use super::text::listed;
use super::{Dataset, ReadOptions, cases, limits, notes};
use crate::Error;

/// A file's name, which messages use, and its contents.
#[derive(Clone, Debug)]
pub struct InputFile {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
}

impl InputFile {
    /// Takes a file as it is on disk: its format is found from its contents.
    pub fn new(name: impl Into<String>, bytes: Vec<u8>) -> Self {
        Self { name: name.into(), bytes }
    }
}

/// Reads ensemble forecasts and observations from one or more files.
pub fn read(files: &[InputFile], options: &ReadOptions) -> Result<Dataset, Error> {
    super::inspect(files, options).1
}

pub(super) fn import(files: &[InputFile], options: &ReadOptions, report: &mut ImportReport) -> Result<Dataset, Error> {
    if options.lead_hours.is_some_and(|hours| !(0.0..=limits::LEAD_HOURS).contains(&hours)) {
        return Err(Error::new(format!("--lead-hours must be between 0 and {}.", limits::LEAD_HOURS)));
    }
    let rules = RoleRules::parse(&options.role)?;
    let sources = source::open(files, options, report)?;
    let tables = Table::find_all(&sources, options, report)?;
    let layouts = columns::guess(&tables, &rules, options, report);
    let mut dataset =
        cases::assemble(&layouts, &rules, options, report).map_err(|error| offer_sheets(error, report))?;
    dataset.notes = notes::notes(report);
    Ok(dataset)
}

/// Sheets are read together like files, so a failure may only mean that they do not belong together.
fn offer_sheets(error: Error, report: &mut ImportReport) -> Error {
    let sheets: Vec<&String> = report.files.iter().filter_map(|file| file.sheet.as_ref()).collect();
    if report.question.is_some() || sheets.windows(2).all(|pair| pair[0] == pair[1]) {
        return error;
    }
    report.question = Some(ImportQuestion::Sheet);
    Error::new(format!("{error} To read one sheet alone, pick one of {} with --sheet.", listed(sheets)))
}
