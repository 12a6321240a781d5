//! Keeps jobs' outputs in a folder, one file each. Whatever goes wrong here costs time, and never a result.

use super::checksum::{from_checked, with_checksum};
use super::digest::Digest;
use super::job::Output;
use crate::data::result_files::CACHE_EXTENSION;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::SystemTime;

/// Beyond this, the files used longest ago are removed, though none of the study at hand.
const MOST_BYTES: u64 = 1 << 30;

pub(super) struct Folder {
    path: PathBuf,
    opened: SystemTime,
    /// The first reason why an output could not be kept.
    fault: OnceLock<io::Error>,
}

impl Folder {
    pub fn open(path: &Path) -> Self {
        let folder = Self { path: path.into(), opened: SystemTime::now(), fault: OnceLock::new() };
        folder.heed(fs::create_dir_all(path));
        folder
    }

    fn heed(&self, outcome: io::Result<()>) {
        if let Err(fault) = outcome {
            self.fault.get_or_init(|| fault);
        }
    }

    fn file(&self, address: Digest, suffix: &str) -> PathBuf {
        self.path.join(format!("{address:032x}{suffix}.{CACHE_EXTENSION}"))
    }

    pub fn read(&self, address: Digest) -> Option<Output> {
        let path = self.file(address, "");
        let bytes = fs::read(&path).ok()?;
        mark_as_used(&path);
        from_checked(address, &bytes)
    }

    /// By way of a draft, so that another process never finds half a file.
    pub fn write(&self, address: Digest, output: &Output) {
        let draft = self.file(address, &format!("-{}", std::process::id()));
        let written = fs::write(&draft, with_checksum(address, output)).and_then(|()| {
            // The file system's own clock may lag behind, which would make the file look older than this study.
            mark_as_used(&draft);
            fs::rename(&draft, self.file(address, ""))
        });
        if written.is_err() {
            let _ = fs::remove_file(&draft);
        }
        self.heed(written);
    }

    /// Brings the folder back to its size, and says so if it could not be written.
    pub fn close(self) -> Option<String> {
        self.trim_to(MOST_BYTES);
        let fault = self.fault.get()?;
        Some(format!("The cache {} cannot be written ({fault}). The results are not affected.", self.path.display()))
    }

    fn trim_to(&self, most_bytes: u64) {
        let describe = |entry: io::Result<fs::DirEntry>| {
            let path =
                Some(entry.ok()?.path()).filter(|path| path.extension().is_some_and(|own| own == CACHE_EXTENSION))?;
            let facts = fs::metadata(&path).ok()?;
            Some((facts.modified().ok()?, facts.len(), path))
        };
        let mut files: Vec<_> = fs::read_dir(&self.path).into_iter().flatten().filter_map(describe).collect();
        files.sort_unstable_by(|a, b| b.cmp(a));
        let mut kept = 0;
        for (used, bytes, path) in files {
            kept += bytes;
            if kept > most_bytes && used < self.opened {
                let _ = fs::remove_file(path);
            }
        }
    }
}

/// A failure is ignored, since a folder that others own, or that is read-only, still serves.
fn mark_as_used(path: &Path) {
    // Windows sets times only through a handle that may write.
    let _ = File::options().write(true).open(path).and_then(|file| file.set_modified(SystemTime::now()));
}

#[test]
fn trimming_takes_the_oldest_of_its_own_files_and_none_in_use() {
    let path = std::env::temp_dir().join(format!("poolcast-trimming-{}", std::process::id()));
    let folder = Folder::open(&path);
    let hour = std::time::Duration::from_secs(3600);
    let (past, now) = (folder.opened - hour, folder.opened + hour);
    for (name, used) in [("a.poolcast", past - hour), ("b.poolcast", past), ("c.poolcast", now), ("d.txt", past - hour)]
    {
        fs::write(path.join(name), [0; 100]).unwrap();
        File::options().write(true).open(path.join(name)).unwrap().set_modified(used).unwrap();
    }
    let left_by = |most_bytes: u64| {
        folder.trim_to(most_bytes);
        let mut names: Vec<_> = fs::read_dir(&path).unwrap().map(|entry| entry.unwrap().file_name()).collect();
        names.sort();
        names
    };
    assert_eq!(left_by(250), ["b.poolcast", "c.poolcast", "d.txt"]);
    assert_eq!(left_by(0), ["c.poolcast", "d.txt"]);
    fs::remove_dir_all(&path).unwrap();
}
