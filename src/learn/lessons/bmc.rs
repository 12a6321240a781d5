//! The betas of BMC's present state, its calibration curve so far, and the count of its components.

use super::parts::{bar, drawn, table_along};
use super::scene::Scene;
use crate::figures::chart::{Axis, EDGE, Key, Panel, Scale, Style};
use crate::figures::figure::Figure;
use crate::figures::{format, pen::Pen};
use crate::learn::experiments::bmc::{Sampled, TRUE_WEIGHT};
use crate::learn::experiments::{counts, grid};
use crate::math::beta_table::{Place, Table};

const BINS: usize = 20;
const TOP: f64 = 3.5;
/// A beta with a smaller share than this is not drawn, since it could not be seen.
const LEAST_SHARE: f64 = 0.005;
const BETAS_CAPTION: &str = "The bars show where the observations fell in the pool. The chain covers them with betas.";
const CURVE_CAPTION: &str =
    "The mean of the later half of the sweeps, with its 90% band. No correction would be the diagonal.";
const COUNT_CAPTION: &str = "A beta is in use while it explains at least one case.";

pub(super) fn scene(seed: u32, values: [f64; 3]) -> Scene {
    let sampled = Sampled::new(seed, values);
    let readings = [
        ("Betas in use", format::short(sampled.occupied[sampled.occupied.len() - 1])),
        (&format!("Weight ω (truth {})", format::short(TRUE_WEIGHT)), format::fixed(sampled.state.weights[0], 2)),
        ("Curve's largest error", format::fixed(sampled.largest_error(), 3)),
    ];
    Scene::new(&values, vec![betas(&sampled), curve(&sampled), count(&sampled)], &readings)
}

fn betas(sampled: &Sampled) -> Figure {
    let pen = Pen::of_method("bmc");
    let x = Axis::linear("PIT of the linear pool").between(0.0, 1.0);
    let mut panel = Panel::new("", x, Axis::linear("Density").between(0.0, TOP));
    for (count, sides) in counts(&sampled.pits, BINS).iter().zip(grid([0.0, 1.0], BINS).windows(2)) {
        let height = count * BINS as f64 / sampled.pits.len() as f64;
        panel.add(Pen::GUIDE, Style::Area(0.22), bar([sides[0], sides[1]], [0.0, height]));
    }
    // A beta's density may be unbounded at 0 and 1.
    let u = grid([0.01, 0.99], 49);
    let density = |table: Table, share: f64| u.iter().map(|&u| share * table.slope(Place::of(u))).collect::<Vec<_>>();
    for (number, &(share, beta)) in sampled.state.betas.iter().enumerate().filter(|(_, part)| part.0 >= LEAST_SHARE) {
        let (pen, density) = (Pen::numbered(number % 5), density(Table::mixture(&[(1.0, beta)]), share));
        panel.band(pen, 0.25, &u, &vec![0.0; u.len()], &density);
        panel.curve(pen, Style::Thin, &u, &density);
    }
    let sum = density(Table::mixture(&sampled.state.betas), 1.0);
    panel.curve(pen, Style::Bold, &u, &sum);
    let table = table_along(&mut panel, &u, &[("Sum of the betas", &sum)]);
    let keys = vec![
        Key::fixed("Cases", Pen::GUIDE, Style::Area(0.22)),
        Key::fixed("Betas", Pen::numbered(0), Style::Area(0.35)),
        Key::fixed("Their sum", pen, Style::Bold),
    ];
    drawn(Figure::new("bmc-betas", "This sweep", BETAS_CAPTION, table), panel, keys)
}

fn curve(sampled: &Sampled) -> Figure {
    let (pen, u) = (Pen::of_method("bmc"), grid([0.0, 1.0], 50));
    let [x, y] = ["Probability of the pool", "Probability of BMC"].map(|label| Axis::linear(label).between(0.0, 1.0));
    let mut panel = Panel::new("", x, y);
    let posterior: Vec<_> = u.iter().map(|&u| sampled.posterior(u)).collect();
    let [mean, lower, upper] = [0, 1, 2].map(|k| posterior.iter().map(|at| at[k]).collect::<Vec<_>>());
    let truth: Vec<_> = u.iter().map(|&u| sampled.truth.value(Place::of(u))).collect();
    panel.add(Pen::GUIDE, Style::Dashed, [[0.0, 0.0], [1.0, 1.0]]);
    panel.band(pen, 0.25, &u, &lower, &upper);
    panel.curve(Pen::WORSE, Style::Thin, &u, &truth);
    panel.curve(pen, Style::Line, &u, &mean);
    let table = table_along(&mut panel, &u, &[("Mean", &mean), ("5%", &lower), ("95%", &upper), ("Truth", &truth)]);
    let keys = vec![
        Key::fixed("Mean", pen, Style::Line),
        Key::fixed("90% band", pen, Style::Area(0.25)),
        Key::fixed("Truth", Pen::WORSE, Style::Thin),
    ];
    drawn(Figure::new("bmc-calibration", "Calibration curve", CURVE_CAPTION, table), panel, keys)
}

fn count(sampled: &Sampled) -> Figure {
    let (pen, last) = (Pen::of_method("bmc"), sampled.occupied.len() - 1);
    let x = Axis::new("Sweep", Scale::Whole).between(0.0, last.max(20) as f64);
    let mut panel = Panel::new("", x, Axis::new("Betas in use", Scale::Whole).reaching(0.0).reaching(8.0));
    let sweeps: Vec<_> = (0..=last).map(|sweep| sweep as f64).collect();
    panel.band(pen, 0.12, &[0.5 * last as f64, last as f64], &[0.0; 2], &[EDGE; 2]);
    panel.curve(pen, Style::Thin, &sweeps, &sampled.occupied);
    panel.add(pen, Style::Dots(4.0), [[last as f64, sampled.occupied[last]]]);
    let table = table_along(&mut panel, &sweeps, &[("Betas in use", &sampled.occupied)]);
    let keys = vec![Key::fixed("Sweeps behind the mean curve", pen, Style::Area(0.12))];
    drawn(Figure::new("bmc-count", "The chain", COUNT_CAPTION, table), panel, keys)
}
