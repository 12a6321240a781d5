//! Writes datasets as CSV, in the layouts that the reader takes back unchanged.

use super::dataset::Dataset;
use super::given::{Given, MemberOrigin};
use super::text::spreadsheet_text;
use crate::distribution::{Family, Form};
use std::fmt::Write as _;
use std::io;
use std::ops::Range;

/// What stands before the name of a given forecast, in its columns and in its id as a method.
pub(crate) const GIVEN_PREFIX: &str = "given:";

impl Dataset {
    /// Writes the clean table, `date,station,obs,<members>,<given forecasts>`, which [`read`](crate::read()) gives back
    /// unchanged.
    pub fn write_csv(&self, output: impl io::Write) -> io::Result<()> {
        let mut table = CaseWriter::new(output, &["date", "station", "obs"], &self.headings(&self.member_names))?;
        for case in 0..self.cases() {
            table.row(
                &[&self.days[case].to_string()],
                self,
                case,
                &self.values(case, self.members_as_read(case).into_owned()),
            )?;
        }
        table.writer.flush()
    }

    /// The given forecasts that the clean table holds. A lone set of summaries is there as the members that stand in
    /// for it.
    pub(crate) fn tabled_given(&self) -> &[Given] {
        let is_lone = matches!(self.member_origin, MemberOrigin::Summaries(_)) && self.given.len() == 1;
        if is_lone { &[] } else { &self.given }
    }

    /// The clean table's headings after its keys. The members that stand in for an equal pool have none.
    fn headings(&self, member_names: &[String]) -> Vec<String> {
        let members = member_names.iter().filter(|_| self.member_origin != MemberOrigin::EqualPool).cloned();
        members.chain(self.tabled_given().iter().flat_map(given_headings)).collect()
    }

    /// A case's values under those headings.
    fn values(&self, case: usize, mut members: Vec<f64>) -> Vec<f64> {
        if self.member_origin == MemberOrigin::EqualPool {
            members.clear();
        }
        members.extend(self.tabled_given().iter().flat_map(|given| given.row(case)));
        members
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

fn given_headings(given: &Given) -> Vec<String> {
    let of_family =
        |family: &str, parameters: &[&str]| parameters.iter().map(|own| format!("{family}_{own}")).collect();
    let endings: Vec<String> = match &given.form {
        Form::Quantiles(levels) => levels.iter().map(|level| format!("q{level}")).collect(),
        Form::Chances(thresholds) => thresholds.iter().map(|threshold| format!("below_{threshold}")).collect(),
        Form::MeanAndSpread => vec!["mean".into(), "sd".into()],
        Form::Family(Family::Normal | Family::CensoredNormal) => of_family("normal", &["mean", "sd"]),
        Form::Family(Family::Logistic) => of_family("logistic", &["location", "scale"]),
        Form::Family(Family::Tn) => of_family("tn", &["location", "scale"]),
        Form::Family(Family::Ln) => of_family("ln", &["meanlog", "sdlog"]),
        Form::Family(Family::Csg) => of_family("csg", &["shape", "scale", "shift"]),
        Form::Family(Family::Gev) => of_family("gev", &["location", "scale", "shape"]),
    };
    endings.iter().map(|ending| format!("{GIVEN_PREFIX}{}:{ending}", given.name)).collect()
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
    let places: Vec<Vec<usize>> = parts.iter().map(|part| part.dataset.places_among(member_names)).collect();
    let values = |part: usize, case: usize| placed(members(part, case), &places[part], member_names.len());
    write_by_lead(output, parts, member_names, values)
}

/// Acts as [`by_lead`] for whole series with their own members and given forecasts.
pub(super) fn clean_by_lead(output: impl io::Write, series: &[Dataset], member_names: &[String]) -> io::Result<()> {
    let whole = |dataset| Part { dataset, lead_hours: dataset.lead_hours, cases: 0..dataset.cases() };
    let places: Vec<Vec<usize>> = series.iter().map(|dataset| dataset.places_among(member_names)).collect();
    let values = |index: usize, case: usize| {
        let members = series[index].members_as_read(case).into_owned();
        series[index].values(case, placed(members, &places[index], member_names.len()))
    };
    write_by_lead(output, &Vec::from_iter(series.iter().map(whole)), &series[0].headings(member_names), values)
}

/// Puts each member at its place in a row of `width`, whose other places are missing.
fn placed(members: Vec<f64>, places: &[usize], width: usize) -> Vec<f64> {
    let mut all = vec![f64::NAN; width];
    places.iter().zip(members).for_each(|(&place, member)| all[place] = member);
    all
}

fn write_by_lead(
    output: impl io::Write,
    parts: &[Part],
    headings: &[String],
    values: impl Fn(usize, usize) -> Vec<f64>,
) -> io::Result<()> {
    let mut table = CaseWriter::new(output, &["time", "lead_hours", "station", "obs"], headings)?;
    let mut rows: Vec<(i32, usize, usize)> = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        rows.extend(part.cases.clone().map(|case| (part.dataset.minutes(case), index, case)));
    }
    rows.sort();
    for (_, index, case) in rows {
        let Part { dataset, lead_hours, .. } = parts[index];
        let lead = lead_hours.map(|hours| hours.to_string()).unwrap_or_default();
        table.row(&[&dataset.iso_time(case), &lead], dataset, case, &values(index, case))?;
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
