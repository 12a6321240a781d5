//! The page's figures. `figures` describes each as a [`Chart`] and a table; `draw` paints a chart on any backend.

mod chart;
pub(crate) mod charts;
pub(crate) mod draw;
mod figure;
mod format;
mod pen;
pub(crate) mod view;

pub(crate) use chart::Chart;
pub(crate) use figure::{Figure, LegendEntry};
