//! Works out the valid time and the lead time of each element of a NetCDF array, in seconds.

use super::bounds::{self, Extent, TimeBounds};
use super::labels;
use super::purpose::Purpose;
use super::structure::FileStructure;
use super::time_units::{self, has_origin, seconds_in};
use crate::data::{Day, MINUTES_PER_DAY};
use crate::read::cell::{DateFormat, Lead, hours_in_doubt, names_months};
use crate::read::format::arrays::{Array, Block, Kind};
use crate::read::naming::Name;
use crate::read::options::{LeadUnit, ReadOptions};
use crate::read::remark::{ReadResult, Remark};
use crate::read::words::quoted;
use jiff::Span;
use std::ops::Range;

const SECONDS_PER_DAY: f64 = 86_400.0;
/// The EUMETNET benchmark's reforecasts reach this far back.
const REFORECAST_YEARS: f64 = 20.0;
/// A day further from 1970 than this is damaged, and is not handed to the calendar, whose range is limited.
const MOST_DAYS: f64 = 1e6;
/// The calendar has no years of five digits.
const MOST_YEARS: f64 = 1e4;
/// Numbers in this range are years themselves, and do not count the years of reforecasts.
const CALENDAR_YEARS: Range<f64> = 1000.0..3000.0;

/// The times that belong to an array's values. A missing time is NaN.
pub(super) struct Timeline {
    issue: Option<Block<f64>>,
    valid: Option<Block<f64>>,
    lead: Option<Block<f64>>,
    /// For reforecasts, the year that replaces that of the issue time, or if negative, the years that are added to it.
    year: Option<Block<f64>>,
    bounds: Option<TimeBounds>,
    /// What the bounds say of the stretches of time that the values hold for.
    pub extent: Option<Extent>,
    /// Whether times and lead times are moved to the end of their bounds.
    is_at_end: bool,
    /// The dimensions along which the lead time changes.
    pub lead_dimensions: Vec<usize>,
    /// Whether the lead times have a dimension to themselves, so that each holds a whole series.
    pub has_lead_axis: bool,
    pub remarks: Vec<Remark>,
}

/// The arrays that give the times of another array's values.
struct Keys<'a> {
    issue: Option<&'a Array>,
    valid: Option<&'a Array>,
    lead: Option<&'a Array>,
    year: Option<&'a Array>,
}

fn spanned(structure: &FileStructure, keys: &[Option<&Array>]) -> Vec<usize> {
    keys.iter().flatten().flat_map(|key| structure.spanned(key)).collect()
}

/// Whether a key changes along a dimension that the others lack.
fn reaches_beyond(structure: &FileStructure, key: Option<&Array>, others: &[Option<&Array>]) -> bool {
    spanned(structure, &[key]).iter().any(|dimension| !spanned(structure, others).contains(dimension))
}

impl<'a> Keys<'a> {
    fn of(structure: &FileStructure<'a>, array: &Array) -> Self {
        // The best array is the one that the user set, or else the one with the most dimensions.
        let best = |purpose: Purpose| {
            let rank = |key: &&Array| (structure.is_given(key), structure.spanned(key).len(), key.units().is_some());
            structure.keys(purpose, array).into_iter().rev().max_by_key(rank)
        };
        let (issue, lead) = (best(Purpose::IssueTime), best(Purpose::Lead));
        let is_needed = |valid: &&Array| {
            issue.and(lead).is_none()
                || structure.is_given(valid)
                || reaches_beyond(structure, Some(valid), &[issue, lead])
        };
        let valid = best(Purpose::ValidTime).filter(is_needed);
        let moves_times =
            |year: &&Array| issue.or(valid).is_some() && reaches_beyond(structure, Some(year), &[issue, valid]);
        Self { issue, valid, lead, year: best(Purpose::Year).filter(moves_times) }
    }
}

impl Timeline {
    pub fn of(structure: &FileStructure, array: &Array, options: &ReadOptions) -> ReadResult<Self> {
        let Keys { issue, valid, lead, year } = Keys::of(structure, array);
        let mut remarks = Vec::new();
        let mut timeline = Self {
            issue: issue.map(|key| times(structure, key, key, options)).transpose()?,
            valid: valid.map(|key| times(structure, key, key, options)).transpose()?,
            lead: lead.map(|key| leads(structure, key, key, options, &mut remarks)).transpose()?,
            year: year.map(|key| years(structure, key, &mut remarks)).transpose()?,
            lead_dimensions: if lead.is_some() {
                spanned(structure, &[lead])
            } else {
                spanned(structure, &[issue, valid])
            },
            has_lead_axis: !spanned(structure, &[issue.or(valid)]).is_empty()
                && reaches_beyond(structure, lead, &[issue.or(valid)]),
            bounds: time_bounds(structure, array, lead, options)?,
            extent: None,
            is_at_end: false,
            remarks,
        };
        if structure.file.size(&array.dimensions) > 0 {
            let time_and_lead = |place: &[usize]| [timeline.time(place), timeline.lead(place)];
            timeline.extent = timeline.bounds.as_ref().and_then(|bounds| bounds.extent(structure, time_and_lead));
        }
        Ok(timeline)
    }

