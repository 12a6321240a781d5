//! EMOS's forecasts for its training cases, their PIT histogram, and the optimiser's path.

use super::parts::{bar, drawn, pit_histogram, table_along};
use super::scene::Scene;
use crate::figures::chart::{Axis, Key, Panel, Scale, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::{format, pen::Pen};
use crate::learn::experiments::emos::{CASES, Case, Coefficients, TRUTH, descent, simulate};
use crate::learn::experiments::share;

const INTERVAL: [f64; 2] = [0.1, 0.9];
const CASES_CAPTION: &str = "a₀ and a₁ place the line; b₀ and b₁ set each case's interval around it.";
const PIT_CAPTION: &str = "The PIT is the forecast's chance of a value below the observed one: a rank for smooth \
    distributions.";

pub(super) fn scene(seed: u32, [a0, a1, b0, b1, steps]: [f64; 5]) -> Scene {
    let cases = simulate(seed, CASES);
    let path = descent(&cases, [a0, a1, b0, b1]);
    let last = path.len() - 1;
    let (step, lowest) = ((steps as usize).min(last), path[last].1);
    let (coefficients, crps) = path[step];
    let pits: Vec<_> = cases.iter().map(|case| case.forecast(coefficients).cdf(case.observed)).collect();
    let figures = vec![
        forecasts(&cases, coefficients, &pits),
        pit_histogram("emos-pit", "PIT histogram", PIT_CAPTION, "normal", &pits, 3.0),
        progress(&path[..=step], last, lowest),
    ];
    let readings = [
        ("Mean CRPS", format::fixed(crps, 3)),
        ("Lowest possible", format::fixed(lowest, 3)),
        ("Inside the 80% interval", format::percent(share(&pits, is_inside))),
    ];
    let values = [&coefficients[..], &[step as f64]].concat();
    Scene { has_converged: step == last, ..Scene::new(&values, figures, &readings) }
}

fn is_inside(pit: f64) -> bool {
    (INTERVAL[0]..=INTERVAL[1]).contains(&pit)
}

fn forecasts(cases: &[Case], coefficients: Coefficients, pits: &[f64]) -> Figure {
    let (pen, missed) = (Pen::BETTER, Pen::of_method("blp"));
    let y = Axis::linear("Observation (°C)").reaching(-6.0).reaching(17.0);
    let mut panel = Panel::new("", Axis::linear("Ensemble mean (°C)").between(-4.5, 14.5), y);
    let mut table = FigureTable::new(&["Ensemble mean"], ["Observed", "10%", "90%"]);
    for case in cases {
        let (x, [low, high]) = (case.ensemble_mean, INTERVAL.map(|p| case.forecast(coefficients).quantile(p)));
        panel.add(pen, Style::Area(0.3), bar([x - 0.06, x + 0.06], [low, high]));
        let row = table.push([x, case.observed, low, high].map(|value| format::fixed(value, 1)));
        panel.spot(row, [[x, case.observed]; 2]);
    }
    panel.add(pen, Style::Thin, [-4.5, 14.5].map(|x| [x, coefficients[0] + coefficients[1] * x]));
    for (dots, inside) in [(Pen::INK, true), (missed, false)] {
        let chosen = cases.iter().zip(pits).filter(|(_, pit)| is_inside(**pit) == inside);
        panel.add(
            dots,
            Style::Dots(if inside { 1.7 } else { 2.3 }),
            chosen.map(|(case, _)| [case.ensemble_mean, case.observed]),
        );
    }
    let keys = vec![
        Key::fixed("80% interval", pen, Style::Area(0.3)),
        Key::fixed("Inside", Pen::INK, Style::Dots(3.0)),
        Key::fixed("Outside", missed, Style::Dots(3.0)),
    ];
    drawn(Figure::new("emos-cases", format!("{CASES} training cases"), CASES_CAPTION, table), panel, keys)
}

fn progress(path: &[(Coefficients, f64)], last: usize, lowest: f64) -> Figure {
    let pen = Pen::BETTER;
    let x = Axis::new("Optimiser step", Scale::Whole).between(-0.3, last.max(6) as f64 + 0.3);
    let y = Axis::linear("Mean CRPS (°C)").reaching(0.9 * lowest).reaching(2.0 * lowest);
    let mut panel = Panel::new("", x, y);
    let (steps, scores): (Vec<_>, Vec<_>) = (0..).zip(path).map(|(step, (_, crps))| (f64::from(step), *crps)).unzip();
    panel.level(lowest);
    panel.curve(pen, Style::Thin, &steps, &scores);
    panel.curve(pen, Style::Dots(4.5), &steps, &scores);
    let table = table_along(&mut panel, &steps, &[("Mean CRPS", &scores)]);
    let keys = vec![
        Key::fixed("Steps so far", pen, Style::Dots(4.5)),
        Key::fixed("Lowest possible", Pen::GUIDE, Style::Dashed),
    ];
    let [a0, a1, b0, b1] = TRUTH.map(format::short);
    let caption = format!("Step 0 is your setting. The truth is a₀ = {a0}, a₁ = {a1}, b₀ = {b0}, b₁ = {b1}.");
    drawn(Figure::new("emos-descent", "The score", caption, table), panel, keys)
}
