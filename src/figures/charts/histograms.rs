//! The rank histogram and the PIT histograms, on one scale.

use super::Context;
use crate::figures::chart::{Axis, EDGE, Grid, Key, Panel, Scale, Style};
use crate::figures::figure::{Figure, Table};
use crate::figures::view::types::Histogram;
use crate::figures::{format, pen::Pen};

const CAPTION: &str = "Where the observations fell within each forecast. Flat is calibrated, a U is too confident, \
    a hump too cautious, and a slope biased. By chance alone, 95% of a calibrated forecast's bars would end in \
    the grey band. An arrow gives the height of the tallest bar that is cut off.";
pub(super) const BAND: f64 = 0.2;

pub(super) fn figure(context: &Context, histograms: &[Histogram]) -> Figure {
    let (mut keys, shown) = context.select(histograms, |histogram| &histogram.id);
    keys.push(Key::fixed("Range of chance", Pen::GUIDE, Style::Area(BAND)));
    // The raw ensemble's outer bars can be so tall that every other histogram would look flat.
    let tallest = |shown: &&Histogram| {
        let tallest = shown.heights.iter().chain(&shown.chance_band).fold(0.0, |a, &b| b.max(a));
        if shown.id == "raw" && histograms.len() > 1 { tallest.min(2.4) } else { tallest }
    };
    let top = shown.iter().map(tallest).fold(1.5, f64::max);
    let mut table = Table::new(&["Method", "Bin"], ["Relative frequency", "Range of chance"]);
    let panels = shown.iter().map(|histogram| panel(histogram, 1.04 * top, &mut table)).collect();

    let mut notes: Vec<_> = shown.iter().filter_map(|histogram| histogram.note.clone()).collect();
    let tied = shown.iter().filter(|histogram| histogram.tied_share >= 0.005);
    let tied: Vec<_> =
        tied.map(|tied| format!("{} {:.0}%", format::method(&tied.id), 100.0 * tied.tied_share)).collect();
    if !tied.is_empty() {
        notes.push(format!(
            "Ties are placed at random, which flattens a histogram. Share of ties: {}.",
            tied.join(", ")
        ));
    }
    let figure = Figure { notes, ..Figure::new("histograms", "Rank and PIT histograms", CAPTION, table) };
    figure.drawn(panels, Grid::Multiples, keys, context.hidden)
}

pub(super) fn panel(histogram: &Histogram, top: f64, table: &mut Table) -> Panel {
    let (name, bins, is_ranks) = (format::method(&histogram.id), histogram.heights.len() as f64, histogram.id == "raw");
    let (x, start, width) = match is_ranks {
        true => (Axis::new("Rank", Scale::Whole), 0.5, 1.0),
        false => (Axis::linear("PIT"), 0.0, 1.0 / bins),
    };
    let y = Axis::linear("Relative frequency").between(0.0, top);
    let mut panel = Panel::new(&name, x.between(start, start + bins * width), y);
    for (bin, &height) in histogram.heights.iter().enumerate() {
        let (from, to) = (start + bin as f64 * width, start + (bin + 1) as f64 * width);
        let (left, right) = (from + 0.06 * width, to - 0.06 * width);
        let bar = [[left, 0.0], [left, height], [right, height], [right, 0.0]];
        panel.add(Pen::of_method(&histogram.id), Style::Area(0.7), bar);
        let bin = if is_ranks { format!("rank {}", bin + 1) } else { format!("{from:.2} to {to:.2}") };
        let chance = format::interval(Some(histogram.chance_band), |end| format::fixed(end, 2));
        let row = table.push([name.clone(), bin, format::fixed(height, 2), chance]);
        panel.spot(row, [[from, -EDGE], [to, EDGE]]);
    }
    let bars: Vec<_> = histogram.heights.iter().copied().enumerate().collect();
    let (left, right) = bars.split_at(bars.len() / 2);
    let cut_off = |(_, height): &&(usize, f64)| *height > top;
    let tallest = |bars: &[(usize, f64)]| bars.iter().map(|bar| bar.1).fold(0.0, f64::max);
    // One note per side, beside the innermost bar that is cut off, so that none lies on a bar.
    let edges = [left.iter().rfind(cut_off).map(|bar| bar.0 + 1), right.iter().find(cut_off).map(|bar| bar.0)];
    for (edge, height) in edges.into_iter().zip([left, right].map(tallest)) {
        let at = edge.map(|edge| [start + edge as f64 * width, top]);
        panel.add(Pen::INK, Style::Note(format!("↑{height:.1}")), at);
    }
    let [low, high] = histogram.chance_band;
    panel.band(Pen::GUIDE, BAND, &[-EDGE, EDGE], &[low; 2], &[high; 2]);
    panel.level(1.0);
    panel
}
