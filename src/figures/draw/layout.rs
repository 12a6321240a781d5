//! Where each panel goes at a given width.

use super::surface::fitted;
use super::ticks::{range, ticks, widest};
use crate::figures::chart::{Chart, Grid, Panel, Point, Scale};
use serde::Serialize;

// All lengths are CSS pixels.
const ROW_HEIGHT: f64 = 27.0;
pub(super) const RIGHT_MARGIN: f64 = 14.0;
const LABEL_ROOM: f64 = 22.0;
/// What a map's labels take of its width.
const MAP_MARGINS: f64 = 70.0;
const LONGEST_NAME: f64 = 130.0;
const NARROWEST_FRAME: f64 = 20.0;
const NARROWEST_COLUMN: f64 = 380.0;
const NARROWEST_MULTIPLE: f64 = 170.0;
const GAP_BETWEEN_MULTIPLES: f64 = 20.0;

/// The least distances between ticks, by what their labels are.
mod tick_spacing {
    pub const VERTICAL: f64 = 34.0;
    pub const DATES: f64 = 78.0;
    pub const WEEKDAYS: f64 = 52.0;
    pub const NUMBERS: f64 = 62.0;
    pub const TURNED_NAMES: f64 = 15.0;
}

pub(super) struct Layout<'a> {
    pub frames: Vec<Frame<'a>>,
    pub height: f64,
}

/// A panel's plotting area, in CSS pixels.
pub(super) struct Frame<'a> {
    pub panel: &'a Panel,
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
    pub x_ticks: Vec<(f64, String)>,
    pub y_ticks: Vec<(f64, String)>,
    pub has_turned_names: bool,
    /// Where the axes' labels go; small multiples label only the first column.
    pub x_label_at: f64,
    pub y_label_at: Option<f64>,
    pub x_range: [f64; 2],
    pub y_range: [f64; 2],
}

/// Where a row of the figure's table is on the canvas, in CSS pixels.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct Target {
    pub row: usize,
    pub left: f64,
    pub right: f64,
    pub top: f64,
    pub bottom: f64,
}

impl<'a> Layout<'a> {
    pub fn new(chart: &'a Chart, width: f64, top: f64) -> Self {
        let columns = columns(chart, width);
        let cell_width = width / columns as f64;
        let mut layout = Self { frames: Vec::new(), height: top };
        let vertical: Vec<_> = chart.panels.iter().map(|panel| vertical_axis(chart.grid, panel, cell_width)).collect();
        let has_y_label = chart.panels.iter().any(|panel| !panel.y.label.is_empty());
        let label_room = if has_y_label { LABEL_ROOM } else { 0.0 };
        let tick_room = vertical.iter().map(|axis| widest(&axis.ticks)).fold(0.0, f64::max) + 10.0;
        let is_shared = matches!(chart.grid, Grid::Multiples);
        // Small multiples share one set of labels, and need only a gap between them.
        let own_room = if is_shared { GAP_BETWEEN_MULTIPLES } else { label_room + tick_room };
        let indent = label_room + tick_room - own_room;
        let cell_width = (width - indent) / columns as f64;

        let mut row_top = top;
        for (index, (panel, y)) in chart.panels.iter().zip(vertical).enumerate() {
            let column = index % columns;
            if column == 0 {
                row_top = layout.height;
            }
            let cell_left = indent + column as f64 * cell_width;
            let left = cell_left + own_room;
            let right = (cell_left + cell_width - RIGHT_MARGIN).max(left + NARROWEST_FRAME);
            let top = row_top + if panel.title.is_empty() { 10.0 } else { 32.0 };
            let bottom = top + y.height;
            let x_range = match chart.grid {
                Grid::Map => longitudes(x_range_of(panel), y.range, (right - left) / y.height),
                _ => x_range_of(panel),
            };
            let (x_ticks, has_turned_names) = horizontal_ticks(&panel.x.scale, x_range, right - left);
            let ticks_end = bottom + if has_turned_names { widest(&x_ticks) + 12.0 } else { 24.0 };
            layout.height = layout.height.max(ticks_end + if panel.x.label.is_empty() { 4.0 } else { 24.0 });
            layout.frames.push(Frame {
                panel,
                left,
                right,
                top,
                bottom,
                x_ticks,
                y_ticks: y.ticks,
                has_turned_names,
                x_label_at: ticks_end + 8.0,
                y_label_at: (!is_shared || column == 0).then_some(cell_left - indent + 8.0),
                x_range,
                y_range: y.range,
            });
        }
        layout
    }

    pub fn targets(&self) -> Vec<Target> {
        let mut targets = Vec::new();
        for frame in &self.frames {
            for spot in &frame.panel.spots {
                let [[x0, y0], [x1, y1]] = spot.corners.map(|corner| frame.place(corner));
                let (left, right, top, bottom) = (x0.min(x1), x0.max(x1), y0.min(y1), y0.max(y1));
                targets.push(Target { row: spot.row, left, right, top, bottom });
            }
        }
        targets
    }
}

