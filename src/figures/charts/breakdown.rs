//! Mean CRPS and skill by month and by station.

use super::context::Context;
use super::emphasis::Emphasis;
use crate::figures::chart::{Axis, Grid, Panel, Point, Scale, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::view::types::{Breakdown, Series};
use crate::figures::{format, pen::Pen};
use crate::math::CompactSort;
use crate::math::sample::{quantile, sorted};
use crate::methods::{Method, Role};

const BY_MONTH: &str = "The CRPS (lower is better) follows the weather. A month at either end may hold few cases.";
const BY_STATION: &str = "Stations are ordered by the raw ensemble's CRPS (lower is better). Where skill over the raw \
    ensemble is negative, the station may need a training set of its own.";
const SKILL: &str = "Skill is the share by which a method lowers the CRPS of the one that it is compared with, and is \
    cut off at −100%. The raw ensemble, the best method and the reference are drawn strongly.";
const BESIDE_FITS: &str = "Raw and climatology are left out of the lower panel, which they would flatten.";
const TRENDS: &str = "Lines are running medians, and the dots are the best method's single stations.";

/// Beyond this many stations, markers would hide each other and be slow to draw.
const MOST_DOTTED: usize = 70;
/// Beyond this many months or stations, the markers are smaller.
const MOST_LARGE_DOTS: usize = 30;
/// The dots of one station's methods spread over this share of its place on the axis.
const DODGE_WIDTH: f64 = 0.66;
/// A running median looks at one in this many stations on either side.
const STATIONS_PER_NEIGHBOUR: usize = 40;
const LEAST_SKILL: f64 = -1.0;
/// An axis that is cut off ends at this multiple of the scores' quantile at `USUAL_LEVEL`.
const HEADROOM: f64 = 2.0;
const USUAL_LEVEL: f64 = 0.9;
/// The axis is cut off only if a score would exceed its end by this factor.
const OUTLIER_FACTOR: f64 = 1.5;

pub(super) fn figures(context: &Context, months: &Breakdown, stations: &Breakdown, emphasis: &Emphasis) -> Vec<Figure> {
    let in_time: Vec<_> = (0..months.labels.len()).collect();
    let mut by_score: Vec<_> = (0..stations.labels.len()).collect();
    if let Some(raw) = of_method(stations, "raw") {
        by_score.compact_sort_by(|&a, &b| raw.values[a].total_cmp(&raw.values[b]));
    }
    // With one month or one station there is nothing that the score table does not say.
    [(months, in_time, Across::Months), (stations, by_score, Across::Stations)]
        .into_iter()
        .filter(|(_, order, _)| order.len() > 1)
        .map(|(breakdown, order, across)| Layout { breakdown, order, across, emphasis }.figure(context))
        .collect()
}

fn of_method<'a>(breakdown: &'a Breakdown, id: &str) -> Option<&'a Series> {
    breakdown.series.iter().find(|series| series.id == id)
}

fn is_reference(id: &str) -> bool {
    Method::of_id(id).is_some_and(|method| method.role() == Role::Reference)
}

/// Draws the running median of very many stations, over small dots for the stations themselves if it `has_dots`.
fn plot_trend(panel: &mut Panel, pen: Pen, line: Style, values: &[f64], has_dots: bool) {
    let dotted = if has_dots { values } else { &[] };
    panel.add(pen.round(), Style::Dots(1.1), points(dotted, 0.0));
    panel.add(pen, line, (0..values.len()).map(|at| [at as f64, running_median(values, at)]));
}

fn running_median(values: &[f64], at: usize) -> f64 {
    let neighbours = values.len() / STATIONS_PER_NEIGHBOUR;
    let near = &values[at.saturating_sub(neighbours)..values.len().min(at + neighbours + 1)];
    let known = sorted(near.iter().copied().filter(|value| !value.is_nan()));
    if known.is_empty() { f64::NAN } else { quantile(&known, 0.5) }
}

/// One point for each value, `offset` from its place on the axis.
fn points(values: &[f64], offset: f64) -> impl Iterator<Item = Point> {
    values.iter().enumerate().map(move |(place, &value)| [place as f64 + offset, value])
}

