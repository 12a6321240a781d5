//! Unpacks the user's files: undoes gzip and zip, and sorts the contents into text, workbooks, NetCDF, GRIB and Parquet.

mod archive;
mod gzip;
mod hub_files;
mod input;
mod own_files;
mod signature;
mod source;
mod unpack;

pub use input::InputFile;
pub(crate) use signature::{Binary, is_zip, not_a_table};
pub(crate) use source::{Source, unreadable};
pub(crate) use unpack::{BinaryFile, Contents, Unpacked, paths_on_disk, unpack};