impl Frame<'_> {
    /// Converts a point of the data to pixels. What lies outside goes to the edge, and NaN stays NaN.
    pub fn place(&self, [x, y]: Point) -> Point {
        let share = |value: f64, [low, high]: [f64; 2]| ((value - low) / (high - low)).clamp(0.0, 1.0);
        let goes_downward = matches!(self.panel.y.scale, Scale::Names(_));
        let depth = if goes_downward { share(y, self.y_range) } else { 1.0 - share(y, self.y_range) };
        [self.left + share(x, self.x_range) * (self.right - self.left), self.top + depth * (self.bottom - self.top)]
    }
}

/// The number of columns: as many as fit, but no more than it takes to fill the rows evenly.
fn columns(chart: &Chart, width: f64) -> usize {
    let most = match chart.grid {
        Grid::Wide | Grid::Stacked(_) | Grid::Map => 1.0,
        Grid::Columns(_) => (width / NARROWEST_COLUMN).min(2.0),
        Grid::Multiples => (width / NARROWEST_MULTIPLE).clamp(2.0, 5.0),
    };
    let panels = chart.panels.len().max(1);
    let rows = panels.div_ceil((most as usize).max(1));
    panels.div_ceil(rows)
}

struct VerticalAxis {
    height: f64,
    range: [f64; 2],
    ticks: Vec<(f64, String)>,
}

fn vertical_axis(grid: Grid, panel: &Panel, cell_width: f64) -> VerticalAxis {
    let height = match (&panel.y.scale, grid) {
        (Scale::Names(names), _) => ROW_HEIGHT * names.len().max(1) as f64,
        (_, Grid::Wide) => (0.62 * cell_width).clamp(180.0, 270.0),
        (_, Grid::Stacked(height) | Grid::Columns(height)) => panel.height_share * height.min(0.8 * cell_width),
        (_, Grid::Map) => (0.6 * cell_width).clamp(240.0, 400.0),
        (_, Grid::Multiples) => (0.68 * cell_width).clamp(84.0, 190.0),
    };
    let range = match grid {
        Grid::Map => latitudes(y_range_of(panel), x_range_of(panel), (cell_width - MAP_MARGINS) / height),
        _ => y_range_of(panel),
    };
    let spacing = if matches!(panel.y.scale, Scale::Names(_)) { 1.0 } else { tick_spacing::VERTICAL };
    let ticks = shortened(ticks(&panel.y.scale, range, height, spacing), LONGEST_NAME.min(0.3 * cell_width));
    VerticalAxis { height, range, ticks }
}

fn x_range_of(panel: &Panel) -> [f64; 2] {
    range(&panel.x, panel.marks.iter().flat_map(|mark| &mark.points).map(|&[x, _]| x))
}

fn y_range_of(panel: &Panel) -> [f64; 2] {
    range(&panel.y, panel.marks.iter().flat_map(|mark| &mark.points).map(|&[_, y]| y))
}

/// Widens a range of latitudes until the longitudes fit a frame of this ratio of width to height.
fn latitudes(own: [f64; 2], longitudes: [f64; 2], ratio: f64) -> [f64; 2] {
    widened(own, (longitudes[1] - longitudes[0]) * shrinkage(own) / ratio.max(0.2))
}

/// Widens a range of longitudes until it fills a frame of this ratio of width to height.
fn longitudes(own: [f64; 2], latitudes: [f64; 2], ratio: f64) -> [f64; 2] {
    widened(own, (latitudes[1] - latitudes[0]) * ratio / shrinkage(latitudes))
}

/// The length of a degree of longitude, as a share of that of a degree of latitude.
fn shrinkage([south, north]: [f64; 2]) -> f64 {
    f64::midpoint(south, north).to_radians().cos().max(0.1)
}

fn widened([low, high]: [f64; 2], span: f64) -> [f64; 2] {
    let margin = 0.5 * (span - (high - low)).max(0.0);
    [low - margin, high + margin]
}

/// The ticks of a horizontal axis, and whether their names are turned because they would not fit side by side.
fn horizontal_ticks(scale: &Scale, range: [f64; 2], length: f64) -> (Vec<(f64, String)>, bool) {
    let spacing = match scale {
        Scale::Names(_) => tick_spacing::TURNED_NAMES,
        Scale::Date => tick_spacing::DATES,
        Scale::Weekdays => tick_spacing::WEEKDAYS,
        _ => tick_spacing::NUMBERS,
    };
    let ticks = ticks(scale, range, length, spacing);
    let Scale::Names(names) = scale else { return (ticks, false) };
    let ticks = shortened(ticks, LONGEST_NAME);
    let is_turned = (widest(&ticks) + 3.0) * names.len() as f64 > length;
    (ticks, is_turned)
}

fn shortened(ticks: Vec<(f64, String)>, width: f64) -> Vec<(f64, String)> {
    ticks.into_iter().map(|(value, label)| (value, fitted(&label, width))).collect()
}
