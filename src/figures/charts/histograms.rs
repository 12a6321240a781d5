//! The rank histogram and the PIT histograms, on one scale.

use super::consistency_band;
use super::context::Context;
use crate::figures::chart::{Axis, EDGE, Grid, Panel, Point, Scale, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::view::types::Histogram;
use crate::figures::{format, pen::Pen};

const CAPTION: &str = "Where the observations fell within each forecast. Flat is calibrated, a U is too confident, \
    a hump too cautious, and a slope biased. By chance alone, 95% of a calibrated forecast's bars would end in \
    the grey consistency band. An arrow gives the height of the tallest bar that is cut off.";
/// The raw ensemble's outer bars are cut off here, since they can be so tall that every other histogram looks flat.
const TALLEST_RAW_BAR: f64 = 2.4;
const LOWEST_TOP: f64 = 1.5;
/// A smaller share of ties would be written as 0%.
const LEAST_NOTED_TIES: f64 = 0.005;
/// The gap on either side of a bar, as a share of its bin.
const BAR_GAP: f64 = 0.06;

pub(super) fn figure(context: &Context, histograms: &[Histogram]) -> Figure {
    let (mut keys, shown) = context.select(histograms, |histogram| &histogram.id);
    keys.push(consistency_band::key());
    let mut top = LOWEST_TOP;
    for histogram in &shown {
        let height = tallest(&histogram.heights).max(tallest(&histogram.consistency_band));
        let is_cut_off = histogram.is_of_ranks && histograms.len() > 1;
        top = top.max(if is_cut_off { height.min(TALLEST_RAW_BAR) } else { height });
    }
    let mut table = empty_table();
    let panels =
        shown.iter().map(|histogram| panel(histogram, context.pen(&histogram.id), 1.04 * top, &mut table)).collect();

    let mut notes: Vec<_> = shown.iter().filter_map(|histogram| histogram.note.clone()).collect();
    notes.extend(note_on_ties(&shown));
    let figure = Figure { notes, ..Figure::new("histograms", "Rank and PIT histograms", CAPTION, table) };
    figure.with_chart(panels, Grid::Multiples, keys, context.hidden)
}

fn tallest(heights: &[f64]) -> f64 {
    heights.iter().copied().fold(0.0, f64::max)
}

fn note_on_ties(histograms: &[&Histogram]) -> Option<String> {
    let with_ties = histograms.iter().filter(|histogram| histogram.tied_share >= LEAST_NOTED_TIES);
    let shares: Vec<_> =
        with_ties.map(|own| format!("{} {:.0}%", format::method(&own.id), 100.0 * own.tied_share)).collect();
    if shares.is_empty() {
        return None;
    }
    Some(format!("Ties are placed at random, which flattens a histogram. Share of ties: {}.", shares.join(", ")))
}

/// The table to which [`panel`] adds its rows.
pub(crate) fn empty_table() -> FigureTable {
    FigureTable::new(&["Method", "Bin"], ["Relative frequency", consistency_band::LABEL])
}

/// The outline of a bar, a little narrower than its bin.
pub(crate) fn bar([left, right]: [f64; 2], [bottom, top]: [f64; 2]) -> [Point; 4] {
    let gap = BAR_GAP * (right - left);
    [[left + gap, bottom], [left + gap, top], [right - gap, top], [right - gap, bottom]]
}

/// One histogram on an axis that ends at `top`. Its bins are added to the table.
pub(crate) fn panel(histogram: &Histogram, pen: Pen, top: f64, table: &mut FigureTable) -> Panel {
    let name = format::method(&histogram.id);
    let bins = histogram.heights.len() as f64;
    let is_ranks = histogram.is_of_ranks;
    let (x, start, width) = match is_ranks {
        true => (Axis::new("Rank", Scale::Whole), 0.5, 1.0),
        false => (Axis::linear("PIT"), 0.0, 1.0 / bins),
    };
    let left_edge = |bin: usize| start + bin as f64 * width;
    let y = Axis::linear("Relative frequency").between(0.0, top);
    let mut panel = Panel::new(&name, x.between(start, start + bins * width), y);
    let band = format::interval(Some(histogram.consistency_band), |end| format::fixed(end, 2));
    for (bin, &height) in histogram.heights.iter().enumerate() {
        let (from, to) = (left_edge(bin), left_edge(bin + 1));
        panel.add(pen, Style::Area(0.7), bar([from, to], [0.0, height]));
        let label = if is_ranks { format!("rank {}", bin + 1) } else { format!("{from:.2} to {to:.2}") };
        let row = table.push([name.clone(), label, format::fixed(height, 2), band.clone()]);
        panel.spot(row, [[from, -EDGE], [to, EDGE]]);
    }
    for (edge, height) in cut_off_bars(&histogram.heights, top) {
        panel.add(Pen::INK, Style::Note(format!("↑{height:.1}")), [[left_edge(edge), top]]);
    }
    panel.block(Pen::GUIDE, consistency_band::OPACITY, [-EDGE, EDGE], histogram.consistency_band);
    panel.level(1.0);
    panel
}

/// For each half of a histogram that has bars above `top`: the inner edge of the innermost such bar, where a note lies
/// on no bar, and the height of the tallest.
fn cut_off_bars(heights: &[f64], top: f64) -> impl Iterator<Item = (usize, f64)> {
    let (left, right) = heights.split_at(heights.len() / 2);
    let on_left = left.iter().rposition(|&height| height > top).map(|bin| (bin + 1, tallest(left)));
    let on_right = right.iter().position(|&height| height > top).map(|bin| (left.len() + bin, tallest(right)));
    on_left.into_iter().chain(on_right)
}
