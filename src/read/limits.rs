//! The largest input that is read. Together they keep the reader inside WebAssembly's 4 GB.

use super::remark::{Outcome, Refusal};
use super::words::grouped;

/// Of all files together, after unpacking. What is read of a binary file counts as the text of its rows.
pub(super) const BYTES: usize = 256_000_000;
/// Those in archives and folders included.
pub(super) const FILES: usize = 50_000;
/// Files with the same columns count as one.
pub(super) const LAYOUTS: usize = 1_000;
pub(super) const LINE_BYTES: usize = 1_000_000;
/// Of all files together.
pub(super) const ROWS: usize = 4_000_000;
/// Lead times side by side, and one point that serves many stations, make more cases than there are rows.
const CASES: usize = 8_000_000;
pub(super) const COLUMNS: usize = 5_000;
pub(super) const MEMBERS: usize = 1_000;
/// The time of a fit grows with their square.
pub(super) const PREDICTORS: usize = 60;
/// Cases times members. Short rows, or one row per member, can ask for far more values than the file has bytes.
const VALUES: usize = 128_000_000;
/// Of all NetCDF files together, in the variable and lead times that are read.
pub(super) const ARRAY_VALUES: usize = 25_000_000;
/// The same where the lead times are read one by one.
pub(super) const VALUES_IN_TURNS: u64 = 200_000_000;
/// Of one coordinate of a NetCDF file.
pub(super) const COORDINATE_VALUES: usize = 4_000_000;
pub(super) const SERIES: usize = 2_000;
pub(super) const TABLES_PER_FILE: usize = 100;
pub(super) const SHIFT_HOURS: f64 = 240.0;
/// A leap year.
pub(super) const LEAD_HOURS: f64 = 8784.0;

pub(super) fn exceeded(place: &str, limit: usize, things: &str) -> Refusal {
    Refusal::at(place, format!("more than {} {things}, which is the limit. Cut the data down first.", grouped(limit)))
}

pub(super) fn too_large(file: &str) -> Refusal {
    exceeded(file, BYTES / 1_000_000, "MB of unpacked input")
}

pub(super) fn check_values(files: &str, values: u64) -> Outcome {
    if values > VALUES as u64 { Err(exceeded(files, VALUES, "values (cases times members)")) } else { Ok(()) }
}

pub(super) fn check_cases(files: &str, cases: u64, members: usize) -> Outcome {
    check_values(files, cases * members as u64)?;
    if cases > CASES as u64 { Err(exceeded(files, CASES, "cases")) } else { Ok(()) }
}
