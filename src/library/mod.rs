//! The public types that have no other home. They check what callers pass in, and compute nothing of their own.

mod comparison;
mod distribution;
mod figure;
mod model;
mod pool;
mod study;

pub use comparison::{Comparison, ComparisonRow, Test, diebold_mariano};
pub use distribution::Distribution;
pub use figure::Figure;
pub use model::{Forecast, Forecasts, Model};
pub use pool::Pool;
pub use study::{Score, Study};
