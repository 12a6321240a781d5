//! All that a lesson shows at one setting of its knobs.

use crate::figures::Figure;
use crate::figures::chart::{Panel, Point};
use serde::Serialize;

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Scene {
    pub figures: Vec<Figure>,
    /// The numbers shown with the figures, each as a label and a formatted value.
    pub readings: Vec<(String, String)>,
    pub handles: Vec<Handle>,
    /// Where the knobs stand, which is not where they were set if an optimiser has moved them.
    pub values: Vec<f64>,
    /// Whether further steps would change nothing.
    pub has_converged: bool,
}

/// A point of a figure that can be dragged.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct Handle {
    pub figure: String,
    pub label: &'static str,
    /// The handle's position, as shares of the frame from the left and from the bottom.
    pub at: Point,
    pub across: Track,
    pub up: Option<Track>,
}

/// What dragging in one direction sets: the index of a knob, and that knob's values at the frame's two edges.
#[derive(Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct Track {
    pub knob: usize,
    pub ends: [f64; 2],
}

impl Scene {
    pub(super) fn new(values: &[f64], figures: Vec<Figure>, readings: &[(&str, String)]) -> Self {
        let readings = readings.iter().map(|(label, value)| (label.to_string(), value.clone())).collect();
        Self { figures, readings, handles: Vec::new(), values: values.to_vec(), has_converged: false }
    }
}

impl Handle {
    /// Places a handle on a panel, whose axes must be fixed. For each direction, `knobs` gives the knob's index and the
    /// coordinate at which that knob is zero.
    pub(super) fn new(figure: &str, label: &'static str, panel: &Panel, at: Point, knobs: &[(usize, f64)]) -> Self {
        let ends = [&panel.x, &panel.y].map(|axis| [axis.reaches[0], axis.reaches[1]]);
        let track = |axis: usize| Track { knob: knobs[axis].0, ends: ends[axis].map(|end| end - knobs[axis].1) };
        let at = [0, 1].map(|axis| (at[axis] - ends[axis][0]) / (ends[axis][1] - ends[axis][0]));
        Self { figure: figure.into(), label, at, across: track(0), up: (knobs.len() > 1).then(|| track(1)) }
    }
}
