//! Decodes the unpacked files into documents, whatever their formats, within the limits that they share.

use super::container::{self, Binary, BinaryFile, Contents, Unpacked};
use super::dialect::{ArrayReader, GribFiles, Unread};
use super::format::arrays::ArrayFile;
use super::format::{self, Document};
use super::layout::RoleRules;
use super::options::ReadOptions;
use super::remark::{ReadResult, Refusal, Remark};
use super::{describe, dialect, limits};

/// Besides the documents, decoding finds what the report needs, and keeps that even if it fails.
pub(super) struct Decoder<'a> {
    rules: &'a RoleRules,
    options: &'a ReadOptions,
    /// The bytes that workbooks may still turn into.
    text_budget: usize,
    /// The bytes that binary files may still turn into.
    typed_budget: usize,
    pub arrays: ArrayReader<'a>,
    /// The name of the file of arrays that could not be read.
    pub refused_arrays: Option<String>,
    pub remarks: Vec<Remark>,
    /// The reasons why files of a folder or an archive were skipped.
    pub skipped: Vec<Refusal>,
}

impl<'a> Decoder<'a> {
    pub fn new(files: &[Unpacked], unread: Unread, rules: &'a RoleRules, options: &'a ReadOptions) -> Self {
        Self {
            rules,
            options,
            text_budget: limits::BYTES,
            typed_budget: limits::TYPED_BYTES,
            arrays: ArrayReader::new(sets_of_arrays(files), unread, rules, options),
            refused_arrays: None,
            remarks: Vec::new(),
            skipped: Vec::new(),
        }
    }

    pub fn decode<'b>(&mut self, files: Vec<Unpacked<'b>>) -> ReadResult<Vec<Document<'b>>> {
        let (mut documents, mut grib_files) = (Vec::new(), Vec::new());
        for file in files {
            let found = match file {
                Unpacked::Loaded(file) => self.decode_loaded(file)?,
                Unpacked::Binary(Binary::Parquet, file) => vec![format::parquet::document(&file, self.typed_budget)?],
                Unpacked::Binary(Binary::NetCdf, file) => {
                    self.decode_arrays(&format::netcdf::open(&file)?, file.is_incidental)?
                }
                Unpacked::Binary(Binary::Grib, file) => {
                    grib_files.push(file);
                    continue;
                }
            };
            for document in found {
                self.spend(&document);
                format::parquet::append(&mut documents, document);
            }
        }
        self.remarks.extend(dialect::match_by_position(&mut documents));
        documents.iter_mut().for_each(dialect::rewrite);
        self.add_grib(grib_files, &mut documents)?;
        Ok(documents)
    }

    fn spend(&mut self, document: &Document) {
        // Text files were counted against the limit when they were unpacked.
        if document.encoding.is_none() {
            self.text_budget -= document.text.len();
        }
        self.typed_budget = self.typed_budget.saturating_sub(document.typed_bytes());
    }

    fn decode_loaded<'b>(&mut self, file: Contents<'b>) -> ReadResult<Vec<Document<'b>>> {
        let may_skip = file.is_incidental && !container::is_zip(&file.bytes);
        match format::documents(file, self.options, self.text_budget) {
            Err(refusal) if may_skip && refusal.place.is_some() => {
                self.skipped.push(refusal);
                Ok(Vec::new())
            }
            outcome => outcome,
        }
    }

    fn decode_arrays(&mut self, file: &ArrayFile, is_incidental: bool) -> ReadResult<Vec<Document<'static>>> {
        let outcome = self.arrays.read(file, is_incidental, self.typed_budget);
        self.skipped.append(&mut self.arrays.skipped);
        self.refused_arrays = outcome.is_err().then(|| file.name.clone());
        outcome
    }

    /// GRIB is read last, since the other documents say where the stations are.
    fn add_grib(&mut self, files: Vec<BinaryFile>, documents: &mut Vec<Document>) -> ReadResult {
        let grib = GribFiles { files, rules: self.rules, options: self.options, describe: describe::all };
        if let Some(arrays) = grib.arrays(documents, &mut self.remarks, &mut self.skipped)? {
            let found = self.decode_arrays(&arrays.file, false)?;
            documents.extend(arrays.with_timings(found));
        }
        Ok(())
    }
}

/// Each NetCDF file is one set of arrays, and so are all GRIB files together.
fn sets_of_arrays(files: &[Unpacked]) -> usize {
    let netcdf_files = files.iter().filter(|file| matches!(file, Unpacked::Binary(Binary::NetCdf, _))).count();
    let has_grib = files.iter().any(|file| matches!(file, Unpacked::Binary(Binary::Grib, _)));
    netcdf_files + usize::from(has_grib)
}
