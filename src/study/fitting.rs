//! Fits one method to keep it.
//!
//! A model must give the forecast that a study would, and a study's fits start from one another. So each record is
//! carried on to the first date that knows all of its observations, and the study's own jobs run up to that date.

use super::backtest::Backtest;
use super::defaults;
use super::notes::{assumed_lead, unit_warning};
use super::plan::date_setting;
use super::scheduler::Scheduler;
use super::specification::Specification;
use super::task::models_key;
use crate::data::{Dataset, Day, FirstObservations, from_word, lag_in_days};
use crate::methods::features::Extractor;
use crate::methods::{Climatology, FittedMethod, Forecaster, Method, Reference, Sites};
use crate::settings::Component;
use crate::{Error, Settings};

/// A method that is fitted to one series.
pub(crate) struct FittedSeries {
    /// The training data.
    pub record: Dataset,
    pub lead_hours: f64,
    /// The first date whose forecast could know every observation that was trained on.
    pub first_day: Day,
    pub forecaster: Forecaster,
    pub sites: Sites,
}

/// A fit whose jobs a scheduler has yet to hand out.
pub(crate) struct PendingFit {
    /// The id of the method, or of the component.
    pub id: String,
    pub settings: Settings,
    pub is_by_lead: bool,
    pub notes: Vec<String>,
    /// The backtest of each series that can be fitted. There is at least one.
    pub backtests: Vec<u32>,
    /// The number of real cases in each. Those after them only carry the record on.
    cases: Vec<usize>,
}

/// A record that is carried on to the first date to forecast.
struct Record {
    dataset: Dataset,
    cases: usize,
    first_day: Day,
}

impl PendingFit {
    /// Plans the fit of each series. It is an error only if none can be fitted.
    pub fn start<'a>(
        series: impl IntoIterator<Item = &'a Dataset>,
        is_by_lead: bool,
        id: &str,
        settings: &Settings,
    ) -> Result<(Self, Scheduler), Error> {
        settings.check()?;
        let (id, mut settings) = asking_for(id, settings)?;
        if is_by_lead {
            settings.read.leads.get_or_insert("all".into());
        }
        let (mut records, mut failures) = (Vec::new(), Vec::new());
        for dataset in series {
            match Record::new(dataset, &settings) {
                Ok(record) => records.push(record),
                Err(cause) => failures.push((dataset.lead_hours, cause)),
            }
        }
        let (plans, series): (Vec<_>, Vec<_>) =
            records.into_iter().map(|own| ((own.cases, own.first_day, own.dataset.lead_hours), own.dataset)).unzip();
        let mut scheduler = Scheduler::for_models(series);
        let (mut backtests, mut all_cases) = (Vec::new(), Vec::new());
        for (index, (cases, first_day, lead_hours)) in plans.into_iter().enumerate() {
            let own = Settings { from: Some(first_day.to_string()), to: None, ..settings.clone() };
            match scheduler.start_models(index, &id, &own) {
                Ok(backtest) => {
                    backtests.push(backtest);
                    all_cases.push(cases);
                }
                Err(cause) => failures.push((lead_hours, cause)),
            }
        }
        let Some(first) = backtests.first().and_then(|&backtest| scheduler.backtest(backtest)) else {
            return Err(failures.into_iter().next().map_or_else(Error::internal, |(_, cause)| cause));
        };
        let notes = notes(first, &failures);
        Ok((Self { id, settings, is_by_lead, notes, backtests, cases: all_cases }, scheduler))
    }

    /// Gathers the models of each series, once the scheduler is done.
    pub fn finish(&self, scheduler: &Scheduler) -> impl Iterator<Item = Result<FittedSeries, Error>> {
        let fitted =
            |(&backtest, &cases): (&u32, &usize)| fitted_series(scheduler.backtest(backtest)?, &self.id, cases);
        self.backtests.iter().zip(&self.cases).map(fitted).map(|fitted| fitted.ok_or_else(Error::internal))
    }
}

