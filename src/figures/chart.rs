//! What a chart shows, in the data's own units and for no particular size, theme or backend.

use super::pen::Pen;
use serde::{Deserialize, Serialize};

/// An infinite coordinate stands for the edge of the frame, and NaN breaks a line.
pub(crate) type Point = [f64; 2];

/// The coordinate of the frame's far edge. Its negative is that of the near edge.
pub(crate) const EDGE: f64 = f64::INFINITY;

/// The points of a line are broken at this one.
pub(crate) const BREAK: Point = [f64::NAN; 2];

/// The radius of a marker that stands alone for one method's value, in CSS pixels.
pub(crate) const LARGE_DOT: f64 = 4.8;

/// The multiples of this number spread evenly over the unit interval, which staggers marks that would coincide.
pub(crate) const GOLDEN_SECTION: f64 = 0.618;

/// Half the height of a shaded range, in rows.
const RANGE_HALF_HEIGHT: f64 = 0.32;

/// Panels with a title and a legend.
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
    /// Panels lie one below the other, with a height that suits the width.
    #[default]
    Wide,
    /// Panels of this height lie one below the other.
    Stacked(f64),
    /// Panels of this height stand side by side where there is room.
    Columns(f64),
    /// Many small panels share one vertical axis.
    Multiples,
    /// One panel shows longitude and latitude, true to shape in its middle.
    Map,
}

/// One pair of axes with all that is drawn on it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Panel {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub marks: Vec<Mark>,
    pub spots: Vec<Spot>,
    /// The panel's share of the height that the grid gives its panels.
    pub height_share: f64,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Axis {
    pub label: String,
    pub scale: Scale,
    /// Values that the axis includes whatever the data.
    pub reaches: Vec<f64>,
    /// Whether the axis ends at those values.
    pub is_fixed: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Scale {
    Linear,
    /// Numbers, labelled only where they are integers.
    Whole,
    /// Shares, labelled as percentages.
    Percent,
    /// Days since 1970.
    Date,
    /// Days since 1970 on an axis of a few days, each named at its noon.
    Weekdays,
    /// Hours, labelled at whole days.
    Hours,
    /// Degrees, with the letters for the negative and the positive side.
    Degrees([char; 2]),
    /// One name at each integer from 0. On a vertical axis the names go downward.
    Names(Vec<String>),
}

/// A line, an area, a text or a set of markers.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Mark {
    pub pen: Pen,
    pub style: Style,
    pub points: Vec<Point>,
}

/// How the points of a mark are drawn.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum Style {
    /// A line that carries the pen's marker here and there.
    Line,
    /// A thick line that carries the pen's marker.
    Bold,
    /// A thick line without markers.
    Thick,
    /// A thin line without markers.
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
    /// The id by which the entry is switched off, if it can be.
    pub id: Option<String>,
    pub label: String,
    pub pen: Pen,
    pub style: Style,
}

impl Key {
    /// An entry that cannot be switched off.
    pub fn fixed(label: &str, pen: Pen, style: Style) -> Self {
        Self { id: None, label: label.into(), pen, style }
    }

    /// The entry of a method, which can be switched off.
    pub fn method(id: &str, pen: Pen) -> Self {
        Self { id: Some(id.into()), label: super::format::method(id), pen, style: Style::Line }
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

    /// Extends the axis to the value.
    pub fn reaching(mut self, value: f64) -> Self {
        self.reaches.push(value);
        self
    }

    /// Fixes both ends of the axis.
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

    /// Fills the area between two curves.
    pub fn band(&mut self, pen: Pen, opacity: f64, x: &[f64], lower: &[f64], upper: &[f64]) {
        let outline = x.iter().zip(lower).chain(x.iter().zip(upper).rev());
        self.add(pen, Style::Area(opacity), outline.map(|(&x, &y)| [x, y]));
    }

    /// Adds a dashed horizontal line across the panel.
    pub fn level(&mut self, y: f64) {
        self.add(Pen::GUIDE, Style::Dashed, [[-EDGE, y], [EDGE, y]]);
    }

    pub fn upright(&mut self, pen: Pen, style: Style, x: f64) {
        self.add(pen, style, [[x, -EDGE], [x, EDGE]]);
    }

    /// Fills a rectangle, given by its left and right and its bottom and top.
    pub fn block(&mut self, pen: Pen, opacity: f64, sides: [f64; 2], [bottom, top]: [f64; 2]) {
        self.band(pen, opacity, &sides, &[bottom; 2], &[top; 2]);
    }

    /// Shades the stretch between two values in the row at y.
    pub fn range_in_row(&mut self, opacity: f64, [low, high]: [f64; 2], y: f64) {
        self.band(Pen::GUIDE, opacity, &[low, high], &[y - RANGE_HALF_HEIGHT; 2], &[y + RANGE_HALF_HEIGHT; 2]);
    }

    /// Makes the horizontal strip at `y` stand for a row of the table.
    pub fn spot_across(&mut self, row: usize, y: f64) {
        self.spot(row, [[-EDGE, y - 0.5], [EDGE, y + 0.5]]);
    }

    pub fn spot(&mut self, row: usize, corners: [Point; 2]) {
        self.spots.push(Spot { row, corners });
    }

    /// Makes the vertical line at each `x` stand for one row of the table, counting from `first_row`.
    pub fn spots_along(&mut self, x: &[f64], first_row: usize) {
        for (index, &x) in x.iter().enumerate() {
            self.spot(first_row + index, [[x, -EDGE], [x, EDGE]]);
        }
    }
}
