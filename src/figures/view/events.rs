//! How each method forecast the event that the observation exceeds the threshold.

use super::calibration::consistency_bands;
use crate::math::sample::mean;
use crate::study::Backtest;
use crate::study::results::threshold::{ThresholdRow, threshold_scores};
use crate::verify::event::{Chances, Split, area_under};

/// Curves are kept at up to this many even steps of the chance, and as many of the cases.
const STEPS: usize = 25;

pub(crate) struct Event {
    pub base_rate: f64,
    pub rows: Vec<EventRow>,
}

pub(crate) struct EventRow {
    pub id: String,
    pub brier: f64,
    pub weighted_crps: f64,
    pub split: Split,
    pub reliability: Vec<ReliabilityPoint>,
    /// Discrimination is defined only if the event happened in some cases and not in others.
    pub discrimination: Option<Discrimination>,
}

pub(crate) struct ReliabilityPoint {
    pub forecast: f64,
    pub observed: f64,
    /// Where `observed` would lie if the forecast were calibrated.
    pub range: [f64; 2],
    /// The share of cases with at most this chance.
    pub share_up_to: f64,
}

pub(crate) struct Discrimination {
    /// The shares of non-events and of events that were warned of.
    pub roc: Vec<[f64; 2]>,
    pub area: f64,
    /// Ratios of cost to loss, each with the economic value there.
    pub values: Vec<[f64; 2]>,
}

/// Each method's forecasts of the event, once they are measured and if there is any observation.
pub(crate) fn event(backtest: &Backtest) -> Option<Event> {
    let outcomes: Vec<bool> =
        backtest.scored_cases().map(|case| backtest.dataset().observations[case] > backtest.threshold()).collect();
    let rows = backtest.finished().into_iter().zip(threshold_scores(backtest)?);
    Some(Event {
        base_rate: mean(outcomes.iter().map(|&outcome| f64::from(outcome))),
        rows: rows.map(|(method, scores)| row(backtest, method, &scores, &outcomes)).collect(),
    })
}

fn row(backtest: &Backtest, method: usize, scores: &ThresholdRow, outcomes: &[bool]) -> EventRow {
    let forecast: Vec<f64> = backtest.scored_exceedances(method).map(|case| case.probability).collect();
    let chances = Chances::new(&forecast);
    let events = chances.events(outcomes.iter().copied());
    let shares: Vec<f64> = chances.cases_up_to().iter().map(|cases| cases / forecast.len() as f64).collect();
    let shown = thinned(&chances.distinct, &shares);
    let curve = |events: &[f64]| {
        let recalibrated = chances.recalibrated(events);
        shown.iter().map(|&group| recalibrated[group]).collect::<Vec<_>>()
    };
    let ranges = consistency_bands(backtest, method)
        .ranges(|pits| curve(&chances.events(pits.iter().zip(&forecast).map(|(pit, chance)| 1.0 - pit < *chance))));
    let point = |((&group, observed), range): ((&usize, f64), [f64; 2])| ReliabilityPoint {
        forecast: chances.distinct[group],
        observed,
        range,
        share_up_to: shares[group],
    };
    EventRow {
        id: backtest.id(method),
        brier: scores.brier,
        weighted_crps: scores.weighted_crps,
        split: chances.split(&events),
        reliability: shown.iter().zip(curve(&events)).zip(ranges).map(point).collect(),
        discrimination: discrimination(&chances, &events),
    }
}

fn discrimination(chances: &Chances, events: &[f64]) -> Option<Discrimination> {
    let roc = chances.roc(events)?;
    let (false_alarms, hits): (Vec<f64>, Vec<f64>) = roc.iter().map(|&[x, y]| (x, y)).unzip();
    let costs = [0.01, 0.02, 0.03].into_iter().chain((2..38).map(|step| f64::from(step) / 40.0));
    Some(Discrimination {
        area: area_under(&roc),
        roc: thinned(&false_alarms, &hits).into_iter().map(|point| roc[point]).collect(),
        values: costs.map(|cost| [cost, chances.value(events, cost)]).collect(),
    })
}

/// The points of a rising curve in the unit square that are worth drawing: the ends, and each that enters a new cell.
fn thinned(x: &[f64], y: &[f64]) -> Vec<usize> {
    let cell = |point: usize| [x[point], y[point]].map(|value| (value * STEPS as f64) as usize);
    (0..x.len()).filter(|&point| point == 0 || point == x.len() - 1 || cell(point) != cell(point - 1)).collect()
}
