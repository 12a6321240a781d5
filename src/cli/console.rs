//! What the command prints. A reader that has gone away, as `head` does, is no fault and stops nothing.

use indicatif::{ProgressBar, ProgressStyle};
use std::fmt::Display;
use std::io::{self, StdoutLock, Write};

/// The error is a message for the user.
pub(super) type CommandResult<T = ()> = Result<T, Box<dyn std::error::Error>>;

/// Writes lines to standard error.
pub(super) fn say(lines: impl IntoIterator<Item = impl Display>) {
    for line in lines {
        // The results are still wanted when nobody listens to the notes.
        let _ = writeln!(io::stderr(), "{line}");
    }
}

/// Writes a table to standard output.
pub(super) fn print(write: impl FnOnce(&mut StdoutLock) -> io::Result<()>) -> CommandResult {
    match write(&mut io::stdout().lock()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(format!("cannot print the table: {cause}").into())
        }
        _ => Ok(()),
    }
}

/// Does work that reports its share done, under a bar. The bar draws itself only where standard error is a terminal.
pub(super) fn with_progress<T>(work: impl FnOnce(&dyn Fn(f64)) -> Result<T, crate::Error>) -> CommandResult<T> {
    const STEPS: f64 = 1000.0;
    let bar = ProgressBar::new(STEPS as u64).with_style(ProgressStyle::with_template("Fitting {bar:40} {percent}%")?);
    let outcome = work(&|share| bar.set_position((share * STEPS) as u64));
    bar.finish_and_clear();
    Ok(outcome?)
}
