//! The latest days of an ensemble, and its rank histogram.

use super::parts::{bar, drawn};
use super::scene::Scene;
use crate::figures::chart::{Axis, EDGE, Key, Panel, Scale, Style};
use crate::figures::charts::consistency_band;
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::{format, pen::Pen};
use crate::learn::experiments::ranks::Ranks;

const DAYS_SHOWN: usize = 10;
const DAYS_CAPTION: &str = "Count the members below the observation and add one: that is its rank.";
const RANKS_CAPTION: &str = "Flat is calibrated, a U is too confident, a hump too cautious, and a slope biased.";
/// With fewer days per rank than this, the normal approximation behind the consistency band is poor.
const LEAST_DAYS_FOR_BAND: f64 = 5.0;

pub(super) fn scene(seed: u32, values: [f64; 4]) -> Scene {
    let ranks = Ranks::new(seed, values);
    let (latest, [outside, calibrated]) = (ranks.days[ranks.days.len() - 1].rank, ranks.outside());
    let readings = [
        ("Latest rank", format!("{latest} of {}", ranks.counts.len())),
        ("Days outside the ensemble", format::percent(outside)),
        ("If it were calibrated", format::percent(calibrated)),
    ];
    Scene::new(&values, vec![days(&ranks), histogram(&ranks, latest)], &readings)
}

fn days(ranks: &Ranks) -> Figure {
    let first = ranks.days.len().saturating_sub(DAYS_SHOWN);
    let x = Axis::new("Day", Scale::Whole).between(first as f64 + 0.5, (first + DAYS_SHOWN) as f64 + 0.5);
    let mut panel = Panel::new("", x, Axis::linear("Temperature (°C)").reaching(4.0).reaching(20.0));
    let mut table = FigureTable::new(&["Day"], ["Observed", "Lowest member", "Highest member", "Rank"]);
    let (member, observation) = (Pen::BETTER, Pen::of_method("blp"));
    let latest = ranks.days.len() as f64;
    panel.add(observation, Style::Area(0.12), bar([latest - 0.5, latest + 0.5], [-EDGE, EDGE]));
    for (index, day) in ranks.days.iter().enumerate().skip(first) {
        let (x, members) = (index as f64 + 1.0, &day.ensemble.members);
        let [lowest, highest] = [members[0], members[members.len() - 1]];
        panel.add(member, Style::Area(0.2), bar([x - 0.2, x + 0.2], [lowest, highest]));
        panel.add(member, Style::Dots(2.8), members.iter().map(|&y| [x, y]));
        panel.add(observation, Style::Dots(5.0), [[x, day.observed]]);
        let [observed, lowest, highest] = [day.observed, lowest, highest].map(|value| format::fixed(value, 1));
        panel.spots_along(&[x], table.push([format::short(x), observed, lowest, highest, day.rank.to_string()]));
    }
    let keys =
        vec![Key::fixed("Members", member, Style::Dots(3.0)), Key::fixed("Observation", observation, Style::Dots(4.5))];
    drawn(Figure::new("ensemble-days", "The latest days", DAYS_CAPTION, table), panel, keys)
}

fn histogram(ranks: &Ranks, latest: usize) -> Figure {
    let (bins, days) = (ranks.counts.len(), ranks.days.len() as f64);
    let (even, pen, newest) = (days / bins as f64, Pen::of_method("raw"), Pen::of_method("blp"));
    let y = Axis::new("Days", Scale::Whole).reaching(0.0).reaching((2.0 * even).max(5.0));
    let mut panel =
        Panel::new("", Axis::new("Rank of the observation", Scale::Whole).between(0.5, bins as f64 + 0.5), y);
    let mut table = FigureTable::new(&["Rank"], ["Days"]);
    let mut keys =
        vec![Key::fixed("Latest day", newest, Style::Area(1.0)), Key::fixed("Calibrated", Pen::GUIDE, Style::Dashed)];
    for (rank, &count) in (1..).zip(&ranks.counts) {
        let sides = [rank as f64 - 0.5, rank as f64 + 0.5];
        panel.add(pen, Style::Area(0.7), bar(sides, [0.0, count]));
        if rank == latest {
            panel.add(newest, Style::Area(1.0), bar(sides, [count - 1.0, count]));
        }
        panel.spot(table.push([rank.to_string(), format::short(count)]), [[sides[0], -EDGE], [sides[1], EDGE]]);
    }
    if even >= LEAST_DAYS_FOR_BAND {
        let [low, high] = super::parts::band_of_flat_histogram(bins, days).map(|end| [end * even; 2]);
        panel.band(Pen::GUIDE, consistency_band::OPACITY, &[-EDGE, EDGE], &low, &high);
        keys.push(Key::fixed(consistency_band::LABEL, Pen::GUIDE, Style::Area(consistency_band::OPACITY)));
    }
    panel.level(even);
    drawn(Figure::new("rank-histogram", "Rank histogram", RANKS_CAPTION, table), panel, keys)
}
