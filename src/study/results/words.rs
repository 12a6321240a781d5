//! Names, lists and shares as sentences need them.

use crate::methods::Method;

/// What a method, or a component such as `tn:local`, is called within a sentence.
pub(super) fn name(id: &str) -> String {
    match Method::of_id(id) {
        Some(Method::Raw) => "the raw ensemble".into(),
        Some(Method::Climatology) | None => id.into(),
        Some(method) => id.replacen(&method.id(), method.descriptor().label, 1),
    }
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
