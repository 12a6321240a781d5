//! The report of a study: its verdict, scores and figures.

use super::html::{self, ReportSource};
use super::score_table;
use crate::figures::charts::whole_runs::{self, RunRequest};
use crate::figures::charts::{self, FigureRequest};
use crate::figures::glossary::glossary;
use crate::figures::view::types::{Overview, Scores};
use crate::figures::view::{self, MapMeasure};
use crate::study::results::leads::notes;
use crate::study::{Backtest, StudyResults};

const DATES_IN_FAN: usize = 90;
const BINS: usize = 10;

/// Reports on all series, and in detail on one. Its measures of calibration should be there. `run` is the model run to
/// show, if the user has chosen one.
pub(crate) fn of_study(
    study: &StudyResults,
    backtest: &Backtest,
    source: &ReportSource,
    run: Option<RunRequest>,
) -> String {
    let (overview, scores) = (view::overview(backtest), view::scores(backtest));
    let across = whole_runs::across_leads(study, &[]);
    let mut body = vec![html::element("h1", &format!("Poolcast report: {}", source.name))];
    if study.outline.series.len() > 1 {
        let id = across.scores.best.clone().unwrap_or("raw".into());
        let run = RunRequest { id, ..run.unwrap_or_else(|| latest_run(&overview)) };
        let of_run = whole_runs::of_one_run(study, &run).into_iter().flat_map(|own| [own.meteogram, own.period]);
        body.push(html::card(&[
            verdict(source, &across.scores.verdict),
            html::paragraph("caption", &notes(study).join(" ")),
        ]));
        body.extend(across.figures.into_iter().chain(of_run).map(|figure| html::figure(&figure)));
        body.push(html::element("h1", &format!("At {}", study.outline.label(backtest.series()))));
    }
    body.push(opening(source, &overview, &scores));
    body.extend((!scores.rows.is_empty()).then(|| score_table::card(&overview, &scores)));
    body.extend(across.scenarios.iter().map(html::figure));
    let figures =
        requests(&overview, &scores).into_iter().flat_map(|request| charts::of_backtest(backtest, &request, &[]));
    body.extend(figures.map(|figure| html::figure(&figure)));
    body.push(html::card(&[html::element("h2", "Settings"), html::element("pre", &overview.settings.to_json())]));
    body.push(abbreviations());
    html::document(&body)
}

fn latest_run(overview: &Overview) -> RunRequest {
    RunRequest {
        id: String::new(),
        station: overview.stations[overview.usual_station].clone(),
        issue: None,
        threshold: overview.threshold,
        shows_scenarios: false,
        period: Default::default(),
    }
}

/// The verdict is withheld while a warning stands, since scores of a misread table can look excellent.
fn verdict(source: &ReportSource, text: &str) -> String {
    if source.warnings.is_empty() {
        return html::paragraph("sentence", text);
    }
    let withheld = html::paragraph("sentence", "No verdict yet: the files may have been misread.");
    [html::warnings(&source.warnings), withheld, html::folded("What the scores would say", &html::element("p", text))]
        .concat()
}

fn opening(source: &ReportSource, overview: &Overview, scores: &Scores) -> String {
    let facts = format!(
        "Cases: {} · Stations: {} · {} to {} · lead time {} h{} · window of {} dates",
        overview.scored_cases,
        overview.stations.len(),
        overview.dates[0],
        overview.dates[overview.dates.len() - 1],
        overview.settings.read.lead_hours.unwrap_or_default(),
        if overview.lead_is_assumed { " (assumed)" } else { "" },
        overview.settings.window.unwrap_or_default(),
    );
    let (doubts, patchy) = (scores.doubts.iter().map(|own| &own.text), scores.patchy.iter().map(|own| &own.text));
    let cautions = html::warnings(doubts.chain(patchy).chain(&scores.warnings));
    html::card(&[verdict(source, &scores.verdict), html::paragraph("caption", &facts), cautions])
}

fn requests(overview: &Overview, scores: &Scores) -> Vec<FigureRequest> {
    let id = || scores.rows.iter().find(|row| row.is_best).map_or("raw".into(), |row| row.id.clone());
    let station = overview.usual_station;
    vec![
        FigureRequest::Models,
        FigureRequest::Skill,
        FigureRequest::Breakdowns { reference: "raw".into() },
        FigureRequest::Map { id: id(), measure: MapMeasure::Skill, station },
        FigureRequest::Histograms { bins: BINS },
        FigureRequest::Intervals,
        FigureRequest::QuantileReliability,
        FigureRequest::Decomposition,
        FigureRequest::Dispersion,
        FigureRequest::Reliability,
        FigureRequest::Thresholds,
        FigureRequest::Significance { pair: None },
        FigureRequest::Pools { station },
        FigureRequest::Chain { station, date: overview.dates[overview.dates.len() - 1].clone() },
        FigureRequest::Forecast { id: id(), station, date: None, span: DATES_IN_FAN, differences: false },
        FigureRequest::Outlook { id: id() },
    ]
}

fn abbreviations() -> String {
    let entry = |(term, meaning): &(String, String)| html::element("dt", term) + &html::element("dd", meaning);
    html::card(&[
        html::element("h2", "Abbreviations"),
        format!("<dl>{}</dl>", String::from_iter(glossary().iter().map(entry))),
    ])
}
