//! Reads the chosen column of observations from the stations' files of one layout.

use super::candidates::Candidate;
use super::coverage::Coverage;
use super::reports::{Pairing, Report, Reports};
use super::station_files::StationFiles;
use crate::data::{MINUTES_PER_DAY, Timing, Unit, distinct};
use crate::read::join::conflicts::{CONFLICTS, COPIES, most_rows_conflict};
use crate::read::join::findings::{Findings, Found};
use crate::read::join::forecasts::daily::{self, too_few_values};
use crate::read::join::left_out::LeftOut;
use crate::read::join::timing;
use crate::read::join::values::{TargetUnit, explain};
use crate::read::options::Daily;
use crate::read::remark::{Answer, ReadResult, Remark};

pub(crate) struct Source<'a> {
    pub files: StationFiles<'a>,
    pub candidate: Candidate,
    pub reports: Reports,
    pub unit: Option<&'static Unit>,
    /// The minutes that each value covers, if the files state them.
    pub stated_period: Option<i32>,
    /// The minutes that each value covers: as given or stated, or else those since the report before.
    pub period: i32,
}

impl<'a> Source<'a> {
    pub(super) fn read(
        files: StationFiles<'a>,
        candidate: Candidate,
        coverage: &Coverage,
        given_unit: Option<&'static Unit>,
    ) -> ReadResult<Found<Self>> {
        let target = TargetUnit::new(given_unit, files.unit(&candidate.field));
        let series = files.read(&[(&candidate.field, target)], |row| coverage.holds(row))?.swap_remove(0);
        let rows_with_values = series.reports.len();
        let (mut reports, left_out) = settle(series.reports, &files, coverage)?;
        let repeats = rows_with_values - reports.list.len();
        let mut found =
            Findings { left_out, tally: series.tally, remarks: offer_daily(&files, coverage).into_iter().collect() };

        let unit = if coverage.is_rate { target.unit } else { reports.integrate(target.unit) };
        let becomes_daily = coverage.options.daily.is_some() && reports.is_within_days();
        let stated_period = match timing::stated(&files.tables[0], candidate.field.column) {
            Some(Timing::Period(_, minutes)) => minutes.map(|minutes| minutes as i32),
            _ => None,
        };
        let is_summed = becomes_daily && coverage.options.daily == Some(Daily::Sum);
        let known_period = coverage.options.observation_period.map(|hours| 60 * hours as i32).or(stated_period);
        let period = if is_summed { MINUTES_PER_DAY } else { known_period.unwrap_or_else(|| reports.usual_gap()) };
        if let Some(hour) = coverage.options.day_start.filter(|&hour| hour > 0 && !becomes_daily)
            && reports.date_by_start(hour)
        {
            let text = format!("each report at {hour:02} UTC is taken to end the day that began 24 hours before.");
            found.remarks.push(Remark::at(files.layout().name(), text));
        }
        files.pair(&mut reports, coverage.has_hours, coverage.options)?;
        check_readable(&Reports::new(series.unreadable, reports.pairing).0, candidate.field.column, coverage)?;

        if becomes_daily {
            found
                .remarks
                .extend(too_few_values("observations", coverage.paired(&reports).filter(Option::is_none).count()));
        } else {
            let paired = count_paired(&reports, coverage);
            found.left_out.count("observations without a forecast", files.rows().count() - paired - repeats);
        }
        Ok((Self { files, candidate, reports, unit, stated_period, period }, found))
    }
}

/// The number of reports that serve a forecast. One report may serve several.
fn count_paired(reports: &Reports, coverage: &Coverage) -> usize {
    let mut paired = Vec::from_iter(coverage.paired(reports).flatten().map(|report| (report.station, report.minutes)));
    paired.sort_unstable();
    paired.dedup();
    paired.len()
}

/// Removes duplicate and conflicting reports, and lists their rows as left out.
fn settle(all: Vec<Report>, files: &StationFiles, coverage: &Coverage) -> ReadResult<(Reports, LeftOut)> {
    let (reports, repeats) = Reports::new(all, Pairing::Nearest);
    if repeats.conflicts.len() > reports.list.len() {
        let examples: Vec<String> = repeats.conflicts.iter().take(2).map(|report| coverage.describe(report)).collect();
        return Err(most_rows_conflict(files.layout(), repeats.conflicts.len(), &examples));
    }
    let mut left_out = LeftOut::default();
    for (reason, rows) in [(COPIES, repeats.copies), (CONFLICTS, repeats.conflicts)] {
        rows.iter().for_each(|report| left_out.name(reason, || coverage.describe(report)));
    }
    Ok((reports, left_out))
}

/// Fails if a forecast needs a cell that holds text in place of a number. Such text elsewhere does no harm.
fn check_readable(unreadable: &Reports, column: usize, coverage: &Coverage) -> ReadResult {
    let Some(first) = coverage.paired(unreadable).flatten().next() else { return Ok(()) };
    let origin = first.origin;
    let table = &coverage.tables[origin.table as usize];
    table.visit(|row, record| if row.line == origin.line { Err(explain(table, record, column)) } else { Ok(()) })
}

/// Remarks on a file of daily rows beside forecasts for hours of the day. Beside several hours that is a warning, until
/// the user makes the forecasts daily or names the hour that the rows are for.
fn offer_daily(files: &StationFiles, coverage: &Coverage) -> Option<Remark> {
    if !files.has_dates_only() {
        return None;
    }
    let remark =
        Remark::at(files.layout().name(), "it has one row a day, which is taken to hold for any hour of that day.");
    if coverage.hours.len() < 2 {
        return (files.tables[0].has_hours && !coverage.hours.contains(&0)).then_some(remark);
    }
    let advice = "If it holds daily values, make those of the forecasts with --daily max, min, mean or sum.";
    if coverage.options.valid_hour.is_some() {
        return Some(remark.offer(advice, daily::offers()));
    }
    let wanted_hours = distinct(coverage.cases.values().flatten().map(|case| case.series().hour));
    let at_hour = |hour: u8| Answer::new(format!("It is for {hour} UTC"), "valid_hour", hour);
    let answers = daily::offers().into_iter().chain(wanted_hours.into_iter().map(at_hour));
    Some(remark.offer(format!("{advice} If it is for one hour, name that with --valid-hour."), answers).warning())
}
