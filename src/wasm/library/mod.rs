//! The public Rust interface, for the ES module. Each handle wraps one public type, and `www/library` hides it.

mod dataset;
mod distribution;
mod model;
mod study;

use crate::data::from_word;
use crate::{Day, Error};
use serde::de::DeserializeOwned;

/// Reads the id of a method or a variable.
fn choice<T: DeserializeOwned>(what: &str, word: &str) -> Result<T, Error> {
    from_word(word).ok_or_else(|| Error::input(format!("There is no {what} \"{word}\".")))
}

fn days(dates: &[String]) -> Result<Vec<Day>, Error> {
    dates.iter().map(|date| date.parse()).collect()
}
