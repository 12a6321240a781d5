//! How the files were read, for the page to show and the command to say.

mod agreement;
mod arrays;
mod files;
mod notes;
mod parts;
mod summary;

pub(super) use agreement::agreement;
pub(crate) use agreement::{Agreement, Pair};
pub(super) use arrays::{add_arrays, unread_arrays};
pub(super) use files::{FileReport, files, skipped};
pub(super) use notes::notes;
pub(crate) use parts::ImportReport;
pub(super) use summary::{groups, summarise};
