//! Writes result files into a folder, so that it holds either all the old results or all the new ones.
//!
//! A writer locks the folder, drafts every file in a hidden subfolder, and only then exchanges them by renaming.

mod exchange;
mod lock;

use crate::data::result_files;
use lock::FolderLock;
use same_file::Handle;
use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::thread;

/// Hidden, so that a run which reads the folder meanwhile passes over it.
const DRAFTS: &str = ".poolcast-drafts";
const BUFFER_BYTES: usize = 1 << 18;
/// Enough to tell a result file by its columns.
const START_BYTES: u64 = 64;

/// Writes the contents of one file.
pub(crate) type Contents<'a> = Box<dyn Fn(&mut dyn Write) -> io::Result<()> + Sync + 'a>;

pub(crate) struct ResultFolder<'a> {
    pub path: &'a Path,
    /// The files that the study was read from.
    pub inputs: &'a [PathBuf],
}

impl ResultFolder<'_> {
    /// Makes the folder if need be, and fails if results could not be written there without harm. A study that finds
    /// this out before it starts wastes no work.
    pub fn prepare(&self, has_scenarios: bool) -> io::Result<()> {
        fs::create_dir_all(self.path)?;
        for name in self.outdated(has_scenarios) {
            if self.path.join(name).is_dir() {
                return Err(io::Error::new(io::ErrorKind::IsADirectory, format!("its {name} is a folder")));
            }
        }
        for input in self.inputs.iter().filter_map(|input| handle_of(input)) {
            self.refuse_to_replace(&input, has_scenarios)?;
        }
        Ok(())
    }

    /// Fails if the results would replace this file, under whatever path or link it was reached.
    pub fn refuse_to_replace(&self, input: &Handle, has_scenarios: bool) -> io::Result<()> {
        let is_input = |name: &&str| handle_of(&self.path.join(name)).as_ref() == Some(input);
        match self.outdated(has_scenarios).into_iter().find(is_input) {
            Some(name) => Err(would_replace(name)),
            None => Ok(()),
        }
    }

    /// Replaces any earlier results by these files. After a failure the earlier results are as they were.
    pub fn write(&self, files: &[(&'static str, Contents)]) -> io::Result<()> {
        let names: Vec<&str> = files.iter().map(|(name, _)| *name).collect();
        let has_scenarios = names.contains(&result_files::SCENARIOS.name);
        fs::create_dir_all(self.path)?;
        let _lock = FolderLock::wait_for(self.path)?;
        self.prepare(has_scenarios)?;

        let drafts = self.path.join(DRAFTS);
        exchange::recover(self.path, &drafts)?;
        fs::create_dir(&drafts)?;
        let written = write_side_by_side(&drafts, files)
            .and_then(|()| exchange::replace(self.path, &drafts, &self.outdated(has_scenarios), &names));
        let tidied = exchange::recover(self.path, &drafts);
        written.and(tidied)
    }

    /// The names in the folder that new results make outdated: their own, and that of scenarios which they lack.
    fn outdated(&self, has_scenarios: bool) -> Vec<&'static str> {
        let names = result_files::ALL.iter().map(|file| file.name);
        let is_written = |name: &str| has_scenarios || name != result_files::SCENARIOS.name;
        let exists = |name: &&str| self.path.join(name).symlink_metadata().is_ok();
        names.filter(exists).filter(|name| is_written(name) || self.holds_result(name)).collect()
    }

    fn holds_result(&self, name: &str) -> bool {
        let start = || {
            let mut start = Vec::new();
            // A file that cannot be read is not known to be ours, and stays.
            let _ = File::open(self.path.join(name)).and_then(|file| file.take(START_BYTES).read_to_end(&mut start));
            start
        };
        result_files::is_result(name, start, |sibling| self.path.join(sibling).is_file())
    }

    /// Fails if the study's settings would replace a different `settings.json` that it was given.
    #[cfg(feature = "cli")]
    pub fn refuse_to_change_settings(&self, given: &Path, used: &str) -> io::Result<()> {
        let own = self.path.join(result_files::SETTINGS.name);
        let is_same_file = handle_of(given).is_some_and(|given| Some(given) == handle_of(&own));
        if is_same_file && fs::read(own)? != used.as_bytes() {
            Err(would_replace(result_files::SETTINGS.name))
        } else {
            Ok(())
        }
    }
}

/// Only of a regular file, since opening a pipe may wait for ever.
fn handle_of(path: &Path) -> Option<Handle> {
    path.is_file().then(|| Handle::from_path(path).ok())?
}

fn would_replace(name: &str) -> io::Error {
    let reason =
        format!("its {name} is an input of this study, and the results would replace it. Choose another folder");
    io::Error::new(io::ErrorKind::AlreadyExists, reason)
}

fn write_side_by_side(folder: &Path, files: &[(&'static str, Contents)]) -> io::Result<()> {
    let write = |name: &str, contents: &Contents| {
        let mut file = BufWriter::with_capacity(BUFFER_BYTES, File::create(folder.join(name))?);
        contents(&mut file)?;
        file.flush()
    };
    thread::scope(|scope| {
        let writers: Vec<_> = files.iter().map(|(name, contents)| scope.spawn(|| write(name, contents))).collect();
        writers.into_iter().try_for_each(|writer| writer.join().unwrap_or_else(|panic| resume_unwind(panic)))
    })
}
