//! A job on its way to a compute worker.

use super::address::to_hex;
use crate::methods::features::Covariate;
use crate::study::{Digest, Job};
use crate::wasm::JsResult;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub(crate) struct Ticket {
    pub table: u32,
    address: Digest,
    /// The job without its covariates, until `next_piece` has taken it.
    job: Option<Job>,
    /// The covariates that `next_piece` has yet to take.
    covariates: std::vec::IntoIter<Covariate>,
}

impl Ticket {
    pub(super) fn new(table: u32, address: Digest, mut job: Job) -> Self {
        let covariates = job.covariates().map(std::mem::take).unwrap_or_default().into_iter();
        Self { table, address, job: Some(job), covariates }
    }
}

#[wasm_bindgen]
impl Ticket {
    /// The address of the job's output.
    #[wasm_bindgen(getter)]
    pub fn address(&self) -> String {
        to_hex(self.address)
    }

    /// Gives the job piece by piece, for an `Assignment`. In one piece, a large job would be in memory several times
    /// over.
    #[wasm_bindgen(js_name = nextPiece)]
    pub fn next_piece(&mut self) -> JsResult<Option<Vec<u8>>> {
        let piece = match self.job.take() {
            Some(job) => Some(postcard::to_allocvec(&(self.address, job))),
            None => self.covariates.next().as_ref().map(postcard::to_allocvec),
        };
        Ok(piece.transpose()?)
    }
}
