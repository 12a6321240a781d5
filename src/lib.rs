//! Calibrate, combine and verify ensemble weather forecasts.
//!
//! Fit a [`Model`] to past forecasts and observations, and it turns a new ensemble into a calibrated [`Distribution`]:
//!
//! ```
//! use poolcast::{Dataset, Day, Method, Model, Settings, Variable};
//!
//! # let start = Day::new(2024, 1, 1)?;
//! # let dates = (0..60).map(|day| start.plus_days(day)).collect::<Result<Vec<_>, _>>()?;
//! # let observed: Vec<f64> = (0..60).map(|day| f64::from(day % 7 + day % 2)).collect();
//! # let members: Vec<[f64; 2]> = (0..60).map(|day| [3.0, 3.4].map(|bias| bias + f64::from(day % 7))).collect();
//! let past = Dataset::builder(Variable::Temperature, 24.0).dates(dates).members(members).observations(observed);
//! let model = Model::fit(&past.build()?, Method::Auto, &Settings::default())?;
//!
//! let tomorrow = Dataset::builder(Variable::Temperature, 24.0).dates([model.first_date()]).members([[6.0, 6.4]]);
//! let forecast = &model.predict(&tomorrow.build()?)?.cases[0].distribution;
//! assert!(forecast.quantile(0.95)? < 6.0, "these members have always been too warm");
//! # Ok::<(), poolcast::Error>(())
//! ```
//!
//! - A [`Dataset`] comes from arrays ([`Dataset::builder`]) or from files ([`read()`], and [`read_leads`] for whole
//!   runs of many lead times).
//! - A [`Study`] fits and forecasts every date of the past with many methods, and shows which deserves trust.
//! - [`Pool`] and [`diebold_mariano`] combine and test distributions and scores of your own.
#![warn(missing_docs)]
// Much of the crate serves only the page. The lints run with every feature, and find there what is truly unused.
#![cfg_attr(not(all(feature = "web", feature = "cli")), allow(dead_code, unused_imports))]

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod data;
mod distribution;
mod error;
mod figures;
mod learn;
mod library;
mod math;
mod methods;
mod model;
mod read;
mod settings;
mod simulate;
mod study;
mod verify;
#[cfg(feature = "web")]
mod wasm;

pub use data::{Dataset, DatasetBuilder, Day, Leads, Variable};
pub use error::{Error, ErrorKind};
pub use library::{
    Comparison, ComparisonRow, Distribution, Figure, Forecast, Forecasts, Model, Pool, Score, Study, Test,
    diebold_mariano,
};
pub use methods::{Method, Space, Status, Time};
pub use read::{Daily, DateOrder, DecimalMark, Delimiter, InputFile, LeadUnit, ReadOptions, read, read_leads};
pub use settings::{DmBasis, Doubtful, DryDays, Objective, Preset, Settings, Slopes};
pub use study::results::rows::{ForecastRow, ParameterRow, Stations};
