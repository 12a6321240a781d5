//! One forecast run at one station, across its lead times.

use super::find;
use crate::data::distinct;
use crate::distribution::Prediction;
use crate::study::{Backtest, StudyResults};
use crate::verify::scenarios::even_quantiles;
use std::collections::BTreeMap;

const SHOWN_DAYS: i32 = 21;

pub(crate) struct Meteogram {
    pub id: String,
    pub station: String,
    pub has_hours: bool,
    /// Every run that the station has, in order: its start and its first valid time, in minutes since 1970.
    pub runs: Vec<[i32; 2]>,
    /// The index of the one that is shown.
    pub run: usize,
    /// The steps of that run, of which there is at least one.
    pub steps: Vec<Step>,
    pub threshold: f64,
}

pub(crate) struct Step {
    /// The valid time.
    pub minutes: i32,
    pub lead_hours: f64,
    /// NaN stands for whatever is missing, and for the results of a method that has a gap or has not finished.
    pub observation: f64,
    /// The members and the scenarios follow the member names of the whole study.
    pub members: Vec<f64>,
    pub scenarios: Vec<f64>,
    /// The quantiles at 5, 25, 50, 75 and 95%.
    pub quantiles: [f64; 5],
    /// The chances of more than the threshold, and of more than zero.
    pub chances: [f64; 2],
    pub is_unobserved_site: bool,
}

/// The run that starts nearest to `issue`, or else the latest, unless the station has no forecast.
pub(crate) fn meteogram(
    study: &StudyResults,
    id: &str,
    station: &str,
    issue: Option<i32>,
    threshold: f64,
) -> Option<Meteogram> {
    let cases: Vec<(&Backtest, usize)> =
        study.backtests.iter().flat_map(|&backtest| at_station(backtest, station)).collect();
    let mut starts = Vec::from_iter(distinct(
        cases.iter().map(|&(backtest, case)| [backtest.issue(case), backtest.dataset().minutes(case)]),
    ));
    starts.dedup_by_key(|start| start[0]);
    let distance = |index: &usize| (i64::from(starts[*index][0]) - i64::from(issue.unwrap_or(i32::MAX))).abs();
    let chosen = (0..starts.len()).min_by_key(distance)?;
    let own = cases.into_iter().filter(|&(backtest, case)| backtest.issue(case) == starts[chosen][0]);
    Some(Meteogram {
        id: id.into(),
        station: station.into(),
        has_hours: study.backtests[0].dataset().time_of_day.is_some(),
        steps: own.map(|(backtest, case)| step(backtest, case, id, threshold, &study.outline.member_names)).collect(),
        runs: starts,
        run: chosen,
        threshold,
    })
}

/// The start of the latest run among those with the most observations, and with some rain if any has.
pub(crate) fn best_observed_run(study: &StudyResults, station: &str) -> Option<i32> {
    let mut tallies: BTreeMap<i32, (usize, bool)> = BTreeMap::new();
    for (backtest, case) in study.backtests.iter().flat_map(|&backtest| at_station(backtest, station)) {
        let (count, has_weather) = tallies.entry(backtest.issue(case)).or_default();
        *count += usize::from(backtest.observation(case).is_some());
        *has_weather |= backtest.observation(case).is_some_and(|observed| observed != 0.0);
    }
    tallies.into_iter().max_by_key(|&(_, tally)| tally).map(|(issue, _)| issue)
}

/// The last observed dates of one series, as if they were the steps of a run.
pub(crate) fn last_dates(backtest: &Backtest, id: &str, station: &str) -> Option<Meteogram> {
    let mut cases = Vec::from_iter(at_station(backtest, station).map(|(_, case)| case));
    let last = *cases.iter().rfind(|&&case| backtest.observation(case).is_some()).or(cases.last())?;
    cases.retain(|&case| (0..SHOWN_DAYS).contains(&(backtest.dataset().days[last].0 - backtest.day(case).0)));
    let threshold = backtest.threshold();
    Some(Meteogram {
        id: id.into(),
        station: station.into(),
        has_hours: backtest.dataset().time_of_day.is_some(),
        runs: Vec::new(),
        run: 0,
        steps: cases
            .into_iter()
            .map(|case| step(backtest, case, id, threshold, &backtest.dataset().member_names))
            .collect(),
        threshold,
    })
}

fn at_station<'a>(backtest: &'a Backtest, name: &str) -> impl Iterator<Item = (&'a Backtest, usize)> + use<'a> {
    let station = backtest.dataset().station_names.iter().position(|own| own == name).map(|station| station as u32);
    backtest
        .cases()
        .filter(move |&case| Some(backtest.dataset().stations[case]) == station)
        .map(move |case| (backtest, case))
}

fn step(backtest: &Backtest, case: usize, id: &str, threshold: f64, member_names: &[String]) -> Step {
    let by_name = |own: Vec<f64>| backtest.dataset().among(member_names, own);
    let members: Vec<f64> = backtest.dataset().members(case).collect();
    let present = members.iter().filter(|member| !member.is_nan()).count();
    let describe = |_, prediction: Prediction| {
        let chances = [threshold, 0.0].map(|amount| 1.0 - prediction.cdf(amount));
        (
            prediction.quantiles([0.05, 0.25, 0.5, 0.75, 0.95]),
            chances,
            backtest.couple(case, &even_quantiles(prediction, present)),
        )
    };
    let source = find(backtest, id).map(|method| backtest.source(method, backtest.calendar().block_of(case)));
    let forecast = source.filter(|source| source.forecasts(case)).map(|source| source.map(&[case], describe).remove(0));
    let (quantiles, chances, scenarios) = forecast.unwrap_or(([f64::NAN; 5], [f64::NAN; 2], Vec::new()));
    Step {
        minutes: backtest.dataset().minutes(case),
        lead_hours: backtest.lead_hours(),
        observation: backtest.dataset().observations[case],
        members: by_name(members),
        scenarios: by_name(scenarios),
        quantiles,
        chances,
        is_unobserved_site: backtest.is_unobserved_site(case),
    }
}
