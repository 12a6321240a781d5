//! The reliability diagram and the scores at a threshold.

use super::consistency_band;
use super::context::Context;
use crate::figures::chart::{Axis, EDGE, Grid, Key, Panel, Scale, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::view::{Event, EventRow};
use crate::figures::{format, pen::Pen};
use std::ops::Range;

const CAPTION: &str = "How often the event happened after each forecast chance, by isotonic regression (CORP), which \
    needs no bins. Reliable forecasts follow the diagonal; below it they promise too much. At each chance, a calibrated \
    forecast would stay in the grey consistency band in 95% of studies like this one. The band is wide where cases are few.";

/// The scores of an event whose uncertainty is this small get two more decimals.
const RARE_EVENT: Range<f64> = format::NEGLIGIBLE..0.01;

pub(super) fn diagram(context: &Context, event: &Event) -> Figure {
    let (mut keys, rows) = context.select(&event.rows, |row| &row.id);
    keys.push(Key::fixed("Perfect reliability", Pen::GUIDE, Style::Dashed));
    keys.push(consistency_band::key());
    let mut table = FigureTable::new(
        &["Method", "Forecast chance"],
        ["Observed share", consistency_band::LABEL, "Cases up to here"],
    );
    let panels = rows.into_iter().map(|row| panel(context, row, &mut table)).collect();
    let figure = Figure::new(
        "reliability",
        format!("Reliability of the chance of {}", context.quantity.event()),
        CAPTION,
        table,
    );
    figure.with_chart(panels, Grid::Multiples, keys, context.hidden)
}

fn panel(context: &Context, row: &EventRow, table: &mut FigureTable) -> Panel {
    let (pen, name, points) = (context.pen(&row.id), format::method(&row.id), &row.reliability);
    let axis = |label| Axis::new(label, Scale::Percent).between(0.0, 1.0);
    let mut panel = Panel::new(&name, axis("Forecast chance"), axis("Observed share"));
    let x: Vec<f64> = points.iter().map(|point| point.forecast).collect();
    let [lower, upper] = [0, 1].map(|end| points.iter().map(|point| point.range[end]).collect::<Vec<_>>());
    panel.band(Pen::GUIDE, consistency_band::OPACITY, &x, &lower, &upper);
    panel.add(Pen::GUIDE, Style::Dashed, [[0.0, 0.0], [1.0, 1.0]]);
    // A forecast that always gives the same chance has no curve.
    let style = if points.len() > 1 { Style::Line } else { Style::Dots(4.0) };
    panel.add(pen, style, points.iter().map(|point| [point.forecast, point.observed]));
    for point in points {
        let [forecast, observed, share] = [point.forecast, point.observed, point.share_up_to].map(format::percent);
        let cells = [name.clone(), forecast, observed, format::interval(Some(point.range), format::percent), share];
        panel.spot(table.push(cells), [[point.forecast, -EDGE], [point.forecast, EDGE]]);
    }
    panel
}

pub(super) fn scores(context: &Context, event: &Event) -> Figure {
    let weighted = context.quantity.in_unit("Threshold-weighted CRPS");
    let mut table =
        FigureTable::new(&["Method"], ["Brier score", "Miscalibration", "Discrimination", "Uncertainty", &weighted]);
    for EventRow { id, brier, split, weighted_crps, .. } in &event.rows {
        let parts = [*brier, split.miscalibration, split.discrimination, split.uncertainty];
        let decimals = if RARE_EVENT.contains(&split.uncertainty) { 6 } else { 4 };
        let parts = parts.map(|part| format::fixed(part, decimals));
        table.push([format::method(id)].into_iter().chain(parts).chain([format::number(*weighted_crps)]));
    }
    let caption = format!(
        "The Brier score is the mean squared error of the event's chance; lower is better. It is the uncertainty (the \
         score of always saying {}, the share of cases in which the event happened), less the discrimination, plus the \
         miscalibration, of which a calibrated forecast has a little by chance. The threshold-weighted CRPS judges only \
         the part of the forecast above the threshold.",
        format::percent(event.base_rate)
    );
    Figure::new("threshold-scores", format!("Scores for {}", context.quantity.event()), caption, table)
}
