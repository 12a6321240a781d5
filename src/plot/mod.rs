//! The page's figures. `figures` describes each as a [`Chart`] and a table; `draw` paints a chart on any backend.

mod chart;
pub(crate) mod draw;
mod figure;
pub(crate) mod figures;
mod format;
mod pen;

pub(crate) use chart::Chart;
pub(crate) use figure::{Figure, LegendEntry};
