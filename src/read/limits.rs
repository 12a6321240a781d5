//! The limits on the size of the input. Together they keep the reader inside WebAssembly's 4 GB.

use super::remark::{ReadResult, Refusal};
use super::words::grouped;

/// The bytes of all files together, after unpacking. Of a binary file, only what must be held at once counts.
pub(super) const BYTES: usize = 256_000_000;
/// The bytes of the typed columns that are read from all binary files together.
pub(super) const TYPED_BYTES: usize = 512_000_000;
/// The number of files, including those in archives and folders.
pub(super) const FILES: usize = 50_000;
/// The number of layouts. Files with the same columns share one.
pub(super) const LAYOUTS: usize = 1_000;
pub(super) const LINE_BYTES: usize = 1_000_000;
/// The rows of all files together.
pub(super) const ROWS: usize = 4_000_000;
/// The number of cases. It exceeds `ROWS`, because a row can hold several lead times or serve many stations.
const CASES: usize = 8_000_000;
pub(super) const COLUMNS: usize = 5_000;
pub(super) const MEMBERS: usize = 1_000;
/// The number of forecasts that are given as distributions.
pub(super) const MODELS: usize = 64;
/// The number of levels or thresholds of one of them.
pub(super) const LEVELS: usize = 1_000;
/// The number of predictors. The time that a fit takes grows with the square of it.
pub(super) const PREDICTORS: usize = 200;
/// The number of cases times members. Short rows, or one row per member, can ask for far more values than the file has
/// bytes.
const VALUES: usize = 128_000_000;
/// The values that are read at once from all NetCDF files together, counting only the chosen variable and lead times.
pub(super) const ARRAY_VALUES: usize = 50_000_000;
/// The values that are read from all NetCDF files together when each lead time gets a pass of its own.
pub(super) const VALUES_IN_PASSES: u64 = 200_000_000;
/// The values of one coordinate of a NetCDF file.
pub(super) const COORDINATE_VALUES: usize = 4_000_000;
pub(super) const SERIES: usize = 2_000;
pub(super) const TABLES_PER_FILE: usize = 100;
pub(super) const SHIFT_HOURS: f64 = 240.0;
/// The longest bucket or observed period. Like the number of older runs, it bounds the work of the join.
pub(super) const PERIOD_HOURS: f64 = 240.0;
pub(super) const LAGGED_RUNS: f64 = 10.0;
/// The longest lead time, which is a leap year.
pub(super) const LEAD_HOURS: f64 = 8784.0;

pub(super) fn exceeded(place: &str, limit: usize, things: &str) -> Refusal {
    Refusal::at(place, format!("more than {} {things}, which is the limit. Cut the data down first.", grouped(limit)))
}

pub(super) fn too_large(file: &str) -> Refusal {
    exceeded(file, BYTES / 1_000_000, "MB of unpacked input")
}

pub(super) fn too_many_values(file: &str) -> Refusal {
    exceeded(file, TYPED_BYTES / 1_000_000, "MB of decoded values")
}

pub(super) fn check_values(files: &str, values: u64) -> ReadResult {
    if values > VALUES as u64 { Err(exceeded(files, VALUES, "values (cases times members)")) } else { Ok(()) }
}

pub(super) fn check_cases(files: &str, cases: u64, members: usize) -> ReadResult {
    check_values(files, cases * members as u64)?;
    if cases > CASES as u64 { Err(exceeded(files, CASES, "cases")) } else { Ok(()) }
}
