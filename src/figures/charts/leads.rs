//! Scores against the lead time, and the best method at each.

use super::Context;
use crate::figures::chart::{Axis, Grid, Key, Panel, Scale, Style};
use crate::figures::figure::{Figure, Table};
use crate::figures::{format, pen::Pen};
use crate::study::results::leads::{LeadScores, SeriesScores};
use crate::study::results::table::ScoreRow;

const CURVES: &str = "Where skill over climatology reaches zero, the forecast has nothing left to say. The bands belong \
    to the best method over all lead times: 95% intervals, and for coverage the range in which that of a calibrated \
    forecast would lie. Skill is cut off at −50%.";
const WINNERS: &str = "The method with the lowest CRPS in each series, with its skill and 95% intervals. Those that are \
    tied are not significantly worse there.";
const LEAST_SKILL: f64 = -0.5;
const NAMED_TIES: usize = 2;
const BAND: f64 = 0.18;

/// One panel's value of a row, and the band around it.
type Measure = fn(&ScoreRow) -> (Option<f64>, Option<[f64; 2]>);

const MEASURES: [Measure; 4] = [
    |row| (Some(row.crps), row.crps_interval),
    |row| (row.skill, row.skill_interval),
    |row| (row.climatology_skill, row.climatology_skill_interval),
    |row| (Some(row.coverage), None),
];

fn row<'a>(series: &'a SeriesScores, id: &str) -> Option<&'a ScoreRow> {
    series.rows.iter().find(|row| row.id == id).filter(|_| series.mark.is_none())
}

/// The series that a line joins: all, or where lead times repeat, those of the runs that start at one hour.
fn lines(all: &[SeriesScores]) -> Vec<Vec<usize>> {
    let repeats = all.windows(2).any(|pair| pair[0].lead_hours == pair[1].lead_hours);
    let start = |at: &usize| {
        let (hour, lead) = (all[*at].valid_hour.unwrap_or(0), all[*at].lead_hours.unwrap_or(0.0));
        (i32::from(hour) - lead as i32).rem_euclid(24) * i32::from(repeats)
    };
    let mut order: Vec<usize> = (0..all.len()).filter(|&at| all[at].mark.is_none()).collect();
    order.sort_by_key(start);
    order.chunk_by(|a, b| start(a) == start(b)).map(<[usize]>::to_vec).collect()
}

/// `coverage_ranges` are the best method's, by series.
pub(super) fn curves(context: &Context, scores: &LeadScores, coverage_ranges: &[Option<[f64; 2]>]) -> Figure {
    let (mut keys, shown) = context.select(&context.overview.methods, |method| &method.id);
    let (all, best) = (&scores.series, scores.best.as_deref().unwrap_or_default());
    let x: Vec<f64> = all.iter().map(|series| series.lead_hours.unwrap_or(0.0)).collect();
    let axes = [
        (context.in_unit("CRPS"), Axis::linear("").reaching(0.0)),
        ("Skill over the raw ensemble".into(), Axis::new("", Scale::Percent)),
        ("Skill over climatology".into(), Axis::new("", Scale::Percent)),
        ("Coverage of the central interval".into(), Axis::new("", Scale::Percent).reaching(1.0)),
    ];
    let lead_axis = Axis::new("Lead time (h)", Scale::Hours).reaching(0.0);
    let mut panels = axes.map(|(title, y)| Panel::new(title, lead_axis.clone(), y));
    for (index, (panel, measure)) in panels.iter_mut().zip(MEASURES).enumerate() {
        let band = |at: usize| if index == 3 { coverage_ranges[at] } else { measure(row(&all[at], best)?).1 };
        for line in lines(all) {
            let ends: Vec<(f64, [f64; 2])> = line.iter().filter_map(|&at| Some((x[at], band(at)?))).collect();
            let [lower, upper] =
                [0, 1].map(|end| Vec::from_iter(ends.iter().map(|(_, ends)| ends[end].max(LEAST_SKILL))));
            if context.shows(best) && !ends.is_empty() {
                panel.band(Pen::of_method(best), BAND, &Vec::from_iter(ends.iter().map(|end| end.0)), &lower, &upper);
            }
            for id in shown.iter().map(|method| &method.id) {
                let value =
                    |at: usize| row(&all[at], id).and_then(|row| measure(row).0).map(|value| value.max(LEAST_SKILL));
                let points = line.iter().map(|&at| [x[at], value(at).unwrap_or(f64::NAN)]);
                panel.add(Pen::of_method(id), if id == best { Style::Bold } else { Style::Line }, points);
            }
        }
        panel.spots_along(&x, 0);
    }
    panels[1..3].iter_mut().for_each(|panel| panel.level(0.0));
    keys.extend(scores.best.iter().map(|id| Key::fixed("95% band", Pen::of_method(id), Style::Area(BAND))));

    let mut table =
        Table::new(&["Lead time"], shown.iter().map(|method| format!("CRPS of {}", format::method(&method.id))));
    for series in all {
        let crps =
            shown.iter().map(|method| format::optional(row(series, &method.id).map(|row| row.crps), format::number));
        table.push([series.label.clone()].into_iter().chain(crps));
    }
    let figure = Figure {
        prompt: "Choose a lead time to show it in the other views.",
        picks: (0..all.len()).map(|series| vec![series.to_string()]).collect(),
        ..Figure::new("leads", "Scores against the lead time", CURVES, table)
    };
    figure.drawn(panels.into(), Grid::Columns(200.0), keys, context.hidden)
}

pub(super) fn winners(context: &Context, scores: &LeadScores) -> Figure {
    let crps = context.in_unit("CRPS");
    let mut table =
        Table::new(&["Lead time", "Best"], ["Cases", &crps, "Over raw", "Over climatology", "95% interval", "Tied"]);
    for series in &scores.series {
        let mut cells = vec![series.label.clone()];
        match series.rows.iter().find(|row| row.is_best && series.mark.is_none()) {
            Some(best) => {
                let tied = series.rows.iter().filter(|row| row.is_tied_with_best).map(|row| format::method(&row.id));
                cells.extend([format::method(&best.id), best.cases.to_string(), format::number(best.crps)]);
                cells
                    .extend([best.skill, best.climatology_skill].map(|skill| format::optional(skill, format::percent)));
                cells.push(format::interval(best.climatology_skill_interval, format::percent));
                let tied: Vec<String> = tied.collect();
                cells.push(if tied.len() > NAMED_TIES { format!("{} others", tied.len()) } else { tied.join(", ") });
            }
            None => cells.push(if series.mark.is_some() { "marked" } else { "–" }.into()),
        }
        cells.resize(table.columns.len(), String::new());
        table.push(cells);
    }
    Figure::new("winners", "The best method at each lead time", WINNERS, table)
}
