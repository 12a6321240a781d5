//! Forecasts and observations, once they are read.

mod archive;
mod builder;
mod case;
mod compact;
mod dataset;
mod day;
mod distinct;
pub(crate) mod export;
mod leads;
mod members;
pub(crate) mod neighbours;
mod position;
pub(crate) mod result_files;
mod shared;
mod text;
mod timing;
mod unit;
mod variable;

pub(crate) use archive::{Archive, Station};
pub use builder::DatasetBuilder;
pub(crate) use builder::{LARGEST_VALUE, check_lead_hours};
pub(crate) use case::{Case, Series};
pub(crate) use compact::CompactColumn;
pub use dataset::Dataset;
pub(crate) use dataset::{Field, Group};
pub use day::Day;
pub(crate) use day::{MINUTES_PER_DAY, lag_in_days};
pub(crate) use distinct::distinct;
pub use leads::Leads;
pub(crate) use members::Members;
pub(crate) use position::Position;
pub(crate) use shared::Shared;
pub(crate) use text::{fold, from_word, plain_name, spreadsheet_text, word};
pub(crate) use timing::{Statistic, Timing};
pub(crate) use unit::{Unit, rounded};
pub use variable::Variable;
