//! Reads the columns that the user gave the role of a predictor.

use super::daily::{self, DailyRule};
use super::ensemble::Ensemble;
use crate::data::{Case, Field, distinct};
use crate::read::join::align::stations::Stations;
use crate::read::join::keyed::{KeyedTable, Origin, Row, names};
use crate::read::join::values::{Tally, TargetUnit, explain};
use crate::read::layout::ColumnRole::Predictor;
use crate::read::limits;
use crate::read::options::{Daily, ReadOptions};
use crate::read::remark::ReadResult;

/// Reads each predictor's values for the given cases. A daily value is the day's mean.
pub(crate) fn read(
    tables: &[KeyedTable],
    stations: &Stations,
    cases: &[Case],
    options: &ReadOptions,
) -> ReadResult<Vec<Field>> {
    let tables: Vec<&KeyedTable> = tables.iter().filter(|table| table.layout.has(Predictor)).collect();
    if tables.is_empty() {
        return Ok(Vec::new());
    }
    let mut all = gather(&tables)?;
    if let Some(rule) = DailyRule::of(options) {
        daily::of_forecasts(&mut all, rule.with(Daily::Mean))?;
    }
    if !stations.served.is_empty() {
        all.serve(&stations.served, &names(tables))?;
    }
    let places: Vec<Option<usize>> = cases.iter().map(|case| all.cases.binary_search(case).ok()).collect();
    let field = |(index, name): (usize, &String)| {
        let values = places.iter().map(|place| place.map_or(f64::NAN, |case| all.members(case)[index]));
        Field { name: name.clone(), values: values.collect() }
    };
    Ok(all.member_names.iter().enumerate().map(field).collect())
}

/// Gathers the predictors as if they were members. If a case has several rows, such as one per member, their mean is
/// taken.
fn gather(tables: &[&KeyedTable]) -> ReadResult<Ensemble> {
    let name_of = |table: &KeyedTable, column: usize| match table.layout.columns[column].heading {
        "" => format!("column{}", column + 1),
        heading => heading.to_owned(),
    };
    let of_table =
        |table: &&KeyedTable| Vec::from_iter(table.layout.with_role(Predictor).into_iter().map(|c| name_of(table, c)));
    let predictors = Vec::from_iter(distinct(tables.iter().flat_map(of_table)));
    if predictors.len() > limits::PREDICTORS {
        return Err(limits::exceeded(&names(tables.iter().copied()), limits::PREDICTORS, "predictors"));
    }
    let cases = Vec::from_iter(distinct(tables.iter().flat_map(|table| &table.rows).map(Row::case)));
    limits::check_cases(&names(tables.iter().copied()), cases.len() as u64, predictors.len())?;

    let width = predictors.len();
    let (mut sums, mut counts) = (vec![0.0; cases.len() * width], vec![0u32; cases.len() * width]);
    for table in tables {
        let columns = table.layout.with_role(Predictor);
        let places: Vec<usize> = of_table(table).iter().map(|own| predictors.partition_point(|p| p < own)).collect();
        table.visit(|row, record| {
            let first = width * cases.partition_point(|&case| case < row.case());
            for (&column, place) in columns.iter().zip(&places) {
                let value = Tally::default().read(table, row, record, column, TargetUnit::AS_WRITTEN);
                let value = value.ok_or_else(|| explain(table, record, column))?;
                if !value.is_nan() {
                    sums[first + place] += value;
                    counts[first + place] += 1;
                }
            }
            Ok(())
        })?;
    }
    sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum /= f64::from(count));
    Ok(Ensemble {
        member_names: predictors,
        summarised_by: None,
        given: Vec::new(),
        has_hours: tables.iter().any(|table| table.has_hours),
        unit: None,
        observation_unit: None,
        forecasts: sums,
        observations: vec![f64::NAN; cases.len()],
        origins: vec![Origin::default(); cases.len()],
        cases,
    })
}
