//! The ROC curve and the economic value of warnings at a threshold.

use super::context::Context;
use crate::figures::chart::{Axis, Grid, Key, Panel, Scale, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::view::Event;
use crate::figures::{format, pen::Pen};

const CAPTION: &str = "The ROC curve shows the events that warnings would catch against the false alarms, as ever lower \
    chances prompt one; it ignores calibration. The economic value is what a user saves by protecting whenever the chance \
    exceeds the ratio of the cost of protection to the loss: 0% for knowing how common the event is, and 100% for a \
    perfect forecast. It is cut off at −20%.";
const LEAST_VALUE: f64 = -0.2;

/// There is no figure unless the event happened in some cases and not in others.
pub(super) fn figure(context: &Context, event: &Event) -> Option<Figure> {
    event.rows.first()?.discrimination.as_ref()?;
    let (mut keys, rows) = context.select(&event.rows, |row| &row.id);
    keys.push(Key::fixed("No skill", Pen::GUIDE, Style::Dashed));
    let share = |label| Axis::new(label, Scale::Percent).between(0.0, 1.0);
    let mut roc = Panel::new("", share("Non-events warned of"), share("Events warned of"));
    roc.add(Pen::GUIDE, Style::Dashed, [[0.0, 0.0], [1.0, 1.0]]);
    let mut value = Panel::new("", share("Cost over loss"), share("Economic value").between(LEAST_VALUE, 1.0));
    value.level(0.0);
    let mut table = FigureTable::new(&["Method", "Curve", "At"], ["Value"]);
    for row in rows {
        let (pen, name, own) = (context.pen(&row.id), format::method(&row.id), row.discrimination.as_ref()?);
        let roc_name = format!("ROC, area {}", format::fixed(own.area, 3));
        let curves = [(&mut roc, &roc_name[..], &own.roc), (&mut value, "Economic value", &own.values)];
        for (panel, curve, points) in curves {
            panel.add(pen, Style::Line, points.iter().map(|&[x, y]| [x, y.max(LEAST_VALUE)]));
            for &[x, y] in points {
                let row = table.push([name.clone(), curve.into(), format::percent(x), format::percent(y)]);
                panel.spot(row, [[x, y.max(LEAST_VALUE)]; 2]);
            }
        }
    }
    let figure =
        Figure::new("discrimination", format!("The worth of warnings of {}", context.quantity.event()), CAPTION, table);
    Some(figure.with_chart(vec![roc, value], Grid::Columns(280.0), keys, context.hidden))
}
