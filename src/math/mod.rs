//! Numerical tools that know nothing of forecasts.

pub(crate) mod beta_table;
mod cholesky;
mod elementary;
pub(crate) mod gamma;
pub(crate) mod gev;
mod jet;
pub(crate) mod kernel_check;
pub(crate) mod lanes;
pub(crate) mod newton;
pub(crate) mod normal;
mod order;
mod problem;
pub(crate) mod quadrature;
pub(crate) mod random;
pub(crate) mod rolling;
mod root;
pub(crate) mod sample;
mod step;

pub(crate) use cholesky::solve_definite;
pub(crate) use elementary::{dot, exp, exp_all, ln, sum};
pub(crate) use jet::{Jet, Jet1, Jet2, Jet3, Real};
pub(crate) use order::CompactSort;
pub(crate) use root::{Search, rising_root};
