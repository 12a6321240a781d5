//! One file per figure. Each turns a view of a run into a chart, a table and a caption.

pub(crate) mod agreement;
mod breakdown;
mod case;
mod chain;
mod differences;
mod discrimination;
mod emphasis;
mod fan;
mod histograms;
mod influence;
mod intervals;
mod leads;
pub(crate) mod lessons;
mod map;
mod matrices;
mod meteogram;
mod outlook;
mod period;
mod reliability;
mod scenarios;
mod skill;
mod spread;
mod tails;
#[cfg(test)]
mod tests;
mod traces;
pub(crate) mod whole_runs;
mod windows;

use super::Figure;
use super::chart::Key;
use super::format;
use crate::Variable;
use crate::data::Day;
use crate::figures::view::{self, types::Overview};
use crate::study::Backtest;
use emphasis::Emphasis;
use serde::Deserialize;

/// Which figures to make. Methods are given by id and stations by number.
#[derive(Clone, Debug, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub(crate) enum FigureRequest {
    Skill,
    /// Scores by month and by station, and their differences from those of `reference`.
    Breakdowns {
        reference: String,
    },
    /// With `station` marked.
    Map {
        id: String,
        measure: view::MapMeasure,
        station: usize,
    },
    /// `span` dates of the fan chart, and the case nearest to `date`.
    Forecast {
        id: String,
        station: usize,
        date: Option<String>,
        span: usize,
        /// Whether the CDFs are also shown less that of this method.
        differences: bool,
    },
    Outlook {
        id: String,
    },
    Histograms {
        bins: usize,
    },
    Intervals,
    /// Spread against error, and the tails.
    Dispersion,
    /// All that concerns the threshold.
    Reliability,
    Pools {
        station: usize,
    },
    Coefficients {
        id: String,
        station: usize,
    },
    Chain {
        date: String,
        station: usize,
    },
    /// The matrices, and the differences of one pair.
    Significance {
        pair: Option<[String; 2]>,
    },
}

/// Leaves out the series whose ids are `hidden`. Empty while the results that it needs are not ready.
pub(crate) fn of_run(run: &Backtest, request: &FigureRequest, hidden: &[String]) -> Vec<Figure> {
    let mut figures = make(run, request, &Context { overview: view::overview(run), hidden });
    // One that is empty only because its series are switched off must stay, to switch them on again.
    figures.retain(|figure| !figure.table.rows.is_empty() || figure.legend.iter().any(|entry| entry.id.is_some()));
    figures
}

fn make(run: &Backtest, request: &FigureRequest, context: &Context) -> Vec<Figure> {
    match request {
        FigureRequest::Skill => vec![skill::figure(context, &view::scores(run))],
        FigureRequest::Breakdowns { reference } => {
            breakdown::figures(context, &view::by_month(run), &view::by_station(run), &Emphasis::new(run, reference))
        }
        FigureRequest::Map { id, measure, station } => {
            let places = view::places(run, id, *measure);
            Vec::from_iter((places.len() > 1).then(|| map::figure(context, id, *measure, &places, *station)))
        }
        FigureRequest::Forecast { id, station, date, span, differences } => {
            let Some(fan) = view::fan(run, id, *station) else { return Vec::new() };
            let Some(row) = fan::row_to_show(&fan, date.as_deref(), *span) else { return Vec::new() };
            let of_case = view::case(run, fan.cases[row])
                .map(|case| case::figures(context, &case, &Emphasis::new(run, id), *differences));
            [fan::figure(context, &fan, *station, row, *span)]
                .into_iter()
                .chain(of_case.into_iter().flatten())
                .collect()
        }
        FigureRequest::Outlook { id } => outlook::figure(context, id, &view::outlook(run, id)).into_iter().collect(),
        FigureRequest::Histograms { bins } => vec![histograms::figure(context, &view::histograms(run, *bins))],
        FigureRequest::Intervals => vec![intervals::figure(context, &view::scores(run), &view::coverage_ranges(run))],
        FigureRequest::Dispersion => {
            let Some((spreads, tails)) = view::spreads(run).zip(view::tails(run)) else { return Vec::new() };
            vec![spread::figure(context, &spreads), tails::figure(context, &tails)]
        }
        FigureRequest::Reliability => {
            let Some(event) = view::event(run) else { return Vec::new() };
            let mut figures = vec![reliability::diagram(context, &event), reliability::scores(context, &event)];
            figures.extend(discrimination::figure(context, &event));
            figures
        }
        FigureRequest::Pools { station } => {
            let all = view::traces(run, *station);
            let is_by_station = all.iter().any(|traces| traces.is_by_station);
            traces::of_pools(context, &all).into_iter().map(|figure| Figure { is_by_station, ..figure }).collect()
        }
        FigureRequest::Coefficients { id, station } => {
            let all = view::traces(run, *station);
            all.iter()
                .filter(|traces| traces.id == *id)
                .map(|traces| influence::figure(traces).unwrap_or_else(|| traces::of_method(context, traces)))
                .collect()
        }
        FigureRequest::Chain { date, station } => {
            view::chain(run, date, *station).map(|chain| chain::figures(&chain)).unwrap_or_default()
        }
        FigureRequest::Significance { pair } => {
            let significance = view::significance(run);
            let pair = pair.clone().filter(|pair| pair.iter().all(|id| significance.ids.contains(id)));
            let Some([first, second]) = pair.or_else(|| differences::best_two(&view::scores(run))) else {
                return Vec::new();
            };
            let mut figures = matrices::figures(context, &significance, [&first, &second]);
            let over_time = view::differences(run, &first, &second);
            figures.extend(over_time.map(|over_time| differences::figure(context, &over_time, [&first, &second])));
            figures
        }
    }
}

