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

/// Workbooks and code pages weigh a third of the page, so its first module reads plain UTF-8 alone. On this refusal it
/// fetches a module that reads everything.
const READS_ALL_FORMATS: bool = !cfg!(wasm_without = "rare_formats");
pub(crate) const NEEDS_ALL_FORMATS: &str = "The files need the reader for all formats.";

fn is_plain_utf8(file: &InputFile) -> bool {
    !file.bytes.contains(&0) && str::from_utf8(&file.bytes).is_ok()
}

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
    if !READS_ALL_FORMATS && (options.encoding.is_some() || !files.iter().all(is_plain_utf8)) {
        return Err(Error::new(NEEDS_ALL_FORMATS));
    }
    let mut room = limits::BYTES;
    let mut sources = Vec::new();
    for file in files {
        let bytes = unpack::unpack(file, room)?;
        if READS_ALL_FORMATS && workbook::is_archive(&bytes) {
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
