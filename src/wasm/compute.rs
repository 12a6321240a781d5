//! All that a compute worker does.

use super::{Exception, JsResult};
use crate::study::{Digest, Job, with_checksum};
use wasm_bindgen::prelude::*;

/// A job, put together from the pieces of its `Ticket`.
#[wasm_bindgen]
#[derive(Default)]
pub(crate) struct Assignment(Option<(Digest, Job)>);

#[wasm_bindgen]
impl Assignment {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    pub fn receive(&mut self, piece: &[u8]) -> JsResult<()> {
        match self.0.as_mut().and_then(|(_, job)| job.covariates()) {
            Some(covariates) => covariates.push(postcard::from_bytes(piece)?),
            None => self.0 = Some(postcard::from_bytes(piece)?),
        }
        Ok(())
    }

    /// Runs the job, and gives its output followed by a checksum.
    pub fn run(self) -> JsResult<Vec<u8>> {
        let (address, job) = self.0.ok_or_else(|| Exception::new("No job has arrived."))?;
        Ok(with_checksum(address, &job.run()))
    }
}
