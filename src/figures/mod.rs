//! The figures of a study.
//!
//! `view` arranges results for them, `charts` describes each as a [`Chart`] with a table and a caption, and `draw`
//! paints a chart as SVG or on a canvas. `report` puts figures into one HTML file.

pub(crate) mod chart;
pub(crate) mod charts;
pub(crate) mod draw;
pub(crate) mod figure;
pub(crate) mod format;
pub(crate) mod glossary;
pub(crate) mod pen;
pub(crate) mod report;
pub(crate) mod view;

pub(crate) use chart::Chart;
pub(crate) use figure::{Figure, FigureTable, LegendEntry};
pub(crate) use pen::Pen;
