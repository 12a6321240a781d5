//! Ways of combining distributions. The pools themselves know nothing of ensembles or dates; the estimators in
//! `out_of_sample`, `plug_in` and `fading` feed them with the components' forecasts.

pub(crate) mod bayesian;
mod beta;
mod beta_mixture;
mod fading;
mod fit;
mod history;
mod importance;
mod likelihood;
mod linear;
mod nodes;
mod out_of_sample;
mod plug_in;
mod quantiles;
mod sharing;
mod spread;
mod terms;
#[cfg(test)]
mod tests;

pub(crate) use fading::FadingPool;
pub(crate) use fit::{PoolFit, equal_weights};
pub(crate) use history::History;
pub(crate) use importance::losses_without_each;
pub(crate) use out_of_sample::Pooling;
pub(crate) use plug_in::PlugInPool;
pub(crate) use terms::TermsJob;
