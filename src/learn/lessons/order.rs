//! The same calibrated values in two orders, and what each makes of the chance of any frost.

use super::parts::{HEIGHT, drawn, table_along};
use super::scene::Scene;
use crate::figures::chart::{Axis, Grid, Key, Panel, Scale, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::{format, pen::Pen};
use crate::learn::experiments::order::{Order, Paths};

const PATHS_CAPTION: &str = "Each night has the very same values in both. Members that meet a frost are blue.";
const CHANCES_CAPTION: &str = "Means over many forecasts. All three agree on the first night, and on any single one.";
const KINDS: [&str; 3] = ["Truth", "In the raw order", "Shuffled"];

pub(super) fn scene(seed: u32, values: [f64; 4]) -> Scene {
    let order = Order::new(seed, values);
    let nights: Vec<f64> = (1..=order.chances[0].len()).map(|night| night as f64).collect();
    let labels = ["True chance of any frost", "By ordered members", "By shuffled members"];
    let readings = [0, 1, 2].map(|kind| (labels[kind], format::percent(order.chances[kind][nights.len() - 1])));
    Scene::new(&values, vec![paths(&order.paths, &nights), chances(&order, &nights)], &readings)
}

fn night_axis(label: &str, nights: &[f64]) -> Axis {
    Axis::new(label, Scale::Whole).between(0.8, nights.len() as f64 + 0.2)
}

fn paths(both: &[Paths; 2], nights: &[f64]) -> Figure {
    let mut table = FigureTable::new(&["Members"], ["With a frost"]);
    let freezes = |path: &&Vec<f64>| path.iter().any(|&value| value < 0.0);
    let panel = |(name, paths): (&str, &Paths)| {
        let mut panel = Panel::new(name, night_axis("Night", nights), Axis::linear("°C").between(-5.0, 10.0));
        for path in paths {
            let (pen, opacity) = if freezes(&path) { (Pen::BETTER, 0.9) } else { (Pen::GUIDE, 0.45) };
            panel.curve(pen, Style::Faint(opacity), nights, path);
        }
        panel.level(0.0);
        let row = table.push([name.into(), format!("{} of {}", paths.iter().filter(freezes).count(), paths.len())]);
        panel.spot(row, [[0.8, -5.0], [nights.len() as f64 + 0.2, 10.0]]);
        panel
    };
    let panels = KINDS[1..].iter().copied().zip(both).map(panel).collect();
    let figure = Figure::new("ordered-members", "Calibrated members", PATHS_CAPTION, table);
    figure.with_chart(panels, Grid::Stacked(0.38 * HEIGHT), Vec::new(), &[])
}

fn chances(order: &Order, nights: &[f64]) -> Figure {
    let y = Axis::new("Chance of a frost so far", Scale::Percent).between(0.0, 1.0);
    let mut panel = Panel::new("", night_axis("Up to night", nights), y);
    let looks = [(Pen::INK, Style::Dashed), (Pen::BETTER, Style::Thick), (Pen::WORSE, Style::Thick)];
    let mut keys = Vec::new();
    for ((name, chances), (pen, style)) in KINDS.into_iter().zip(&order.chances).zip(looks).rev() {
        panel.curve(pen, style.clone(), nights, chances);
        keys.insert(0, Key::fixed(name, pen, style));
    }
    let table = table_along(&mut panel, nights, &[0, 1, 2].map(|kind| (KINDS[kind], &order.chances[kind][..])));
    drawn(Figure::new("frost-chances", "The chance of frost on any night", CHANCES_CAPTION, table), panel, keys)
}
