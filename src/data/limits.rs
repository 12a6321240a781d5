//! The largest input that is read. Together they keep the reader inside WebAssembly's 4 GB.

use super::text::grouped;
use crate::Error;

/// Of all files together, after unpacking.
pub(super) const BYTES: usize = 256_000_000;
pub(super) const LINE_BYTES: usize = 1_000_000;
/// Of all files together.
pub(super) const ROWS: usize = 4_000_000;
pub(super) const COLUMNS: usize = 5_000;
pub(super) const MEMBERS: usize = 1_000;
/// Cases times members. Short rows, or one row per member, can ask for far more values than the file has bytes.
pub(super) const VALUES: usize = 128_000_000;
pub(super) const TABLES_PER_FILE: usize = 100;
/// A leap year.
pub(super) const LEAD_HOURS: f64 = 8784.0;

pub(super) fn exceeded(place: &str, limit: usize, things: &str) -> Error {
    Error::new(format!("{place}: more than {} {things}, which is the limit. Cut the data down first.", grouped(limit)))
}

pub(super) fn too_large(file: &str) -> Error {
    exceeded(file, BYTES / 1_000_000, "MB of unpacked input")
}
