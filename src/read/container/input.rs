//! An input file as the caller hands it to the reader: in memory, on disk, or fetched piece by piece.

use super::source::{Fetch, Source};
use crate::read::limits::BYTES;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A file's name, which messages use, and its contents.
#[derive(Clone, Debug)]
pub struct InputFile {
    pub(super) name: String,
    pub(super) source: Source,
    pub(super) is_incidental: bool,
    /// The file's absolute path, if it was opened from disk.
    pub(super) path: Option<PathBuf>,
}

impl InputFile {
    /// Takes a file as it is on disk: its format is found from its contents.
    pub fn new(name: impl Into<String>, bytes: Vec<u8>) -> Self {
        Self { name: name.into(), source: Source::Memory(bytes.into()), is_incidental: false, path: None }
    }

    /// Loads what can be read only once, such as a pipe, up to the limit for tables.
    pub fn from_stream(name: impl Into<String>, stream: impl Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        if stream.take(BYTES as u64 + 1).read_to_end(&mut bytes)? > BYTES {
            return Err(io::Error::other(format!(
                "it holds more than {} MB, the limit for a stream",
                BYTES / 1_000_000
            )));
        }
        Ok(Self::new(name, bytes))
    }

    /// Leaves a regular file on disk until it is read. Of a NetCDF or GRIB file, only the parts in use are ever loaded.
    pub fn open(path: impl AsRef<Path>) -> io::Result<Self> {
        let name = path.as_ref().to_string_lossy().into_owned();
        let length = File::open(&path)?.metadata()?.len();
        let path = std::path::absolute(path)?;
        let on_disk = Some(path.clone());
        // A folder may hold more files than a process can keep open.
        let fetch = move |offset: u64, buffer: &mut [u8]| {
            let mut file = File::open(&path)?;
            file.seek(SeekFrom::Start(offset))?;
            file.read_exact(buffer)
        };
        Ok(Self { path: on_disk, ..Self::fetched(name, length, fetch) })
    }

    /// Marks the file as one that was found in a folder. If it holds no table, or results of Poolcast, it is skipped
    /// with a note.
    pub fn of_folder(self) -> Self {
        Self { is_incidental: true, ..self }
    }

    pub(crate) fn fetched(name: String, length: u64, fetch: impl Fetch) -> Self {
        Self { name, source: Source::Elsewhere { length, fetch: Arc::new(fetch) }, is_incidental: false, path: None }
    }
}
