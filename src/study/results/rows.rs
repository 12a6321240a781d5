//! The forecasts and the coefficients of a backtest as rows. The library hands them out, and the files write them.

use crate::data::Day;
use crate::math::CompactSort;
use crate::methods::Role;
use crate::methods::training::{BlockFits, Fit, Status, TrainingSet};
use crate::study::Backtest;
use std::fmt;

/// One method's forecast of one case: a row of `forecasts.csv`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(serde::Serialize, tsify::Tsify), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub struct ForecastRow<'a> {
    /// The date that the forecast is for.
    #[cfg_attr(feature = "web", serde(serialize_with = "as_text"), tsify(type = "string"))]
    pub date: Day,
    /// The station's name.
    pub station: &'a str,
    /// The method's id.
    pub method: &'a str,
    /// The lead time of its series.
    pub lead_hours: f64,
    /// The hour of the day (UTC) of its series; `None` where the values are for whole days.
    pub valid_hour: Option<u8>,
    /// The observation, unless it is missing.
    pub observation: Option<f64>,
    /// The CRPS, where there is an observation.
    pub crps: Option<f64>,
    /// The probability integral transform of the observation, randomised where the CDF jumps.
    pub pit: Option<f64>,
    /// The quantiles at 5, 25, 50, 75 and 95%.
    pub quantiles: [f64; 5],
    /// The parameters of an EMOS distribution, as [`Distribution`](crate::Distribution)'s constructors take them.
    /// Other methods have none.
    pub parameters: Vec<f64>,
    /// The probability of exceeding the threshold, if the settings have one.
    pub exceedance: Option<f64>,
    /// The observation's rank among the members, which only the raw ensemble has.
    pub rank: Option<u32>,
    /// Whether something cruder stood in for the method.
    pub is_fallback: bool,
    /// The quantiles at the levels of the setting `quantiles`, in rising order.
    pub further_quantiles: Vec<f64>,
    /// The chances of exceeding the values of the setting `thresholds`, in rising order of those.
    pub further_exceedances: Vec<f64>,
    /// Whether no observation of the station was known when the forecast was issued.
    pub is_unobserved_site: bool,
}

/// One coefficient of one fit: a row of `parameters.csv`.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(serde::Serialize, tsify::Tsify), serde(rename_all = "camelCase"))]
#[non_exhaustive]
pub struct ParameterRow<'a> {
    /// The date that the fit was made for.
    #[cfg_attr(feature = "web", serde(serialize_with = "as_text"), tsify(type = "string"))]
    pub date: Day,
    /// The method's id.
    pub method: &'a str,
    /// The lead time of its series.
    pub lead_hours: f64,
    /// The hour of the day (UTC) of its series; `None` where the values are for whole days.
    pub valid_hour: Option<u8>,
    /// The coefficient's name, or `training_score`.
    pub name: &'a str,
    /// The coefficient's value.
    pub value: f64,
    /// The stations that the fit was trained on.
    #[cfg_attr(feature = "web", serde(serialize_with = "as_text"), tsify(type = "string"))]
    pub set: Stations<'a>,
    /// How the fit went.
    #[cfg_attr(feature = "web", serde(serialize_with = "as_text"), tsify(type = "string"))]
    pub status: Status,
}

/// The stations that one fit was trained on. It displays as in the column `set` of `parameters.csv`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stations<'a> {
    /// All stations.
    Regional,
    /// The cluster of this number, counted from 1.
    Cluster(u32),
    /// The station of this name.
    Single(&'a str),
}

impl fmt::Display for Stations<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Regional => write!(formatter, "regional"),
            Self::Cluster(number) => write!(formatter, "cluster {number}"),
            Self::Single(name) => write!(formatter, "station {name}"),
        }
    }
}

/// JavaScript gets dates and choices as the result files write them.
#[cfg(feature = "web")]
fn as_text<S: serde::Serializer>(value: &impl fmt::Display, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(value)
}

/// The rows case by case, and within a case in the order of the methods.
pub(crate) fn forecasts(backtest: &Backtest) -> impl Iterator<Item = ForecastRow<'_>> {
    let mut methods: Vec<_> = backtest.finished().into_iter().map(|method| forecasts_of(backtest, method)).collect();
    let mut turns = (0..methods.len()).cycle();
    std::iter::from_fn(move || methods[turns.next()?].next()).flatten()
}

/// A method's row for each common case, or none for a gap.
fn forecasts_of(backtest: &Backtest, method: usize) -> impl Iterator<Item = Option<ForecastRow<'_>>> {
    let entry = &backtest.entries()[method];
    let is_parametric = entry.method.role() == Role::Emos;
    let mut exceedances = backtest.exceedances(method).filter(|_| backtest.settings().threshold.is_some());
    let mut further = backtest.further_exceedances(method);
    let present = |number: f64| Some(number).filter(|number| !number.is_nan());
    backtest.scores(method).map(move |score| {
        let case = score.case();
        let distribution = is_parametric.then(|| backtest.own_distribution(method, case)).flatten();
        let exceedance = exceedances.next().map(|(_, exceedance)| exceedance.probability);
        let further = further.next().map_or(&[][..], |(_, own)| own);
        score.is_forecast().then(|| ForecastRow {
            date: backtest.day(case),
            station: backtest.station(case),
            method: &entry.id,
            lead_hours: backtest.lead_hours(),
            valid_hour: backtest.dataset().valid_hour(),
            observation: backtest.observation(case),
            crps: present(score.crps()),
            pit: present(score.pit()),
            quantiles: backtest.quantiles(score),
            parameters: distribution.map(|distribution| distribution.parameters()).unwrap_or_default(),
            exceedance,
            rank: present(score.rank()).map(|rank| rank as u32),
            is_fallback: score.is_fallback(),
            further_quantiles: score.further_quantiles(),
            further_exceedances: further.iter().map(|own| own.probability).collect(),
            is_unobserved_site: backtest.is_unobserved_site(case),
        })
    })
}

/// The rows date by date, for all dates that a method was fitted for, even before the other methods began.
pub(crate) fn parameters(backtest: &Backtest) -> impl Iterator<Item = ParameterRow<'_>> {
    let mut fits = Vec::new();
    for method in backtest.methods() {
        fits.extend(backtest.fits(method, backtest.plan().wanted.clone()).map(|(block, fit)| (method, block, fit)));
    }
    fits.compact_sort_by_key(|(_, _, fit)| fit.date);
    fits.into_iter().flat_map(|(method, block, fit)| parameters_of(backtest, method, block, fit))
}

fn parameters_of<'a>(
    backtest: &'a Backtest,
    method: usize,
    block: &'a BlockFits,
    fit: &'a Fit,
) -> impl Iterator<Item = ParameterRow<'a>> {
    let set = match fit.set {
        TrainingSet::Regional => Stations::Regional,
        TrainingSet::Cluster(number) => Stations::Cluster(number),
        TrainingSet::Station(station) => Stations::Single(&backtest.dataset().station_names[station as usize]),
    };
    let score = fit.training_score.map(|score| ("training_score", score));
    let coefficients = block.names.iter().map(String::as_str).zip(fit.values.iter().copied());
    score.into_iter().chain(coefficients).map(move |(name, value)| ParameterRow {
        date: backtest.calendar().days[fit.date],
        method: &backtest.entries()[method].id,
        lead_hours: backtest.lead_hours(),
        valid_hour: backtest.dataset().valid_hour(),
        name,
        value,
        set,
        status: if block.is_fallback(fit) { Status::Fallback } else { fit.status },
    })
}
