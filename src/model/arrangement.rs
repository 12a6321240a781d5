//! Arranges new cases as a model's training data were: in its unit, and with its members, stations and predictors.

use super::kept::KeptSeries;
use super::layout::{Layout, ensemble_mean};
use super::mismatches::{Mismatches, some_of};
use crate::data::neighbours::OLDER_RUN;
use crate::data::{Dataset, Day, Field, Given, LONE_STATION, Members, Unit};
use crate::distribution::Form;
use crate::{Error, ErrorKind};
use std::collections::{BTreeSet, HashMap};

/// A value is far outside a range if it lies this share of the range's width beyond it.
const FAR: f64 = 0.5;

pub(super) fn mismatch(message: String) -> Error {
    Error::new(ErrorKind::Mismatch, message)
}

/// Gives the cases that come after the model's last observation and have any of its members, in their own order.
/// Stations that the model has not seen get the numbers after its own.
pub(super) fn arrange(series: &KeptSeries, new: &Dataset, found: &mut Mismatches) -> Result<Dataset, Error> {
    let layout = &series.layout;
    check_variable(layout, new)?;
    let convert = conversion(layout, new, found)?;
    let columns = member_columns(layout, new, found)?;
    let has_members = |&case: &usize| {
        let row = new.members_as_read(case);
        columns.iter().flatten().any(|&column| !row[column].is_nan())
    };
    let later = new.days.partition_point(|&day| day <= layout.observed[1])..new.cases();
    let kept: Vec<usize> = later.clone().filter(has_members).collect();
    found.empty_cases += later.len() - kept.len();
    let new = &new.select(&kept);

    let members_of = |case: usize| {
        let row = new.members_as_read(case);
        Vec::from_iter(columns.iter().map(|column| column.map_or(f64::NAN, |column| convert(row[column]))))
    };
    let mut cases = Dataset {
        days: new.days.clone(),
        observations: new.observations.iter().map(|&y| layout.bounds.clamp(convert(y))).collect(),
        forecasts: Members::Plain((0..new.cases()).flat_map(members_of).collect()),
        given: given(layout, new, found),
        ..layout.dataset()
    };
    number_stations(&mut cases, new, found);
    if series.forecaster.uses_covariates() {
        let predictors = layout.predictors.iter().map(|own| &own.name);
        cases.predictors = fields(predictors, &new.predictors, new.cases(), &mut found.missing_predictors);
        cases.neighbours = neighbours(layout, &cases, new, convert, found);
    }
    note_absent_members(&cases, found);
    note_far_values(layout, &cases, found);
    Ok(cases)
}

fn check_variable(layout: &Layout, new: &Dataset) -> Result<(), Error> {
    if new.variable != layout.variable {
        let [own, other] = [layout.variable, new.variable].map(|variable| variable.spoken());
        return Err(mismatch(format!("The model is for {own}, but the new cases are for {other}.")));
    }
    Ok(())
}

/// What turns a new value into the model's unit. A unit that only one side states cannot differ.
fn conversion(
    layout: &Layout,
    new: &Dataset,
    found: &mut Mismatches,
) -> Result<impl Fn(f64) -> f64 + Copy + use<>, Error> {
    let mut units = None;
    if let Some((from, to)) = new.unit.as_ref().zip(layout.unit.as_ref()).filter(|(from, to)| from != to) {
        // A given forecast's numbers do not all scale alike, and its reader knows how each does.
        let is_convertible = |(from, to): &(&Unit, &Unit)| from.variable == to.variable && layout.given.is_empty();
        let refusal = || mismatch(format!("The model is for values in {to:?}, but the new cases are in {from:?}."));
        units = Some(Unit::named(from).zip(Unit::named(to)).filter(is_convertible).ok_or_else(refusal)?);
        found.conversion = units.map(|(from, to)| [from.label, to.label]);
    }
    Ok(move |value: f64| units.filter(|_| !value.is_nan()).map_or(value, |(from, to)| from.convert(value, to)))
}

/// For each of the model's members, its column among the new ones. Names match whatever their case.
fn member_columns(layout: &Layout, new: &Dataset, found: &mut Mismatches) -> Result<Vec<Option<usize>>, Error> {
    let by_name: HashMap<String, usize> = new.member_names.iter().map(|name| name.to_lowercase()).zip(0..).collect();
    let column = |name: &String| {
        new.member_names.iter().position(|own| own == name).or_else(|| by_name.get(&name.to_lowercase()).copied())
    };
    let columns: Vec<Option<usize>> = layout.members.iter().map(column).collect();
    if columns.iter().all(Option::is_none) {
        let [own, other] = [&layout.members, &new.member_names].map(some_of);
        return Err(mismatch(format!("The new cases have none of the model's members {own}. Theirs are {other}.")));
    }
    let unknown = new.member_names.iter().enumerate().filter(|(column, _)| !columns.contains(&Some(*column)));
    found.unknown_members.extend(unknown.map(|(_, name)| name.clone()));
    Ok(columns)
}

fn note_absent_members(cases: &Dataset, found: &mut Mismatches) {
    let (all, width) = (cases.all_members_as_read(), cases.member_names.len());
    let is_absent = |(member, _): &(usize, &String)| is_empty(all.iter().skip(*member).step_by(width));
    found.missing_members.extend(cases.member_names.iter().enumerate().filter(is_absent).map(|(_, name)| name.clone()));
}

/// Whether there are cases, and none has a value.
fn is_empty<'a>(values: impl IntoIterator<Item = &'a f64>) -> bool {
    let mut values = values.into_iter().peekable();
    values.peek().is_some() && values.all(|value| value.is_nan())
}

