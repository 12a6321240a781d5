//! One day's CDFs with both of their averages, and the averages' PIT histograms.

use super::parts::{drawn, pit_histogram, table_along};
use super::scene::Scene;
use crate::distribution::Combiner;
use crate::figures::chart::{Axis, Key, Panel, Style};
use crate::figures::figure::Figure;
use crate::figures::{format, pen::Pen};
use crate::learn::experiments::averaging::{CASES, CLIMATE, Case, averages, simulate, verify};
use crate::learn::experiments::grid;

const TOP: f64 = 3.0;
const CDF_CAPTION: &str = "LP lies halfway between A and B from bottom to top, and QA halfway from left to right.";
const LP_CAPTION: &str = "The forecasters' disagreement adds to the spread.";
const QA_CAPTION: &str = "The spread stays that of one forecaster.";

pub(super) fn scene(seed: u32, values: [f64; 3]) -> Scene {
    let [confidence, own_error, day] = values;
    let (cases, averages) = (simulate(seed, [confidence, own_error], CASES), averages());
    let [(lp_pits, lp_crps), (qa_pits, qa_crps)] = averages.each_ref().map(|average| verify(&cases, average));
    let figures = vec![
        cdfs(&cases[day as usize - 1], &averages),
        pit_histogram("averaging-lp", "Averaging chances (LP)", LP_CAPTION, "lp", &lp_pits, TOP),
        pit_histogram("averaging-qa", "Averaging quantiles (QA)", QA_CAPTION, "qa", &qa_pits, TOP),
    ];
    let readings = [("Mean CRPS of LP", format::fixed(lp_crps, 3)), ("Mean CRPS of QA", format::fixed(qa_crps, 3))];
    Scene::new(&values, figures, &readings)
}

fn cdfs(case: &Case, averages: &[Combiner; 2]) -> Figure {
    let x = grid([CLIMATE - 8.0, CLIMATE + 8.0], 160);
    let axis = Axis::linear("Temperature (°C)").between(x[0], x[x.len() - 1]);
    let mut panel = Panel::new("", axis, Axis::linear("Cumulative probability").between(0.0, 1.0));
    let [a, b] = case.forecasts.each_ref().map(|own| Vec::from_iter(x.iter().map(|&x| own.cdf(x))));
    let [lp, qa] = averages.each_ref().map(|average| {
        let forecast = average.forecast(&case.forecasts);
        Vec::from_iter(x.iter().map(|&x| forecast.cdf(x)))
    });
    let series = [
        ("A", "slp", Style::Line, &a),
        ("B", "ln", Style::Line, &b),
        ("LP", "lp", Style::Bold, &lp),
        ("QA", "qa", Style::Bold, &qa),
    ];
    let mut keys = Vec::new();
    for (label, id, style, cdf) in &series {
        panel.curve(Pen::of_method(id), style.clone(), &x, cdf);
        keys.push(Key::fixed(label, Pen::of_method(id), style.clone()));
    }
    let table = table_along(&mut panel, &x, &series.map(|(label, _, _, cdf)| (label, &cdf[..])));
    drawn(Figure::new("averaging-cdfs", "One day", CDF_CAPTION, table), panel, keys)
}
