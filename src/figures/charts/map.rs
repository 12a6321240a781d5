//! The stations on a map, coloured by a method's skill or bias.

use super::context::Context;
use super::shades::Shades;
use crate::figures::chart::{Axis, Grid, Panel, Scale, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::view::{MapMeasure, MappedStation};
use crate::figures::{format, pen::Pen};

const CAPTION: &str = "Neighbours of one colour point to a cause in the landscape; a lone station of another colour may \
    have faulty observations, or only few cases. A cross has nothing to score.";
const MOST_NAMED: usize = 12;
/// Spans of longitude that differ by fewer degrees differ by rounding alone.
const SPAN_TOLERANCE: f64 = 1e-6;

/// The stations' longitudes, counted from −180° or from 0°, whichever keeps them closer together.
fn longitudes(stations: &[MappedStation]) -> Vec<f64> {
    let counted_from = |start: f64| {
        Vec::from_iter(stations.iter().map(|station| (station.coordinates[1] - start).rem_euclid(360.0) + start))
    };
    let usual = counted_from(-180.0);
    let eastward = counted_from(0.0);
    if span(&eastward) < span(&usual) - SPAN_TOLERANCE { eastward } else { usual }
}

fn span(values: &[f64]) -> f64 {
    values.iter().copied().fold(f64::MIN, f64::max) - values.iter().copied().fold(f64::MAX, f64::min)
}

/// There is no map of fewer than two stations.
pub(super) fn figure(
    context: &Context,
    id: &str,
    measure: MapMeasure,
    stations: &[MappedStation],
    chosen: usize,
) -> Option<Figure> {
    if stations.len() < 2 {
        return None;
    }
    let (label, write): (String, fn(f64) -> String) = match measure {
        MapMeasure::Skill => ("Skill over raw".into(), format::percent),
        MapMeasure::ClimatologySkill => ("Skill over climatology".into(), format::percent),
        MapMeasure::Bias => (context.quantity.in_unit("Bias of the median"), format::number),
    };
    // Forecasts that are too high get the warm colours.
    let is_bias = measure == MapMeasure::Bias;
    let shades = Shades::new(stations.iter().map(|station| station.value), is_bias);
    let radius = (42.0 / (stations.len() as f64).sqrt()).clamp(3.2, 9.0);

    let [x, y] = [['W', 'E'], ['S', 'N']].map(|sides| Axis::new("", Scale::Degrees(sides)));
    let mut panel = Panel::new("", x, y);
    let mut table = FigureTable::new(&["Station"], [label.as_str(), "Cases", "Latitude", "Longitude"]);
    let mut picks = Vec::new();
    for (own, east) in stations.iter().zip(longitudes(stations)) {
        let point = [east, own.coordinates[0]];
        let name = &context.overview.stations[own.station];
        if own.value.is_nan() {
            panel.add(Pen::FLAG, Style::Dots(0.6 * radius), [point]);
        } else {
            panel.add(Pen::GUIDE, Style::Dots(radius + 0.7), [point]);
            panel.add(shades.pen(own.value), Style::Dots(radius), [point]);
        }
        if stations.len() <= MOST_NAMED {
            panel.add(Pen::INK, Style::Label(name.clone()), [point]);
        }
        let [north, east] = own.coordinates.map(|degrees| format::fixed(degrees, 3));
        let row = table.push([name.clone(), write(own.value), own.cases.to_string(), north, east]);
        panel.spot(row, [point; 2]);
        picks.push(vec![name.clone()]);
    }
    let figure = Figure {
        prompt: "Choose a station to see its forecasts.",
        picked_row: stations.iter().position(|own| own.station == chosen),
        picks,
        ..Figure::new("map", format!("{label} of {}, by station", format::method(id)), CAPTION, table)
    };
    let keys = shades.keys(|edge| if is_bias { format::short(edge) } else { format::short(100.0 * edge) + "%" });
    Some(figure.with_chart(vec![panel], Grid::Map, keys, &[]))
}
