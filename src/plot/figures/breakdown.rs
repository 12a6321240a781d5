//! Mean CRPS by month and by station.

use super::Context;
use crate::plot::chart::{Axis, Grid, Panel, Style};
use crate::plot::figure::{Figure, Table};
use crate::plot::{format, pen::Pen};
use crate::view::types::Breakdown;

const BY_MONTH: &str = "Lower is better. The score follows the weather, so compare methods within a month. \
    Switch off the raw ensemble to see the others more closely.";
const BY_STATION: &str = "Lower is better. Stations are ordered by the raw ensemble's score. Where calibration does \
    no better than the raw ensemble, the station may need a training set of its own.";

/// Beyond this many stations, markers would hide each other and be slow to draw.
const MOST_DOTTED: usize = 120;

pub(super) fn figures(context: &Context, months: &Breakdown, stations: &Breakdown) -> Vec<Figure> {
    let in_time: Vec<_> = (0..months.labels.len()).collect();
    let mut by_score: Vec<_> = (0..stations.labels.len()).collect();
    if let Some(raw) = stations.series.first() {
        by_score.sort_by(|&a, &b| raw.values[a].total_cmp(&raw.values[b]));
    }
    let mut figures = vec![figure(context, months, &in_time, "Month", BY_MONTH)];
    figures.extend((by_score.len() > 1).then(|| figure(context, stations, &by_score, "Station", BY_STATION)));
    figures
}

fn figure(context: &Context, breakdown: &Breakdown, order: &[usize], noun: &str, caption: &str) -> Figure {
    let (keys, shown) = context.select(&breakdown.series, |series| &series.id);
    let names = order.iter().map(|&at| breakdown.labels[at].clone()).collect();
    let mut panel = Panel::new("", Axis::names("", names), Axis::linear(context.in_unit("Mean CRPS")));
    let x: Vec<_> = (0..order.len()).map(|place| place as f64).collect();
    let is_joined = noun == "Month" && order.len() > 1 || order.len() > MOST_DOTTED;
    for (index, series) in shown.iter().enumerate() {
        let pen = Pen::of_method(&series.id);
        let offset = if is_joined { 0.0 } else { 0.6 * ((index as f64 + 0.5) / shown.len() as f64 - 0.5) };
        let points = x.iter().zip(order).map(|(x, &at)| [x + offset, series.values[at]]);
        if is_joined {
            panel.add(pen, if order.len() > MOST_DOTTED { Style::Line } else { Style::Thin }, points.clone());
        }
        if order.len() <= MOST_DOTTED {
            panel.add(pen, Style::Dots(if order.len() > 30 { 2.6 } else { 3.8 }), points);
        }
    }
    panel.spots_along(&x, 0);

    let methods = shown.iter().map(|series| format::method(&series.id));
    let mut table = Table::new(&[noun], ["Cases".into()].into_iter().chain(methods));
    for &at in order {
        let scores = shown.iter().map(|series| format::number(series.values[at]));
        table.push([breakdown.labels[at].clone(), breakdown.cases[at].to_string()].into_iter().chain(scores));
    }
    let noun = noun.to_lowercase();
    let figure = Figure::new(&format!("crps-by-{noun}"), format!("CRPS by {noun}"), caption, table);
    figure.drawn(vec![panel], Grid::Wide, keys, context.hidden)
}
