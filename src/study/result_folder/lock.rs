//! Lets one process at a time write into a folder. The system releases the lock if that process dies.

use same_file::Handle;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

const LOCK_FILE: &str = ".poolcast-lock";

pub(super) struct FolderLock {
    path: PathBuf,
    /// Closing the file releases the lock.
    _file: Handle,
}

impl FolderLock {
    pub fn wait_for(folder: &Path) -> io::Result<Self> {
        let path = folder.join(LOCK_FILE);
        loop {
            let file = File::options().read(true).write(true).create(true).truncate(false).open(&path)?;
            match file.lock() {
                // On a file system without locks, results are still written.
                Err(cause) if cause.kind() != io::ErrorKind::Unsupported => return Err(cause),
                _ => (),
            }
            // The last holder removes the file, so a lock that was waited for may be on one that nobody else can find.
            let file = Handle::from_file(file)?;
            if Handle::from_path(&path).is_ok_and(|current| current == file) {
                return Ok(Self { path, _file: file });
            }
        }
    }
}

impl Drop for FolderLock {
    fn drop(&mut self) {
        // A lock file that stays behind is hidden, and serves the next writer.
        let _ = fs::remove_file(&self.path);
    }
}
