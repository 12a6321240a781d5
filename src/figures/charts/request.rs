//! The figures of one backtest, by what is asked for.

use super::context::Context;
use super::emphasis::Emphasis;
use super::{
    breakdown, case, chain, decomposition, differences, discrimination, fan, histograms, influence, intervals, map,
    matrices, models, outlook, quantile_reliability, reliability, skill, spread, tails, thresholds, traces, windows,
};
use crate::figures::Figure;
use crate::figures::view::{self, MapMeasure};
use crate::study::Backtest;
use crate::study::results::decomposition::splits;
use crate::study::results::models::compare_models;
use crate::study::results::threshold::further_threshold_scores;
use serde::Deserialize;

/// Which figures to make. Methods are given by id and stations by number.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum FigureRequest {
    /// Each method's skill over the raw ensemble and over climatology.
    Skill,
    /// The models with their weights, if the study compares them.
    Models,
    /// Scores by month and by station, and their differences from those of `reference`.
    Breakdowns { reference: String },
    /// One method's results on a map, with `station` marked.
    Map { id: String, measure: MapMeasure, station: usize },
    /// `span` dates of the fan chart, and the case nearest to `date`.
    Forecast {
        id: String,
        station: usize,
        date: Option<String>,
        span: usize,
        /// Whether a second panel shows each CDF minus that of this method.
        differences: bool,
    },
    /// One method's forecasts for the rows without an observation.
    Outlook { id: String },
    /// The rank histogram, and PIT histograms with so many bins.
    Histograms { bins: usize },
    /// The coverage and the width of the central interval.
    Intervals,
    /// How often the observations fell below each quantile.
    QuantileReliability,
    /// The parts of the CRPS.
    Decomposition,
    /// Spread against error, and the tails.
    Dispersion,
    /// The reliability diagram, and the scores and the ROC curve at the threshold.
    Reliability,
    /// The scores at the further thresholds.
    Thresholds,
    /// The pools' parameters over time.
    Pools { station: usize },
    /// One method's coefficients over time.
    Coefficients { id: String, station: usize },
    /// BMC's posterior on the date nearest to `date`.
    Chain { date: String, station: usize },
    /// The matrices of tests, and the differences of one pair.
    Significance { pair: Option<[String; 2]> },
}

/// The figures that are asked for, without the series whose ids are `hidden`. There are none until the results that
/// they need are ready.
pub(crate) fn of_backtest(backtest: &Backtest, request: &FigureRequest, hidden: &[String]) -> Vec<Figure> {
    let mut figures = make(backtest, request, &Context::new(backtest, hidden)).unwrap_or_default();
    // A figure that is empty only because its series are switched off must stay, since its legend switches them on.
    figures.retain(|figure| !figure.table.rows.is_empty() || figure.legend.iter().any(|entry| entry.id.is_some()));
    figures
}

/// Compares backtests that differ in their window alone, and marks the window in use.
pub(crate) fn of_windows(backtests: &[&Backtest], in_use: u32, hidden: &[String]) -> Option<Figure> {
    let lengths: Vec<_> = backtests.iter().filter_map(|backtest| view::overview(backtest).settings.window).collect();
    let context = Context::new(backtests.first()?, hidden);
    windows::figure(&context, &lengths, &view::compare(backtests), in_use)
}

fn make(backtest: &Backtest, request: &FigureRequest, context: &Context) -> Option<Vec<Figure>> {
    Some(match request {
        FigureRequest::Skill => vec![skill::figure(context, &view::scores(backtest))],
        FigureRequest::Models => vec![models::figure(context, &compare_models(&[backtest])?)],
        FigureRequest::Breakdowns { reference } => {
            let emphasis = Emphasis::new(backtest, reference);
            breakdown::figures(context, &view::by_month(backtest), &view::by_station(backtest), &emphasis)
        }
        FigureRequest::Map { id, measure, station } => {
            let stations = view::mapped_stations(backtest, id, *measure);
            vec![map::figure(context, id, *measure, &stations, *station)?]
        }
        FigureRequest::Forecast { id, station, date, span, differences } => {
            let fan = view::fan(backtest, id, *station)?;
            let row = fan::row_to_show(&fan, date.as_deref(), *span)?;
            let mut figures = vec![fan::figure(context, &fan, *station, row, *span)];
            if let Some(case) = view::case(backtest, fan.cases[row]) {
                figures.extend(case::figures(context, &case, &Emphasis::new(backtest, id), *differences));
            }
            figures
        }
        FigureRequest::Outlook { id } => vec![outlook::figure(context, id, &view::outlook(backtest, id))?],
        FigureRequest::Histograms { bins } => vec![histograms::figure(context, &view::histograms(backtest, *bins))],
        FigureRequest::Intervals => {
            vec![intervals::figure(context, &view::scores(backtest), &view::coverage_bands(backtest))]
        }
        FigureRequest::QuantileReliability => {
            vec![quantile_reliability::figure(context, &view::quantile_reliabilities(backtest))]
        }
        FigureRequest::Decomposition => {
            let ids = backtest.finished().into_iter().map(|method| backtest.id(method));
            vec![decomposition::figure(context, &Vec::from_iter(ids.zip(splits(backtest)?)))]
        }
        FigureRequest::Dispersion => {
            vec![spread::figure(context, &view::spreads(backtest)?), tails::figure(context, &view::tails(backtest)?)]
        }
        FigureRequest::Reliability => {
            let event = view::event(backtest)?;
            let mut figures = vec![reliability::diagram(context, &event), reliability::scores(context, &event)];
            figures.extend(discrimination::figure(context, &event));
            figures
        }
        FigureRequest::Thresholds => {
            let ids = backtest.finished().into_iter().map(|method| backtest.id(method));
            vec![thresholds::figure(context, ids.zip(further_threshold_scores(backtest)?))]
        }
        FigureRequest::Pools { station } => traces::of_pools(context, &view::traces(backtest, *station)),
        FigureRequest::Coefficients { id, station } => {
            let own = view::traces(backtest, *station).into_iter().find(|traces| traces.id == *id)?;
            vec![influence::figure(context, &own).unwrap_or_else(|| traces::of_method(context, &own))]
        }
        FigureRequest::Chain { date, station } => chain::figures(&view::chain(backtest, date, *station)?),
        FigureRequest::Significance { pair } => significance(backtest, pair.clone(), context)?,
    })
}

/// The two best methods stand in for a pair that is not given or has not finished.
fn significance(backtest: &Backtest, pair: Option<[String; 2]>, context: &Context) -> Option<Vec<Figure>> {
    let significance = view::significance(backtest);
    let finished_pair = pair.filter(|pair| pair.iter().all(|id| significance.ids.contains(id)));
    let [first, second] = finished_pair.or_else(|| differences::best_two(&view::scores(backtest)))?;
    let mut figures = matrices::figures(context, &significance, [&first, &second]);
    if let Some(over_time) = view::differences(backtest, &first, &second) {
        figures.push(differences::figure(context, &over_time, [&first, &second]));
    }
    Some(figures)
}
