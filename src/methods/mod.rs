//! The methods, behind one interface: an estimator is fitted to training data, and the fitted model forecasts cases.
//!
//! [`training`] holds the interface, and [`features`] what the methods forecast from. Each family of methods has a
//! folder, and each method an entry in `list.rs`. A [`Forecaster`] is a fitted method that is kept for new cases.

mod any;
mod bma;
mod calm;
mod climatology;
mod covariate_fit;
mod descriptor;
pub(crate) mod emos;
pub(crate) mod features;
mod forecaster;
mod forest;
mod given;
mod hyperparameters;
mod list;
mod method;
pub(crate) mod pool;
mod seasonal;
pub(crate) mod training;

pub(crate) use any::{AnyEstimator, AnyModel};
pub(crate) use climatology::Climatology;
pub(crate) use descriptor::{Descriptor, Evidence, Fitting, Marker, Part, Policy, Reference, Role, Sources};
pub(crate) use forecaster::{FittedMethod, Forecaster, Issued, Sites};
pub(crate) use given::{AsGiven, EqualPool};
pub(crate) use hyperparameters::Hyperparameters;
pub use method::Method;
pub(crate) use method::{GIVEN, MODEL, model_label, model_of_id};
pub use training::{Space, Status, Time};