/// A given forecast that the new cases lack is a gap in each of them.
fn given(layout: &Layout, new: &Dataset, found: &mut Mismatches) -> Vec<Given> {
    let of_name = |name: &String| {
        let gaps =
            || Given { name: name.clone(), form: Form::MeanAndSpread, values: vec![f64::NAN; 2 * new.cases()].into() };
        new.given.iter().find(|own| own.name == *name).cloned().unwrap_or_else(gaps)
    };
    let given: Vec<Given> = layout.given.iter().map(of_name).collect();
    found.missing_given.extend(given.iter().filter(|own| is_empty(&*own.values)).map(|own| own.name.clone()));
    given
}

fn number_stations(cases: &mut Dataset, new: &Dataset, found: &mut Mismatches) {
    // Where one side has no column of stations, its one station is the other side's only one.
    let is_lone = |a: &Dataset, b: &Dataset| a.station_names == [LONE_STATION] && b.station_names.len() == 1;
    let is_same_place = is_lone(cases, new) || is_lone(new, cases);
    let known = cases.station_names.len();
    let mut numbers = Vec::new();
    for (index, name) in new.station_names.iter().enumerate() {
        let number = if is_same_place { Ok(0) } else { cases.station_names[..known].binary_search(name) };
        numbers.push(number.unwrap_or(cases.station_names.len()) as u32);
        if number.is_err() {
            cases.station_names.push(name.clone());
            cases.station_positions.push(new.station_positions.get(index).copied().unwrap_or_default());
        }
    }
    cases.stations = new.stations.iter().map(|&station| numbers[station as usize]).collect();
    let unknown =
        BTreeSet::from_iter(cases.stations.iter().map(|&station| station as usize).filter(|&station| station >= known));
    found.unknown_stations.extend(unknown.into_iter().map(|station| cases.station_names[station].clone()));
}

/// The fields with these names. One that has no value is noted as `missing`.
fn fields<'a>(
    names: impl Iterator<Item = &'a String>,
    among: &[Field],
    cases: usize,
    missing: &mut BTreeSet<String>,
) -> Vec<Field> {
    let of_name = |name: &String| {
        let found = among.iter().find(|field| field.name.eq_ignore_ascii_case(name));
        Field {
            name: name.clone(),
            values: found.map_or_else(|| vec![f64::NAN; cases].into(), |field| field.values.clone()),
        }
    };
    let fields: Vec<Field> = names.map(of_name).collect();
    missing.extend(fields.iter().filter(|field| is_empty(&*field.values)).map(|field| field.name.clone()));
    fields
}

/// A run by itself has no older run, so the model's own memory fills that in as far as it reaches.
fn neighbours(
    layout: &Layout,
    cases: &Dataset,
    new: &Dataset,
    convert: impl Fn(f64) -> f64,
    found: &mut Mismatches,
) -> Vec<Field> {
    let remembered: HashMap<(Day, u32), f64> =
        layout.older_runs.iter().map(|&(day, station, mean)| ((day, station), mean)).collect();
    let mut neighbours = fields(layout.neighbours.iter(), &new.neighbours, new.cases(), &mut found.missing_neighbours);
    found.missing_neighbours.remove(OLDER_RUN);
    for Field { name, values } in &mut neighbours {
        let value = |(case, &own): (usize, &f64)| match own.is_nan() && name == OLDER_RUN {
            true => remembered.get(&(cases.days[case], cases.stations[case])).copied().unwrap_or(own),
            false => convert(own),
        };
        *values = values.iter().enumerate().map(value).collect();
    }
    neighbours
}

fn note_far_values(layout: &Layout, cases: &Dataset, found: &mut Mismatches) {
    let is_far =
        |value: f64, [low, high]: [f64; 2]| (value - value.clamp(low, high)).abs() > FAR * (high - low) && high > low;
    for case in 0..cases.cases() {
        let of_members = ("an ensemble mean".to_owned(), ensemble_mean(cases, case), layout.mean_range);
        let ranges =
            cases.predictors.iter().zip(&layout.predictors).filter_map(|(field, own)| Some((field, own.range?)));
        let far_predictor = ranges.into_iter().find(|(field, range)| is_far(field.values[case], *range));
        let of_predictor =
            far_predictor.map(|(field, range)| (format!("a value of {:?}", field.name), field.values[case], range));
        if let Some((what, value, [low, high])) = Some(of_members).filter(|own| is_far(own.1, own.2)).or(of_predictor) {
            let (day, station) = (cases.days[case], cases.station(case));
            found.outside.0 += 1;
            found.outside.1.get_or_insert_with(|| {
                format!("{what} of {value:.2} on {day} at {station:?}, where it had {low:.2} to {high:.2}")
            });
        }
    }
}

/// One case at the first station, with members and given forecasts from the middle of the training's range.
pub(super) fn trial_case(series: &KeptSeries) -> Dataset {
    let layout = &series.layout;
    let [low, high] = layout.mean_range;
    let (middle, spread) = (f64::midpoint(low, high), 0.01 * (high - low));
    let members = (0..layout.members.len()).map(|member| middle + spread * (member % 3) as f64);
    let missing = |name: &String| Field { name: name.clone(), values: vec![f64::NAN].into() };
    let given =
        |name: &String| Given { name: name.clone(), form: Form::MeanAndSpread, values: vec![middle, spread].into() };
    Dataset {
        days: vec![series.first_day()],
        stations: vec![0],
        observations: vec![f64::NAN],
        forecasts: Members::Plain(members.collect()),
        given: layout.given.iter().map(given).collect(),
        predictors: layout.predictors.iter().map(|own| missing(&own.name)).collect(),
        neighbours: layout.neighbours.iter().map(missing).collect(),
        ..layout.dataset()
    }
}