/// Compares runs that differ in their window alone, and marks the window in use.
pub(crate) fn of_windows(runs: &[&Backtest], in_use: u32, hidden: &[String]) -> Option<Figure> {
    let lengths: Vec<_> = runs.iter().filter_map(|run| view::overview(run).settings.window).collect();
    let context = &Context { overview: view::overview(runs.first()?), hidden };
    windows::figure(context, &lengths, &view::compare(runs), in_use)
}

struct Context<'a> {
    overview: Overview,
    hidden: &'a [String],
}

impl Context<'_> {
    fn shows(&self, id: &str) -> bool {
        !self.hidden.iter().any(|hidden| hidden == id)
    }

    /// The keys of all these methods, and those of them that are switched on.
    fn select<'a, T>(&self, items: &'a [T], id: fn(&T) -> &str) -> (Vec<Key>, Vec<&'a T>) {
        let keys = items.iter().map(|item| Key::method(id(item))).collect();
        (keys, items.iter().filter(|item| self.shows(id(item))).collect())
    }

    fn in_unit(&self, label: &str) -> String {
        self.overview.unit.as_ref().map_or(label.into(), |unit| format!("{label} ({unit})"))
    }

    fn amount(&self, value: f64) -> String {
        format!("{} {}", format::short(value), self.overview.unit.as_deref().unwrap_or_default()).trim().into()
    }

    /// What the threshold marks.
    fn event(&self) -> String {
        format!("values above {}", self.amount(self.overview.threshold))
    }

    /// Two suit the usual units. The threshold tells the scale of others, such as metres of rain.
    fn decimals(&self) -> usize {
        let scale = self.overview.threshold.abs();
        if scale > 0.0 { (1.0 - scale.log10().floor()).clamp(2.0, 9.0) as usize } else { 2 }
    }

    /// A value of the weather variable.
    fn value(&self, value: f64) -> String {
        format::fixed(value, self.decimals())
    }

    /// The label of an axis of the weather variable.
    fn quantity(&self) -> String {
        self.in_unit(match self.overview.variable {
            Variable::Wind => "Wind speed",
            Variable::Precipitation => "Precipitation",
            Variable::Temperature => "Temperature",
            Variable::Humidity => "Humidity",
            Variable::Cloud => "Cloud cover",
            Variable::Radiation => "Radiation",
            Variable::Flow => "River flow",
            Variable::Other => "Value",
        })
    }
}

const QUANTILES: [&str; 5] = ["5%", "25%", "Median", "75%", "95%"];

/// A date's place on a date axis.
fn day(date: &str) -> f64 {
    Day::parse_iso(date).map_or(f64::NAN, |day| day.0.into())
}

fn days(dates: &[String]) -> Vec<f64> {
    dates.iter().map(|date| day(date)).collect()
}

/// The stretches of a time series between its long gaps, across which no line should be drawn.
fn stretches(days: &[f64]) -> Vec<std::ops::Range<usize>> {
    let usual_step = days.last().map_or(1.0, |last| (last - days[0]) / days.len() as f64).max(1.0);
    let mut end = 0;
    let next_range = |stretch: &[f64]| {
        end += stretch.len();
        end - stretch.len()..end
    };
    days.chunk_by(|earlier, later| later - earlier <= 7.0 * usual_step).map(next_range).collect()
}

/// The points of a time series, broken at its long gaps.
fn timeline(days: &[f64], values: &[f64]) -> Vec<[f64; 2]> {
    let points = |stretch: std::ops::Range<usize>| stretch.map(|at| [days[at], values[at]]).chain([[f64::NAN; 2]]);
    stretches(days).into_iter().flat_map(points).collect()
}
