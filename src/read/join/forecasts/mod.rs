//! Turns the rows of the forecasts into values that a station could observe: speeds, amounts and daily values.

pub(super) mod accumulation;
pub(super) mod components;
pub(super) mod daily;
pub(super) mod ensemble;
mod gather;
pub(super) mod groups;
mod members;
pub(super) mod predictors;
pub(super) mod summaries;

use super::align::stations::Stations;
use super::align::variable_name::{Choice, only};
use super::findings::Found;
use super::given_units::GivenUnits;
use super::keyed::{KeyedTable, names};
use super::wanted::Wanted;
use crate::read::options::ReadOptions;
use crate::read::remark::ReadResult;
use ensemble::Ensemble;
use gather::{Gathering, gather};

pub(super) fn assemble(
    tables: &[KeyedTable],
    choice: &Choice,
    stations: &Stations,
    given_units: GivenUnits,
    options: &ReadOptions,
) -> ReadResult<Found<Ensemble>> {
    // Daily values and differences draw on other rows than those of the wanted lead time.
    let needs_all = options.daily.is_some() || options.accumulated;
    let task = Gathering {
        stations: &stations.list,
        wanted: if needs_all { Wanted::default() } else { Wanted::in_tables(options, tables) },
        given_units,
        has_several_variables: choice.offered.len() > 1 || choice.labels().len() > 1,
    };
    let (mut ensemble, mut found) = match choice.labels()[..] {
        [eastward, northward] => {
            let (mut wind, found) = gather(&only(tables, eastward), &task)?;
            components::combine(&mut wind, &gather(&only(tables, northward), &task)?.0);
            (wind, found)
        }
        _ => gather(tables, &task)?,
    };
    summaries::check_single_times(&ensemble, choice.labels().len() > 1, options)?;
    if options.accumulated {
        accumulation::difference(&mut ensemble)?;
    }
    found.remarks.extend(accumulation::integrate(&mut ensemble));
    if let Some(rule) = options.daily {
        found.remarks.extend(daily::of_forecasts(&mut ensemble, rule)?);
    }
    if !stations.served.is_empty() {
        ensemble.serve(&stations.served, &names(tables))?;
    }
    Ok((ensemble, found))
}