    /// Whether a value that holds for its bounds gets another time or date than one that holds for an instant.
    pub fn has_telling_bounds(&self) -> bool {
        let lasts_a_day =
            matches!(self.extent, Some(Extent::Equal { minutes, .. }) if minutes == MINUTES_PER_DAY as u32);
        lasts_a_day || self.bounds.as_ref().is_some_and(TimeBounds::move_times)
    }

    /// Makes each time the end of its bounds, for values that hold for all of them.
    pub fn move_to_end(&mut self, file: &str) {
        self.is_at_end = self.bounds.as_ref().is_some_and(TimeBounds::move_times);
        if self.is_at_end {
            self.remarks.push(Remark::at(file, "each value holds for its time's bounds, and is timed by their end."));
        }
    }

    fn to_end(&self, place: &[usize]) -> f64 {
        self.bounds.as_ref().filter(|_| self.is_at_end).map_or(0.0, |bounds| bounds.to_end(place))
    }

    pub fn has_leads(&self) -> bool {
        self.lead.is_some() || self.issue.is_some() && self.valid.is_some()
    }

    pub fn has_times(&self) -> bool {
        self.issue.is_some() || self.valid.is_some()
    }

    /// Whether `time` returns the issue time, because there is neither a valid time nor a lead time to add.
    pub fn has_issue_times_only(&self) -> bool {
        self.valid.is_none() && self.lead.is_none()
    }

    pub fn lead(&self, place: &[usize]) -> f64 {
        let stated = match (&self.lead, &self.issue, &self.valid) {
            (Some(lead), ..) => *lead.at(place),
            (None, Some(issue), Some(valid)) => valid.at(place) - issue.at(place),
            _ => f64::NAN,
        };
        stated + self.to_end(place)
    }

    pub fn time(&self, place: &[usize]) -> f64 {
        let in_year =
            |time: f64| self.year.as_ref().map_or(time, |year| moved(time, *year.at(place)).unwrap_or(f64::NAN));
        let stated = match (&self.valid, &self.issue) {
            (Some(valid), _) => in_year(*valid.at(place)),
            (None, Some(issue)) => in_year(*issue.at(place)) + self.lead.as_ref().map_or(0.0, |lead| *lead.at(place)),
            (None, None) => f64::NAN,
        };
        stated + self.to_end(place)
    }
}

/// Reads the bounds of the lead time, or else those of the valid time.
fn time_bounds(
    structure: &FileStructure,
    array: &Array,
    lead: Option<&Array>,
    options: &ReadOptions,
) -> ReadResult<Option<TimeBounds>> {
    let with_bounds = |key| Some((key, bounds::array_of(structure, key)?));
    if let Some((key, ends)) = lead.and_then(with_bounds) {
        let seconds = |values| leads(structure, key, values, options, &mut Vec::new());
        return Ok(Some(TimeBounds::new(key, &seconds(key)?, &seconds(ends)?)));
    }
    let Some((key, ends)) = structure.keys(Purpose::ValidTime, array).into_iter().find_map(with_bounds) else {
        return Ok(None);
    };
    let seconds = |values| times(structure, key, values, options);
    Ok(Some(TimeBounds::new(key, &seconds(key)?, &seconds(ends)?)))
}

/// Moves a time to the same day and month in another year. 29 February becomes the 28th.
fn moved(seconds: f64, year: f64) -> Option<f64> {
    let day =
        Some((seconds / SECONDS_PER_DAY).floor()).filter(|day| day.abs() < MOST_DAYS && year.abs() < MOST_YEARS)?;
    let date = Day(day as i32).date();
    let years = if year < 0.0 { year as i32 } else { year as i32 - i32::from(date.year()) };
    let date = date.checked_add(Span::new().try_years(years).ok()?).ok()?;
    Some(seconds + (f64::from(Day::from_date(date).0) - day) * SECONDS_PER_DAY)
}

