//! Reads a NetCDF file as labelled arrays. Only `library.rs` depends on the crate that decodes the format.

mod array;
mod block;
mod library;
mod packing;

pub(crate) use array::{Array, Kind};
pub(crate) use block::{Block, Window};
pub(crate) use library::NetCdf;
