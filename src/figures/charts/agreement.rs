//! Observations against the ensemble's mean, which shows whether the files were read rightly.

use super::timeline::{day, timeline};
use crate::figures::chart::{Axis, Grid, Key, Panel, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::{format, pen::Pen};
use crate::read::report::{Agreement, Pair};

const CAPTION: &str = "If the files were read rightly, the dots follow the diagonal and the two lines move together. \
    A shapeless cloud means a wrong column or station, another slope a wrong unit, and one line running ahead of the \
    other a wrong time.";
const MEAN: Pen = Pen::BETTER;

pub(crate) fn figure(agreement: &Agreement) -> Figure {
    let in_unit = |label: &str| agreement.unit.as_ref().map_or(label.into(), |unit| format!("{label} ({unit})"));
    let (mean, observed) = (in_unit("Ensemble mean"), in_unit("Observed"));
    let mut table = FigureTable::new(&["Date", "Station"], [&mean, &observed]);
    let panels = vec![
        scatter(&agreement.points, [&mean, &observed], &mut table),
        first_dates(&agreement.stretch, agreement.unit.as_deref().unwrap_or_default(), &mut table),
    ];
    let keys = vec![
        Key::fixed("Observed", Pen::INK, Style::Thin),
        Key::fixed("Ensemble mean", MEAN, Style::Bold),
        Key::fixed("Equal", Pen::GUIDE, Style::Dashed),
    ];
    let figure = Figure::new("agreement", "Do the observations follow the forecasts?", CAPTION, table);
    figure.with_chart(panels, Grid::Columns(280.0), keys, &[])
}

fn cells(pair: &Pair) -> [String; 4] {
    [pair.date.clone(), pair.station.clone(), format::number(pair.mean), format::number(pair.observation)]
}

/// Both axes span all values, so that another unit tilts the dots off the diagonal.
fn scatter(pairs: &[Pair], labels: [&str; 2], table: &mut FigureTable) -> Panel {
    let points = || pairs.iter().map(|pair| [pair.mean, pair.observation]);
    let [low, high] = [f64::min, f64::max].map(|extreme| points().flatten().reduce(extreme).unwrap_or(0.0));
    let [x, y] = labels.map(|label| Axis::linear(label).reaching(low).reaching(high));
    let mut panel = Panel::new("Cases from all over", x, y);
    panel.add(Pen::GUIDE, Style::Dashed, [[low, low], [high, high]]);
    panel.add(Pen::INK, Style::Dots(1.8), points());
    for (pair, point) in pairs.iter().zip(points()) {
        panel.spot(table.push(cells(pair)), [point; 2]);
    }
    panel
}

/// The forecasts and the observations of one station over time.
fn first_dates(pairs: &[Pair], unit: &str, table: &mut FigureTable) -> Panel {
    let station = pairs.first().map_or("", |pair| &pair.station);
    let mut panel = Panel::new(format!("The first dates at {station}"), Axis::dates(), Axis::linear(unit));
    let days: Vec<f64> = pairs.iter().map(|pair| day(&pair.date)).collect();
    let means: Vec<f64> = pairs.iter().map(|pair| pair.mean).collect();
    let observations: Vec<f64> = pairs.iter().map(|pair| pair.observation).collect();
    panel.add(MEAN, Style::Bold, timeline(&days, &means));
    panel.add(Pen::INK, Style::Thin, timeline(&days, &observations));
    panel.curve(Pen::INK, Style::Dots(1.8), &days, &observations);
    panel.spots_along(&days, table.rows.len());
    table.rows.extend(pairs.iter().map(|pair| cells(pair).into()));
    panel
}
