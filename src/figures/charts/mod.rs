//! One file per figure. Each turns a view of the results into a chart, a table and a caption.
//!
//! `request` chooses among the figures of one backtest, and `whole_runs` among those that span lead times.

pub(crate) mod agreement;
mod breakdown;
pub(crate) mod case;
mod chain;
pub(crate) mod consistency_band;
mod context;
mod decomposition;
mod differences;
mod discrimination;
mod emphasis;
mod fan;
pub(crate) mod histograms;
mod influence;
mod intervals;
mod leads;
mod map;
mod matrices;
mod meteogram;
mod models;
mod outlook;
mod period;
pub(crate) mod predicted;
mod quantile_reliability;
mod quantity;
mod reliability;
mod request;
mod scenarios;
mod shades;
mod skill;
mod spread;
mod tails;
#[cfg(test)]
pub(crate) mod tests;
mod thresholds;
mod timeline;
mod traces;
pub(crate) mod whole_runs;
mod windows;

pub(crate) use request::{FigureRequest, of_backtest, of_windows};
