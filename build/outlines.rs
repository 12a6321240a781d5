//! Packs Natural Earth's coasts and borders, from the TopoJSON of the npm package world-atlas, into a few bytes a point.
//! `src/figures/draw/outlines.rs` reads them.

use serde_json::Value;
use std::collections::BTreeSet;

/// Points are rounded to so many steps per degree, which is about as fine as the source is true.
pub const STEPS_PER_DEGREE: f64 = 50.0;

/// Whether a line is a coast, and the steps east and north from each point to the next. The first is from zero.
pub type Line = (bool, Vec<[i16; 2]>);

/// Returns `None` if the file is not the topology that is expected.
pub fn lines(topology: &Value) -> Option<Vec<Line>> {
    let scale = pair(&topology["transform"]["scale"])?;
    let origin = pair(&topology["transform"]["translate"])?;
    let mut coasts = BTreeSet::new();
    for land in topology["objects"]["land"]["geometries"].as_array()? {
        gather_arcs(&land["arcs"], &mut coasts);
    }
    let mut lines = Vec::new();
    for (number, arc) in (0..).zip(topology["arcs"].as_array()?) {
        let (mut position, mut last) = ([0.0; 2], [0; 2]);
        let mut steps = Vec::new();
        for step in arc.as_array()? {
            let step = pair(step)?;
            position = [0, 1].map(|k| position[k] + step[k]);
            let point = [0, 1].map(|k| ((origin[k] + scale[k] * position[k]) * STEPS_PER_DEGREE).round() as i16);
            if steps.is_empty() || point != last {
                steps.push([0, 1].map(|k| point[k] - last[k]));
                last = point;
            }
        }
        lines.push((coasts.contains(&number), steps));
    }
    Some(lines)
}

fn pair(value: &Value) -> Option<[f64; 2]> {
    Some([value[0].as_f64()?, value[1].as_f64()?])
}

/// Collects the numbers in nested lists. TopoJSON writes an arc that runs backward as its number's complement.
fn gather_arcs(value: &Value, numbers: &mut BTreeSet<i64>) {
    numbers.extend(value.as_i64().map(|number| number.max(!number)));
    value.as_array().into_iter().flatten().for_each(|inner| gather_arcs(inner, numbers));
}
