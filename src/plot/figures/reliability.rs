//! The reliability diagram and the scores at a threshold.

use super::Context;
use crate::plot::chart::{Axis, Grid, Key, Panel, Scale, Style};
use crate::plot::figure::{Figure, Table};
use crate::plot::{format, pen::Pen};
use crate::view::types::ThresholdScores;

const CAPTION: &str = "Of the cases given a certain chance, the share in which the event happened. Reliable forecasts \
    follow the diagonal; below it they promise too much. Larger markers hold more cases, and the smallest are mostly \
    noise.";

pub(super) fn figures(context: &Context, scores: &ThresholdScores) -> Vec<Figure> {
    let event = format!("above {}", context.amount(scores.threshold));
    vec![diagram(context, scores, &event), table(context, scores, &event)]
}

fn diagram(context: &Context, scores: &ThresholdScores, event: &str) -> Figure {
    let (mut keys, rows) = context.select(&scores.rows, |row| &row.id);
    keys.push(Key::fixed("Perfect reliability", Pen::GUIDE, Style::Dashed));
    let mut table = Table::new(&["Method"], ["Forecast chance", "Observed share", "Cases"]);
    let axis = |label| Axis::new(label, Scale::Percent).between(0.0, 1.0);
    let mut panels = Vec::new();
    for row in rows {
        let (pen, name) = (Pen::of_method(&row.id), format::method(&row.id));
        let mut panel = Panel::new(&name, axis("Forecast chance"), axis("Observed share"));
        panel.add(Pen::GUIDE, Style::Dashed, [[0.0, 0.0], [1.0, 1.0]]);
        panel.add(pen, Style::Thin, row.reliability.iter().map(|bin| [bin.forecast, bin.observed]));
        for bin in &row.reliability {
            let point = [bin.forecast, bin.observed];
            panel.add(pen, Style::Dots((1.6 + 1.2 * (bin.cases as f64).log10()).min(5.5)), [point]);
            let [forecast, observed] = point.map(format::percent);
            panel.spot(table.push([name.clone(), forecast, observed, bin.cases.to_string()]), [point; 2]);
        }
        panels.push(panel);
    }
    let figure = Figure::new("reliability", format!("Reliability of the chance of values {event}"), CAPTION, table);
    figure.drawn(panels, Grid::Multiples, keys, context.hidden)
}

fn table(context: &Context, scores: &ThresholdScores, event: &str) -> Figure {
    let mut table = Table::new(&["Method"], ["Brier score", &context.in_unit("Threshold-weighted CRPS")]);
    for row in &scores.rows {
        table.push([format::method(&row.id), format::number(row.brier), format::number(row.weighted_crps)]);
    }
    let caption = format!(
        "Lower is better. The Brier score is the mean squared error of the event's chance; the threshold-weighted \
         CRPS judges only the part of the forecast above the threshold. The event happened in {} of the cases.",
        format::percent(scores.base_rate)
    );
    Figure::new("threshold-scores", format!("Scores for values {event}"), caption, table)
}
