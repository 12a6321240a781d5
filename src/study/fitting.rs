//! Fits one method to keep it.
//!
//! A model must give the forecast that a study would, and a study's fits start from one another. So the record is
//! carried on to the first date that knows all of its observations, and the study's own jobs run up to that date.

use super::backtest::Backtest;
use super::defaults;
use super::notes::{assumed_lead, unit_warning};
use super::plan::date_setting;
use super::scheduler::Scheduler;
use super::specification::Specification;
use super::task::models_key;
use crate::data::{Dataset, Day, lag_in_days};
use crate::methods::features::Extractor;
use crate::methods::{Climatology, FittedMethod, Forecaster, Method, Reference};
use crate::{Error, Settings};
use serde::{Deserialize, Serialize};

/// A method that is fitted to one series.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct FittedSeries {
    pub method: Method,
    /// The training data without their cases. They tell how new cases must be arranged.
    pub layout: Dataset,
    /// The first date whose forecast could know every observation that was trained on.
    pub first_day: Day,
    pub forecaster: Forecaster,
    pub notes: Vec<String>,
}

/// A fit whose jobs the scheduler has yet to hand out.
pub(crate) struct PendingFit {
    pub scheduler: Scheduler,
    backtest: u32,
    method: Method,
    /// The number of real cases. Those after them only carry the record on.
    cases: usize,
}

impl PendingFit {
    pub fn start(dataset: &Dataset, method: Method, settings: &Settings) -> Result<Self, Error> {
        settings.check()?;
        if method == Method::Given {
            return Err(Error::settings("The given forecasts need no fit. Fit a pool of them, such as lp."));
        }
        let to = date_setting("to", settings.to.as_deref())?;
        let usable = dataset.days.partition_point(|&day| to.is_none_or(|to| day <= to));
        let last_observed = dataset.observations[..usable].iter().rposition(|y| !y.is_nan());
        let last_observed =
            last_observed.ok_or_else(|| Error::too_few("The data hold no observation to learn from."))?;
        let lead_hours = defaults::resolve(settings, dataset).read.lead_hours.unwrap_or_default();
        let first_day = Day(dataset.days[last_observed].0 + lag_in_days(lead_hours));

        let cases = dataset.days.partition_point(|&day| day < first_day);
        let mut record = carried_on(dataset, cases, first_day);
        record.observations[last_observed + 1..].fill(f64::NAN);
        let settings = Settings {
            methods: Some(vec![method]),
            from: Some(first_day.to_string()),
            to: None,
            scenarios: None,
            ..settings.clone()
        };
        let mut scheduler = Scheduler::for_one_study(record.into());
        let backtest = scheduler.start_models(method, &settings)?;
        Ok(Self { scheduler, backtest, method, cases })
    }

    /// Gathers the models, once the scheduler is done.
    pub fn finish(&self) -> Result<FittedSeries, Error> {
        let backtest = self.scheduler.backtest(self.backtest).ok_or_else(Error::internal)?;
        let record = backtest.dataset().select(&Vec::from_iter(0..self.cases));
        let first_day = backtest.day(backtest.dataset().cases() - 1);
        let forecaster = match self.method.reference() {
            Some(Reference::Raw) if !record.has_only_given() => Forecaster::Raw,
            Some(Reference::Climatology) => {
                Forecaster::Climatology(Climatology::fit(&record, record.cases(), first_day, backtest.lag()))
            }
            _ => fitted_forecaster(backtest, self.method, &record).ok_or_else(Error::internal)?,
        };
        let assumed = backtest.plan().lead_is_assumed.then(|| assumed_lead(backtest.lead_hours()));
        Ok(FittedSeries {
            method: self.method,
            layout: Dataset { lead_hours: Some(backtest.lead_hours()), ..record.select(&[]) },
            first_day,
            forecaster,
            notes: assumed.into_iter().chain(unit_warning(&record)).collect(),
        })
    }
}

/// The first `cases` of a dataset, and then a case for every station on each later day up to `last_day`. Those cases
/// repeat the station's latest members. No fit learns from them, but each of their dates is a step of the warm starts.
fn carried_on(dataset: &Dataset, cases: usize, last_day: Day) -> Dataset {
    let mut latest = vec![None; dataset.station_names.len()];
    for case in 0..dataset.days.partition_point(|&day| day <= last_day) {
        latest[dataset.stations[case] as usize] = Some(case);
    }
    let mut chosen: Vec<usize> = (0..cases).collect();
    let mut days = dataset.days[..cases].to_vec();
    for day in dataset.days[cases - 1].0 + 1..=last_day.0 {
        chosen.extend(latest.iter().flatten());
        days.resize(chosen.len(), Day(day));
    }
    Dataset { days, ..dataset.select(&chosen) }
}

fn fitted_forecaster(backtest: &Backtest, method: Method, record: &Dataset) -> Option<Forecaster> {
    let last_block = backtest.calendar().block_of(backtest.dataset().cases() - 1);
    let fitted = |fit: &Specification| {
        let models = backtest.latest_models((models_key(fit), last_block))?.clone();
        let extractor =
            fit.features.as_ref().map(|set| Extractor::after(set, record, backtest.screening(), backtest.lag()));
        Some(FittedMethod { extractor, requirement: fit.requirement.clone(), models })
    };
    let own = backtest.plan().specification_of(method)?;
    let components = own.components().map(|component| fitted(component)).collect::<Option<_>>()?;
    Some(Forecaster::Fitted { own: Box::new(fitted(own)?), components })
}
