//! What a chart shows, in the data's own units and for no particular size, theme or backend.

use super::pen::Pen;
use serde::{Deserialize, Serialize};

/// An infinite coordinate stands for the edge of the frame, and NaN breaks a line.
pub(crate) type Point = [f64; 2];

pub(crate) const EDGE: f64 = f64::INFINITY;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Chart {
    pub title: String,
    pub keys: Vec<Key>,
    pub panels: Vec<Panel>,
    pub grid: Grid,
}

/// How panels share the width. Lengths are CSS pixels.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
pub(crate) enum Grid {
    /// One below the other.
    #[default]
    Wide,
    /// One below the other, each of this height.
    Stacked(f64),
    /// Side by side where there is room, each of this height.
    Columns(f64),
    /// Many small ones with the same vertical axis.
    Multiples,
    /// One panel of longitude and latitude, true to shape in its middle.
    Map,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Panel {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub marks: Vec<Mark>,
    pub spots: Vec<Spot>,
    /// Of the height that a stacked grid gives its panels.
    pub height_share: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Axis {
    pub label: String,
    pub scale: Scale,
    /// Values that the axis reaches whatever the data.
    pub reaches: Vec<f64>,
    /// Whether it goes no further than those.
    pub is_fixed: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Scale {
    Linear,
    Whole,
    /// Shares, labelled as percentages.
    Percent,
    /// Days since 1970.
    Date,
    /// The same for a few days, each named at its noon.
    Weekdays,
    /// Hours, labelled at whole days.
    Hours,
    /// Degrees, with the letters for the negative and the positive side.
    Degrees([char; 2]),
    /// One name at each whole number from 0. On a vertical axis they run downward.
    Names(Vec<String>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Mark {
    pub pen: Pen,
    pub style: Style,
    pub points: Vec<Point>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Style {
    /// A line that carries the pen's marker here and there.
    Line,
    Bold,
    Thick,
    Thin,
    /// One of many lines, at this opacity.
    Faint(f64),
    Dashed,
    /// The pen's marker at this radius.
    Dots(f64),
    /// A polygon at this opacity.
    Area(f64),
    /// Text that starts at the point and runs toward the middle of the frame.
    Note(String),
    /// Text beside a marker at the point, on the side of the middle of the frame.
    Label(String),
    /// A matrix cell around the point, filled at this opacity.
    Cell(f64, String),
}

/// A rectangle, line or point that stands for a row of the figure's table.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Spot {
    pub row: usize,
    pub corners: [Point; 2],
}

/// An entry of the legend.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Key {
    /// Present if the entry can be switched off.
    pub id: Option<String>,
    pub label: String,
    pub pen: Pen,
    pub style: Style,
}

impl Key {
    pub fn fixed(label: &str, pen: Pen, style: Style) -> Self {
        Self { id: None, label: label.into(), pen, style }
    }

    pub fn method(id: &str) -> Self {
        Self { id: Some(id.into()), label: super::format::method(id), pen: Pen::of_method(id), style: Style::Line }
    }
}

impl Axis {
    pub fn new(label: impl Into<String>, scale: Scale) -> Self {
        Self { label: label.into(), scale, reaches: Vec::new(), is_fixed: false }
    }

    pub fn linear(label: impl Into<String>) -> Self {
        Self::new(label, Scale::Linear)
    }

    pub fn dates() -> Self {
        Self::new("", Scale::Date)
    }

    pub fn names(label: &str, names: Vec<String>) -> Self {
        let end = names.len() as f64 - 0.5;
        Self::new(label, Scale::Names(names)).between(-0.5, end)
    }

    pub fn reaching(mut self, value: f64) -> Self {
        self.reaches.push(value);
        self
    }

    pub fn between(self, low: f64, high: f64) -> Self {
        Self { reaches: vec![low, high], is_fixed: true, ..self }
    }
}

impl Panel {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self { title: title.into(), x, y, marks: Vec::new(), spots: Vec::new(), height_share: 1.0 }
    }

    pub fn add(&mut self, pen: Pen, style: Style, points: impl IntoIterator<Item = Point>) {
        self.marks.push(Mark { pen, style, points: points.into_iter().collect() });
    }

    pub fn curve(&mut self, pen: Pen, style: Style, x: &[f64], y: &[f64]) {
        self.add(pen, style, x.iter().zip(y).map(|(&x, &y)| [x, y]));
    }

    pub fn band(&mut self, pen: Pen, opacity: f64, x: &[f64], lower: &[f64], upper: &[f64]) {
        let outline = x.iter().zip(lower).chain(x.iter().zip(upper).rev());
        self.add(pen, Style::Area(opacity), outline.map(|(&x, &y)| [x, y]));
    }

    pub fn level(&mut self, y: f64) {
        self.add(Pen::GUIDE, Style::Dashed, [[-EDGE, y], [EDGE, y]]);
    }

    pub fn upright(&mut self, pen: Pen, style: Style, x: f64) {
        self.add(pen, style, [[x, -EDGE], [x, EDGE]]);
    }

    /// A rectangle, from its left and right and its bottom and top.
    pub fn block(&mut self, pen: Pen, opacity: f64, sides: [f64; 2], [bottom, top]: [f64; 2]) {
        self.band(pen, opacity, &sides, &[bottom; 2], &[top; 2]);
    }

    /// Shades the stretch between two values in the row at y.
    pub fn range_in_row(&mut self, opacity: f64, [low, high]: [f64; 2], y: f64) {
        self.band(Pen::GUIDE, opacity, &[low, high], &[y - 0.32; 2], &[y + 0.32; 2]);
    }

    /// Makes the level row at y stand for a row of the table.
    pub fn spot_across(&mut self, row: usize, y: f64) {
        self.spot(row, [[-EDGE, y - 0.5], [EDGE, y + 0.5]]);
    }

    pub fn spot(&mut self, row: usize, corners: [Point; 2]) {
        self.spots.push(Spot { row, corners });
    }

    /// Makes the upright line at each `x` stand for one row, counting from `first_row`.
    pub fn spots_along(&mut self, x: &[f64], first_row: usize) {
        for (index, &x) in x.iter().enumerate() {
            self.spot(first_row + index, [[x, -EDGE], [x, EDGE]]);
        }
    }
}