/// The id as results spell it, and settings that ask for nothing else.
fn asking_for(id: &str, settings: &Settings) -> Result<(String, Settings), Error> {
    let id = id.trim();
    if Method::of_id(&id.to_lowercase()) == Some(Method::Given) {
        return Err(Error::settings("The given forecasts need no fit. Fit a pool of them, such as lp."));
    }
    let settings = Settings { scenarios: None, hide_stations: None, ..settings.clone() };
    if let Some(method) = from_word::<Method>(&id.to_lowercase()) {
        return Ok((method.id(), Settings { methods: Some(vec![method]), ..settings }));
    }
    if !id.contains(':') {
        let known: Vec<String> = Method::ALL.iter().filter(|&&own| own != Method::Given).map(|own| own.id()).collect();
        return Err(Error::settings(format!("The method must be one of {}, not \"{id}\".", known.join(", "))));
    }
    let id = Component::parse(id, &settings)?.id(&settings);
    Ok((id.clone(), Settings { methods: Some(Vec::new()), components: vec![id], ..settings }))
}

fn notes(first: &Backtest, failures: &[(Option<f64>, Error)]) -> Vec<String> {
    let assumed = first.plan().lead_is_assumed.then(|| assumed_lead(first.lead_hours()));
    let unfitted = failures.first().map(|(lead_hours, cause)| {
        let (count, hours) = (failures.len(), lead_hours.unwrap_or_default());
        format!("{count} series are not fitted, such as that at {hours} h: {cause}")
    });
    [assumed, unit_warning(first.dataset()), unfitted].into_iter().flatten().collect()
}

impl Record {
    fn new(dataset: &Dataset, settings: &Settings) -> Result<Self, Error> {
        let to = date_setting("to", settings.to.as_deref())?;
        let usable = dataset.days.partition_point(|&day| to.is_none_or(|to| day <= to));
        let last_observed = dataset.observations[..usable].iter().rposition(|y| !y.is_nan());
        let last_observed =
            last_observed.ok_or_else(|| Error::too_few("The data hold no observation to learn from."))?;
        let lead_hours = defaults::resolve(settings, dataset).read.lead_hours.unwrap_or_default();
        let first_day = Day(dataset.days[last_observed].0 + lag_in_days(lead_hours));
        let cases = dataset.days.partition_point(|&day| day < first_day);
        let mut dataset = carried_on(dataset, cases, first_day);
        dataset.observations[last_observed + 1..].fill(f64::NAN);
        Ok(Self { dataset, cases, first_day })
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

fn fitted_series(backtest: &Backtest, id: &str, cases: usize) -> Option<FittedSeries> {
    let record = backtest.dataset().select(&Vec::from_iter(0..cases));
    let first_day = backtest.day(backtest.dataset().cases() - 1);
    let forecaster = match (backtest.plan().specification_of(id), Method::of_id(id)?.reference()) {
        (Some(fit), _) => fitted_forecaster(backtest, fit, &record)?,
        (None, Some(Reference::Raw)) => Forecaster::Raw,
        (None, Some(Reference::Climatology)) => {
            Forecaster::Climatology(Climatology::fit(&record, record.cases(), first_day, backtest.lag()))
        }
        (None, None) => return None,
    };
    let sites = sites(backtest, id, &record);
    Some(FittedSeries { record, lead_hours: backtest.lead_hours(), first_day, forecaster, sites })
}

fn sites(backtest: &Backtest, id: &str, record: &Dataset) -> Sites {
    let own = backtest.plan().specification_of(id);
    let mut fits = own.into_iter().chain(own.into_iter().flat_map(|own| own.components()));
    let set = fits.find_map(|fit| fit.sites.as_ref());
    Sites {
        first_observations: FirstObservations::new(record, backtest.lag()),
        extractor: set.map(|set| Extractor::after(set, record, backtest.screening(), backtest.lag())),
    }
}

fn fitted_forecaster(backtest: &Backtest, own: &Specification, record: &Dataset) -> Option<Forecaster> {
    let last_block = backtest.calendar().block_of(backtest.dataset().cases() - 1);
    let fitted = |fit: &Specification| {
        let models = backtest.latest_models((models_key(fit), last_block))?.clone();
        let extractor =
            fit.features.as_ref().map(|set| Extractor::after(set, record, backtest.screening(), backtest.lag()));
        Some(FittedMethod {
            extractor,
            corrects_sites: fit.sites.is_some(),
            requirement: fit.requirement.clone(),
            models,
        })
    };
    let components = own.components().map(|component| fitted(component)).collect::<Option<_>>()?;
    Some(Forecaster::Fitted { own: Box::new(fitted(own)?), components })
}
