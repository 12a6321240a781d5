//! Arranges new cases as a model's training data were, or says why they do not suit the model.

use crate::data::{Dataset, Field, Given, Members};
use crate::study::FittedSeries;
use crate::{Error, ErrorKind};
use std::collections::HashSet;

/// A warning or an error names at most this many stations or members.
const MOST_NAMED: usize = 5;

/// New cases in their own order, with the members, stations and predictors numbered as the model knows them.
pub(super) struct Arranged {
    pub cases: Dataset,
    pub warnings: Vec<String>,
}

pub(super) fn arrange(fitted: &FittedSeries, new: &Dataset) -> Result<Arranged, Error> {
    check_meaning(fitted, new)?;
    let layout = &fitted.layout;
    let mut warnings = Vec::new();
    let mut cases = Dataset {
        days: new.days.clone(),
        observations: vec![f64::NAN; new.cases()],
        forecasts: members(layout, new, &mut warnings)?,
        given: given(layout, new, &mut warnings),
        ..layout.clone()
    };
    number_stations(&mut cases, new, &mut warnings);
    if fitted.forecaster.uses_covariates() {
        cases.predictors = predictors(layout, new)?;
        cases.neighbours = neighbours(layout, new, &mut warnings);
    }
    Ok(Arranged { cases, warnings })
}

fn mismatch(message: String) -> Error {
    Error::new(ErrorKind::Mismatch, message)
}

/// What only one side states cannot differ.
fn check_meaning(fitted: &FittedSeries, new: &Dataset) -> Result<(), Error> {
    let descriptions = |dataset: &Dataset| {
        [
            Some(dataset.variable.spoken().to_owned()),
            dataset.unit.as_ref().map(|unit| format!("values in {unit}")),
            Some(format!("values from {} to {}", dataset.bounds.low, dataset.bounds.high)),
            dataset.lead_hours.map(|hours| format!("a lead time of {hours} hours")),
            dataset.valid_hour().map(|hour| format!("{hour:02} UTC")),
        ]
    };
    for (own, other) in descriptions(&fitted.layout).into_iter().zip(descriptions(new)) {
        if let Some((own, other)) = own.zip(other).filter(|(own, other)| own != other) {
            return Err(mismatch(format!("The model is for {own}, but the new cases are for {other}.")));
        }
    }
    match new.days.first() {
        Some(&first) if first < fitted.first_day => Err(mismatch(format!(
            "The model has learnt from observations that were not known when the forecast for {first} was issued. It \
             forecasts the dates from {} on.",
            fitted.first_day
        ))),
        _ => Ok(()),
    }
}

fn members(layout: &Dataset, new: &Dataset, warnings: &mut Vec<String>) -> Result<Members, Error> {
    if let Some(missing) = lacking(&layout.member_names, &new.member_names) {
        return Err(mismatch(format!("The new cases lack the model's members {missing}.")));
    }
    let unknown = lacking(&new.member_names, &layout.member_names);
    warnings
        .extend(unknown.map(|unknown| format!("The model does not know the members {unknown}, and leaves them out.")));
    let columns = layout.places_among(&new.member_names);
    let mut values = Vec::with_capacity(new.cases() * columns.len());
    for case in 0..new.cases() {
        let row = new.members_as_read(case);
        if columns.iter().all(|&column| row[column].is_nan()) {
            let (day, station) = (new.days[case], new.station(case));
            return Err(mismatch(format!("The case of {day} at \"{station}\" has none of the model's members.")));
        }
        values.extend(columns.iter().map(|&column| row[column]));
    }
    Ok(Members::Plain(values))
}

/// A given forecast that the new cases lack is a gap in each of them.
fn given(layout: &Dataset, new: &Dataset, warnings: &mut Vec<String>) -> Vec<Given> {
    let names = |dataset: &Dataset| Vec::from_iter(dataset.given.iter().map(|given| given.name.clone()));
    let missing = lacking(&names(layout), &names(new));
    warnings.extend(missing.map(|missing| format!("The new cases lack the given forecasts {missing}.")));
    let all_gaps = |own: &Given| Given { values: vec![f64::NAN; new.cases() * own.form.width()].into(), ..own.clone() };
    let found = |own: &Given| new.given.iter().find(|other| other.name == own.name).cloned();
    layout.given.iter().map(|own| found(own).unwrap_or_else(|| all_gaps(own))).collect()
}

/// Stations that the model has not seen get the numbers after its own.
fn number_stations(cases: &mut Dataset, new: &Dataset, warnings: &mut Vec<String>) {
    if let Some(unknown) = lacking(&new.station_names, &cases.station_names) {
        warnings
            .push(format!("The model has not seen the stations {unknown}, and forecasts them as the whole region."));
    }
    let known = cases.station_names.len();
    let number = |(own, name): (usize, &String)| cases.station_names.binary_search(name).unwrap_or(known + own) as u32;
    let numbers: Vec<u32> = new.station_names.iter().enumerate().map(number).collect();
    cases.stations = new.stations.iter().map(|&station| numbers[station as usize]).collect();
}

fn find(wanted: &Field, among: &[Field]) -> Option<Field> {
    among.iter().find(|field| field.name == wanted.name).cloned()
}

fn predictors(layout: &Dataset, new: &Dataset) -> Result<Vec<Field>, Error> {
    let refusal = |wanted: &Field| mismatch(format!("The new cases lack the model's predictor \"{}\".", wanted.name));
    layout.predictors.iter().map(|wanted| find(wanted, &new.predictors).ok_or_else(|| refusal(wanted))).collect()
}

/// A neighbouring lead time is often missing in the training data too, so the model can do without it.
fn neighbours(layout: &Dataset, new: &Dataset, warnings: &mut Vec<String>) -> Vec<Field> {
    let names = |dataset: &Dataset| Vec::from_iter(dataset.neighbours.iter().map(|field| field.name.clone()));
    if let Some(missing) = lacking(&names(layout), &names(new)) {
        warnings
            .push(format!("The new cases lack the neighbouring forecasts {missing}, which the model has learnt from."));
    }
    let missing = |wanted: &Field| Field { name: wanted.name.clone(), values: vec![f64::NAN; new.cases()].into() };
    layout.neighbours.iter().map(|wanted| find(wanted, &new.neighbours).unwrap_or_else(|| missing(wanted))).collect()
}

/// Lists the names that are not among the others, if there are any.
fn lacking(names: &[String], among: &[String]) -> Option<String> {
    let among: HashSet<&String> = among.iter().collect();
    let lacking: Vec<&String> = names.iter().filter(|name| !among.contains(name)).collect();
    let mut named: Vec<String> = lacking.iter().take(MOST_NAMED).map(|name| format!("\"{name}\"")).collect();
    named.extend((lacking.len() > MOST_NAMED).then(|| format!("and {} more", lacking.len() - MOST_NAMED)));
    (!lacking.is_empty()).then(|| named.join(", "))
}
