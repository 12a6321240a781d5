//! Simulated examples.

mod example;
mod one_lead;
mod ten_days;
mod three_teams;

pub(crate) use example::Example;
#[cfg(test)]
pub(crate) use one_lead::simulate;
