//! Checks that the columns' roles are enough to make a table of forecasts and observations, and says what is missing.

use super::dates::ANOTHER_DATE;
use super::member_files;
use super::members::SIDE_VARIABLE;
use crate::data::distinct;
use crate::math::CompactSort;
use crate::read::layout::ColumnRole::{
    Date, Day, Given, Ignore, IssueDate, Lead, Member, MemberName, Model, Month, Observation, Predictor, Station,
    Value, Year,
};
use crate::read::layout::{Layout, LayoutColumn, Summary};
use crate::read::naming::vocabulary::STATISTIC;
use crate::read::naming::{Meaning, Name};
use crate::read::remark::{Answer, ReadResult, Refusal};
use crate::read::words::quoted;

/// Only this many columns are offered as the observation, to keep the question short.
const OFFERED_COLUMNS: usize = 12;

fn has_dates(layout: &Layout) -> bool {
    let has_parts = [Year, Month, Day].iter().all(|&part| layout.has(part));
    layout.has(Date) || layout.has(IssueDate) || has_parts || layout.file_key.is_run
}

fn has_values(layout: &Layout) -> bool {
    layout.has_forecasts() || layout.columns.iter().any(|column| column.is(Observation) || column.role.is_none())
}

/// Whether the files merely came along in a folder or an archive and hold no dated values, like a list of stations.
pub(crate) fn is_of_no_use(layout: &Layout) -> bool {
    let is_incidental = layout.batch.parts.iter().all(|part| part.table.document.is_incidental);
    let dates = layout.first_with(Date).map(|date| layout.columns[date].profile);
    let has_real_dates = dates.is_none_or(|dates| dates.stamps().iter().any(Option::is_some));
    is_incidental && (!has_dates(layout) || !has_real_dates || !has_values(layout) || lists_periods(layout))
}

/// Whether the table lists periods with a start and an end but no weather, like the history of a station's instruments.
fn lists_periods(layout: &Layout) -> bool {
    let is_weather = |column: &LayoutColumn| {
        column.role.is_none() && Meaning::of(column.heading, column.legend).variable().is_some()
            || column.is(Observation)
    };
    let has_second_date = layout.columns.iter().any(|column| column.remark.as_deref() == Some(ANOTHER_DATE));
    !layout.has_forecasts() && has_second_date && !layout.columns.iter().any(is_weather)
}

fn fault(layout: &Layout, cause: &str) -> Refusal {
    Refusal::at(layout.name(), format!("{cause} Its columns are {}.", layout.headings()))
}

pub(crate) fn check(layouts: &[&Layout], needs_observations: bool) -> ReadResult {
    layouts.iter().try_for_each(|layout| check_one(layout))?;
    let first = layouts.first().ok_or_else(|| Refusal::new("There is no table with rows to read."))?;
    let Some(forecasts) = layouts.iter().find(|layout| layout.has_forecasts()) else {
        let cause = "there are observations but no forecasts. Add the file with the ensemble, or name the members with \
            --role 'NAMES=member'.";
        return Err(fault(first, cause));
    };
    let may_observe = |layout: &&Layout| {
        let has_observed_file = layout.file_members.values().any(|file| file.role == Some(Observation));
        layout.has(Observation) || layout.has(MemberName) || has_observed_file || !layout.has_forecasts()
    };
    if !needs_observations || layouts.iter().any(may_observe) { Ok(()) } else { Err(no_observations(forecasts)) }
}

fn check_one(layout: &Layout) -> ReadResult {
    if !has_dates(layout) {
        let of_runs = if layout.has(Lead) { ", or put the time of its run into the file's name" } else { "" };
        return Err(fault(layout, &format!("no column of dates was found. Name it with --role 'NAME=date'{of_runs}.")));
    }
    if let Some(role) = [Date, IssueDate, Year, Month, Day, Lead].into_iter().find(|&r| layout.with_role(r).len() > 1) {
        return Err(fault(layout, &format!("only one column can have the role {}.", role.name())));
    }
    member_files::check_all_named(layout)?;
    if layout.has_one_member_per_row() != layout.has(Value) {
        let cause = "with one row per member, --role must give one column member-name and another value.";
        return Err(fault(layout, cause));
    }
    if layout.has(Predictor) && !layout.has_forecasts() {
        let cause = "predictors must stand in a file of forecasts, beside the members. To mean only that file's \
            columns, write --role 'FILE:NAMES=predictor'.";
        return Err(fault(layout, cause));
    }
    if let Some(&column) = layout.find(|column| column.is(Given) && column.given.is_none()).first() {
        let cause = format!(
            "{} has the role given, but is not one of two or more columns whose names say which quantile, chance, \
             moment or parameter they hold, as nn_q0.1, above_5, emos_sd and tn_scale do.",
            quoted(layout.columns[column].heading)
        );
        return Err(fault(layout, &cause));
    }
    if let Some(cause) = fault_of_summaries(layout).or_else(|| leads_side_by_side(layout)) {
        return Err(fault(layout, cause));
    }
    match has_values(layout) {
        true => Ok(()),
        false => {
            Err(fault(layout, "neither members nor observations were found. Name them with --role 'NAMES=member'."))
        }
    }
}

