//! Calls the steps that turn GRIB files into labelled arrays, in order.

use super::points::Points;
use super::sites::{Describe, Sites};
use super::variables::{self, Variable};
use super::{arrays, columns};
use crate::data::Timing;
use crate::read::container::BinaryFile;
use crate::read::format::Document;
use crate::read::format::arrays::ArrayFile;
use crate::read::format::grib::{GribFile, Grids};
use crate::read::layout::RoleRules;
use crate::read::options::ReadOptions;
use crate::read::remark::{Answer, ReadResult, Refusal, Remark};
use crate::read::words::{self, counted, listed, quoted};
use std::collections::BTreeMap;

/// Unpacking this many grid points takes seconds. Beyond it the user picks a variable before any is unpacked.
const MOST_POINTS_UNASKED: u64 = 200_000_000;

const NO_POSITIONS: &str = "GRIB holds grids, and no file says where the stations are. Give the observations columns \
    of latitude and longitude, or add a table with the columns name,latitude,longitude.";

/// The GRIB files of one import. They are read after all others, which say where the stations are.
pub(crate) struct GribFiles<'a> {
    pub files: Vec<BinaryFile>,
    pub rules: &'a RoleRules,
    pub options: &'a ReadOptions,
    pub describe: Describe,
}

pub(crate) struct GribArrays {
    pub file: ArrayFile,
    /// What each variable means in time, with a remark on that, by the variable's name.
    timings: BTreeMap<String, (Option<Timing>, Option<Remark>)>,
}

impl GribFiles<'_> {
    /// Makes the arrays, and takes the lists of stations out of `documents`. Returns `None` if no GRIB is read.
    pub fn arrays(
        &self,
        documents: &mut Vec<Document>,
        remarks: &mut Vec<Remark>,
        skipped: &mut Vec<Refusal>,
    ) -> ReadResult<Option<GribArrays>> {
        if self.files.is_empty() {
            return Ok(None);
        }
        let name = words::files(self.files.iter().map(|file| file.name.as_str()));
        let sites = Sites::find(documents, self.describe, self.rules, self.options)?;
        if let Some(reason) = self.reason_to_skip(&sites) {
            skipped.extend(self.files.iter().map(|file| Refusal::at(&file.name, reason)));
            return Ok(None);
        }
        let files = self.open()?;
        let variables = variables::all(&files, &name, remarks)?;
        let grids = variables::grids(&files, &variables, &name)?;
        remarks.extend(sites.remarks);
        if sites.stations.is_empty() {
            return Err(Refusal::at(&name, NO_POSITIONS));
        }
        let points = Points::find(sites.stations, grids, &name, remarks)?;
        self.check_work(&files, &variables, &name)?;
        for &list in sites.lists.iter().rev() {
            documents.remove(list);
        }
        let timing = |variable: &Variable| (variable.name.clone(), variable.timing(&files, &name));
        let timings = variables.iter().map(timing).collect();
        let file = arrays::assemble(name, files, variables, points, !sites.has_other_tables);
        Ok(Some(GribArrays { file, timings }))
    }

    /// A folder of tables may also hold the GRIB files that those were made from.
    fn reason_to_skip(&self, sites: &Sites) -> Option<&'static str> {
        if !self.files.iter().all(|file| file.is_incidental) {
            None
        } else if sites.has_other_forecasts {
            Some("it is GRIB, and other files hold forecasts. To read it too, name it by itself.")
        } else {
            sites.stations.is_empty().then_some(NO_POSITIONS)
        }
    }

    fn open(&self) -> ReadResult<Vec<GribFile>> {
        let mut grids = Grids::default();
        let mut files = Vec::new();
        let mut fields = 0;
        for file in &self.files {
            let file = GribFile::open(file, &mut grids, fields)?;
            fields += file.fields.len();
            files.push(file);
        }
        Ok(files)
    }

    /// Asks for the variable if there are several, and unpacking them all would take long.
    fn check_work(&self, files: &[GribFile], variables: &[Variable], name: &str) -> ReadResult {
        let is_chosen = self.options.variable_name.is_some() || self.options.variable.is_some();
        let points: u64 = variables.iter().map(|variable| variable.grid_points(files)).sum();
        let choices = variables::choices(variables);
        if is_chosen || choices.len() < 2 || points <= MOST_POINTS_UNASKED {
            return Ok(());
        }
        let advice = format!("Pick one of {} with --variable-name.", listed(choices.iter().map(|name| quoted(name))));
        let answers = choices.iter().map(|name| Answer::new(name, "variable_name", name.as_str()));
        Err(Refusal::at(name, format!("there are {}.", counted(choices.len(), "variable"))).offer(advice, answers))
    }
}

impl GribArrays {
    /// Adds to the documents that were made of the arrays what each of their variables means in time.
    pub fn with_timings(&self, mut documents: Vec<Document<'static>>) -> Vec<Document<'static>> {
        for document in &mut documents {
            for (variable, (timing, remark)) in &self.timings {
                if columns::declare_timing(document, variable, *timing) {
                    document.remarks.extend(remark.clone());
                }
            }
        }
        documents
    }
}
