//! Addresses as the page knows them: 32 hexadecimal digits.

use crate::study::{Digest, of_file};
use crate::wasm::JsResult;
use wasm_bindgen::prelude::*;

pub(super) fn to_hex(address: Digest) -> String {
    format!("{address:032x}")
}

pub(super) fn from_hex(address: &str) -> JsResult<Digest> {
    Ok(Digest::from_str_radix(address, 16)?)
}

/// The address of what is read from a file. `earlier` stands for all else that the reading depends on.
#[wasm_bindgen(js_name = addressOfFile)]
pub fn address_of_file(earlier: &str, contents: &[u8]) -> String {
    to_hex(of_file(earlier, contents))
}
