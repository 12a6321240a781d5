//! From bytes to a table of cases.

mod dataset;
mod day;
mod export;
mod import;
mod options;
pub(crate) mod report;
mod text;

pub(crate) use dataset::Group;
pub use dataset::{Dataset, Variable};
pub(crate) use day::Day;
pub use import::{InputFile, read};
pub use options::{DateOrder, DecimalMark, Delimiter, LeadUnit, ReadOptions};
pub(crate) use report::inspect;
pub(crate) use text::spreadsheet_text;
