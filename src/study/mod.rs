//! A study: settings become a plan of small pure jobs, whose outputs become results.

mod calendar;
mod climatology;
mod column;
mod defaults;
mod digest;
mod finished;
mod fitted;
mod fitting;
mod folder;
mod job;
mod lineup;
mod memory;
mod notes;
mod pending;
mod plan;
mod recipe;
mod result_folder;
pub(crate) mod results;
mod run;
mod scenarios;
mod scores;
mod seal;
mod session;
mod source;
mod stage;
mod tables;
mod task;
mod tasks;
mod terms;
#[cfg(test)]
mod tests;
mod threads;

pub use finished::{Score, Study};
pub(crate) use job::Output;
pub(crate) use lineup::StudyResults;
#[cfg(feature = "cli")]
pub(crate) use result_folder::ResultFolder;
pub(crate) use run::Backtest;
pub(crate) use session::Session;
pub(crate) use {digest::Digest, job::Job, seal::sealed};
pub(crate) use {
    digest::of_file,
    fitted::{Fit, Fitted},
    lineup::{Lineup, Slot},
    seal::unsealed,
    task::Measure,
};