/// Reads times from `values`, which is the coordinate `key` or its bounds. Bounds need not repeat the key's attributes.
fn times(structure: &FileStructure, key: &Array, values: &Array, options: &ReadOptions) -> ReadResult<Block<f64>> {
    let units = values.units().or(key.units()).filter(|_| key.kind != Kind::Text);
    let (calendar, fault) = (key.attributes.text("calendar"), |cause: String| structure.fault(key, &cause));
    if let Some(units) = units.filter(|units| has_origin(units)) {
        let scale = time_units::scale(units, calendar).map_err(fault)?;
        return Ok(structure.file.all_numbers(values)?.map(|time| time * scale.seconds + scale.origin));
    }
    if units == Some(time_units::ABSOLUTE_DAYS) {
        time_units::real_calendar(calendar).map_err(fault)?;
        let numbers = structure.file.all_numbers(values)?;
        return Ok(numbers.map(|&number| time_units::absolute_seconds(number).unwrap_or(f64::NAN)));
    }
    // Times without units are read like the cells of a table: as ISO dates, YYYYMMDDHH or Unix time.
    let labels = labels::of(structure.file, values)?;
    let texts: Vec<&str> = labels.values().iter().map(String::as_str).filter(|text| !text.is_empty()).collect();
    let format = DateFormat::settle(&texts, options.date_order).map_err(|_| {
        let first = quoted(texts.first().unwrap_or(&""));
        structure.fault(key, &format!("has no unit such as \"hours since 2020-01-01\", and its values, from {first} on, are not plainly dates."))
    })?;
    Ok(labels.map(|text| format.parse(text).map_or(f64::NAN, |stamp| 60.0 * f64::from(stamp.in_utc().minutes))))
}

/// Reads lead times from `values`, which is the coordinate `key` or its bounds.
fn leads(
    structure: &FileStructure,
    key: &Array,
    values: &Array,
    options: &ReadOptions,
    remarks: &mut Vec<Remark>,
) -> ReadResult<Block<f64>> {
    let units = values
        .units()
        .or(key.units())
        .map(|units| time_units::split(units).map_or(units, |(unit, _)| unit))
        .filter(|&units| units != "1");
    let in_name = || Name::new(key.own_name()).words.iter().rev().find_map(|word| seconds_in(word));
    let stated = units.and_then(seconds_in).or_else(in_name);
    if options.lead_unit.is_none() && stated.is_none() && (units.is_some() || names_months(&key.name)) {
        let unit = quoted(units.unwrap_or("months"));
        return Err(structure.fault(
            key,
            &format!("is in {unit}, which is no fixed length of time. Set --lead-unit if that is wrong."),
        ));
    }
    let seconds = |lead: Lead| match (lead, options.lead_unit, stated) {
        (Lead::Bare(number), None, Some(seconds)) => number * seconds,
        (lead, given, _) => 3600.0 * lead.hours(given.unwrap_or(LeadUnit::Hours)),
    };
    let leads = match key.kind {
        Kind::Text => labels::of(structure.file, key)?.map(|text| Lead::parse(text).unwrap_or(Lead::Bare(f64::NAN))),
        _ => structure.file.all_numbers(values)?.map(|&number| Lead::Bare(number)),
    };
    let is_known = stated.is_some() || options.lead_unit.is_some() || structure.is_verif();
    if !is_known && leads.values().iter().all(Lead::could_be_days) && leads.values() != [Lead::Bare(0.0)] {
        remarks.push(hours_in_doubt(&structure.file.name));
    }
    Ok(leads.map(|&lead| seconds(lead)))
}

/// Reads the years of reforecasts. The EUMETNET benchmark numbers them from 1 to 20, the oldest first, and files that
/// count from 0 mean the same years.
fn years(structure: &FileStructure, key: &Array, remarks: &mut Vec<Remark>) -> ReadResult<Block<f64>> {
    let years = structure.file.all_numbers(key)?;
    if years.values().iter().all(|year| CALENDAR_YEARS.contains(year)) {
        return Ok(years);
    }
    let first = if years.values().contains(&0.0) { 0.0 } else { 1.0 };
    if !years.values().iter().all(|year| (first..first + REFORECAST_YEARS).contains(year)) {
        return Err(
            structure.fault(key, "holds neither years nor their numbers from 1 to 20, as reforecasts have them.")
        );
    }
    let last = first + REFORECAST_YEARS - 1.0;
    let reading = format!(
        "counts the years of reforecasts: {first} is 20 years before the run's date, and {last} the year before it."
    );
    remarks.push(structure.fault(key, &reading));
    Ok(years.map(|year| year - last - 1.0))
}
