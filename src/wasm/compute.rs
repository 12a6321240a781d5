//! All that a compute worker does.

use super::Outcome;
use crate::study::{Digest, Job};
use wasm_bindgen::prelude::*;

/// From a job with its address to the sealed output.
#[wasm_bindgen(js_name = runJob)]
pub fn run_job(ticket: Vec<u8>) -> Outcome<Vec<u8>> {
    let (address, job): (Digest, Job) = postcard::from_bytes(&ticket)?;
    drop(ticket);
    Ok(job.run().sealed(address))
}
