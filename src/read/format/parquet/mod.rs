//! Turns a Parquet file into typed columns.
//!
//! We keep our own decoder because the `parquet` crate's Zstandard needs a C compiler, which a plain Rust install and
//! the page's build lack. That crate also panics on some damaged files, and a panic cannot be caught in WebAssembly. So
//! the tables that forecasts come in are decoded here, with every length checked.

mod arrow;
mod chunk;
mod codec;
mod column;
mod cursor;
mod delta;
mod fault;
mod fields;
mod file;
mod lists;
mod logical_type;
mod numbers;
mod partitions;
mod runs;
mod thrift;
mod values;

pub(crate) use file::document;
pub(crate) use partitions::append;
