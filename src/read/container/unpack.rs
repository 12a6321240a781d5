//! Unpacks the input files, including archives inside archives, within one size limit for all of them.

use super::archive::Zip;
use super::gzip;
use super::hub_files::Hub;
use super::input::InputFile;
use super::own_files::{is_own, reason_to_skip};
use super::signature::{Binary, GZIP, binary_format, is_zip, not_a_table, other_format, zarr_store};
use super::source::{Source, unreadable};
use crate::read::limits;
use crate::read::remark::{ReadResult, Refusal, Remark};
use crate::read::words::printable;
use std::borrow::Cow;
use std::path::PathBuf;

/// Archives may be nested this deep, since a weather service's yearly downloads make an archive of archives.
const DEEPEST_ARCHIVE: usize = 2;
/// The bytes that are read to recognise a format, which are enough for every signature.
const START_BYTES: u64 = 512;

pub(crate) enum Unpacked<'a> {
    Loaded(Contents<'a>),
    Binary(Binary, BinaryFile),
}

/// A NetCDF, GRIB or Parquet file, which is read piece by piece later.
pub(crate) struct BinaryFile {
    pub name: String,
    pub source: Source,
    pub is_incidental: bool,
}

/// A text file or a workbook, loaded into memory.
pub(crate) struct Contents<'a> {
    pub name: String,
    pub bytes: Cow<'a, [u8]>,
    /// Whether the file came along in a folder or an archive, and so may be skipped if it holds no table.
    pub is_incidental: bool,
}

struct Unpacker<'a> {
    budget: usize,
    files: usize,
    contents: Vec<Unpacked<'a>>,
    skipped: Vec<Remark>,
}

/// Returns the contents, and the reasons why bundled files were skipped. Plain files are not copied.
pub(crate) fn unpack(files: &[InputFile]) -> ReadResult<(Vec<Unpacked<'_>>, Vec<Remark>)> {
    let mut unpacker = Unpacker { budget: limits::BYTES, files: 0, contents: Vec::new(), skipped: Vec::new() };
    let names = names_of(files);
    let hub = Hub::among(&names);
    for file in files {
        let name = printable(&file.name);
        if is_earlier_result(file, &names) {
            unpacker.skipped.push(reason_to_skip(&name));
        } else if let Some(reason) =
            hub.iter().filter(|_| file.is_incidental).find_map(|hub| hub.reason_to_skip(&file.name, &name))
        {
            unpacker.skipped.push(reason);
        } else {
            unpacker.take(file)?;
        }
    }
    Ok((unpacker.contents, unpacker.skipped))
}

/// The inputs that lie on disk, which no result may replace.
pub(crate) fn paths_on_disk(files: &[InputFile]) -> Vec<PathBuf> {
    let names = names_of(files);
    files.iter().filter(|file| !is_earlier_result(file, &names)).filter_map(|file| file.path.clone()).collect()
}

fn names_of(files: &[InputFile]) -> Vec<&str> {
    files.iter().map(|file| file.name.as_str()).collect()
}

/// Whether a file of a folder was written by Poolcast. A file that the user named is read whatever it holds.
fn is_earlier_result(file: &InputFile, all_names: &[&str]) -> bool {
    let start = || file.source.read(0, file.source.len().min(START_BYTES) as usize).unwrap_or_default();
    file.is_incidental && is_own(&file.name, start, all_names)
}

/// Whether the path is one that file managers leave behind, such as .DS_Store. A .zgroup is kept, because it shows a
/// Zarr store.
fn is_hidden(path: &str) -> bool {
    path.split('/').any(|part| part == "__MACOSX" || part.starts_with('.') && !matches!(part, "." | ".." | ".zgroup"))
}

/// Whether the file is one of those that Spark and Dask put beside the parts of a table.
fn is_bookkeeping(path: &str) -> bool {
    matches!(path.rsplit(['/', '\\']).next(), Some("_SUCCESS" | "_metadata" | "_common_metadata"))
}

