//! The CRPS of one day as an area, and its mean over many days.

use super::parts::{drawn, table_along};
use super::scene::{Handle, Scene};
use crate::figures::chart::{Axis, EDGE, Key, Panel, Style};
use crate::figures::charts::case::gap;
use crate::figures::figure::Figure;
use crate::figures::{format, pen::Pen};
use crate::learn::experiments::crps::{Contest, KNOBS, TRUTH};
use crate::learn::experiments::grid;

const RANGE: [f64; 2] = [2.0, 22.0];
const AREA_CAPTION: &str = "Drag the rings. The light area is the gap between the forecast and the step; the dark one \
    is that gap squared, and its size is the CRPS.";

pub(super) fn scene(seed: u32, values: [f64; 4]) -> Scene {
    let (contest, [observed, mean, sd, _]) = (Contest::new(seed, values), values);
    let readings = [
        ("CRPS on this day", format::fixed(contest.forecast.crps(observed), 3)),
        ("Your mean CRPS", format::fixed(contest.mean_crps([mean, sd]), 3)),
        ("Honest mean CRPS", format::fixed(contest.mean_crps(TRUTH), 3)),
        ("Days that you win", format::percent(contest.winning_share())),
    ];
    let (area, handles) = area(&contest, values);
    Scene { handles, ..Scene::new(&values, vec![area, many_days(&contest, mean, sd)], &readings) }
}

fn area(contest: &Contest, [observed, mean, sd, _]: [f64; 4]) -> (Figure, Vec<Handle>) {
    let (distribution, pen, observation) = (&contest.forecast, Pen::BETTER, Pen::of_method("blp"));
    let x = Axis::linear("Temperature (°C)").between(RANGE[0], RANGE[1]);
    let mut panel = Panel::new("", x, Axis::linear("Cumulative probability").between(0.0, 1.0));
    // A sharp forecast needs its points where it rises.
    let rising = grid([mean - 4.0 * sd, mean + 4.0 * sd], 80).into_iter().filter(|x| (RANGE[0]..RANGE[1]).contains(x));
    let outline: Vec<_> = crate::math::sample::sorted(rising.chain(RANGE).chain([observed]))
        .into_iter()
        .map(|x| [x, distribution.cdf(x)])
        .collect();
    panel.add(pen, Style::Area(0.14), gap(&outline, observed, 1));
    panel.add(pen, Style::Area(0.45), gap(&outline, observed, 2));
    panel.add(pen, Style::Thin, outline);
    panel.add(observation, Style::Thin, [[-EDGE, 0.0], [observed, 0.0], [observed, 1.0], [EDGE, 1.0]]);
    let x = grid(RANGE, 40);
    let cdf: Vec<_> = x.iter().map(|&x| distribution.cdf(x)).collect();
    let table = table_along(&mut panel, &x, &[("Forecast's CDF", &cdf)]);
    let handles = vec![
        Handle::new("crps-area", "Observation", &panel, [observed, 0.2], &[(0, 0.0)]),
        Handle::new("crps-area", "Mean", &panel, [mean, 0.5], &[(1, 0.0)]),
        Handle::new("crps-area", "Spread", &panel, [mean + sd, distribution.cdf(mean + sd)], &[(2, mean)]),
    ];
    let keys = vec![
        Key::fixed("Your forecast", pen, Style::Thin),
        Key::fixed("Observation", observation, Style::Thin),
        Key::fixed("CRPS", pen, Style::Area(0.53)),
    ];
    (drawn(Figure::new("crps-area", "One day", AREA_CAPTION, table), panel, keys), handles)
}

fn many_days(contest: &Contest, mean: f64, sd: f64) -> Figure {
    let (yours, honest) = (Pen::BETTER, Pen::of_method("auto"));
    let x = Axis::linear("Forecast's spread (°C)").between(0.0, KNOBS[2].max + 0.1);
    let mut panel = Panel::new("", x, Axis::linear("Mean CRPS (°C)"));
    let spreads = grid([0.1, 5.1], 25);
    let [at_yours, at_truth] =
        [mean, TRUTH[0]].map(|mean| spreads.iter().map(|&sd| contest.mean_crps([mean, sd])).collect::<Vec<_>>());
    panel.curve(honest, Style::Dashed, &spreads, &at_truth);
    panel.curve(yours, Style::Thin, &spreads, &at_yours);
    panel.add(yours, Style::Dots(6.0), [[sd, contest.mean_crps([mean, sd])]]);
    panel.add(honest, Style::Dots(6.0), [[TRUTH[1], contest.mean_crps(TRUTH)]]);
    let table = table_along(&mut panel, &spreads, &[("With your mean", &at_yours), ("With the true mean", &at_truth)]);
    let keys = vec![
        Key::fixed("You", yours, Style::Dots(4.5)),
        Key::fixed("Honest", honest, Style::Dots(4.5)),
        Key::fixed("Your mean", yours, Style::Thin),
        Key::fixed("True mean", honest, Style::Dashed),
    ];
    let [centre, spread] = TRUTH.map(format::short);
    let caption = format!(
        "The days are drawn from a normal distribution with mean {centre} °C and spread {spread} °C, which is the honest \
         forecast. The curves try every other spread."
    );
    drawn(Figure::new("crps-mean", "Many days", caption, table), panel, keys)
}
