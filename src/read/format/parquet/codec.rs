//! Decompresses a page of a Parquet file.

use super::fault::{Decoded, Fault};
use crate::read::format::zstd;
use flate2::read::MultiGzDecoder;
use std::borrow::Cow;
use std::io::Read;

pub(super) const UNCOMPRESSED: i64 = 0;

/// Decompresses a page, which must have the `size` that its header states.
pub(super) fn unpack(codec: i64, packed: &[u8], size: usize) -> Decoded<Cow<'_, [u8]>> {
    let bytes = match codec {
        UNCOMPRESSED => return Ok(packed.into()),
        _ if size == 0 => Some(Vec::new()),
        1 => snappy(packed, size),
        2 => gzip(packed, size),
        3 => return Err(Fault::Unsupported("LZO compression")),
        4 => return Err(Fault::Unsupported("Brotli compression")),
        5 => return Err(Fault::Unsupported("Hadoop's LZ4 compression")),
        6 => zstd::unpack(packed, size),
        7 => lz4_flex::block::decompress(packed, size).ok(),
        _ => return Err(Fault::Unsupported("an unknown compression")),
    };
    bytes.filter(|bytes| bytes.len() == size).map(Cow::Owned).ok_or(Fault::Damaged("a compressed page"))
}

fn snappy(packed: &[u8], size: usize) -> Option<Vec<u8>> {
    let is_as_promised = snap::raw::decompress_len(packed).ok()? == size;
    is_as_promised.then(|| snap::raw::Decoder::new().decompress_vec(packed).ok())?
}

fn gzip(packed: &[u8], size: usize) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    MultiGzDecoder::new(packed).take(size as u64 + 1).read_to_end(&mut bytes).ok().map(|_| bytes)
}
