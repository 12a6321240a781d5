//! Calibrate, combine and verify ensemble weather forecasts.

mod data;
mod distribution;
mod emos;
mod error;
#[cfg(feature = "web")]
mod learn;
mod math;
#[cfg(feature = "web")]
mod plot;
mod pool;
mod settings;
mod study;
mod verify;
#[cfg(feature = "web")]
mod view;
#[cfg(feature = "web")]
mod wasm;

pub use data::{Dataset, DateOrder, DecimalMark, Delimiter, InputFile, LeadUnit, ReadOptions, Variable, read};
pub use error::Error;
pub use settings::Settings;
pub use study::{Score, Study};
