//! The abbreviations that figures and verdicts use, for the page and the report.

use crate::Settings;
use serde_json::Value;

const TERMS: [(&str, &str); 6] = [
    (
        "CRPS",
        "Continuous ranked probability score: the absolute error, generalised to a whole distribution. Lower is better.",
    ),
    ("PIT", "Probability integral transform: the forecast's chance of a value below the one observed."),
    (
        "EMOS",
        "Ensemble model output statistics: a distribution whose parameters follow from the members by regression.",
    ),
    ("CDF", "Cumulative distribution function: the chance of a value at or below each point."),
    ("MAE", "Mean absolute error of the forecast's median. Lower is better."),
    ("DM", "Diebold-Mariano statistic: the mean difference of two methods' scores, in units of its standard error."),
];

/// Each abbreviation with its meaning: first the general ones, and then those of the methods.
pub(crate) fn glossary() -> Vec<(String, String)> {
    let schema: Value = serde_json::from_str(&Settings::json_schema()).unwrap_or_default();
    let words = schema["properties"]["methods"]["items"]["oneOf"].as_array().into_iter().flatten();
    let methods = words.filter_map(|word| word["title"].as_str().zip(word["description"].as_str()));
    let abbreviated = methods.filter(|(label, _)| *label == label.to_uppercase());
    TERMS.into_iter().chain(abbreviated).map(|(term, meaning)| (term.into(), meaning.replace('\n', " "))).collect()
}
