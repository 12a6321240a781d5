//! Opens the files and folders that the command is given.

use super::console::CommandResult;
use crate::InputFile;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

/// The path that stands for standard input.
pub(super) const STANDARD_INPUT: &str = "-";

pub(super) fn open_all(paths: &[PathBuf]) -> CommandResult<Vec<InputFile>> {
    let mut files = Vec::new();
    for given in paths {
        let is_folder = given.is_dir();
        for path in if is_folder { files_in(given)? } else { vec![given.clone()] } {
            let file = open(&path).map_err(|cause| explain(&path, &cause) + hint(&path))?;
            files.push(if is_folder { file.of_folder() } else { file });
        }
    }
    Ok(files)
}

/// A regular file stays on disk. A pipe can be read only once, and so is loaded.
fn open(path: &Path) -> io::Result<InputFile> {
    match path.to_string_lossy() {
        name if name == STANDARD_INPUT => InputFile::from_stream(name, io::stdin()),
        _ if path.is_file() => InputFile::open(path),
        name => InputFile::from_stream(name, File::open(path)?),
    }
}

/// The files in a folder and its subfolders, sorted, without hidden ones. Links to folders are not followed, as they
/// may form a loop.
fn files_in(folder: &Path) -> CommandResult<Vec<PathBuf>> {
    let (mut files, mut folders) = (Vec::new(), vec![folder.to_owned()]);
    while let Some(folder) = folders.pop() {
        let entries: io::Result<Vec<_>> = folder.read_dir().and_then(Iterator::collect);
        for entry in entries.map_err(|cause| explain(&folder, &cause))? {
            // A .zgroup tells the reader that this is a Zarr store.
            if entry.file_name().as_encoded_bytes().starts_with(b".") && entry.file_name() != ".zgroup" {
                continue;
            }
            match entry.file_type() {
                Ok(kind) if kind.is_dir() => folders.push(entry.path()),
                _ => files.extend(Some(entry.path()).filter(|path| path.is_file())),
            }
        }
    }
    files.sort();
    if files.is_empty() { Err(explain(folder, &"the folder holds no files.").into()) } else { Ok(files) }
}

/// A number that is no file was probably meant as a second value of the flag before it.
fn hint(path: &Path) -> &'static str {
    let is_number = path.to_str().is_some_and(|text| text.parse::<f64>().is_ok());
    if is_number { ". A flag takes one value; several lead times go as --leads 24,48." } else { "" }
}

pub(super) fn explain(path: &Path, cause: &dyn std::fmt::Display) -> String {
    format!("{}: {cause}", path.to_string_lossy().replace(char::is_control, " "))
}
