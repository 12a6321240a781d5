//! Coverage and width of the central prediction interval.

use super::Context;
use crate::plot::chart::{Axis, EDGE, Grid, Key, Panel, Scale, Style};
use crate::plot::figure::{Figure, Table};
use crate::plot::{format, pen::Pen};
use crate::view::types::Scores;

const CAPTION: &str = "How often the interval held the observation, and how wide it was. Coverage should be on the \
    dashed line; of the methods that achieve this, the narrowest says most.";

pub(super) fn figure(context: &Context, scores: &Scores) -> Figure {
    let (mut keys, rows) = context.select(&scores.rows, |row| &row.id);
    keys.push(Key::fixed("Nominal coverage", Pen::GUIDE, Style::Dashed));
    let methods = Axis::names("", rows.iter().map(|row| format::method(&row.id)).collect());
    let width_label = context.in_unit("Mean width");
    let mut coverage = Panel::new("", Axis::new("Coverage", Scale::Percent).reaching(1.0), methods.clone());
    let mut width = Panel::new("", Axis::linear(&width_label).reaching(0.0), methods);
    let mut table = Table::new(&["Method"], ["Coverage", &width_label]);
    coverage.upright(Pen::GUIDE, Style::Dashed, scores.nominal_coverage);
    for (index, row) in rows.iter().enumerate() {
        let (pen, y) = (Pen::of_method(&row.id), index as f64);
        for (panel, from, to) in [(&mut coverage, scores.nominal_coverage, row.coverage), (&mut width, 0.0, row.width)]
        {
            panel.add(pen, Style::Thin, [[from, y], [to, y]]);
            panel.add(pen, Style::Dots(4.8), [[to, y]]);
            panel.spot(index, [[-EDGE, y - 0.5], [EDGE, y + 0.5]]);
        }
        table.push([format::method(&row.id), format::percent(row.coverage), format::number(row.width)]);
    }
    let title = format!("The central {} interval", format::percent(scores.nominal_coverage));
    Figure::new("intervals", title, CAPTION, table).drawn(
        vec![coverage, width],
        Grid::Columns(0.0),
        keys,
        context.hidden,
    )
}
