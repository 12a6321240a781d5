//! The score table as plain text.

use super::comparison::notes_on_verdict;
use super::decomposition::splits;
use super::leads::lead_scores;
use super::models::compare_models;
use super::scenarios::{KINDS, scenario_scores};
use super::table::{ScoreRow, scores};
use super::threshold::{further_threshold_scores, threshold_scores};
use super::words::{percent, raw_name};
use crate::study::{Backtest, StudyResults};
use std::fmt;

/// Of several series, the notes of this many are printed.
const WARNED_SERIES: usize = 2;

/// With more methods than this, and fewer series, each method gets a line and each series a column.
const MOST_COLUMNS: usize = 12;

pub(crate) fn write(study: &StudyResults, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    if study.outline.series.len() > 1 { write_leads(study, out) } else { write_methods(study.backtests[0], out) }?;
    write_unobserved(study, out)?;
    write_models(study, out)?;
    write_scenarios(study, out)
}

fn or_dash(text: Option<String>) -> String {
    text.unwrap_or_else(|| "-".into())
}

/// Small units get more decimals, so that the leading digits are not all zero.
fn fixed(value: f64, decimals: usize, size: f64) -> String {
    format!("{value:.0$}", decimals + (-libm::log10(size) as usize).min(8))
}

/// One line for each series, with each method's CRPS and the skill of the best.
fn write_leads(study: &StudyResults, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    let (scores, first) = (lead_scores(study), study.backtests[0]);
    let ids: Vec<String> = (0..first.plan().rows).map(|method| first.id(method)).collect();
    let ends = ["best", "skill", "over climatology"].map(String::from);
    let mut lines = vec![[&["lead", "cases"].map(String::from), &ids[..], &ends].concat()];
    let size = scores.series.iter().filter_map(|series| Some(series.rows.first()?.crps)).fold(0.0, f64::max);
    for series in &scores.series {
        let mut line = vec![series.label.clone(), series.rows.first().map_or(0, |row| row.cases).to_string()];
        let crps_of = |id: &String| Some(fixed(series.rows.iter().find(|row| row.id == *id)?.crps, 4, size));
        line.extend(ids.iter().map(|id| or_dash(crps_of(id))));
        if let Some(best) = series.rows.iter().find(|row| row.is_best && series.mark.is_none()) {
            line.extend([
                best.id.clone(),
                or_dash(best.skill.map(percent)),
                or_dash(best.climatology_skill.map(percent)),
            ]);
        }
        line.resize(lines[0].len(), "-".into());
        lines.push(line);
    }
    if ids.len() > MOST_COLUMNS.max(scores.series.len()) {
        lines = (0..lines[0].len()).map(|column| lines.iter().map(|line| line[column].clone()).collect()).collect();
    }
    write_columns(&lines, out)?;
    writeln!(
        out,
        "\nEach method's mean CRPS, and the best one's skill over {} and over climatology.",
        raw_name(first)
    )?;
    writeln!(out, "{}", scores.verdict)?;
    let mut warned = scores.series.iter().filter(|series| series.mark.is_none() && !series.warnings.is_empty());
    for series in warned.by_ref().take(WARNED_SERIES) {
        series.warnings.iter().try_for_each(|warning| writeln!(out, "Note, at {}: {warning}", series.label))?;
    }
    match warned.count() {
        0 => Ok(()),
        more => writeln!(out, "Note: for {more} more of the series, a study of that --lead-hours prints notes."),
    }
}

/// Each method's scores with the stations hidden in turn, beside its usual ones, over all series.
fn write_unobserved(study: &StudyResults, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    let checked = study.backtests.iter().filter(|backtest| !backtest.plan().folds.is_empty());
    let rows: Vec<ScoreRow> = checked.flat_map(|backtest| scores(backtest).rows).collect();
    let mut lines = vec![["method", "CRPS", "unobserved", "coverage", "unobserved"].map(String::from).to_vec()];
    for entry in &study.backtests[0].entries()[..study.backtests[0].plan().rows] {
        let (mut cases, mut sums) = (0.0, [0.0; 4]);
        for row in rows.iter().filter(|row| row.id == entry.id) {
            let Some(unobserved) = &row.unobserved else { continue };
            let means = [row.crps, unobserved.crps, row.coverage, unobserved.coverage];
            sums.iter_mut().zip(means).for_each(|(sum, mean)| *sum += row.cases as f64 * mean);
            cases += row.cases as f64;
        }
        if cases > 0.0 {
            let [crps, hidden_crps, coverage, hidden_coverage] = sums.map(|sum| sum / cases);
            let [crps, hidden_crps] = [crps, hidden_crps].map(|value| fixed(value, 4, crps));
            lines.push(vec![entry.id.clone(), crps, hidden_crps, percent(coverage), percent(hidden_coverage)]);
        }
    }
    if lines.len() == 1 {
        return Ok(());
    }
    writeln!(out)?;
    write_columns(&lines, out)?;
    writeln!(
        out,
        "\nThe unobserved scores are those of fits that never saw the station. Expect them at a site without observations."
    )
}

