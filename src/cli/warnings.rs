//! The reasons to doubt a table or a verdict. They are printed after everything else, and `--strict` makes them fatal.

use super::console::{CommandResult, say};

pub(super) struct Warnings {
    is_strict: bool,
    lines: Vec<String>,
}

impl Warnings {
    pub fn new(is_strict: bool) -> Self {
        Self { is_strict, lines: Vec::new() }
    }

    /// Keeps warnings for the end. Under `--strict` they are an error at once, before anything is written.
    pub fn add(&mut self, lines: &[String]) -> CommandResult {
        self.lines.extend_from_slice(lines);
        if self.is_strict && !self.lines.is_empty() {
            return Err("--strict is set, so nothing is written while a warning stands.".into());
        }
        Ok(())
    }

    /// Prints the notes of a reading, but for the warnings at their end, which it keeps.
    pub fn add_reading(&mut self, notes: &[String], warnings: &[String]) -> CommandResult {
        say(&notes[..notes.len() - warnings.len()]);
        self.add(warnings)
    }

    pub fn print(&self) {
        say(self.lines.iter().map(|line| format!("warning: {line}")));
    }
}
