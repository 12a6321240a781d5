//! The parts that the lessons' figures share.

use crate::figures::chart::{Grid, Key, Panel, Point, Style};
use crate::figures::charts::{consistency_band, histograms};
use crate::figures::view::types::Histogram;
use crate::figures::{Figure, FigureTable, Pen, format};
use crate::learn::experiments::counts;

pub(super) const HEIGHT: f64 = 250.0;
const PIT_BINS: usize = 10;
/// The room on either side of a bar, as a share of its bin.
const GAP_BESIDE_BAR: f64 = 0.06;
/// A standard normal variable lies within this distance of zero in 95% of its draws.
const NORMAL_CRITICAL_VALUE: f64 = 1.96;

pub(super) fn drawn(figure: Figure, panel: Panel, keys: Vec<Key>) -> Figure {
    figure.with_chart(vec![panel], Grid::Stacked(HEIGHT), keys, &[])
}

/// A table of numbers with a row for each `x`, whose upright line in the panel stands for that row.
pub(super) fn table_along(panel: &mut Panel, x: &[f64], columns: &[(&str, &[f64])]) -> FigureTable {
    let mut table = FigureTable::new(&[&panel.x.label], columns.iter().map(|column| column.0));
    for (row, &x) in x.iter().enumerate() {
        let cells = columns.iter().map(|(_, values)| format::fixed(values[row], 3));
        table.push([format::short(x)].into_iter().chain(cells));
    }
    panel.spots_along(x, 0);
    table
}

pub(super) fn bar([left, right]: [f64; 2], [bottom, top]: [f64; 2]) -> [Point; 4] {
    let gap = GAP_BESIDE_BAR * (right - left);
    [[left + gap, bottom], [left + gap, top], [right - gap, top], [right - gap, bottom]]
}

/// The band that holds 95% of the bars of a flat histogram, when its cases are independent as the lessons' are.
pub(super) fn band_of_flat_histogram(bins: usize, cases: f64) -> [f64; 2] {
    let half_width = NORMAL_CRITICAL_VALUE * ((bins - 1) as f64 / cases).sqrt();
    [(1.0 - half_width).max(0.0), 1.0 + half_width]
}

/// A PIT histogram in the colour of the method `id`, on a scale that stays still while the knobs move.
pub(super) fn pit_histogram(name: &str, title: &str, caption: &str, id: &str, pits: &[f64], top: f64) -> Figure {
    let (cases, bins) = (pits.len() as f64, PIT_BINS as f64);
    let heights = counts(pits, PIT_BINS).iter().map(|count| count * bins / cases).collect();
    let band = band_of_flat_histogram(PIT_BINS, cases);
    let histogram = Histogram {
        id: id.into(),
        is_of_ranks: id == "raw",
        heights,
        consistency_band: band,
        tied_share: 0.0,
        note: None,
    };
    let mut table = FigureTable::new(&["Method", "Bin"], ["Relative frequency", consistency_band::LABEL]);
    let panel =
        Panel { title: String::new(), ..histograms::panel(&histogram, Pen::of_method(&histogram.id), top, &mut table) };
    let keys = vec![Key::fixed("Calibrated", Pen::GUIDE, Style::Dashed), consistency_band::key()];
    drawn(Figure::new(name, title, caption, table), panel, keys)
}
