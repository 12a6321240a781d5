//! Coverage and width of the central prediction interval.

use super::consistency_band;
use super::context::Context;
use crate::figures::chart::{Axis, Grid, LARGE_DOT, Panel, Scale, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::format;
use crate::figures::view::types::Scores;

const CAPTION: &str = "How often the interval held the observation, and how wide it was. Each line starts at the \
    coverage that the forecast itself expects, which is above the nominal one where an end of the interval holds a \
    mass, such as a dry day. Of the methods that end in their grey consistency band, the narrowest says most.";

/// `bands` holds the consistency band of the coverage for each row of the scores.
pub(super) fn figure(context: &Context, scores: &Scores, bands: &[[f64; 2]]) -> Figure {
    let all: Vec<_> = scores.rows.iter().zip(bands.iter().copied()).collect();
    let (mut keys, rows) = context.select(&all, |(row, _)| &row.id);
    keys.push(consistency_band::key());
    let methods = Axis::names("", rows.iter().map(|(row, _)| format::method(&row.id)).collect());
    let width_label = context.quantity.in_unit("Mean width");
    let mut coverage = Panel::new("", Axis::new("Coverage", Scale::Percent).reaching(1.0), methods.clone());
    let mut width = Panel::new("", Axis::linear(&width_label).reaching(0.0), methods);
    let mut table = FigureTable::new(&["Method"], ["Coverage", "Expected", consistency_band::LABEL, &width_label]);
    for (index, &(row, band)) in rows.into_iter().enumerate() {
        let (pen, y) = (context.pen(&row.id), index as f64);
        coverage.range_in_row(consistency_band::OPACITY, band, y);
        for (panel, from, to) in [(&mut coverage, row.expected_coverage, row.coverage), (&mut width, 0.0, row.width)] {
            panel.add(pen, Style::Thin, [[from, y], [to, y]]);
            panel.add(pen, Style::Dots(LARGE_DOT), [[to, y]]);
            panel.spot_across(index, y);
        }
        let [found, expected] = [row.coverage, row.expected_coverage].map(format::percent);
        let band = format::interval(Some(band), format::percent);
        table.push([format::method(&row.id), found, expected, band, format::number(row.width)]);
    }
    let title = format!("The central {} interval", format::percent(scores.nominal_coverage));
    let figure = Figure::new("intervals", title, CAPTION, table);
    figure.with_chart(vec![coverage, width], Grid::Columns(0.0), keys, context.hidden)
}
