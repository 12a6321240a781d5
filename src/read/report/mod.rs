//! The import report, which says how the files were read. The page shows it, and the command prints it as notes.

mod account;
mod agreement;
mod arrays;
mod files;
mod given;
mod notes;
mod parts;
mod summary;

pub(super) use account::losses;
pub(super) use agreement::agreement;
pub(crate) use agreement::{Agreement, Pair};
pub(super) use arrays::{add_arrays, unread_arrays};
pub(super) use files::{FileReport, files, skipped};
pub(super) use given::given;
pub(super) use notes::{notes, warnings};
pub(crate) use parts::ImportReport;
pub(super) use summary::{groups, summarise};
