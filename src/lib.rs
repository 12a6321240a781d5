//! Calibrate, combine and verify ensemble weather forecasts.

mod data;
mod error;
mod settings;
#[cfg(feature = "web")]
mod view;

pub use data::{Dataset, ReadOptions, Variable};
pub use error::Error;
pub use settings::Settings;
