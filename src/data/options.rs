//! What the user can tell the reader.

use super::Variable;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Choices and corrections for reading files. Whatever is left unset is taken from the files.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Hours from issue to valid time. Picks one where the files hold several; 24 is assumed where they state none.
    #[schemars(range(min = 0, max = 8784))]
    pub lead_hours: Option<f64>,
    /// Hour of the day (UTC) to keep where the files hold several.
    #[schemars(range(min = 0, max = 23))]
    pub valid_hour: Option<u8>,
    /// The weather variable, which decides the laws that are fitted.
    pub variable: Option<Variable>,
}
