//! Turns a Parquet file into the rows of a table.
//!
//! The `parquet` crate panics on some damaged files, and a panic cannot be caught in WebAssembly. So the flat tables
//! that forecasts come in are decoded here, with every length checked.

mod arrow;
mod chunk;
mod codec;
mod column;
mod cursor;
mod delta;
mod fault;
mod file;
mod logical_type;
mod partitions;
mod runs;
mod thrift;
mod values;

pub(crate) use file::document;
pub(crate) use partitions::append;
