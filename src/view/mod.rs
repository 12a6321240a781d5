//! A run's results, arranged for the page.

pub(crate) mod types;
