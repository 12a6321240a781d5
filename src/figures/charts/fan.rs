//! One method's forecasts for one station over time.

use super::context::{Context, QUANTILES, unobserved_site};
use super::timeline::{day, days, stretches, timeline};
use crate::figures::chart::{Axis, Grid, Key, Panel, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::view::types::Fan;
use crate::figures::{format, pen::Pen};
use crate::math::CompactSort;
use std::ops::Range;

const CAPTION: &str = "If the forecasts are calibrated, half of the dots fall in the dark band and nine in ten in the \
    light one.";

/// By default the case on show is the one that about one in this many recent cases surpass.
const RARITY_OF_EXAMPLE: usize = 7;
/// Beyond this many dates, the observations' dots are smaller.
const MOST_LARGE_DOTS: usize = 150;

/// The row nearest to the date. Without a date it is a recent row on which much was both forecast and observed.
pub(super) fn row_to_show(fan: &Fan, date: Option<&str>, span: usize) -> Option<usize> {
    let rows = 0..fan.dates.len();
    if let Some(wanted) = date.map(day) {
        return rows.min_by_key(|&row| (day(&fan.dates[row]) - wanted).abs() as i64);
    }
    let mut recent: Vec<_> = rows.rev().take(span.max(1)).map(|row| (row, amount_foreseen(fan, row))).collect();
    recent.compact_sort_by(|a, b| b.1.total_cmp(&a.1));
    let eventful = recent.iter().filter(|&&(_, amount)| amount.is_finite() && amount != 0.0).count();
    recent.get(eventful / RARITY_OF_EXAMPLE).map(|&(row, _)| row)
}

/// The lesser of the observation and the upper quartile. A row without an observation, or with one far above its
/// forecast, makes a poor example and gets minus infinity.
fn amount_foreseen(fan: &Fan, row: usize) -> f64 {
    let [low, _, _, upper_quartile, high] = fan.quantiles[row];
    let ordinary = fan.observations[row].filter(|&observed| observed <= high + (high - low));
    ordinary.map_or(f64::NEG_INFINITY, |observed| observed.min(upper_quartile))
}

/// Pages are counted from the end and do not move with the chosen row, so the chart holds still under a click.
fn page(rows: usize, row: usize, span: usize) -> Range<usize> {
    let span = span.clamp(1, rows);
    let end = (rows - (rows - 1 - row) / span * span).max(span);
    end - span..end
}

pub(super) fn figure(context: &Context, fan: &Fan, station: usize, row: usize, span: usize) -> Figure {
    let page = page(fan.dates.len(), row, span);
    let x = days(&fan.dates[page.clone()]);
    let quantile = |level: usize| fan.quantiles[page.clone()].iter().map(|all| all[level]).collect::<Vec<_>>();
    let mut y = Axis::linear(context.quantity.label());
    if context.overview.bounds[0] == Some(0.0) {
        y = y.reaching(0.0);
    }
    let mut panel = Panel::new("", Axis::dates(), y);
    let pen = context.pen(&fan.id);
    for (lower, upper, opacity) in [(quantile(0), quantile(4), 0.16), (quantile(1), quantile(3), 0.26)] {
        for stretch in stretches(&x) {
            panel.band(pen, opacity, &x[stretch.clone()], &lower[stretch.clone()], &upper[stretch]);
        }
    }
    panel.add(pen, Style::Thin, timeline(&x, &quantile(2)));
    let observed = x.iter().zip(&fan.observations[page.clone()]).filter_map(|(&x, &y)| Some([x, y?]));
    panel.add(Pen::INK, Style::Dots(if x.len() > MOST_LARGE_DOTS { 1.6 } else { 2.4 }), observed);
    panel.spots_along(&x, page.start);

    let mut table = FigureTable::new(&["Date"], ["Observed"].into_iter().chain(QUANTILES));
    for ((date, observed), quantiles) in fan.dates.iter().zip(&fan.observations).zip(&fan.quantiles) {
        let start = [date.clone(), context.quantity.value(observed.unwrap_or(f64::NAN))];
        table.push(start.into_iter().chain(quantiles.map(|value| context.quantity.value(value))));
    }
    let keys = vec![
        Key::fixed("Observed", Pen::INK, Style::Dots(3.0)),
        Key::fixed("Median", pen, Style::Thin),
        Key::fixed("25 to 75%", pen, Style::Area(0.38)),
        Key::fixed("5 to 95%", pen, Style::Area(0.16)),
    ];
    let station = context.overview.stations.get(station).map_or("", String::as_str);
    let title = format!("{} forecasts for {station}", format::method(&fan.id));
    let picks = fan.dates.iter().map(|date| vec![date.clone()]).collect();
    let last_unobserved = fan.dates[..fan.unobserved].last().filter(|_| fan.unobserved > page.start);
    let figure = Figure {
        notes: Vec::from_iter(
            last_unobserved.map(|date| unobserved_site(&format!("the forecasts up to {date} were issued"))),
        ),
        prompt: "Choose a date to see that case below.",
        picks,
        picked_row: Some(row),
        ..Figure::new("fan", title, CAPTION, table)
    };
    figure.with_chart(vec![panel], Grid::Wide, keys, &[])
}

#[cfg(test)]
mod tests {
    #[test]
    fn pages_are_full_and_hold_their_row() {
        let pages = [0, 4, 5, 24].map(|row| super::page(25, row, 10));
        assert_eq!(pages, [0..10, 0..10, 5..15, 15..25]);
        assert_eq!(super::page(3, 1, 10), 0..3);
    }
}
