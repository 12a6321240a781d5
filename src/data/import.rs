//! The steps from files to a dataset, in order.

use super::report::ImportReport;
use super::{Dataset, Day, Group, ReadOptions, Variable};
use crate::Error;
use std::collections::{BTreeMap, BTreeSet};

/// A file's name, which messages use, and its contents.
#[derive(Clone, Debug)]
pub struct InputFile {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
}

impl InputFile {
    /// Takes a file as it is on disk: its format is found from its contents.
    pub fn new(name: impl Into<String>, bytes: Vec<u8>) -> Self {
        Self { name: name.into(), bytes }
    }
}

/// Reads ensemble forecasts and observations from one or more files.
pub fn read(files: &[InputFile], options: &ReadOptions) -> Result<Dataset, Error> {
    super::inspect(files, options).1
}

pub(super) fn import(files: &[InputFile], options: &ReadOptions, report: &mut ImportReport) -> Result<Dataset, Error> {
    let mut member_names: Vec<String> = Vec::new();
    let mut cases = BTreeMap::new();
    for file in files {
        let fault = |cause: String| Error::new(format!("{}: {cause}", file.name));
        let mut reader = csv::Reader::from_reader(&file.bytes[..]);
        member_names = reader.headers().map_err(|e| fault(e.to_string()))?.iter().skip(3).map(String::from).collect();
        if member_names.is_empty() {
            return Err(fault("expected the columns date, station, obs and the members".into()));
        }
        for record in reader.records() {
            let record = record.map_err(|e| fault(e.to_string()))?;
            let day = Day::parse_iso(&record[0]).ok_or_else(|| fault(format!("{} is not a date", &record[0])))?;
            let values: Vec<f64> = record.iter().skip(2).map(|cell| cell.parse().unwrap_or(f64::NAN)).collect();
            cases.insert((day, record[1].to_owned()), values);
        }
    }
    let dry = cases.values().filter(|values| values[0] == 0.0).count();
    let variable = options.variable.unwrap_or(if cases.values().any(|values| values[0] < 0.0) {
        Variable::Temperature
    } else if dry * 10 > cases.len() {
        Variable::Precipitation
    } else if cases.values().all(|values| values[0] > 150.0) {
        Variable::Temperature
    } else {
        Variable::Wind
    });
    report.variable = Some(variable);
    let mut dataset = Dataset { lead_hours: options.lead_hours, ..Dataset::empty(variable) };
    dataset.station_names = cases.keys().map(|key| key.1.clone()).collect::<BTreeSet<_>>().into_iter().collect();
    for ((day, station), values) in &cases {
        dataset.days.push(*day);
        dataset.stations.push(dataset.station_names.partition_point(|name| name < station) as u32);
        dataset.observations.push(values[0]);
        dataset.forecasts.extend(&values[1..]);
    }
    for (member, name) in member_names.iter().enumerate() {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        match dataset.groups.iter_mut().find(|group| group.name == stem) {
            Some(group) => group.members.push(member),
            None => dataset.groups.push(Group { name: stem.into(), members: vec![member] }),
        }
    }
    dataset.member_names = member_names;
    Ok(dataset)
}
