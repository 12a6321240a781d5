//! Mean CRPS against the length of the training window.

use super::context::Context;
use crate::figures::chart::{Axis, Grid, Key, Panel, Scale, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::view::types::BacktestComparison;
use crate::figures::{format, pen::Pen};

pub(super) fn figure(
    context: &Context,
    lengths: &[u32],
    comparison: &BacktestComparison,
    in_use: u32,
) -> Option<Figure> {
    // The raw ensemble is not trained, and its level would flatten the curves.
    let (raw, trained): (Vec<_>, Vec<_>) = comparison.series.iter().partition(|series| series.id == "raw");
    let (mut keys, shown) = context.select(&trained, |series| &series.id);
    let x: Vec<_> = lengths.iter().map(|&length| f64::from(length)).collect();
    let mut panel = Panel::new(
        "",
        Axis::new("Training window (dates)", Scale::Whole),
        Axis::linear(context.quantity.in_unit("Mean CRPS")),
    );
    panel.upright(Pen::INK, Style::Dashed, in_use.into());
    keys.push(Key::fixed("Window in use", Pen::INK, Style::Dashed));
    for series in &shown {
        panel.curve(context.pen(&series.id), Style::Thin, &x, &series.values);
        panel.curve(context.pen(&series.id), Style::Dots(4.0), &x, &series.values);
    }
    panel.spots_along(&x, 0);

    let mut table = FigureTable::new(&["Window"], shown.iter().map(|series| format::method(&series.id)));
    for (at, length) in lengths.iter().enumerate() {
        let scores = shown.iter().map(|series| format::number(series.values[at]));
        table.push([length.to_string()].into_iter().chain(scores));
    }
    let caption = format!(
        "Short windows follow the weather but fit its noise; long ones are steady but lag the seasons. Every point is \
         scored on the same {} cases, on which the raw ensemble scores {}. Prefer a flat \
         stretch to the single lowest point, which is partly chance.",
        comparison.cases,
        format::optional(raw.first().and_then(|raw| raw.values.first().copied()), format::number),
    );
    let picks = lengths.iter().map(|length| vec![length.to_string()]).collect();
    let figure = Figure {
        prompt: "Choose a window to adopt it.",
        picks,
        ..Figure::new("windows", "CRPS against the training window", caption, table)
    };
    (!trained.is_empty()).then(|| figure.with_chart(vec![panel], Grid::Stacked(340.0), keys, context.hidden))
}
