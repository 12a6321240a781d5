//! From bytes to tables of text cells.

mod encoding;
mod header;
mod records;
mod sample;
mod table;
mod unpack;
mod workbook;

pub(super) use records::Record;
pub(super) use table::Table;

use super::report::{FileReport, ImportReport};
use super::{InputFile, ReadOptions, limits};
use crate::Error;
use std::borrow::Cow;

/// The text of a file or of one sheet.
pub(super) struct Source<'a> {
    text: Cow<'a, str>,
    /// What is known so far: the name, and the encoding or the sheet.
    origin: FileReport,
}

/// Unpacks and decodes the files. Plain UTF-8 is not copied.
pub(super) fn open<'a>(
    files: &'a [InputFile],
    options: &ReadOptions,
    report: &mut ImportReport,
) -> Result<Vec<Source<'a>>, Error> {
    let mut room = limits::BYTES;
    let mut sources = Vec::new();
    for file in files {
        let bytes = unpack::unpack(file, room)?;
        if workbook::is_archive(&bytes) {
            sources.extend(workbook::sheets(&file.name, &bytes, options, &mut room)?);
            continue;
        }
        room -= bytes.len();
        let (text, encoding) = encoding::decode(&file.name, bytes, options, &mut report.warnings)?;
        let origin = FileReport { name: file.name.clone(), encoding: Some(encoding.into()), ..FileReport::default() };
        sources.push(Source { text, origin });
    }
    Ok(sources)
}
