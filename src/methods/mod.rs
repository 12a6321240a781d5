//! The methods.

pub(crate) mod bma;
pub(crate) mod covariates;
pub(crate) mod emos;
pub(crate) mod forest;
pub(crate) mod pool;
pub(crate) mod seasonal;
