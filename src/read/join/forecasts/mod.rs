//! Turns the rows of the forecasts into values that a station could observe: speeds, amounts and daily values.

pub(super) mod accumulation;
pub(super) mod components;
pub(super) mod daily;
pub(super) mod ensemble;
mod gather;
pub(crate) mod given;
pub(super) mod groups;
pub(super) mod members;
mod overlap;
pub(super) mod predictors;
pub(super) mod summaries;

use super::align::stations::Stations;
use super::align::variable_name::{Choice, only};
use super::findings::Found;
use super::given_units::GivenUnits;
use super::keyed::{KeyedTable, names};
use super::timing;
use super::wanted::Wanted;
use crate::data::{MINUTES_PER_DAY, Statistic, Timing};
use crate::read::options::{Daily, ReadOptions};
use crate::read::remark::{ReadResult, Remark};
use accumulation::Periods;
use daily::DailyRule;
use ensemble::Ensemble;
use gather::{Gathering, gather};
use given::ReadModels;
use members::MemberSelectors;
use overlap::Steps;

/// The forecasts, with what their values mean in time.
pub(super) struct Forecasts {
    pub ensemble: Ensemble,
    pub selectors: MemberSelectors,
    pub models: ReadModels,
    pub periods: Periods,
    /// Whether the files or `--daily` state the periods, which are otherwise taken to be the steps.
    pub states_periods: bool,
    /// The steps of the runs as they were read, unless they are known to overlap.
    pub plain_steps: Option<Steps>,
}

pub(super) fn assemble(
    tables: &[KeyedTable],
    choice: &Choice,
    stations: &Stations,
    given_units: GivenUnits,
    options: &ReadOptions,
) -> ReadResult<Found<Forecasts>> {
    // Daily values and differences draw on other rows than those of the wanted lead time.
    let stated = timing::of_forecasts(tables);
    let needs_all = options.draws_on_other_leads() || stated.is_some_and(Timing::overlaps);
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
    let has_components = choice.labels().len() > 1;
    given::check_not_components(tables, has_components)?;
    let models = found.take(given::add(&mut ensemble, tables, &task, options)?);
    summaries::check_single_times(&ensemble, has_components, options)?;
    let steps = Steps::of(&ensemble);
    let (overlap, remark) = overlap_of(&ensemble, &steps, timing::given(options), stated);
    found.remarks.extend(remark);
    if let Some(timing) = overlap {
        models.allow(accumulation::flag_of(timing), &mut ensemble)?;
        accumulation::to_steps(&mut ensemble, timing)?;
    }
    let stated_minutes =
        if let Some(Timing::Period(_, minutes)) = stated { minutes.filter(|_| overlap.is_none()) } else { None };
    let mut periods =
        stated_minutes.map_or_else(|| Periods::of_steps(&ensemble), |minutes| Periods::all(minutes as i32));
    if let Some(remark) = accumulation::integrate(&mut ensemble, &periods) {
        models.allow("Turning rates into amounts", &mut ensemble)?;
        found.remarks.push(remark);
    }
    if let Some(rule) = DailyRule::of(options) {
        found.remarks.extend(daily::of_forecasts(&mut ensemble, rule)?);
        // The given forecasts are gone if the values of several times have become one.
        if ensemble.given.is_empty() {
            models.allow("--daily", &mut ensemble)?;
        }
        if rule.statistic == Daily::Sum {
            periods = Periods::all(MINUTES_PER_DAY);
        }
    }
    if !stations.served.is_empty() {
        ensemble.serve(&stations.served, &names(tables))?;
    }
    let states_periods = stated_minutes.is_some() || options.daily.is_some();
    let plain_steps = overlap.is_none().then_some(steps);
    let selectors = MemberSelectors::new(tables, task.has_several_variables);
    Ok((Forecasts { ensemble, selectors, models, periods, states_periods, plain_steps }, found))
}

/// Decides how the members overlap in time, if they do, and says so unless the user asked for exactly that.
fn overlap_of(
    ensemble: &Ensemble,
    steps: &Steps,
    given: Option<Timing>,
    stated: Option<Timing>,
) -> (Option<Timing>, Option<Remark>) {
    let can_convert = ensemble.leads().len() > 1 && ensemble.summarised_by.is_none();
    let Some(claimed) = given.or(stated.filter(|timing| timing.overlaps() && can_convert)) else { return (None, None) };
    // "Totals" may mean buckets, and a file that was differenced often keeps its old attributes.
    let in_buckets = steps.bucket_hours().map(|hours| Timing::Bucket(Statistic::Total, 60 * hours));
    match (steps.allow(claimed), in_buckets, given) {
        (true, _, Some(_)) => (Some(claimed), None),
        (true, _, None) => (Some(claimed), Some(accumulation::announce(claimed))),
        (false, Some(buckets), _) if claimed == Timing::SinceStart(Statistic::Total) => {
            (Some(buckets), Some(accumulation::announce(buckets)))
        }
        (false, _, Some(_)) => {
            let text = "The members often fall from one lead time to the next, which totals cannot. If each is the amount \
                        of one step, leave out --accumulated and --bucket-hours.";
            (Some(claimed), Some(Remark::new(text).warning()))
        }
        (false, _, None) => {
            let text = "The files call the members totals since the start of the run, but they often fall, and so are \
                        taken as the amounts of single steps.";
            (None, Some(Remark::new(text)))
        }
    }
}
