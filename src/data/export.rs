//! Writes datasets as CSV, in the layouts that the reader takes back unchanged.

use super::dataset::Dataset;
use super::text::spreadsheet_text;
use std::fmt::Write as _;
use std::io;
use std::ops::Range;

impl Dataset {
    /// Writes the clean table, `date,station,obs,<members>`, which [`read`](crate::read()) gives back unchanged.
    pub fn write_csv(&self, output: impl io::Write) -> io::Result<()> {
        let mut table = CaseWriter::new(output, &["date", "station", "obs"], &self.member_names)?;
        for case in 0..self.cases() {
            table.row(&[&self.days[case].to_string()], self, case, &self.members_as_read(case))?;
        }
        table.writer.flush()
    }

    /// A case's valid time as ISO 8601 writes it.
    pub(crate) fn iso_time(&self, case: usize) -> String {
        match self.time_of_day {
            Some(minutes) => format!("{}T{:02}:{:02}:00Z", self.days[case], minutes / 60, minutes % 60),
            None => self.days[case].to_string(),
        }
    }

    /// One value for each of `member_names`, given one for each of this dataset's members. The others are NaN.
    pub(crate) fn among(&self, member_names: &[String], values: Vec<f64>) -> Vec<f64> {
        let mut all = vec![f64::NAN; member_names.len()];
        self.places_among(member_names).into_iter().zip(values).for_each(|(place, value)| all[place] = value);
        all
    }

    /// The index of each of this dataset's members in `member_names`, which lists the members of all series.
    pub(crate) fn places_among(&self, member_names: &[String]) -> Vec<usize> {
        self.member_names.iter().filter_map(|own| member_names.iter().position(|name| name == own)).collect()
    }
}

/// A range of one series' cases, to be written by [`by_lead`].
pub(crate) struct Part<'a> {
    pub dataset: &'a Dataset,
    pub lead_hours: Option<f64>,
    pub cases: Range<usize>,
}

/// Writes `time,lead_hours,station,obs,<members>`, sorted in that order. The parts must be in order of lead time, and
/// `members(part, case)` gives the members of a case in the part with that index.
pub(crate) fn by_lead(
    output: impl io::Write,
    parts: &[Part],
    member_names: &[String],
    members: impl Fn(usize, usize) -> Vec<f64>,
) -> io::Result<()> {
    let mut table = CaseWriter::new(output, &["time", "lead_hours", "station", "obs"], member_names)?;
    let mut rows: Vec<(i32, usize, usize)> = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        rows.extend(part.cases.clone().map(|case| (part.dataset.minutes(case), index, case)));
    }
    rows.sort();
    let places: Vec<Vec<usize>> = parts.iter().map(|part| part.dataset.places_among(member_names)).collect();
    for (_, index, case) in rows {
        let Part { dataset, lead_hours, .. } = parts[index];
        let mut all = vec![f64::NAN; member_names.len()];
        places[index].iter().zip(members(index, case)).for_each(|(&place, member)| all[place] = member);
        let lead = lead_hours.map(|hours| hours.to_string()).unwrap_or_default();
        table.row(&[&dataset.iso_time(case), &lead], dataset, case, &all)?;
    }
    table.writer.flush()
}

struct CaseWriter<W: io::Write> {
    writer: csv::Writer<W>,
    cell: String,
}

impl<W: io::Write> CaseWriter<W> {
    fn new(output: W, keys: &[&str], member_names: &[String]) -> io::Result<Self> {
        let mut table = Self { writer: csv::Writer::from_writer(output), cell: String::new() };
        let members = member_names.iter().map(|name| spreadsheet_text(name).into_owned());
        table.writer.write_record(keys.iter().map(|key| key.to_string()).chain(members)).map_err(into_io_error)?;
        Ok(table)
    }

    fn row(&mut self, times: &[&str], dataset: &Dataset, case: usize, members: &[f64]) -> io::Result<()> {
        times.iter().try_for_each(|time| self.writer.write_field(time)).map_err(into_io_error)?;
        self.writer.write_field(&*spreadsheet_text(dataset.station(case))).map_err(into_io_error)?;
        for value in std::iter::once(&dataset.observations[case]).chain(members) {
            self.cell.clear();
            if !value.is_nan() {
                write!(self.cell, "{value}").map_err(io::Error::other)?;
            }
            self.writer.write_field(&self.cell).map_err(into_io_error)?;
        }
        self.writer.write_record(None::<&[u8]>).map_err(into_io_error)
    }
}

/// Unwraps the I/O error within a CSV error, because callers tell a closed pipe from a full disk by its kind.
pub(crate) fn into_io_error(error: csv::Error) -> io::Error {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    }
}
