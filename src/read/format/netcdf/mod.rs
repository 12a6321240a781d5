//! Reads a NetCDF file as labelled arrays, with the crate `netcdf-reader`.

mod library;
mod packing;

pub(crate) use library::open;
