//! Coverage and width of the central prediction interval.

use super::Context;
use super::histograms::BAND;
use crate::figures::chart::{Axis, Grid, Key, Panel, Scale, Style};
use crate::figures::figure::{Figure, Table};
use crate::figures::view::types::Scores;
use crate::figures::{format, pen::Pen};

const CAPTION: &str = "How often the interval held the observation, and how wide it was. Each line starts at the \
    coverage that the forecast itself expects, which is above the nominal one where an end of the interval holds a \
    mass, such as a dry day. Of the methods that end in their grey range, the narrowest says most.";

/// `ranges` holds, for each row of the scores, where its coverage would lie if it were calibrated.
pub(super) fn figure(context: &Context, scores: &Scores, ranges: &[[f64; 2]]) -> Figure {
    let all: Vec<_> = scores.rows.iter().zip(ranges.iter().copied()).collect();
    let (mut keys, rows) = context.select(&all, |(row, _)| &row.id);
    keys.push(Key::fixed("Range of chance", Pen::GUIDE, Style::Area(BAND)));
    let methods = Axis::names("", rows.iter().map(|(row, _)| format::method(&row.id)).collect());
    let width_label = context.in_unit("Mean width");
    let mut coverage = Panel::new("", Axis::new("Coverage", Scale::Percent).reaching(1.0), methods.clone());
    let mut width = Panel::new("", Axis::linear(&width_label).reaching(0.0), methods);
    let mut table = Table::new(&["Method"], ["Coverage", "Expected", "Range of chance", &width_label]);
    for (index, &(row, range)) in rows.into_iter().enumerate() {
        let (pen, y) = (Pen::of_method(&row.id), index as f64);
        coverage.range_in_row(BAND, range, y);
        for (panel, from, to) in [(&mut coverage, row.expected_coverage, row.coverage), (&mut width, 0.0, row.width)] {
            panel.add(pen, Style::Thin, [[from, y], [to, y]]);
            panel.add(pen, Style::Dots(4.8), [[to, y]]);
            panel.spot_across(index, y);
        }
        let [found, expected] = [row.coverage, row.expected_coverage].map(format::percent);
        let range = format::interval(Some(range), format::percent);
        table.push([format::method(&row.id), found, expected, range, format::number(row.width)]);
    }
    let title = format!("The central {} interval", format::percent(scores.nominal_coverage));
    let figure = Figure::new("intervals", title, CAPTION, table);
    figure.drawn(vec![coverage, width], Grid::Columns(0.0), keys, context.hidden)
}
