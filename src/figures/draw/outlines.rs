//! The coasts and borders under a map. They are Natural Earth's at 1:50 million, as `build.rs` has packed them.

use crate::figures::chart::Point;
use std::sync::LazyLock;

/// A coast or a border, in degrees east and north.
pub(super) struct Outline {
    pub is_coast: bool,
    pub points: Vec<Point>,
}

/// Whether a line is a coast, and the steps east and north from each point to the next. The first is from zero.
type Packed = (bool, Vec<[i16; 2]>);

static WORLD: LazyLock<Vec<Outline>> = LazyLock::new(|| {
    let packed = include_bytes!(concat!(env!("OUT_DIR"), "/outlines"));
    let (steps_per_degree, lines): (f64, Vec<Packed>) = postcard::from_bytes(packed).unwrap_or_default();
    let unpack = |(is_coast, steps): Packed| {
        let positions = steps.into_iter().scan([0; 2], |position, step| {
            *position = [0, 1].map(|k| position[k] + step[k]);
            Some(position.map(|steps| f64::from(steps) / steps_per_degree))
        });
        Outline { is_coast, points: positions.collect() }
    };
    lines.into_iter().map(unpack).collect()
});

/// The pieces of all outlines within ranges of longitude and latitude. The longitudes may pass the date line.
pub(super) fn within(ranges: [[f64; 2]; 2]) -> Vec<Outline> {
    let turns = [-360.0, 0.0, 360.0].into_iter();
    let turns = turns.filter(|turn| ranges[0][0] < turn + 180.0 && ranges[0][1] > turn - 180.0);
    turns.flat_map(|turn| WORLD.iter().flat_map(move |outline| pieces(outline, turn, ranges))).collect()
}

/// The pieces of one outline that lie within the ranges once it is moved `turn` degrees east.
fn pieces(outline: &Outline, turn: f64, ranges: [[f64; 2]; 2]) -> Vec<Outline> {
    let mut pieces: Vec<Outline> = Vec::new();
    for ends in outline.points.windows(2).filter(|ends| !is_seam(ends[0], ends[1])) {
        let Some([start, end]) = clipped([0, 1].map(|k| [ends[k][0] + turn, ends[k][1]]), ranges) else { continue };
        match pieces.last_mut().filter(|piece| piece.points.last() == Some(&start)) {
            Some(piece) => piece.points.push(end),
            None => pieces.push(Outline { is_coast: outline.is_coast, points: vec![start, end] }),
        }
    }
    pieces
}

/// Whether a segment only closes a shape that the date line or the South Pole has cut.
fn is_seam(start: Point, end: Point) -> bool {
    let is_on_edge = |[east, north]: Point| east.abs() >= 180.0 || north < -89.9;
    (is_on_edge(start) && is_on_edge(end)) || (start[0] - end[0]).abs() > 180.0
}

/// The part of a segment that lies within the ranges, if any does.
fn clipped(mut ends: [Point; 2], ranges: [[f64; 2]; 2]) -> Option<[Point; 2]> {
    for (axis, [low, high]) in ranges.into_iter().enumerate() {
        let [start, end] = ends;
        if start[axis].max(end[axis]) < low || start[axis].min(end[axis]) > high {
            return None;
        }
        for point in ends.iter_mut().filter(|point| !(low..=high).contains(&point[axis])) {
            let share = (point[axis].max(low).min(high) - start[axis]) / (end[axis] - start[axis]);
            *point = [0, 1].map(|k| start[k] + share * (end[k] - start[k]));
        }
    }
    Some(ends)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_is_cut_where_it_leaves_the_frame() {
        let points = vec![[-179.0, 1.0], [-177.0, 1.0], [-177.0, 5.0], [-178.0, 1.0]];
        let cut = pieces(&Outline { is_coast: true, points }, 360.0, [[182.0, 190.0], [0.0, 3.0]]);
        let expected = [vec![[182.0, 1.0], [183.0, 1.0], [183.0, 3.0]], vec![[182.5, 3.0], [182.0, 1.0]]];
        assert_eq!(Vec::from_iter(cut.into_iter().map(|piece| piece.points)), expected);
    }

    #[test]
    fn coasts_and_borders_lie_where_they_do_on_the_globe() {
        if WORLD.is_empty() {
            return eprintln!("skipped: the package world-atlas is not installed");
        }
        let kinds_around = |east: f64, north: f64| {
            let pieces = within([[east - 0.3, east + 0.3], [north - 0.3, north + 0.3]]);
            [true, false].map(|is_coast| pieces.iter().any(|piece| piece.is_coast == is_coast))
        };
        let (dover, basel, atlantic, honolulu) = ((1.3, 51.1), (7.6, 47.6), (-40.0, 40.0), (202.1, 21.3));
        let kinds = [dover, basel, atlantic, honolulu].map(|(east, north)| kinds_around(east, north));
        assert_eq!(kinds, [[true, false], [false, true], [false, false], [true, false]]);
    }
}
