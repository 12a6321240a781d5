//! Recognises file formats by their first bytes, and says how to convert those that cannot be read.

use crate::read::remark::Refusal;

pub(super) const GZIP: &[u8] = b"\x1f\x8b";

/// The formats that are read piece by piece instead of being loaded whole.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Binary {
    Grib,
    NetCdf,
    Parquet,
}

const BINARY_FORMATS: [(&[u8], Binary); 5] = [
    (b"CDF\x01", Binary::NetCdf),
    (b"CDF\x02", Binary::NetCdf),
    (b"CDF\x05", Binary::NetCdf),
    (b"\x89HDF", Binary::NetCdf),
    (b"PAR1\x15", Binary::Parquet),
];

const ZARR: (&str, &str) = ("a Zarr store", "xarray.open_zarr('in.zarr').to_netcdf('out.nc')");
const R_DATA: (&str, &str) =
    ("an R data file", "for (name in load('in.RData')) write.csv(get(name), paste0(name, '.csv'))");
const R_OBJECT: (&str, &str) = ("an R data file", "write.csv(readRDS('in.rds'), 'out.csv')");

/// Unreadable formats in which forecasts are often kept, each with a command that converts it.
const CONVERTIBLE_FORMATS: [(&[u8], (&str, &str)); 8] = [
    (b"SQLite format 3\0", ("an SQLite database", "sqlite3 -header -csv in.sqlite 'SELECT * FROM name' > out.csv")),
    (b"ARROW1\0", ("an Arrow or Feather file", "pandas.read_feather('in.feather').to_parquet('out.parquet')")),
    (b"RDX2\n", R_DATA),
    (b"RDX3\n", R_DATA),
    (b"RDA2\n", R_DATA),
    (b"RDA3\n", R_DATA),
    (b"X\n\0\0\0", R_OBJECT),
    (b"B\n\x03\0\0", R_OBJECT),
];

const OTHER_FORMATS: [(&[u8], &str); 8] = [
    (b"\x0e\x03\x13\x01", "an HDF4 file"),
    (b"%PDF-", "a PDF file"),
    (b"\xd0\xcf\x11\xe0", "an old (.xls) or password-protected workbook"),
    (b"BZh9", "packed with bzip2"),
    (b"\xfd7zXZ", "packed with xz"),
    (b"\x28\xb5\x2f\xfd", "packed with Zstandard"),
    (b"7z\xbc\xaf", "packed with 7-Zip"),
    (GZIP, "packed with gzip twice"),
];

pub(crate) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

pub(super) fn binary_format(start: &[u8]) -> Option<Binary> {
    // The eighth byte is GRIB's edition. Bytes five to seven are a length, or reserved and filled at will.
    let is_grib = start.starts_with(b"GRIB") && matches!(start.get(7), Some(1 | 2));
    let by_start = BINARY_FORMATS.iter().find(|(signature, _)| start.starts_with(signature));
    by_start.map(|(_, format)| *format).or(is_grib.then_some(Binary::Grib))
}

/// Refuses a format that is known but not read.
pub(super) fn other_format(file: &str, start: &[u8]) -> Option<Refusal> {
    let is_tar = start.get(257..262) == Some(b"ustar") && start[..257].contains(&0);
    let by_start = OTHER_FORMATS.iter().find(|(signature, _)| start.starts_with(signature));
    let other = by_start.map(|(_, format)| *format).or(is_tar.then_some("a tar archive"));
    // R also packs its files with xz or bzip2, and then only the file's extension shows that it is R's.
    let convertible = convertible_format(start).or(other.and(r_format(file)));
    convertible.map(|format| to_convert(file, format)).or(other.map(|format| not_a_table(file, format)))
}

fn convertible_format(start: &[u8]) -> Option<(&'static str, &'static str)> {
    CONVERTIBLE_FORMATS.iter().find(|(signature, _)| start.starts_with(signature)).map(|(_, format)| *format)
}

fn r_format(file: &str) -> Option<(&'static str, &'static str)> {
    match file.rsplit_once('.')?.1.to_ascii_lowercase().as_str() {
        "rds" => Some(R_OBJECT),
        "rda" | "rdata" => Some(R_DATA),
        _ => None,
    }
}

/// Refuses a file of a Zarr store. A store is a folder of chunks without a signature, so it is recognised by its paths.
pub(super) fn zarr_store(path: &str) -> Option<Refusal> {
    let by_folder = [".zarr/", ".zarr\\", ".zarr.zip/"].iter().find_map(|end| Some(path.find(end)? + end.len() - 1));
    let by_file = || ["zarr.json", ".zgroup"].iter().find_map(|file| path.strip_suffix(file));
    let store = by_folder.map(|end| &path[..end]).or_else(by_file)?;
    Some(to_convert(if store.is_empty() { path } else { store }, ZARR))
}

fn to_convert(file: &str, (format, line): (&str, &str)) -> Refusal {
    Refusal::at(file, format!("this is {format}, which cannot be read. Convert it first, as with: {line}"))
}

pub(crate) fn not_a_table(file: &str, format: &str) -> Refusal {
    let advice = "Save the table as CSV, .csv.gz, .zip, .xlsx, Parquet or NetCDF.";
    Refusal::at(file, format!("this is {format}, which cannot be read. {advice}"))
}
