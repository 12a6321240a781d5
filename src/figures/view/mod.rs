//! A backtest's results, arranged for the page.

mod calibration;
mod dispersion;
mod events;
mod forecasts;
mod map;
mod meteogram;
mod overview;
mod parameters;
pub(crate) mod period;
mod predicted;
mod scores;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod truth_tests;
pub(crate) mod types;

pub(crate) use crate::study::results::comparison::significance;
pub(crate) use crate::study::results::table::scores;
pub(crate) use calibration::{
    QuantileReliability, RELIABILITY_LEVELS, coverage_band, coverage_bands, histograms, quantile_reliabilities,
};
pub(crate) use dispersion::{Spread, Tail, spreads, tails};
pub(crate) use events::{Event, EventRow, event};
pub(crate) use forecasts::{case, fan, outlook, outlook_csv};
pub(crate) use map::{MapMeasure, MappedStation, mapped_stations};
pub(crate) use meteogram::{Meteogram, Step, best_observed_run, last_dates, meteogram};
pub(crate) use overview::{overview, progress};
pub(crate) use parameters::{chain, traces};
pub(crate) use predicted::latest_runs;
pub(crate) use scores::{by_month, by_station, compare, differences};

use crate::study::Backtest;

/// The finished method with this id.
fn find(backtest: &Backtest, id: &str) -> Option<usize> {
    backtest.finished().into_iter().find(|&method| backtest.entries()[method].id == id)
}
