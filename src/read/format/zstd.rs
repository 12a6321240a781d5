//! Decompresses Zstandard, which Parquet and NetCDF files both use.

use ruzstd::decoding::StreamingDecoder;
use std::io::Read;

/// Returns `None` if the frames are damaged, or hold more than `budget` bytes.
pub(super) fn unpack(mut packed: &[u8], budget: usize) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    while !packed.is_empty() {
        let frame = StreamingDecoder::new(&mut packed).ok()?;
        frame.take((budget - bytes.len()) as u64 + 1).read_to_end(&mut bytes).ok()?;
        if bytes.len() > budget {
            return None;
        }
    }
    Some(bytes)
}
