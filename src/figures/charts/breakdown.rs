//! Mean CRPS and skill by month and by station.

use super::Context;
use super::emphasis::Emphasis;
use crate::figures::chart::{Axis, Grid, Panel, Scale, Style};
use crate::figures::figure::{Figure, Table};
use crate::figures::view::types::{Breakdown, Series};
use crate::figures::{format, pen::Pen};
use crate::math::sample::{quantile, sorted};
use crate::settings::{Method, Role};

const BY_MONTH: &str = "The CRPS (lower is better) follows the weather. A month at either end may hold few cases.";
const BY_STATION: &str = "Stations are ordered by the raw ensemble's CRPS (lower is better). Where skill over the raw \
    ensemble is negative, the station may need a training set of its own.";
const SKILL: &str = "Skill is the share by which a method lowers the CRPS of the one that it is compared with, and is \
    cut off at −100%. Raw, the best method and that one are drawn strongly.";
const BESIDE_FITS: &str = "Raw and climatology are left out of the lower panel, which they would flatten.";
const TRENDS: &str = "Lines are running medians, and the dots are the best method's single stations.";

/// Beyond this many stations, markers would hide each other and be slow to draw.
const MOST_DOTTED: usize = 70;

pub(super) fn figures(context: &Context, months: &Breakdown, stations: &Breakdown, emphasis: &Emphasis) -> Vec<Figure> {
    let in_time: Vec<_> = (0..months.labels.len()).collect();
    let mut by_score: Vec<_> = (0..stations.labels.len()).collect();
    if let Some(raw) = of_method(stations, "raw") {
        by_score.sort_by(|&a, &b| raw.values[a].total_cmp(&raw.values[b]));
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

/// For very many stations: the median of each one's neighbours on the axis, over small dots for one method.
fn plot_trend(panel: &mut Panel, pen: Pen, line: Style, values: &[f64], has_dots: bool) {
    let reach = values.len() / 40;
    let median = |at: usize| {
        let near = &values[at.saturating_sub(reach)..values.len().min(at + reach + 1)];
        let near = sorted(near.iter().copied().filter(|value| !value.is_nan()));
        [at as f64, if near.is_empty() { f64::NAN } else { quantile(&near, 0.5) }]
    };
    let dots = values.iter().enumerate().filter(|_| has_dots).map(|(at, &value)| [at as f64, value]);
    panel.add(pen.round(), Style::Dots(1.1), dots);
    panel.add(pen, line, (0..values.len()).map(median));
}

/// Ends the axis short of a few scores that would flatten the rest, and names the highest.
fn cut_off_outliers(panel: &mut Panel, breakdown: &Breakdown, order: &[usize], shown: &[&Series]) {
    let worst = |at: usize| shown.iter().map(|series| series.values[at]).fold(0.0, f64::max);
    let top = 2.0 * quantile(&sorted(order.iter().map(|&at| worst(at))), 0.9 - 1.0 / order.len() as f64);
    let highest = (0..order.len()).max_by(|&a, &b| worst(order[a]).total_cmp(&worst(order[b])));
    if let Some(place) = highest.filter(|&place| top > 0.0 && worst(order[place]) > 1.5 * top) {
        panel.y = panel.y.clone().between(0.0, top);
        let note = format!("{} reaches {}", breakdown.labels[order[place]], format::number(worst(order[place])));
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
    /// Its chosen method is the one that skill is measured against.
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

    /// One value per place. The dots of one station stand side by side, each `offset` from its place.
    fn plot(&self, panel: &mut Panel, id: &str, values: Vec<f64>, offset: f64, is_strong: bool) {
        let (pen, line) = (Pen::of_method(id), if is_strong { Style::Thin } else { self.emphasis.line(id) });
        let points = |offset: f64| values.iter().enumerate().map(move |(x, &y)| [x as f64 + offset, y]);
        let radius = if values.len() > 30 { 2.4 } else { 3.8 };
        match self.across {
            _ if self.is_crowded() => plot_trend(panel, pen, line, &values, id == self.emphasis.best),
            Across::Stations => {
                panel.add(pen, Style::Dots(if is_strong { radius } else { 0.55 * radius }), points(offset))
            }
            Across::Months => {
                panel.add(pen, line, points(0.0));
                panel.add(pen, Style::Dots(radius), points(0.0).filter(|_| is_strong));
            }
        }
    }

    fn panels(&self, context: &Context, shown: &[&Series]) -> Vec<Panel> {
        let compares_fits = !is_reference(self.emphasis.chosen);
        let over = format!("Skill over {}", format::method(self.emphasis.chosen));
        let mut scores = Panel::new("", self.axis(), Axis::linear(context.in_unit("Mean CRPS")));
        let mut skills = Panel::new("", self.axis(), Axis::new(over, Scale::Percent));
        skills.level(0.0);
        for (index, series) in self.emphasis.layered(shown, |series| &series.id).into_iter().enumerate() {
            let (id, offset) = (&series.id, 0.66 * ((index as f64 + 0.5) / shown.len() as f64 - 0.5));
            let is_strong = self.emphasis.is_strong(id);
            self.plot(&mut scores, id, self.order.iter().map(|&at| series.values[at]).collect(), offset, is_strong);
            if !(compares_fits && is_reference(id)) {
                let cut_off = |&at: &usize| self.skill(series, at).map_or(f64::NAN, |skill| skill.max(-1.0));
                self.plot(
                    &mut skills,
                    id,
                    self.order.iter().map(cut_off).collect(),
                    offset,
                    is_strong || compares_fits,
                );
            }
        }
        cut_off_outliers(&mut scores, self.breakdown, &self.order, shown);
        let places: Vec<_> = (0..self.order.len()).map(|place| place as f64).collect();
        let mut panels = vec![scores, skills];
        panels.iter_mut().for_each(|panel| panel.spots_along(&places, 0));
        panels
    }

    fn table(&self, noun: &str, shown: &[&Series]) -> Table {
        let methods = shown.iter().map(|series| format::method(&series.id));
        let mut table = Table::new(&[noun], ["Cases".to_owned()].into_iter().chain(methods));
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
        let (noun, caption) = if self.across == Across::Months { ("Month", BY_MONTH) } else { ("Station", BY_STATION) };
        let notes = [(true, SKILL), (!is_reference(self.emphasis.chosen), BESIDE_FITS), (self.is_crowded(), TRENDS)];
        let notes = notes.into_iter().filter(|note| note.0).map(|note| note.1.to_owned()).collect();
        let (table, noun) = (self.table(noun, &shown), noun.to_lowercase());
        let plain = Figure::new(&format!("crps-by-{noun}"), format!("CRPS and skill by {noun}"), caption, table);
        Figure { notes, ..plain }.drawn(self.panels(context, &shown), Grid::Stacked(180.0), keys, context.hidden)
    }
}
