//! The models side by side: their weights in the pool, and what it loses without each.

use super::context::Context;
use crate::figures::chart::{Axis, Grid, LARGE_DOT, Panel, Scale, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::{format, pen::Pen};
use crate::study::results::models::ModelComparison;

const CAPTION: &str = "The models in the order of their own CRPS, the best first. On the right, the pool is fitted again \
    without each model; bars are 95% intervals. A good model may be missed little if another one is much like it.";

pub(super) fn figure(context: &Context, comparison: &ModelComparison) -> Figure {
    let names = Axis::names("", comparison.rows.iter().map(|row| format::method(&row.id)).collect());
    let panel = |label: &str| Panel::new("", Axis::new(label, Scale::Percent).reaching(0.0), names.clone());
    let (mut weights, mut losses) = (panel("Mean weight in the pool"), panel("Rise in the pool's CRPS without it"));
    losses.upright(Pen::GUIDE, Style::Dashed, 0.0);
    let columns = [&context.quantity.in_unit("CRPS"), "Mean weight", "Lost without it", "95% interval"];
    let mut table = FigureTable::new(&["Model"], columns);
    for (index, row) in comparison.rows.iter().enumerate() {
        let (pen, y) = (context.pen(&row.id), index as f64);
        weights.block(pen, 0.75, [0.0, row.weight], [y - 0.3, y + 0.3]);
        losses.add(pen, Style::Thin, row.loss_interval.into_iter().flatten().map(|end| [end, y]));
        losses.add(pen, Style::Dots(LARGE_DOT), row.loss.map(|loss| [loss, y]));
        [&mut weights, &mut losses].into_iter().for_each(|panel| panel.spot_across(index, y));
        table.push([
            format::method(&row.id),
            format::number(row.crps),
            format::percent(row.weight),
            format::optional(row.loss, format::percent),
            format::interval(row.loss_interval, format::percent),
        ]);
    }
    let figure = Figure {
        finding: Some(comparison.text.clone()),
        ..Figure::new("models", "The models compared", CAPTION, table)
    };
    figure.with_chart(vec![weights, losses], Grid::Columns(0.0), Vec::new(), &[])
}