impl<'a> Unpacker<'a> {
    /// Adds one input file. It is loaded only if its first bytes show that it may be text, a workbook or an archive.
    fn take(&mut self, file: &'a InputFile) -> ReadResult {
        let (name, source, is_incidental) = (printable(&file.name), &file.source, file.is_incidental);
        if is_incidental && is_bookkeeping(&name) {
            return Ok(());
        }
        self.count(&name)?;
        let read = |length: u64| source.read(0, length as usize).map_err(|cause| unreadable(&name, &cause));
        let start = read(source.len().min(START_BYTES))?;
        if let Some(format) = binary_format(&start) {
            self.contents.push(Unpacked::Binary(format, BinaryFile { name, source: source.clone(), is_incidental }));
            return Ok(());
        }
        if let Some(refusal) = other_format(&name, &start).filter(|_| !start.starts_with(GZIP)) {
            return self.refuse_or_skip(refusal, is_incidental);
        }
        let bytes = match source {
            Source::Memory(bytes) => Cow::Borrowed(&bytes[..]),
            _ if source.len() > limits::BYTES as u64 => return Err(limits::too_large(&name)),
            _ => Cow::Owned(read(source.len())?),
        };
        self.open(Contents { name, bytes, is_incidental }, 0)
    }

    fn count(&mut self, file: &str) -> ReadResult {
        self.files += 1;
        if self.files > limits::FILES {
            return Err(limits::exceeded(file, limits::FILES, "files"));
        }
        zarr_store(file).map_or(Ok(()), Err)
    }

    fn open(&mut self, mut file: Contents<'a>, depth: usize) -> ReadResult {
        let is_gzip = file.bytes.starts_with(GZIP);
        if is_gzip {
            file.bytes = Cow::Owned(gzip::unpack(&file.name, &file.bytes, self.budget)?);
        }
        let is_archive = is_zip(&file.bytes);
        // An archive's entries were counted as they came out of it.
        if is_gzip || depth == 0 && !is_archive {
            self.spend(&file.name, file.bytes.len())?;
        }
        if let Some(refusal) = other_format(&file.name, &file.bytes) {
            return self.refuse_or_skip(refusal, file.is_incidental);
        }
        match binary_format(&file.bytes) {
            Some(format) => {
                let Contents { name, bytes, is_incidental } = file;
                let source = Source::Memory(bytes.into_owned().into());
                self.contents.push(Unpacked::Binary(format, BinaryFile { name, source, is_incidental }));
            }
            None if is_archive => return self.open_zip(file, depth),
            None => self.contents.push(Unpacked::Loaded(file)),
        }
        Ok(())
    }

    fn open_zip(&mut self, file: Contents<'a>, depth: usize) -> ReadResult {
        let mut zip = Zip::open(&file.name, &file.bytes)?;
        if zip.is_open_document() {
            return self.refuse_or_skip(not_a_table(&file.name, "an OpenDocument file"), file.is_incidental);
        }
        if zip.is_workbook() {
            for (_, index) in zip.entries()? {
                let size = zip.copy(index, self.budget, &mut std::io::sink())?;
                self.spend(&file.name, size)?;
            }
            self.contents.push(Unpacked::Loaded(file));
            return Ok(());
        }
        if depth == DEEPEST_ARCHIVE {
            return self.refuse_or_skip(not_a_table(&file.name, "an archive inside two others"), file.is_incidental);
        }
        let entries: Vec<_> =
            zip.entries()?.into_iter().filter(|(path, _)| !is_hidden(path) && !is_bookkeeping(path)).collect();
        if entries.is_empty() {
            return self.refuse_or_skip(not_a_table(&file.name, "an empty zip archive"), file.is_incidental);
        }
        let paths: Vec<&str> = entries.iter().map(|(path, _)| path.as_str()).collect();
        let hub = Hub::among(&paths);
        for (path, index) in &entries {
            let name = format!("{}/{}", file.name, printable(path));
            if let Some(reason) = hub.as_ref().and_then(|hub| hub.reason_to_skip(path, &name)) {
                self.skipped.push(reason);
                continue;
            }
            let mut bytes = Vec::new();
            let size = zip.copy(*index, self.budget, &mut bytes)?;
            if is_own(path, || &bytes, &paths) {
                self.skipped.push(reason_to_skip(&name));
                continue;
            }
            self.spend(&file.name, size)?;
            bytes.shrink_to_fit();
            self.count(&name)?;
            self.open(Contents { name, bytes: Cow::Owned(bytes), is_incidental: true }, depth + 1)?;
        }
        Ok(())
    }

    fn spend(&mut self, file: &str, bytes: usize) -> ReadResult {
        self.budget = self.budget.checked_sub(bytes).ok_or_else(|| limits::too_large(file))?;
        Ok(())
    }

    fn refuse_or_skip(&mut self, refusal: Refusal, is_incidental: bool) -> ReadResult {
        if !is_incidental {
            return Err(refusal);
        }
        self.skipped.push(refusal);
        Ok(())
    }
}
