//! The families' kernels in lanes. They give the scores of eight cases at once for training, and a CDF at eight points
//! at once for integrals.
//!
//! Each kernel says for which cases single precision will do. The plain kernels take the rest, and are the tests'
//! reference.

mod batch;
mod cdf;
pub(crate) mod censored;
pub(super) mod censored_gamma;
pub(super) mod censored_gev;
pub(super) mod kernel;
pub(super) mod log_normal;
#[cfg(test)]
mod tests;
pub(super) mod truncated_normal;

pub(crate) use batch::{BATCH, CHUNKS, Column, Jets};
pub(super) use cdf::Standardising;
