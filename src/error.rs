//! The one error type of the library.

use std::fmt;

/// What went wrong. Its text names the cause and, where there is one, the remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    notes: Vec<String>,
}

/// The kinds of [`Error`], for a program to tell apart. The texts may change from one release to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "web", derive(serde::Serialize, tsify::Tsify), serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum ErrorKind {
    /// The files could not be read as forecasts and observations.
    Unreadable,
    /// Arrays, dates or parameters that were passed in are not valid.
    InvalidInput,
    /// A setting is unknown, out of bounds, or does not suit the data.
    InvalidSettings,
    /// There are too few dates or observations to fit what was asked for.
    TooFewData,
    /// New cases differ from those that a model was fitted to, in their variable, lead time, members or dates.
    Mismatch,
    /// A model file is damaged, absurd, too large or of a later format.
    InvalidModel,
    /// Poolcast itself is at fault.
    Internal,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), notes: Vec::new() }
    }

    pub(crate) fn with_notes(self, notes: Vec<String>) -> Self {
        Self { notes, ..self }
    }

    pub(crate) fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidInput, message)
    }

    pub(crate) fn settings(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::InvalidSettings, message)
    }

    pub(crate) fn too_few(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::TooFewData, message)
    }

    pub(crate) fn internal() -> Self {
        Self::new(ErrorKind::Internal, "The work stopped because of a fault in Poolcast.")
    }

    /// The kind of the error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Sentences on how the files were read up to the error, which often explain it.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
