//! The interface behind which every fitted method stands, and the loop that trains one date after another.
//!
//! An [`Estimator`] makes a [`Learner`] for each set of stations. The learner fits one window after another, and each
//! fit gives a [`FittedModel`]: an owned value that forecasts cases without seeing their observations.

mod block_fits;
mod clusters;
mod data;
mod estimator;
mod latest;
mod requirement;
mod rules;
mod summary;
mod thinning;
mod walk;

pub(crate) use block_fits::{BlockFits, BlockForecasts, Fit, of_components};
pub(crate) use data::{BlockTerms, Cases, InSample, Source, Target, TrainingData};
pub(crate) use estimator::{Estimator, FittedModel, Learner};
pub(crate) use latest::LatestModels;
pub(crate) use requirement::Requirement;
pub use rules::{Space, Time};
pub(crate) use rules::{TrainingRules, TrainingSet};
pub use summary::Status;
pub(crate) use summary::{ChainDiagnostics, Regression, Summary};
pub(crate) use thinning::{AMPLE_CASES, is_among};
pub(crate) use walk::{fit_block, latest_models};
