//! A study: settings become a plan of small pure jobs, a scheduler hands them out, and their outputs become read-only
//! results. Fitting a model to keep takes the same path, and stops at the models of the last date.

mod backtest;
mod calendar;
mod checksum;
mod compared;
mod components;
mod defaults;
mod digest;
mod feature_cache;
mod fitting;
mod fold;
mod folder;
mod job;
mod memory;
mod notes;
mod outline;
mod packing;
mod plan;
mod queue;
mod result_folder;
pub(crate) mod results;
mod scenarios;
mod scheduler;
mod scores;
mod source;
mod specification;
mod specifier;
mod task;
mod tasks;
#[cfg(test)]
mod tests;
mod threads;

pub(crate) use backtest::Backtest;
pub(crate) use checksum::{from_checked, with_checksum};
pub(crate) use digest::{Digest, of_file};
pub(crate) use fitting::{FittedSeries, PendingFit};
pub(crate) use job::{Job, Output};
pub(crate) use outline::{Outline, SeriesOutline, StudyResults};
pub(crate) use queue::Progress;
pub(crate) use result_folder::{Contents, ResultFolder};
pub(crate) use scheduler::Scheduler;
pub(crate) use task::Measure;
pub(crate) use threads::complete;
