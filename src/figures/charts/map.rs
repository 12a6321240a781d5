//! The stations on a map, coloured by a method's skill or bias.

use super::context::Context;
use crate::figures::chart::{Axis, Grid, Key, Panel, Scale, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::view::{MapMeasure, MappedStation};
use crate::figures::{format, pen::Pen};
use crate::math::sample::{quantile, sorted};

const CAPTION: &str = "Neighbours of one colour point to a cause in the landscape; a lone station of another colour may \
    have faulty observations, or only few cases. A cross has nothing to score.";
const MOST_NAMED: usize = 12;
/// The shades are numbered from the negative of this to this.
const OUTERMOST_SHADE: i32 = 3;
/// About this share of the stations lie within the middles of the outermost shades.
const COVERED_SHARE: f64 = 0.85;
/// Spans of longitude that differ by fewer degrees differ by rounding alone.
const SPAN_TOLERANCE: f64 = 1e-6;

/// The shades' common width: a round number, such that few stations lie beyond the outermost edge.
fn shade_width(stations: &[MappedStation]) -> f64 {
    let sizes = sorted(stations.iter().map(|station| station.value.abs()).filter(|size| size.is_finite()));
    let wanted = match sizes.is_empty() {
        true => 1.0,
        false => (quantile(&sizes, COVERED_SHARE) / f64::from(OUTERMOST_SHADE)).max(format::NEGLIGIBLE),
    };
    let power = libm::exp10(wanted.log10().floor());
    let is_wide_enough = |step: &f64| 1.4 * step * power >= wanted;
    power * [1.0, 2.0, 4.0].into_iter().find(is_wide_enough).unwrap_or(10.0)
}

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

/// The colour scale of a map.
struct Shades {
    width: f64,
    is_bias: bool,
}

impl Shades {
    fn pen_of_value(&self, value: f64) -> Pen {
        self.pen(((value / self.width).round() as i32).clamp(-OUTERMOST_SHADE, OUTERMOST_SHADE))
    }

    /// The scale of a bias is reversed, so that forecasts that are too high get the warm colours.
    fn pen(&self, shade: i32) -> Pen {
        Pen::SHADES[(OUTERMOST_SHADE + if self.is_bias { -shade } else { shade }) as usize]
    }

    fn key(&self, shade: i32) -> Key {
        let [low, high] = [-0.5, 0.5].map(|side| self.edge(f64::from(shade) + side));
        let label = match shade {
            OUTERMOST_SHADE => format!("above {low}"),
            _ if shade == -OUTERMOST_SHADE => format!("below {high}"),
            _ => format!("{low} to {high}"),
        };
        Key::fixed(&label, self.pen(shade), Style::Dots(5.5))
    }

    /// The value at so many widths from zero, as text.
    fn edge(&self, widths: f64) -> String {
        if self.is_bias { format::short(widths * self.width) } else { format::short(100.0 * widths * self.width) + "%" }
    }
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
    let shades = Shades { width: shade_width(stations), is_bias: measure == MapMeasure::Bias };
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
            panel.add(shades.pen_of_value(own.value), Style::Dots(radius), [point]);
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
    let keys = (-OUTERMOST_SHADE..=OUTERMOST_SHADE).map(|shade| shades.key(shade)).collect();
    Some(figure.with_chart(vec![panel], Grid::Map, keys, &[]))
}
