//! A study: settings become a plan of small pure jobs, whose outputs become results.

mod calendar;
mod defaults;
mod fitted;
mod fitting;
mod job;
mod plan;
mod recipe;
pub(crate) mod results;
mod run;
mod session;
mod stage;
mod tasks;
mod threads;

pub(crate) use run::Run;
pub(crate) use session::Session;
pub use threads::{Score, Study};
#[cfg(feature = "web")]
pub(crate) use {
    fitted::{Fit, Fitted},
    job::Job,
};
