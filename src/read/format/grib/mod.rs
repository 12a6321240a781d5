//! Reads GRIB, editions 1 and 2: first the headers of all messages, and then single points of the fields in use.
//!
//! Start at `file.rs`. Crates decode JPEG 2000, CCSDS and PNG. The sections are parsed here, because a panic cannot be
//! caught in WebAssembly, and checking a message for a GRIB crate takes as much code as reading it.

mod edition1;
mod edition2;
mod fault;
mod field;
mod file;
mod grid;
mod names;
mod octets;
mod packing;
mod parameters;
mod sections;

pub(crate) use field::{Field, Member, Product};
pub(crate) use file::GribFile;
pub(crate) use grid::{Grid, GridPoint};
pub(crate) use sections::Grids;
