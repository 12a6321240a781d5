//! Addresses as the page knows them: 32 hexadecimal digits.

use crate::study::{Digest, of_file};
use crate::wasm::Outcome;
use wasm_bindgen::prelude::*;

pub(super) fn spelt(address: Digest) -> String {
    format!("{address:032x}")
}

pub(super) fn parsed(address: &str) -> Outcome<Digest> {
    Ok(Digest::from_str_radix(address, 16)?)
}

/// Of what is read from a file. `earlier` is all else that this depends on.
#[wasm_bindgen(js_name = addressOfFile)]
pub fn address_of_file(earlier: &str, contents: &[u8]) -> String {
    spelt(of_file(earlier, contents))
}
