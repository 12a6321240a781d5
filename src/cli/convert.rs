//! `poolcast convert`.

use super::Outcome;
use poolcast::{Dataset, InputFile, Settings};
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

/// More than the reader accepts, so that it refuses a huge file without all of it being loaded.
const LOADED_BYTES: u64 = 1 << 28;

pub fn run(paths: &[PathBuf], settings: &Settings) -> Outcome {
    match read(paths, settings)?.write_csv(io::stdout().lock()) {
        // A pipe to `head` closes early, which is no fault.
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot print the table: {cause}").into())
        }
        _ => Ok(()),
    }
}

/// Reads the files, and says on stderr how.
pub fn read(paths: &[PathBuf], settings: &Settings) -> Outcome<Dataset> {
    let mut room = LOADED_BYTES;
    let mut files = Vec::new();
    for path in paths {
        let bytes = load(path, room).map_err(|cause| format!("{}: {cause}", path.display()))?;
        room -= bytes.len() as u64;
        files.push(InputFile::new(path.to_string_lossy(), bytes));
    }
    let dataset = poolcast::read(&files, settings.read_options())?;
    // The table is still wanted when nobody listens to the notes.
    let _ = writeln!(io::stderr(), "{}", dataset.notes().join("\n"));
    Ok(dataset)
}

fn load(path: &Path, limit: u64) -> io::Result<Vec<u8>> {
    let input: Box<dyn Read> = if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    input.take(limit).read_to_end(&mut bytes)?;
    Ok(bytes)
}
