//! One file per lesson. Each turns an experiment of `crate::learn` into figures and readings.

mod bmc;
mod crps;
mod dry;
mod emos;
mod order;
mod pooling;
mod ranks;
mod scene;
mod significance;
#[cfg(test)]
mod tests;

pub(crate) use scene::Scene;

use super::histograms;
use crate::figures::chart::{Grid, Key, Panel, Point, Style};
use crate::figures::figure::{Figure, Table};
use crate::figures::view::types::Histogram;
use crate::figures::{format, pen::Pen};
use crate::learn::{self, Knob};

const HEIGHT: f64 = 250.0;
const PIT_BINS: usize = 10;

pub(crate) struct Lesson {
    id: &'static str,
    pub knobs: &'static [Knob],
    /// `None` if the number of values is wrong.
    stage: fn(u32, &[f64]) -> Option<Scene>,
}

macro_rules! lessons {
    ($($name:ident),*) => {
        &[$(Lesson {
            id: stringify!($name),
            knobs: &learn::$name::KNOBS,
            stage: |seed, values| Some($name::scene(seed, values.try_into().ok()?)),
        }),*]
    };
}

const LESSONS: &[Lesson] = lessons![ranks, crps, emos, pooling, dry, bmc, significance, order];

impl Lesson {
    pub fn find(id: &str) -> Result<&'static Self, String> {
        LESSONS.iter().find(|lesson| lesson.id == id).ok_or_else(|| "There is no such lesson.".into())
    }

    /// `values` has one value for each knob.
    pub fn check(&self, values: &[f64]) -> Result<(), String> {
        let Some((knob, _)) = self.knobs.iter().zip(values).find(|(knob, value)| !knob.allows(**value)) else {
            return Ok(());
        };
        let kind = if knob.step == 1.0 { "whole number" } else { "number" };
        Err(format!(
            "“{}” must be a {kind} from {} to {}.",
            knob.name,
            format::short(knob.min),
            format::short(knob.max)
        ))
    }

    pub fn scene(&self, seed: u32, values: &[f64]) -> Result<Scene, String> {
        self.check(values)?;
        let mut scene = (self.stage)(seed, values).ok_or("The lesson needs one value for each knob.")?;
        // Only exports show a chart's own title, and they leave the page's label behind.
        let charts = scene.figures.iter_mut().filter_map(|figure| figure.chart.as_mut());
        charts.for_each(|chart| chart.title += " (simulated data)");
        Ok(scene)
    }
}

fn drawn(figure: Figure, panel: Panel, keys: Vec<Key>) -> Figure {
    figure.drawn(vec![panel], Grid::Stacked(HEIGHT), keys, &[])
}

/// A table of numbers with a row for each `x`, whose upright line in the panel stands for that row.
fn table_along(panel: &mut Panel, x: &[f64], columns: &[(&str, &[f64])]) -> Table {
    let mut table = Table::new(&[&panel.x.label], columns.iter().map(|column| column.0));
    for (row, &x) in x.iter().enumerate() {
        let cells = columns.iter().map(|(_, values)| format::fixed(values[row], 3));
        table.push([format::short(x)].into_iter().chain(cells));
    }
    panel.spots_along(x, 0);
    table
}

fn bar([left, right]: [f64; 2], [bottom, top]: [f64; 2]) -> [Point; 4] {
    let gap = 0.06 * (right - left);
    [[left + gap, bottom], [left + gap, top], [right - gap, top], [right - gap, bottom]]
}

/// Where 95% of the bars of a flat histogram lie, when its cases are independent as the lessons' are.
fn chance_band(bins: usize, cases: f64) -> [f64; 2] {
    let chance = 1.96 * ((bins - 1) as f64 / cases).sqrt();
    [(1.0 - chance).max(0.0), 1.0 + chance]
}

/// In the colour of the method `id`, on a scale that stays still while the knobs move.
fn pit_histogram(name: &str, title: &str, caption: &str, id: &str, pits: &[f64], top: f64) -> Figure {
    let (cases, bins) = (pits.len() as f64, PIT_BINS as f64);
    let heights = learn::counts(pits, PIT_BINS).iter().map(|count| count * bins / cases).collect();
    let chance_band = chance_band(PIT_BINS, cases);
    let histogram = Histogram { id: id.into(), heights, chance_band, tied_share: 0.0, note: None };
    let mut table = Table::new(&["Method", "Bin"], ["Relative frequency", "Range of chance"]);
    let panel = Panel { title: String::new(), ..histograms::panel(&histogram, top, &mut table) };
    let keys = vec![
        Key::fixed("Calibrated", Pen::GUIDE, Style::Dashed),
        Key::fixed("Range of chance", Pen::GUIDE, Style::Area(histograms::BAND)),
    ];
    drawn(Figure::new(name, title, caption, table), panel, keys)
}
