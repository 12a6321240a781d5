//! Decompresses a page of a Parquet file.

use super::cursor::Cursor;
use super::fault::{Decoded, Fault};
use crate::read::format::zstd;
use flate2::read::MultiGzDecoder;
use std::borrow::Cow;
use std::io::Read;

pub(super) const UNCOMPRESSED: i64 = 0;
const SNAPPY: i64 = 1;
const GZIP: i64 = 2;
const LZO: i64 = 3;
const BROTLI: i64 = 4;
const LZ4: i64 = 5;
const ZSTD: i64 = 6;
const LZ4_RAW: i64 = 7;

/// Decompresses a page, which must have the `size` that its header states.
pub(super) fn unpack(codec: i64, packed: &[u8], size: usize) -> Decoded<Cow<'_, [u8]>> {
    let bytes = match codec {
        UNCOMPRESSED => return Ok(packed.into()),
        _ if size == 0 => Some(Vec::new()),
        SNAPPY => snappy(packed, size),
        GZIP => gzip(packed, size),
        LZO => return Err(Fault::Unsupported("LZO compression")),
        BROTLI => return Err(Fault::Unsupported("Brotli compression")),
        // Writers disagree on whether this codec has Hadoop's frames, so both forms are tried.
        LZ4 => hadoop_lz4(packed, size).or_else(|| lz4(packed, size)),
        ZSTD => zstd::unpack(packed, size),
        LZ4_RAW => lz4(packed, size),
        _ => return Err(Fault::Unsupported("an unknown compression")),
    };
    bytes.filter(|bytes| bytes.len() == size).map(Cow::Owned).ok_or(Fault::Damaged("a compressed page"))
}

fn snappy(packed: &[u8], size: usize) -> Option<Vec<u8>> {
    let is_as_promised = snap::raw::decompress_len(packed).ok()? == size;
    is_as_promised.then(|| snap::raw::Decoder::new().decompress_vec(packed).ok())?
}

fn lz4(packed: &[u8], size: usize) -> Option<Vec<u8>> {
    lz4_flex::block::decompress(packed, size).ok()
}

/// Unpacks Hadoop's frames. Each states its unpacked size, and then holds blocks that each state their packed size.
fn hadoop_lz4(packed: &[u8], size: usize) -> Option<Vec<u8>> {
    let next_size = |cursor: &mut Cursor| cursor.array().map(|bytes| u32::from_be_bytes(bytes) as usize);
    let (mut cursor, mut bytes, mut filled) = (Cursor(packed), vec![0; size], 0usize);
    while filled < size {
        let frame_end = filled.checked_add(next_size(&mut cursor)?)?;
        while filled < frame_end {
            let length = next_size(&mut cursor)?;
            filled += lz4_flex::block::decompress_into(cursor.take(length)?, bytes.get_mut(filled..frame_end)?).ok()?;
        }
    }
    Some(bytes)
}

fn gzip(packed: &[u8], size: usize) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    MultiGzDecoder::new(packed).take(size as u64 + 1).read_to_end(&mut bytes).ok().map(|_| bytes)
}

#[test]
fn lz4_is_read_with_and_without_hadoop_s_frames() {
    // The first byte of a block says that three literal bytes follow.
    let block = [0x30, b'a', b'b', b'c'];
    let frame = [&[0, 0, 0, 3, 0, 0, 0, 4], &block[..]].concat();
    assert_eq!(unpack(LZ4, &block, 3).ok().as_deref(), Some(&b"abc"[..]));
    assert_eq!(unpack(LZ4, &frame.repeat(2), 6).ok().as_deref(), Some(&b"abcabc"[..]));
    assert!(unpack(LZ4, &frame, 6).is_err());
}
