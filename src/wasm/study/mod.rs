//! Running a study and showing it.

mod charts;
mod engine;
mod kernels;
mod lessons;
mod results;
mod settings;

use super::Outcome;
use crate::study::Job;
use wasm_bindgen::prelude::*;

/// All that a compute worker does.
#[wasm_bindgen(js_name = runJob)]
pub fn run_job(job: &[u8]) -> Outcome<Vec<u8>> {
    Ok(postcard::to_allocvec(&postcard::from_bytes::<Job>(job)?.run())?)
}
