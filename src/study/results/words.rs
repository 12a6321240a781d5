//! Names, lists and shares as sentences need them.

use crate::methods::{Method, model_label};
use crate::study::Backtest;

/// What a method, or a component such as `tn:local`, is called within a sentence.
pub(super) fn name(backtest: &Backtest, method: usize) -> String {
    let id = backtest.id(method);
    match Method::of_id(&id) {
        Some(Method::Raw) => raw_name(backtest).into(),
        Some(Method::Climatology) | None => id,
        Some(method) => model_label(&id).unwrap_or_else(|| id.replacen(&method.id(), method.descriptor().label, 1)),
    }
}

pub(crate) fn raw_name(backtest: &Backtest) -> &'static str {
    if backtest.dataset().has_only_given() { "the equal pool" } else { "the raw ensemble" }
}

/// The name as it starts a sentence. A model's own name keeps its case.
pub(super) fn subject(backtest: &Backtest, method: usize) -> String {
    let name = name(backtest, method);
    name.strip_prefix("the ").filter(|_| method == 0).map_or(name.clone(), |rest| format!("The {rest}"))
}

pub(super) fn list(items: &[String], conjunction: &str) -> String {
    match items {
        [rest @ .., last] if !rest.is_empty() => format!("{} {conjunction} {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

pub(super) fn percent(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}