fn fault_of_summaries(layout: &Layout) -> Option<&'static str> {
    let given = |summary| layout.find(|column| column.is_set_by_user && column.summary == Some(summary));
    let (means, spreads) = (given(Summary::Mean), given(Summary::Spread));
    let variables = distinct(means.iter().map(|&mean| &layout.columns[mean].label));
    if means.len() != spreads.len() || means.len() > variables.len() {
        return Some(
            "--role must give one column mean and another spread, or neither. Several of each cannot be joined.",
        );
    }
    if !means.is_empty() && layout.has(Model) {
        return Some("beside a column for the model, --role can give only one column mean and one spread.");
    }
    let cause = "its means, spreads or quantiles stand in rows, but are neither the mean and spread of a normal \
        distribution nor two or more quantiles of one model.";
    let is_listed = (0..layout.columns.len()).any(|column| lists_summaries(layout, column));
    (layout.has_forecasts() && layout.summary_rows.is_none() && is_listed).then_some(cause)
}

fn lists_summaries(layout: &Layout, index: usize) -> bool {
    let column = &layout.columns[index];
    let names_levels = column.name.words == ["quantile"] || column.name.words == ["percentile"];
    let names_statistics = || column.profile.cells.iter().all(|cell| Name::new(cell).is(STATISTIC) || *cell == "mu");
    let tells_rows_apart = || layout.distinct_rows(&[index]) > 3 * layout.distinct_rows(&[]) / 2;
    match column.role {
        _ if column.is_set_by_user => false,
        Some(Station | Lead) if names_levels => true,
        Some(Station | MemberName) => column.profile.distinct() > 1 && names_statistics(),
        Some(Ignore) => names_levels && tells_rows_apart(),
        _ => false,
    }
}

/// Objects to a table with one row per member and one column per lead time, which shows as a lead time's column that is
/// called "member".
fn leads_side_by_side(layout: &Layout) -> Option<&'static str> {
    let cause = "it seems to have a row for each member and a column for each lead time, which cannot be read. Give \
        the lead times one column.";
    layout.columns.iter().any(|column| column.is_guessed(Lead) && column.name.words == ["member"]).then_some(cause)
}

pub(crate) fn no_observations(layout: &Layout) -> Refusal {
    let mut likely = layout.find(|column| {
        let is_spare = column.is_guessed(Ignore) && column.profile.has_fractions() && !column.name.is_of_place();
        let is_side_variable = column.remark.as_deref() == Some(SIDE_VARIABLE);
        is_spare || is_side_variable || (column.is_guessed(Member) || column.is_guessed(Value)) && column.set_size == 1
    });
    likely.compact_sort_by_key(|&column| layout.columns[column].remark.as_deref() != Some(SIDE_VARIABLE));
    likely.truncate(OFFERED_COLUMNS);
    let example = likely.first().map_or("NAME".into(), |&column| layout.address(column));
    let answer = |&column: &usize| {
        Answer::new(
            format!("{} was observed", layout.columns[column].heading),
            "role",
            layout.rule(column, Observation),
        )
    };
    let answers: Vec<Answer> = match (likely.as_slice(), layout.batch.parts.as_slice()) {
        // Two files with the same columns may be one provider's forecast and what happened, so the user picks a file
        // instead of a column.
        (&[column], parts @ [_, _]) => {
            let of_file = |file: &String| {
                Answer::new(
                    format!("{file} was observed"),
                    "role",
                    format!("{file}:{}=observation", layout.address(column)),
                )
            };
            parts.iter().map(|part| of_file(&part.table.name)).collect()
        }
        _ => likely.iter().map(answer).collect(),
    };
    let text = "there are forecasts but no observations of them, and observations are needed for calibration. Add a \
        station's file, or pick their column.";
    // Two files with the same columns need the file's name, or the role would leave no forecasts.
    let flag = match (likely.len(), layout.batch.parts.as_slice()) {
        (1, [_, second]) => layout.flag_for(&format!("{}:{example}", second.table.name), Observation),
        _ => layout.flag_for(&example, Observation),
    };
    let advice = format!("Name it as in {flag}. Its columns are {}.", layout.headings());
    Refusal::at(layout.name(), text).offer(advice, answers)
}
