//! What the page can call. Bindings only.

use crate::Settings;
use wasm_bindgen::prelude::*;

/// The JSON Schema from which the form takes its help, defaults and bounds.
#[wasm_bindgen(js_name = settingsSchema)]
pub fn settings_schema() -> String {
    Settings::json_schema()
}
