//! How often the observations fell below each quantile.

use super::consistency_band;
use super::context::Context;
use crate::figures::chart::{Axis, EDGE, Grid, Key, Panel, Scale, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::view::{QuantileReliability, RELIABILITY_LEVELS};
use crate::figures::{format, pen::Pen};

const CAPTION: &str = "The share of the observations that fell below each forecast quantile. Reliable quantiles follow \
    the diagonal. A flatter line means that they lie too close together, and one above it that they are too high. At each \
    level, a calibrated forecast would stay in the grey consistency band in 95% of studies like this one.";

pub(super) fn figure(context: &Context, all: &[QuantileReliability]) -> Figure {
    let (mut keys, shown) = context.select(all, |own| &own.id);
    keys.push(Key::fixed("Perfect reliability", Pen::GUIDE, Style::Dashed));
    keys.push(consistency_band::key());
    let mut table = FigureTable::new(&["Method", "Level"], ["Observed below", consistency_band::LABEL]);
    let panels = shown.into_iter().map(|own| panel(context, own, &mut table)).collect();
    let figure = Figure::new("quantile-reliability", "Reliability of the quantiles", CAPTION, table);
    figure.with_chart(panels, Grid::Multiples, keys, context.hidden)
}

fn panel(context: &Context, own: &QuantileReliability, table: &mut FigureTable) -> Panel {
    let name = format::method(&own.id);
    let axis = |label| Axis::new(label, Scale::Percent).between(0.0, 1.0);
    let mut panel = Panel::new(&name, axis("Level"), axis("Observed below"));
    let [lower, upper] = [0, 1].map(|end| Vec::from_iter(own.ranges.iter().map(|range| range[end])));
    panel.band(Pen::GUIDE, consistency_band::OPACITY, &RELIABILITY_LEVELS, &lower, &upper);
    panel.add(Pen::GUIDE, Style::Dashed, [[0.0, 0.0], [1.0, 1.0]]);
    panel.curve(context.pen(&own.id), Style::Line, &RELIABILITY_LEVELS, &own.shares);
    for ((&level, &share), &range) in RELIABILITY_LEVELS.iter().zip(&own.shares).zip(&own.ranges) {
        let cells = [
            name.clone(),
            format::percent(level),
            format::percent(share),
            format::interval(Some(range), format::percent),
        ];
        panel.spot(table.push(cells), [[level, -EDGE], [level, EDGE]]);
    }
    panel
}
