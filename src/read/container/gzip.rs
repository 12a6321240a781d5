//! Decompresses gzip files, including those with several members.

use super::signature::GZIP;
use crate::read::remark::{ReadResult, Refusal};
use flate2::bufread::GzDecoder;
use std::io::Read;

/// Decompresses the file, but stops one byte past `budget`, so that the caller sees that it is too large.
pub(super) fn unpack(file: &str, mut packed: &[u8], budget: usize) -> ReadResult<Vec<u8>> {
    let damaged = |cause: String| Refusal::at(file, format!("the gzip file is damaged or cut short ({cause})."));
    let mut bytes = Vec::new();
    while packed.starts_with(GZIP) {
        let part = GzDecoder::new(&mut packed);
        part.take((budget + 1 - bytes.len()) as u64).read_to_end(&mut bytes).map_err(|c| damaged(c.to_string()))?;
        if bytes.len() > budget {
            return Ok(bytes);
        }
    }
    // Tapes and some servers fill the last block with zeros.
    if packed.iter().all(|&byte| byte == 0) { Ok(bytes) } else { Err(damaged("other data follow it".into())) }
}
