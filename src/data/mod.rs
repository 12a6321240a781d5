//! From bytes to a table of cases.

mod dataset;
mod day;
mod options;
mod text;

pub(crate) use dataset::Group;
pub use dataset::{Dataset, Variable};
pub(crate) use day::Day;
pub use options::ReadOptions;
pub(crate) use text::spreadsheet_text;
