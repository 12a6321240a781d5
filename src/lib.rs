//! Calibrate, combine and verify ensemble weather forecasts.

mod data;
mod error;

pub use data::{Dataset, ReadOptions, Variable};
pub use error::Error;
