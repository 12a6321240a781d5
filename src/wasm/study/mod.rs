//! Running a study and showing it.

mod charts;
mod engine;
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

/// For the tests: JSON that lists each fast kernel's name, its largest error in this build, and the error allowed.
#[wasm_bindgen(js_name = kernelErrors)]
pub fn kernel_errors() -> Outcome<String> {
    Ok(serde_json::to_string(&crate::math::kernel_check::errors())?)
}
