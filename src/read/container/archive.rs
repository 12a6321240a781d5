//! Lists and extracts the entries of a zip archive.

use crate::math::CompactSort;
use crate::read::remark::{ReadResult, Refusal};
use crate::read::words::quoted;
use std::fmt::Display;
use std::io::{self, Cursor, Read, Write};
use zip::ZipArchive;

pub(super) struct Zip<'a> {
    file: &'a str,
    archive: ZipArchive<Cursor<&'a [u8]>>,
}

fn damaged(file: &str, cause: impl Display) -> Refusal {
    let cause = quoted(&cause.to_string());
    Refusal::at(file, format!("the zip archive or workbook is damaged, locked or packed in a rare way ({cause})."))
}

impl<'a> Zip<'a> {
    pub fn open(file: &'a str, bytes: &'a [u8]) -> ReadResult<Self> {
        Ok(Self { file, archive: ZipArchive::new(Cursor::new(bytes)).map_err(|cause| damaged(file, cause))? })
    }

    pub fn is_workbook(&self) -> bool {
        self.has("[Content_Types].xml") || self.has("xl/workbook.xml")
    }

    pub fn is_open_document(&self) -> bool {
        self.has("mimetype") && self.has("content.xml")
    }

    fn has(&self, entry: &str) -> bool {
        self.archive.index_for_name(entry).is_some()
    }

    /// The name and index of each entry that is not a folder, sorted by name.
    pub fn entries(&mut self) -> ReadResult<Vec<(String, usize)>> {
        let mut entries = Vec::new();
        for index in 0..self.archive.len() {
            let entry = self.archive.by_index_raw(index).map_err(|cause| damaged(self.file, cause))?;
            if !entry.is_dir() {
                entries.push((String::from_utf8_lossy(entry.name_raw()).replace('\\', "/"), index));
            }
        }
        entries.compact_sort();
        Ok(entries)
    }

    /// Extracts an entry into `output` and returns its size. It stops one byte past `budget`, because the size that an
    /// archive declares can be wrong.
    pub fn copy(&mut self, index: usize, budget: usize, output: &mut impl Write) -> ReadResult<usize> {
        let entry = self.archive.by_index(index).map_err(|cause| damaged(self.file, cause))?;
        let size = io::copy(&mut entry.take(budget as u64 + 1), output).map_err(|cause| damaged(self.file, cause))?;
        Ok(size as usize)
    }
}