fn write_models(study: &StudyResults, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    let Some(comparison) = compare_models(&study.backtests) else { return Ok(()) };
    let mut lines =
        vec![["model", "CRPS", "mean weight", "lost without it", "95% interval"].map(String::from).to_vec()];
    for row in &comparison.rows {
        lines.push(vec![
            row.id.clone(),
            fixed(row.crps, 4, comparison.rows[0].crps),
            percent(row.weight),
            or_dash(row.loss.map(percent)),
            or_dash(row.loss_interval.map(|[low, high]| format!("{} to {}", percent(low), percent(high)))),
        ]);
    }
    writeln!(out)?;
    write_columns(&lines, out)?;
    writeln!(out, "\n{}", comparison.text)
}

fn write_scenarios(study: &StudyResults, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    let scores = scenario_scores(study);
    let Some(method) = study.backtests[0].plan().scenarios.filter(|_| !scores.is_empty()) else { return Ok(()) };
    let title = format!("scenarios of {}", study.backtests[0].id(method));
    let header = [title, "cases".into()].into_iter().chain(KINDS.map(str::to_lowercase));
    let mut lines = vec![header.chain(["gain by the order (95% interval)".into()]).collect::<Vec<_>>()];
    for score in &scores {
        let means = score.means.map(|mean| fixed(mean, 4, score.means[0]));
        lines.push(
            [score.name.into(), score.vectors.to_string()]
                .into_iter()
                .chain(means)
                .chain([score.spoken_gain()])
                .collect(),
        );
    }
    writeln!(out)?;
    write_columns(&lines, out)
}

fn write_methods(backtest: &Backtest, out: &mut fmt::Formatter<'_>) -> fmt::Result {
    let (scores, events) = (scores(backtest), backtest.settings().threshold.and_then(|_| threshold_scores(backtest)));
    let mut lines = vec![
        [
            "method",
            "cases",
            "CRPS",
            "95% interval",
            "skill",
            "over climatology",
            "log score",
            "MAE",
            "coverage",
            "expected",
            "width",
        ]
        .map(String::from)
        .to_vec(),
    ];
    lines[0].extend(events.iter().flat_map(|_| ["Brier", "twCRPS"]).map(String::from));
    let further = further_threshold_scores(backtest).unwrap_or_default();
    lines[0].extend(backtest.settings().thresholds.iter().map(|threshold| format!("Brier >{threshold}")));
    let (has_levels, splits) =
        (!backtest.plan().score_levels.is_empty(), backtest.settings().decompose.then(|| splits(backtest)).flatten());
    lines[0].extend(has_levels.then(|| "quantile score".into()));
    lines[0].extend(splits.iter().flat_map(|_| ["miscalibration", "discrimination", "uncertainty"]).map(String::from));
    for (k, row) in scores.rows.iter().enumerate() {
        let number = |value: f64, decimals: usize| fixed(value, decimals, scores.rows[0].crps);
        let mut line = vec![
            row.id.clone(),
            row.cases.to_string(),
            number(row.crps, 6),
            or_dash(row.crps_interval.map(|[low, high]| format!("{} to {}", number(low, 3), number(high, 3)))),
            or_dash(row.skill.map(percent)),
            or_dash(row.climatology_skill.map(percent)),
            or_dash(row.log_score.map(|score| format!("{score:.3}"))),
            number(row.mae, 3),
            percent(row.coverage),
            percent(row.expected_coverage),
            number(row.width, 3),
        ];
        line.extend(
            events.iter().flat_map(|events| [format!("{:.4}", events[k].brier), number(events[k].weighted_crps, 4)]),
        );
        line.extend(further.get(k).into_iter().flatten().map(|own| format!("{:.4}", own.brier)));
        line.extend(has_levels.then(|| number(row.quantile_score, 6)));
        let parts = splits
            .iter()
            .flat_map(|splits| [splits[k].miscalibration, splits[k].discrimination, splits[k].uncertainty]);
        line.extend(parts.map(|part| number(part, 4)));
        lines.push(line);
    }
    if !scores.rows.is_empty() {
        write_columns(&lines, out)?;
        write!(
            out,
            "\nSkill is over {}, and over climatology. Coverage and width are those of the central {} \
             interval; the expected coverage is what the forecast would have if it were calibrated.",
            raw_name(backtest),
            percent(scores.nominal_coverage)
        )?;
        scores.fair_crps.iter().try_for_each(|fair| write!(out, " The raw ensemble's fair CRPS is {fair:.6}."))?;
        writeln!(out)?;
    }
    writeln!(out, "{}", scores.verdict)?;
    if let Some(doubts) = &scores.doubts {
        let remedy =
            if doubts.are_left_out { "" } else { " To take such values as missing, add --doubtful leave-out." };
        writeln!(out, "Note: {}{remedy}", doubts.text)?;
    }
    scores.patchy.iter().try_for_each(|patchy| writeln!(out, "Note: {}", patchy.with_flag()))?;
    scores.warnings.iter().chain(&notes_on_verdict(backtest)).try_for_each(|warning| writeln!(out, "Note: {warning}"))
}

/// Aligns the first column to the left, and the rest to the right.
fn write_columns(lines: &[Vec<String>], out: &mut fmt::Formatter<'_>) -> fmt::Result {
    let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max().unwrap_or(0);
    for line in lines {
        write!(out, "{:<1$}", line[0], width(0))?;
        line.iter().enumerate().skip(1).try_for_each(|(column, cell)| write!(out, "  {cell:>0$}", width(column)))?;
        writeln!(out)?;
    }
    Ok(())
}
