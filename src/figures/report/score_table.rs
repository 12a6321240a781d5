//! A report's table of scores.

use super::html;
use crate::figures::format;
use crate::figures::view::types::{Overview, Scores};
use crate::study::results::table::ScoreRow;
use quick_xml::escape::escape;

const COLUMNS: [&str; 9] = [
    "95% interval",
    "Skill",
    "Skill over climatology",
    "Quantile score",
    "Log score",
    "MAE",
    "Coverage",
    "Expected",
    "Width",
];

pub(super) fn card(overview: &Overview, scores: &Scores) -> String {
    let crps = overview.unit.as_ref().map_or("CRPS".into(), |unit| format!("CRPS ({unit})"));
    let columns = Vec::from_iter(["Method".into(), crps].into_iter().chain(COLUMNS.map(String::from)));
    let table = html::table_of(" id=\"scores\"", &columns, 1, &String::from_iter(scores.rows.iter().map(row)));
    let explanation = format!(
        "Means over the cases that every method forecasts. Lower scores are better. Skill is over Raw. The central {} \
         interval should cover as expected. “Tied” methods are not significantly worse than the best.",
        format::percent(scores.nominal_coverage)
    );
    let fair = scores.fair_crps.map(|fair| format!("The raw ensemble's fair CRPS is {}.", format::number(fair)));
    let notes = Vec::from_iter([explanation].into_iter().chain(fair).chain(overview.notes.iter().cloned()));
    html::card(&[html::element("h2", "Scores"), table, html::paragraph("caption", &notes.join(" "))])
}

fn row(row: &ScoreRow) -> String {
    let (class, standing) = match (row.is_best, row.is_tied_with_best) {
        (true, _) => (" class=\"best\"", " (best)"),
        (_, true) => ("", " (tied)"),
        _ => ("", ""),
    };
    let cells = [
        format::interval(row.crps_interval, format::number),
        format::optional(row.skill, format::percent),
        format::optional(row.climatology_skill, format::percent),
        format::number(row.quantile_score),
        format::optional(row.log_score, |score| format::fixed(score, 2)),
        format::number(row.mae),
        format::percent(row.coverage),
        format::percent(row.expected_coverage),
        format::number(row.width),
    ];
    format!(
        "<tr data-method=\"{}\"{class}>{}<td data-crps=\"{}\">{}</td>{}</tr>",
        escape(&row.id),
        html::row_head(&(format::method(&row.id) + standing)),
        row.crps,
        format::number(row.crps),
        cells.map(|cell| html::element("td", &cell)).concat()
    )
}
