//! The figures that span a study's lead times: scores against the lead time, and whole model runs.

use super::context::Context;
use super::meteogram::Look;
use super::{leads, meteogram, period, scenarios};
use crate::data::Day;
use crate::figures::view::period::{PeriodChoices, PeriodQuestion};
use crate::figures::view::{self, Meteogram};
use crate::figures::{Figure, format};
use crate::study::StudyResults;
use crate::study::results::leads::{LeadScores, lead_scores};
use crate::study::results::scenarios::scenario_scores;
use serde::{Deserialize, Serialize};

#[derive(Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct AcrossLeads {
    pub scores: LeadScores,
    pub figures: Vec<Figure>,
    pub scenarios: Option<Figure>,
}

/// Which model run to show, and how.
#[derive(Debug, Deserialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
pub(crate) struct RunRequest {
    pub id: String,
    pub station: String,
    /// The run's start, in minutes since 1970. Without it, the latest run is shown.
    #[cfg_attr(feature = "web", tsify(optional))]
    pub issue: Option<i32>,
    pub threshold: f64,
    /// Whether scenarios take the place of the raw members.
    pub shows_scenarios: bool,
    pub period: PeriodChoices,
}

/// The figures of one model run, and the runs and steps that there are to choose from.
#[derive(Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct RunFigures {
    pub meteogram: Figure,
    pub period: Figure,
    pub question: PeriodQuestion,
    /// The start and the name of every run.
    pub runs: Vec<(i32, String)>,
    /// The index of the run that is shown.
    pub run: usize,
    /// The lead times of that run, each with its valid time in words.
    pub steps: Vec<(f64, String)>,
}

pub(crate) fn across_leads(results: &StudyResults, hidden: &[String]) -> AcrossLeads {
    let context = &Context::new(results.backtests[0], hidden);
    let scores = lead_scores(results);
    let mut bands = vec![None; scores.series.len()];
    // Consistency bands take a moment to compute, so they wait until the best method can no longer change.
    if let Some(best) = scores.best.as_ref().filter(|_| !scores.is_partial) {
        for backtest in &results.backtests {
            bands[backtest.series()] = view::coverage_band(backtest, best);
        }
    }
    AcrossLeads {
        figures: vec![leads::curves(context, &scores, &bands), leads::winners(context, &scores)],
        scenarios: scenarios::figure(context, &scenario_scores(results)),
        scores,
    }
}

/// The figures of one model run, unless the station has no forecast.
pub(crate) fn of_one_run(results: &StudyResults, request: &RunRequest) -> Option<RunFigures> {
    let context = &Context::new(results.backtests[0], &[]);
    let shown = view::meteogram(results, &request.id, &request.station, request.issue, request.threshold)?;
    let answer = view::period::answer(&shown, request.period, context.overview.variable);
    let runs: Vec<_> = shown.runs.iter().map(|&start| (start[0], name_of_run(&shown, start))).collect();
    let steps = shown.steps.iter().map(|step| (step.lead_hours, format::time(step.minutes, shown.has_hours)));
    Some(RunFigures {
        meteogram: meteogram::figure(&Look::of(context, &shown), &shown, &runs[shown.run].1, request.shows_scenarios),
        period: period::figure(context, &shown, &answer),
        question: answer.question,
        runs,
        run: shown.run,
        steps: steps.collect(),
    })
}

/// A forecast beside what happened: one observed model run, or else the last dates of the study's only series.
pub(crate) fn preview(results: &StudyResults, id: &str, station: &str) -> Option<Figure> {
    let context = &Context::new(results.backtests[0], &[]);
    if let [only] = results.backtests[..] {
        let shown = view::last_dates(only, id, station)?;
        return Some(meteogram::preview(&Look::of(context, &shown), &shown, None));
    }
    let issue = view::best_observed_run(results, station);
    let shown = view::meteogram(results, id, station, issue, context.overview.threshold)?;
    Some(meteogram::preview(&Look::of(context, &shown), &shown, Some(&name_of_run(&shown, shown.runs[shown.run]))))
}

/// Values for whole days do not tell when their run began, so it goes by its first day.
pub(super) fn name_of_run(meteogram: &Meteogram, [issue, first]: [i32; 2]) -> String {
    match meteogram.has_hours {
        true => format!("{} {}", Day::of_minute(issue), format::clock(issue)),
        false => format!("from {}", Day::of_minute(first)),
    }
}
