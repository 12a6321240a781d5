//! Values as they are stored: bytes, with a checksum behind them.

use super::digest::{Digest, bytes_of};
use serde::Serialize;
use serde::de::DeserializeOwned;
use twox_hash::XxHash3_128;

/// The checksum covers the address too, so that a file under another's name is refused.
fn checksum(address: Digest, payload: &[u8]) -> [u8; 16] {
    (XxHash3_128::oneshot(payload) ^ address).to_le_bytes()
}

pub(crate) fn with_checksum(address: Digest, value: &impl Serialize) -> Vec<u8> {
    let mut bytes = bytes_of(value);
    bytes.extend(checksum(address, &bytes));
    bytes
}

/// Reads a value back, unless its bytes are damaged or belong to another address.
pub(crate) fn from_checked<T: DeserializeOwned>(address: Digest, bytes: &[u8]) -> Option<T> {
    let (payload, stored) = bytes.split_last_chunk()?;
    (*stored == checksum(address, payload)).then(|| postcard::from_bytes(payload).ok())?
}
