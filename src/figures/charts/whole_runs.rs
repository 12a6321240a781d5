//! The figures that span a study's lead times.

use super::{Context, leads, meteogram, period, scenarios};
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
    /// In the place of the raw members.
    pub shows_scenarios: bool,
    pub period: PeriodChoices,
}

/// One forecast run, and what there is to choose from.
#[derive(Serialize)]
#[cfg_attr(feature = "web", derive(tsify::Tsify))]
pub(crate) struct RunFigures {
    pub meteogram: Figure,
    pub period: Figure,
    pub question: PeriodQuestion,
    /// The start and the name of every run.
    pub runs: Vec<(i32, String)>,
    /// The index of the one that is shown.
    pub run: usize,
    /// Its lead times, each with its valid time in words.
    pub steps: Vec<(f64, String)>,
}

pub(crate) fn across_leads(runs: &StudyResults, hidden: &[String]) -> AcrossLeads {
    let (context, scores) = (&Context { overview: view::overview(runs.all[0]), hidden }, lead_scores(runs));
    let mut ranges = vec![None; scores.series.len()];
    // They take a moment, and the best method may still change.
    if let Some(best) = scores.best.as_ref().filter(|_| !scores.is_partial) {
        runs.all.iter().for_each(|run| ranges[run.series] = view::coverage_range(run, best));
    }
    AcrossLeads {
        figures: vec![leads::curves(context, &scores, &ranges), leads::winners(context, &scores)],
        scenarios: scenarios::figure(context, &scenario_scores(runs)),
        scores,
    }
}

/// `None` if the station has no forecast.
pub(crate) fn of_one_run(runs: &StudyResults, request: &RunRequest) -> Option<RunFigures> {
    let context = &Context { overview: view::overview(runs.all[0]), hidden: &[] };
    let run = view::meteogram(runs, &request.id, &request.station, request.issue, request.threshold)?;
    let answer = view::period::answer(&run, request.period, context.overview.variable);
    let name = |&start: &[i32; 2]| (start[0], name_of_run(&run, start));
    Some(RunFigures {
        meteogram: meteogram::figure(context, &run, &name(&run.runs[run.run]).1, request.shows_scenarios),
        period: period::figure(context, &run, &answer),
        question: answer.question,
        runs: run.runs.iter().map(name).collect(),
        run: run.run,
        steps: run.steps.iter().map(|step| (step.lead_hours, format::time(step.minutes, run.has_hours))).collect(),
    })
}

/// One observed run, or else the last dates of the only series.
pub(crate) fn glance(runs: &StudyResults, id: &str, station: &str) -> Option<Figure> {
    let context = &Context { overview: view::overview(runs.all[0]), hidden: &[] };
    if let [only] = runs.all[..] {
        return Some(meteogram::glance(context, &view::last_dates(only, id, station)?, None));
    }
    let run = view::meteogram(runs, id, station, view::best_observed_run(runs, station), context.overview.threshold)?;
    Some(meteogram::glance(context, &run, Some(&name_of_run(&run, run.runs[run.run]))))
}

/// Values for whole days do not tell when their run began, so it goes by its first day.
fn name_of_run(meteogram: &Meteogram, [issue, first]: [i32; 2]) -> String {
    match meteogram.has_hours {
        true => format!("{}{}", Day::of_minute(issue), format::clock(issue)),
        false => format!("from {}", Day::of_minute(first)),
    }
}
