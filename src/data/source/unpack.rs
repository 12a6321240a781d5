//! Undoes gzip, and turns away formats that are not tables.

use crate::Error;
use crate::data::{InputFile, limits};
use flate2::bufread::MultiGzDecoder;
use std::borrow::Cow;
use std::io::Read;

const GZIP: &[u8] = b"\x1f\x8b";

const OTHER_FORMATS: [(&[u8], &str); 13] = [
    (b"CDF\x01", "a NetCDF file"),
    (b"CDF\x02", "a NetCDF file"),
    (b"CDF\x05", "a NetCDF file"),
    (b"\x89HDF", "a NetCDF or HDF5 file"),
    (b"GRIB\0", "a GRIB file"),
    (b"PAR1\x15", "a Parquet file"),
    (b"%PDF-", "a PDF file"),
    (b"RDX3\n", "an R data file"),
    (b"\xd0\xcf\x11\xe0", "an old (.xls) or password-protected workbook"),
    (b"BZh9", "packed with bzip2"),
    (b"\xfd7zXZ", "packed with xz"),
    (b"\x28\xb5\x2f\xfd", "packed with Zstandard"),
    (GZIP, "packed with gzip twice"),
];

/// The file's contents, which are at most `room` bytes.
pub(super) fn unpack(file: &InputFile, room: usize) -> Result<Cow<'_, [u8]>, Error> {
    let mut bytes = Cow::Borrowed(file.bytes.as_slice());
    if super::READS_ALL_FORMATS && bytes.starts_with(GZIP) {
        let mut unpacked = Vec::new();
        MultiGzDecoder::new(&*bytes)
            .take(room as u64 + 1)
            .read_to_end(&mut unpacked)
            .map_err(|cause| Error::new(format!("{}: the gzip file is damaged or cut short ({cause}).", file.name)))?;
        bytes = Cow::Owned(unpacked);
    }
    if bytes.len() > room {
        return Err(limits::too_large(&file.name));
    }
    match OTHER_FORMATS.iter().find(|(signature, _)| bytes.starts_with(signature)) {
        Some((_, format)) => Err(not_a_table(&file.name, format)),
        None => Ok(bytes),
    }
}

pub(super) fn not_a_table(file: &str, format: &str) -> Error {
    Error::new(format!("{file}: this is {format}, which cannot be read. Save the table as CSV, .csv.gz or .xlsx."))
}
