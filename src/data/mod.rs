//! From bytes to a table of cases.

mod cases;
mod cell;
mod columns;
mod dataset;
mod day;
mod export;
mod import;
mod limits;
mod notes;
mod options;
pub(crate) mod report;
#[cfg(any(test, feature = "web"))]
mod simulate;
mod source;
mod summary;
mod text;

pub(crate) use dataset::Group;
pub use dataset::{Dataset, Variable};
pub(crate) use day::Day;
pub use import::{InputFile, read};
pub use options::{DateOrder, DecimalMark, Delimiter, LeadUnit, ReadOptions};
pub(crate) use report::inspect;
#[cfg(any(test, feature = "web"))]
pub(crate) use simulate::simulate;
#[cfg(feature = "web")]
pub(crate) use source::NEEDS_ALL_FORMATS;
pub(crate) use text::spreadsheet_text;
