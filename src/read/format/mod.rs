//! Decodes file formats into documents. Text and workbooks give cells of text, and Parquet gives typed columns. NetCDF
//! gives labelled arrays, of which `dialect/cf/` makes typed columns.

pub(crate) mod arrays;
mod document;
mod encoding;
pub(crate) mod grib;
mod header;
mod hidden;
mod input_table;
mod merged;
pub(crate) mod netcdf;
pub(crate) mod parquet;
mod records;
mod sample;
mod schema;
pub(crate) mod typed;
mod workbook;
mod zstd;

pub(crate) use document::{Document, documents};
pub(crate) use input_table::InputTable;
pub(crate) use records::Record;
pub(crate) use schema::{Content, Declared, Schema};
