//! Decodes file formats: text, workbooks and Parquet become tables of text cells, and NetCDF becomes labelled arrays.

pub(crate) mod arrays;
pub(crate) mod cells;
mod document;
mod encoding;
mod header;
mod hidden;
mod input_table;
mod merged;
pub(crate) mod netcdf;
pub(crate) mod parquet;
mod records;
mod sample;
mod schema;
mod workbook;
mod zstd;

pub(crate) use document::{Document, documents};
pub(crate) use input_table::{Allowance, InputTable};
pub(crate) use records::Record;
pub(crate) use schema::{Content, Declared, Schema};
