//! What the form needs to know about settings.

use crate::figures::glossary::glossary;
use crate::wasm::JsResult;
use crate::{ReadOptions, Settings};
use wasm_bindgen::prelude::*;

/// The JSON Schema from which the form takes its help, defaults and bounds.
#[wasm_bindgen(js_name = settingsSchema)]
pub fn settings_schema() -> String {
    Settings::json_schema()
}

/// What is wrong with these settings, if anything.
#[wasm_bindgen(js_name = settingsFault)]
pub fn settings_fault(json: &str) -> Option<String> {
    Settings::from_json(json).err().map(|error| error.to_string())
}

/// The names of the settings that concern reading files.
#[wasm_bindgen(js_name = readOptionNames)]
pub fn read_option_names() -> JsResult<Vec<String>> {
    let options = serde_json::to_value(ReadOptions::default())?;
    Ok(options.as_object().into_iter().flat_map(|options| options.keys().cloned()).collect())
}

/// Each abbreviation with its meaning, as JSON.
#[wasm_bindgen(js_name = glossaryJson)]
pub fn glossary_json() -> JsResult<String> {
    Ok(serde_json::to_string(&glossary())?)
}
