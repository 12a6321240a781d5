//! Scores against the lead time, and the best method at each.

use super::context::Context;
use crate::figures::chart::{Axis, Grid, Key, Panel, Scale, Style};
use crate::figures::figure::{Figure, FigureTable};
use crate::figures::{format, pen::Pen};
use crate::math::CompactSort;
use crate::study::results::leads::{LeadScores, SeriesScores};
use crate::study::results::table::ScoreRow;

const CURVES: &str = "Where skill over climatology reaches zero, the forecast has nothing left to say. The bands belong \
    to the best method over all lead times: 95% intervals, and for coverage the consistency band, in which that of a \
    calibrated forecast would lie. Skill is cut off at −50%.";
const WINNERS: &str = "The method with the lowest CRPS in each series, with its skill and 95% intervals. Tied methods \
    are not significantly worse there.";
const LEAST_SKILL: f64 = -0.5;
const NAMED_TIES: usize = 2;
const BAND_OPACITY: f64 = 0.18;

/// What one panel shows against the lead time.
#[derive(Clone, Copy)]
enum Statistic {
    Crps,
    Skill,
    ClimatologySkill,
    Coverage,
}

impl Statistic {
    const ALL: [Self; 4] = [Self::Crps, Self::Skill, Self::ClimatologySkill, Self::Coverage];

    fn value(self, row: &ScoreRow) -> Option<f64> {
        match self {
            Self::Crps => Some(row.crps),
            Self::Skill => row.skill,
            Self::ClimatologySkill => row.climatology_skill,
            Self::Coverage => Some(row.coverage),
        }
    }

    /// The 95% interval of a score, or the consistency band of the coverage.
    fn band(self, row: Option<&ScoreRow>, coverage_band: Option<[f64; 2]>) -> Option<[f64; 2]> {
        match self {
            Self::Crps => row?.crps_interval,
            Self::Skill => row?.skill_interval,
            Self::ClimatologySkill => row?.climatology_skill_interval,
            Self::Coverage => coverage_band,
        }
    }

    fn empty_panel(self, context: &Context) -> Panel {
        let percent = Axis::new("", Scale::Percent);
        let (title, y) = match self {
            Self::Crps => (context.quantity.in_unit("CRPS"), Axis::linear("").reaching(0.0)),
            Self::Skill => (format!("Skill over {}", context.raw), percent),
            Self::ClimatologySkill => ("Skill over climatology".into(), percent),
            Self::Coverage => ("Coverage of the central interval".into(), percent.reaching(1.0)),
        };
        Panel::new(title, Axis::new("Lead time (h)", Scale::Hours).reaching(0.0), y)
    }
}

/// A method's scores in a series, unless the series is marked as meaning little.
fn row<'a>(series: &'a SeriesScores, id: &str) -> Option<&'a ScoreRow> {
    series.rows.iter().find(|row| row.id == id).filter(|_| series.mark.is_none())
}

/// The indices of the series that each line joins. Where lead times repeat, there is a line for each hour at which
/// model runs start.
fn lines(all: &[SeriesScores]) -> Vec<Vec<usize>> {
    let repeats = all.windows(2).any(|pair| pair[0].lead_hours == pair[1].lead_hours);
    let line_of = |&at: &usize| if repeats { start_hour(&all[at]) } else { 0 };
    let mut order: Vec<usize> = (0..all.len()).filter(|&at| all[at].mark.is_none()).collect();
    order.compact_sort_by_key(line_of);
    order.chunk_by(|a, b| line_of(a) == line_of(b)).map(<[usize]>::to_vec).collect()
}

/// The hour of the day at which the model runs of a series start.
fn start_hour(series: &SeriesScores) -> i32 {
    let valid_hour = i32::from(series.valid_hour.unwrap_or(0));
    (valid_hour - series.lead_hours.unwrap_or(0.0) as i32).rem_euclid(24)
}

