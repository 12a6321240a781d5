//! The stations on a map, coloured by a method's skill or bias.

use super::Context;
use crate::figures::chart::{Axis, Grid, Key, Panel, Scale, Style};
use crate::figures::figure::{Figure, Table};
use crate::figures::view::{MapMeasure, Place};
use crate::figures::{format, pen::Pen};
use crate::math::sample::{quantile, sorted};

const CAPTION: &str = "Neighbours of one colour point to a cause in the landscape; a lone station of another colour may \
    have faulty observations, or only few cases. A cross has nothing to score.";
const MOST_NAMED: usize = 12;

/// The shades' common width: a round number, such that few stations lie beyond the outermost edge.
fn shade_width(places: &[Place]) -> f64 {
    let sizes = sorted(places.iter().map(|place| place.value.abs()).filter(|size| size.is_finite()));
    let wanted = if sizes.is_empty() { 1.0 } else { (quantile(&sizes, 0.85) / 3.0).max(1e-9) };
    let power = libm::exp10(wanted.log10().floor());
    power * [1.0, 2.0, 4.0].into_iter().find(|step| 1.4 * step * power >= wanted).unwrap_or(10.0)
}

/// From −180° or from 0°, whichever keeps the stations closer together.
fn longitudes(places: &[Place]) -> Vec<f64> {
    let from = |start: f64| {
        Vec::from_iter(places.iter().map(|place| (place.coordinates[1] - start).rem_euclid(360.0) + start))
    };
    let span =
        |all: &[f64]| all.iter().copied().fold(f64::MIN, f64::max) - all.iter().copied().fold(f64::MAX, f64::min);
    let (usual, turned) = (from(-180.0), from(0.0));
    if span(&turned) < span(&usual) - 1e-6 { turned } else { usual }
}

pub(super) fn figure(context: &Context, id: &str, measure: MapMeasure, places: &[Place], chosen: usize) -> Figure {
    let is_bias = measure == MapMeasure::Bias;
    let (label, write): (String, fn(f64) -> String) = match measure {
        MapMeasure::Skill => ("Skill over raw".into(), format::percent),
        MapMeasure::ClimatologySkill => ("Skill over climatology".into(), format::percent),
        MapMeasure::Bias => (context.in_unit("Bias of the median"), format::number),
    };
    let width = shade_width(places);
    let pen = |shade: i32| Pen::SHADES[(3 + if is_bias { -shade } else { shade }) as usize];
    let radius = (42.0 / (places.len() as f64).sqrt()).clamp(3.2, 9.0);

    let mut panel =
        Panel::new("", Axis::new("", Scale::Degrees(['W', 'E'])), Axis::new("", Scale::Degrees(['S', 'N'])));
    let mut table = Table::new(&["Station"], [label.as_str(), "Cases", "Latitude", "Longitude"]);
    let mut picks = Vec::new();
    for (place, east) in places.iter().zip(longitudes(places)) {
        let (point, name) = ([east, place.coordinates[0]], &context.overview.stations[place.station]);
        if place.value.is_nan() {
            panel.add(Pen::FLAG, Style::Dots(0.6 * radius), [point]);
        } else {
            panel.add(Pen::GUIDE, Style::Dots(radius + 0.7), [point]);
            panel.add(pen((place.value / width).round().clamp(-3.0, 3.0) as i32), Style::Dots(radius), [point]);
        }
        if places.len() <= MOST_NAMED {
            panel.add(Pen::INK, Style::Label(name.clone()), [point]);
        }
        let [north, east] = place.coordinates.map(|degrees| format::fixed(degrees, 3));
        panel.spot(table.push([name.clone(), write(place.value), place.cases.to_string(), north, east]), [point; 2]);
        picks.push(vec![name.clone()]);
    }
    let edge =
        |steps: f64| if is_bias { format::short(steps * width) } else { format::short(100.0 * steps * width) + "%" };
    let key = |shade: i32| {
        let [low, high] = [-0.5, 0.5].map(|side| edge(f64::from(shade) + side));
        let label = match shade {
            -3 => format!("below {high}"),
            3 => format!("above {low}"),
            _ => format!("{low} to {high}"),
        };
        Key::fixed(&label, pen(shade), Style::Dots(5.5))
    };
    let figure = Figure {
        prompt: "Choose a station to see its forecasts.",
        picked_row: places.iter().position(|place| place.station == chosen),
        picks,
        ..Figure::new("map", format!("{label} of {}, by station", format::method(id)), CAPTION, table)
    };
    figure.drawn(vec![panel], Grid::Map, (-3..=3).map(key).collect(), &[])
}
