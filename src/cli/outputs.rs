//! The single files that the command writes: a model, or a report.

use super::console::CommandResult;
use crate::figures::report::ReportSource;
use same_file::is_same_file;
use std::fs;
use std::path::{Path, PathBuf};

/// A report's title names at most this many files.
const MOST_NAMED: usize = 4;

/// Finds out what would keep a file from being written, before any time is spent on it.
pub(super) fn prepare<'a>(path: &Path, inputs: impl IntoIterator<Item = &'a PathBuf>) -> CommandResult {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    if inputs.into_iter().any(|input| is_same_file(input, path).unwrap_or(false)) {
        return Err(unwritable(path, &"it is one of the inputs"));
    }
    if path.is_dir() {
        return Err(unwritable(path, &"it is a folder"));
    }
    fs::create_dir_all(folder).map_err(|cause| unwritable(path, &cause))
}

/// Replaces a file as a whole, so that a job which reads it meanwhile never finds half of it.
pub(super) fn write(path: &Path, contents: &[u8]) -> CommandResult {
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    // Renaming would replace a device or a pipe, and not write to it.
    if path.exists() && !target.is_file() {
        return fs::write(path, contents).map_err(|cause| unwritable(path, &cause));
    }
    let draft = target.with_file_name(format!(".poolcast-draft-{}", std::process::id()));
    fs::write(&draft, contents).and_then(|()| fs::rename(&draft, &target)).map_err(|cause| {
        // The draft may not even exist, and the first fault is the one to tell.
        let _ = fs::remove_file(&draft);
        unwritable(path, &cause)
    })
}

fn unwritable(path: &Path, cause: &dyn std::fmt::Display) -> Box<dyn std::error::Error> {
    format!("{} cannot be written: {cause}.", path.display()).into()
}

/// A report names the files without their folders, since it may be passed on.
pub(super) fn source(files: &[PathBuf], warnings: &[String]) -> ReportSource {
    let names: Vec<_> =
        files.iter().map(|path| path.file_name().unwrap_or(path.as_os_str()).to_string_lossy()).collect();
    let name =
        if names.len() > MOST_NAMED { format!("{} and {} more", names[0], names.len() - 1) } else { names.join(", ") };
    ReportSource { name, warnings: warnings.to_vec() }
}