/// `coverage_bands` holds the best method's consistency band in each series.
pub(super) fn curves(context: &Context, scores: &LeadScores, coverage_bands: &[Option<[f64; 2]>]) -> Figure {
    let (mut keys, shown) = context.select(&context.overview.methods, |method| &method.id);
    let ids: Vec<&str> = shown.iter().map(|method| method.id.as_str()).collect();
    let panels = Statistic::ALL.map(|statistic| panel(context, statistic, scores, &ids, coverage_bands));
    if let Some(best) = &scores.best {
        keys.push(Key::fixed("95% band", context.pen(best), Style::Area(BAND_OPACITY)));
    }
    let mut table = FigureTable::new(&["Lead time"], ids.iter().map(|id| format!("CRPS of {}", format::method(id))));
    for series in &scores.series {
        let crps = ids.iter().map(|id| format::optional(row(series, id).map(|row| row.crps), format::number));
        table.push([series.label.clone()].into_iter().chain(crps));
    }
    let figure = Figure {
        prompt: "Choose a lead time to show it in the other views.",
        picks: (0..scores.series.len()).map(|series| vec![series.to_string()]).collect(),
        ..Figure::new("leads", "Scores against the lead time", CURVES, table)
    };
    figure.with_chart(panels.into(), Grid::Columns(200.0), keys, context.hidden)
}

fn panel(
    context: &Context,
    statistic: Statistic,
    scores: &LeadScores,
    ids: &[&str],
    coverage_bands: &[Option<[f64; 2]>],
) -> Panel {
    let all = &scores.series;
    let best = scores.best.as_deref().unwrap_or_default();
    let x: Vec<f64> = all.iter().map(|series| series.lead_hours.unwrap_or(0.0)).collect();
    let mut panel = statistic.empty_panel(context);
    for line in lines(all) {
        if context.shows(best) {
            let band_at = |&at: &usize| Some((x[at], statistic.band(row(&all[at], best), coverage_bands[at])?));
            add_band(&mut panel, context.pen(best), line.iter().filter_map(band_at));
        }
        for &id in ids {
            let value_at = |at: usize| Some(statistic.value(row(&all[at], id)?)?.max(LEAST_SKILL));
            let points = line.iter().map(|&at| [x[at], value_at(at).unwrap_or(f64::NAN)]);
            panel.add(context.pen(id), if id == best { Style::Bold } else { Style::Line }, points);
        }
    }
    if matches!(statistic, Statistic::Skill | Statistic::ClimatologySkill) {
        panel.level(0.0);
    }
    panel.spots_along(&x, 0);
    panel
}

/// Fills a band, given its ends at each lead time.
fn add_band(panel: &mut Panel, pen: Pen, ends: impl Iterator<Item = (f64, [f64; 2])>) {
    let (x, lower, upper): (Vec<_>, Vec<_>, Vec<_>) =
        ends.map(|(x, [low, high])| (x, low.max(LEAST_SKILL), high.max(LEAST_SKILL))).collect();
    if !x.is_empty() {
        panel.band(pen, BAND_OPACITY, &x, &lower, &upper);
    }
}

pub(super) fn winners(context: &Context, scores: &LeadScores) -> Figure {
    let crps = context.quantity.in_unit("CRPS");
    let columns = ["Cases", &crps, "Skill over raw", "Skill over climatology", "95% interval", "Tied"];
    let mut table = FigureTable::new(&["Lead time", "Best"], columns);
    for series in &scores.series {
        let mut cells = vec![series.label.clone()];
        cells.extend(cells_of_winner(series));
        cells.resize(table.columns.len(), String::new());
        table.push(cells);
    }
    Figure::new("winners", "The best method at each lead time", WINNERS, table)
}

fn cells_of_winner(series: &SeriesScores) -> Vec<String> {
    if series.mark.is_some() {
        return vec!["marked".into()];
    }
    let Some(best) = series.rows.iter().find(|row| row.is_best) else { return vec!["–".into()] };
    let tied =
        Vec::from_iter(series.rows.iter().filter(|row| row.is_tied_with_best).map(|row| format::method(&row.id)));
    vec![
        format::method(&best.id),
        best.cases.to_string(),
        format::number(best.crps),
        format::optional(best.skill, format::percent),
        format::optional(best.climatology_skill, format::percent),
        format::interval(best.climatology_skill_interval, format::percent),
        if tied.len() > NAMED_TIES { format!("{} others", tied.len()) } else { tied.join(", ") },
    ]
}
