//! Reads a NetCDF file as labelled arrays, with the crate `netcdf-reader`.

mod legacy_text;
mod library;
mod packing;
mod storage;

pub(crate) use library::open;
