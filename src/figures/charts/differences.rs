//! The score differences of one pair of methods over time.

use super::context::Context;
use super::timeline::{days, timeline};
use crate::figures::chart::{Axis, BREAK, EDGE, Grid, Key, Panel, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::view::types::{Differences, Scores};
use crate::figures::{format, pen::Pen};
use crate::math::CompactSort;

/// The pair to show before the user has chosen one.
pub(super) fn best_two(scores: &Scores) -> Option<[String; 2]> {
    let mut rows: Vec<_> = scores.rows.iter().collect();
    rows.compact_sort_by(|a, b| a.crps.total_cmp(&b.crps));
    Some([rows.first()?.id.clone(), rows.get(1)?.id.clone()])
}

pub(super) fn figure(context: &Context, differences: &Differences, pair: [&String; 2]) -> Figure {
    let [first, second] = pair.map(|id| format::method(id));
    let x = days(&differences.dates);
    let mut panel = Panel::new("", Axis::dates(), Axis::linear(context.quantity.in_unit("Difference in CRPS")));
    if let Some([low, high]) = differences.interval {
        panel.band(Pen::GUIDE, 0.2, &[-EDGE, EDGE], &[low; 2], &[high; 2]);
    }
    for (pen, sign) in [(Pen::BETTER, -1.0), (Pen::WORSE, 1.0)] {
        let days = x.iter().zip(&differences.daily).filter(|(_, daily)| sign * **daily > 0.0);
        panel.add(pen, Style::Thin, days.flat_map(|(&x, &daily)| [[x, 0.0], [x, daily], BREAK]));
    }
    panel.level(0.0);
    panel.add(Pen::INK, Style::Thin, timeline(&x, &differences.running));
    panel.spots_along(&x, 0);

    let mut table = FigureTable::new(&["Date"], ["Difference", "Mean so far"]);
    for ((date, &daily), &running) in differences.dates.iter().zip(&differences.daily).zip(&differences.running) {
        table.push([date.clone(), format::number(daily), format::number(running)]);
    }
    let keys = vec![
        Key::fixed(&format!("{first} was better"), Pen::BETTER, Style::Thin),
        Key::fixed(&format!("{second} was better"), Pen::WORSE, Style::Thin),
        Key::fixed("Mean so far", Pen::INK, Style::Thin),
        Key::fixed("95% interval of the final mean", Pen::GUIDE, Style::Area(0.2)),
    ];
    let caption = format!(
        "Each date's mean CRPS of {first} minus that of {second}. A real difference builds up steadily; one that \
         comes from a few dates may not last. The mean is {} (95% interval {}; p-value of the robust test {}).",
        format::optional(differences.running.last().copied(), format::number),
        format::interval(differences.interval, format::number),
        format::optional(differences.p_value, format::p_value),
    );
    let figure = Figure::new("differences", format!("{first} against {second}"), caption, table);
    figure.with_chart(vec![panel], Grid::Wide, keys, &[])
}
