//! A rain forecast's jump at zero, and the two PIT histograms that it can give.

use super::parts::{drawn, pit_histogram, table_along};
use super::scene::Scene;
use crate::figures::chart::{Axis, EDGE, Key, Panel, Style};
use crate::figures::figure::Figure;
use crate::figures::{format, pen::Pen};
use crate::learn::experiments::dry::DryDays;
use crate::learn::experiments::grid;

const DAYS_SHOWN: usize = 30;
/// Both histograms have this top, so that the wet days' bars are seen to be the same.
const TOP: f64 = 5.0;
const WETTEST: f64 = 15.0;
const CDF_CAPTION: &str = "Each mark is one of the latest days, at the height of its PIT. Dry days are spread at \
    random over the jump.";
const PLAIN_CAPTION: &str = "Every dry day gets the top of the jump, so they all land in one bar.";
const RANDOMISED_CAPTION: &str = "Every dry day gets a random height within the jump.";

pub(super) fn scene(seed: u32, values: [f64; 3]) -> Scene {
    let days = DryDays::new(seed, values);
    let figures = vec![
        cdf(&days),
        pit_histogram("dry-plain", "Plain PIT", PLAIN_CAPTION, "csg", &days.plain_pits, TOP),
        pit_histogram("dry-randomised", "Randomised PIT", RANDOMISED_CAPTION, "csg", &days.randomised_pits, TOP),
    ];
    let readings = [
        ("Forecast chance of a dry day", format::percent(days.forecast.mass_at(0.0))),
        ("Days that were dry", format::percent(days.dry_share())),
    ];
    Scene::new(&values, figures, &readings)
}

fn cdf(days: &DryDays) -> Figure {
    let (pen, dry, wet) = (Pen::of_method("csg"), Pen::of_method("blp"), Pen::BETTER);
    let x = Axis::linear("Precipitation (mm)").between(-1.0, WETTEST);
    let mut panel = Panel::new("", x, Axis::linear("Cumulative probability").between(0.0, 1.0));
    let (x, mass) = (grid([0.0, WETTEST], 60), days.forecast.mass_at(0.0));
    let cdf: Vec<_> = x.iter().map(|&x| days.forecast.cdf(x)).collect();
    panel.band(dry, 0.1, &[-EDGE, EDGE], &[0.0; 2], &[mass; 2]);
    let curve = x.iter().zip(&cdf).map(|(&x, &y)| [x, y]);
    panel.add(pen, Style::Thin, [[-EDGE, 0.0], [0.0, 0.0]].into_iter().chain(curve));
    let latest = days.observations.iter().zip(&days.randomised_pits).rev().take(DAYS_SHOWN);
    for (&observed, &pit) in latest.filter(|(observed, _)| **observed <= WETTEST) {
        panel.add(if observed == 0.0 { dry } else { wet }, Style::Dots(3.4), [[observed, pit]]);
    }
    let table = table_along(&mut panel, &x, &[("Forecast's CDF", &cdf)]);
    let keys = vec![
        Key::fixed("Dry", dry, Style::Dots(3.4)),
        Key::fixed("Wet", wet, Style::Dots(3.4)),
        Key::fixed("Mass at zero", dry, Style::Area(0.15)),
    ];
    drawn(Figure::new("dry-cdf", "The forecast's CDF", CDF_CAPTION, table), panel, keys)
}
