//! All that a compute worker does.

use super::Outcome;
use crate::study::Job;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_name = runJob)]
pub fn run_job(job: &[u8]) -> Outcome<Vec<u8>> {
    Ok(postcard::to_allocvec(&postcard::from_bytes::<Job>(job)?.run())?)
}
