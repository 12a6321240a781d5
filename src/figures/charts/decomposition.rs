//! Each method's CRPS, split into miscalibration, discrimination and uncertainty.

use super::context::Context;
use crate::figures::chart::{Axis, Grid, LARGE_DOT, Panel, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::format;
use crate::verify::event::Split;

/// `splits` holds each method's id with its parts, and is not empty.
pub(super) fn figure(context: &Context, splits: &[(String, Split)]) -> Figure {
    let (keys, shown) = context.select(splits, |(id, _)| id);
    let names = Axis::names("", shown.iter().map(|(id, _)| format::method(id)).collect());
    let [miscalibration, discrimination] =
        ["Miscalibration", "Discrimination"].map(|part| context.quantity.in_unit(part));
    let mut panels = [format!("{miscalibration}: less is better"), format!("{discrimination}: more is better")]
        .map(|label| Panel::new("", Axis::linear(label).reaching(0.0), names.clone()));
    let columns =
        [context.quantity.in_unit("CRPS"), miscalibration, discrimination, context.quantity.in_unit("Uncertainty")];
    let mut table = FigureTable::new(&["Method"], columns);
    for (index, (id, split)) in shown.into_iter().enumerate() {
        let (pen, y) = (context.pen(id), index as f64);
        for (panel, part) in panels.iter_mut().zip([split.miscalibration, split.discrimination]) {
            panel.add(pen, Style::Thin, [[0.0, y], [part, y]]);
            panel.add(pen, Style::Dots(LARGE_DOT), [[part, y]]);
            panel.spot_across(index, y);
        }
        let crps = split.uncertainty - split.discrimination + split.miscalibration;
        let parts = [crps, split.miscalibration, split.discrimination, split.uncertainty];
        table.push([format::method(id)].into_iter().chain(parts.map(format::number)));
    }
    let caption = format!(
        "The CRPS is the uncertainty ({}, the score of always forecasting all the observations of this period), less the \
         discrimination, plus the miscalibration. Calibrating a forecast can remove its miscalibration, of which chance \
         alone leaves a little. More discrimination takes more information.",
        format::number(splits[0].1.uncertainty)
    );
    Figure::new("decomposition", "The parts of the CRPS", caption, table).with_chart(
        panels.into(),
        Grid::Columns(0.0),
        keys,
        context.hidden,
    )
}
