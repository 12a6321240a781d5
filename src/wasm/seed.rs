//! Fresh seeds, which are the only random numbers that do not follow from a seed.

use super::JsResult;
use wasm_bindgen::prelude::*;

/// A seed from the browser's source of entropy. It has at most five digits, since the page shows it and links hold it.
#[wasm_bindgen(js_name = freshSeed)]
pub fn fresh_seed() -> JsResult<u16> {
    let mut bytes = [0; 2];
    getrandom::fill(&mut bytes)?;
    Ok(u16::from_le_bytes(bytes))
}
