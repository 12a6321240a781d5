//! Reads the user's files of forecasts and observations into datasets. Start at `import.rs`, which calls the steps in
//! order.

mod cell;
mod check;
mod choose;
mod container;
mod decode;
mod describe;
mod dialect;
mod format;
mod import;
mod join;
mod layout;
mod limits;
mod naming;
mod options;
mod passes;
mod remark;
pub(crate) mod report;
mod similarity;
#[cfg(test)]
mod tests;
mod words;

pub(crate) use choose::narrow;
pub use container::InputFile;

pub(crate) use import::inspect;
pub use import::{read, read_leads};
pub use options::{Daily, DateOrder, DecimalMark, Delimiter, LeadUnit, ReadOptions};