/// Ends the axis short of a few scores that would flatten the rest, and names the highest.
fn cut_off_outliers(panel: &mut Panel, breakdown: &Breakdown, order: &[usize], shown: &[&Series]) {
    let worst_at = |&at: &usize| shown.iter().map(|series| series.values[at]).fold(0.0, f64::max);
    let worst: Vec<f64> = order.iter().map(worst_at).collect();
    let top = HEADROOM * quantile(&sorted(worst.iter().copied()), USUAL_LEVEL - 1.0 / order.len() as f64);
    let Some((place, &highest)) = worst.iter().enumerate().max_by(|a, b| a.1.total_cmp(b.1)) else { return };
    if top > 0.0 && highest > OUTLIER_FACTOR * top {
        panel.y = panel.y.clone().between(0.0, top);
        let note = format!("{} reaches {}", breakdown.labels[order[place]], format::number(highest));
        panel.add(Pen::INK, Style::Label(note), [[place as f64, 0.96 * top]]);
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Across {
    Months,
    Stations,
}

struct Layout<'a> {
    breakdown: &'a Breakdown,
    /// The labels' indices, from left to right.
    order: Vec<usize>,
    across: Across,
    /// Skill is measured against the method that this names as chosen.
    emphasis: &'a Emphasis<'a>,
}

impl Layout<'_> {
    fn is_crowded(&self) -> bool {
        self.across == Across::Stations && self.order.len() > MOST_DOTTED
    }

    fn skill(&self, series: &Series, at: usize) -> Option<f64> {
        let reference = of_method(self.breakdown, self.emphasis.chosen).filter(|other| other.id != series.id)?;
        (reference.values[at] > 0.0).then(|| 1.0 - series.values[at] / reference.values[at])
    }

    fn axis(&self) -> Axis {
        match self.is_crowded() {
            true => Axis::new("Stations, in order of the raw CRPS", Scale::Whole).between(0.0, self.order.len() as f64),
            false => Axis::names("", self.order.iter().map(|&at| self.breakdown.labels[at].clone()).collect()),
        }
    }

    /// Draws one method's values. The dots of one station stand side by side, each `offset` from the station's place.
    fn plot(&self, context: &Context, panel: &mut Panel, id: &str, values: &[f64], offset: f64, is_strong: bool) {
        let pen = context.pen(id);
        let line = if is_strong { Style::Thin } else { self.emphasis.line(id) };
        let radius = if values.len() > MOST_LARGE_DOTS { 2.4 } else { 3.8 };
        match self.across {
            _ if self.is_crowded() => plot_trend(panel, pen, line, values, id == self.emphasis.best),
            Across::Stations => {
                let radius = if is_strong { radius } else { 0.55 * radius };
                panel.add(pen, Style::Dots(radius), points(values, offset));
            }
            Across::Months => {
                panel.add(pen, line, points(values, 0.0));
                panel.add(pen, Style::Dots(radius), points(values, 0.0).filter(|_| is_strong));
            }
        }
    }

    /// A method's skills from left to right, as they are drawn.
    fn drawn_skills(&self, series: &Series) -> Vec<f64> {
        let skills = self.order.iter().map(|&at| self.skill(series, at));
        skills.map(|skill| skill.map_or(f64::NAN, |skill| skill.max(LEAST_SKILL))).collect()
    }

    fn panels(&self, context: &Context, shown: &[&Series]) -> Vec<Panel> {
        let compares_fits = !is_reference(self.emphasis.chosen);
        let skill_label = format!("Skill over {}", format::method(self.emphasis.chosen));
        let mut scores = Panel::new("", self.axis(), Axis::linear(context.quantity.in_unit("Mean CRPS")));
        let mut skills = Panel::new("", self.axis(), Axis::new(skill_label, Scale::Percent));
        skills.level(0.0);
        for (index, series) in self.emphasis.layered(shown, |series| &series.id).into_iter().enumerate() {
            let id = &series.id;
            let offset = DODGE_WIDTH * ((index as f64 + 0.5) / shown.len() as f64 - 0.5);
            let is_strong = self.emphasis.is_strong(id);
            let values: Vec<f64> = self.order.iter().map(|&at| series.values[at]).collect();
            self.plot(context, &mut scores, id, &values, offset, is_strong);
            if !(compares_fits && is_reference(id)) {
                self.plot(context, &mut skills, id, &self.drawn_skills(series), offset, is_strong || compares_fits);
            }
        }
        cut_off_outliers(&mut scores, self.breakdown, &self.order, shown);
        let places: Vec<_> = (0..self.order.len()).map(|place| place as f64).collect();
        scores.spots_along(&places, 0);
        skills.spots_along(&places, 0);
        vec![scores, skills]
    }

    fn table(&self, noun: &str, shown: &[&Series]) -> FigureTable {
        let methods = shown.iter().map(|series| format::method(&series.id));
        let mut table = FigureTable::new(&[noun], ["Cases".to_owned()].into_iter().chain(methods));
        for &at in &self.order {
            let cell = |series: &&Series| {
                let skill = self.skill(series, at).map(|skill| format!(" ({})", format::percent(skill)));
                format::number(series.values[at]) + &skill.unwrap_or_default()
            };
            let start = [self.breakdown.labels[at].clone(), self.breakdown.cases[at].to_string()];
            table.push(start.into_iter().chain(shown.iter().map(cell)));
        }
        table
    }

    fn figure(&self, context: &Context) -> Figure {
        let (keys, shown) = context.select(&self.breakdown.series, |series| &series.id);
        let (heading, caption) = match self.across {
            Across::Months => ("Month", BY_MONTH),
            Across::Stations => ("Station", BY_STATION),
        };
        let noun = heading.to_lowercase();
        let title = format!("CRPS and skill by {noun}");
        let mut figure = Figure::new(&format!("crps-by-{noun}"), title, caption, self.table(heading, &shown));
        figure.notes.push(SKILL.into());
        if !is_reference(self.emphasis.chosen) {
            figure.notes.push(BESIDE_FITS.into());
        }
        if self.is_crowded() {
            figure.notes.push(TRENDS.into());
        }
        figure.with_chart(self.panels(context, &shown), Grid::Stacked(180.0), keys, context.hidden)
    }
}
