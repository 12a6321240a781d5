//! Spread against error.

use super::context::Context;
use crate::figures::chart::{Axis, Grid, Key, Panel, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::view::Spread;
use crate::figures::{format, pen::Pen};

const CAPTION: &str = "Cases are grouped by their spread: the mean absolute error that the forecast expects of its own \
    median. The errors of a calibrated forecast lie on the diagonal; above it the forecast is too sure. Bars are 95% \
    intervals. A few members tell their spread only roughly, which flattens the raw ensemble's curve.";

pub(super) fn figure(context: &Context, spreads: &[Spread]) -> Figure {
    let (mut keys, shown) = context.select(spreads, |spread| &spread.id);
    keys.push(Key::fixed("Error as expected", Pen::GUIDE, Style::Dashed));
    let groups = shown.iter().flat_map(|spread| &spread.groups);
    let largest = groups.map(|group| group.spread.max(group.error)).fold(0.0, f64::max);
    let end = if largest > 0.0 { 1.15 * largest } else { 1.0 };
    let [spread_label, error_label] = ["Spread", "Error"].map(|label| context.quantity.in_unit(label));
    let mut table = FigureTable::new(&["Method"], [&spread_label, &error_label, "95% interval", "Cases"]);
    let mut panels = Vec::new();
    for Spread { id, groups } in shown {
        let (pen, name) = (context.pen(id), format::method(id));
        let axis = |label| Axis::linear(label).between(0.0, end);
        let mut panel = Panel::new(&name, axis(&spread_label), axis(&error_label));
        panel.add(Pen::GUIDE, Style::Dashed, [[0.0, 0.0], [end, end]]);
        for group in groups {
            let point = [group.spread, group.error];
            panel.add(pen, Style::Thin, group.error_interval.into_iter().flatten().map(|y| [group.spread, y.min(end)]));
            panel.add(pen, Style::Dots(3.2), [point]);
            let [spread, error] = point.map(format::number);
            let interval = format::interval(group.error_interval, format::number);
            panel.spot(table.push([name.clone(), spread, error, interval, group.cases.to_string()]), [point; 2]);
        }
        panels.push(panel);
    }
    Figure::new("spread", "Spread against error", CAPTION, table).with_chart(
        panels,
        Grid::Multiples,
        keys,
        context.hidden,
    )
}
