//! Recognises Open-Meteo's CSV.
//!
//! A column's name is a variable, then `_spread`, `_member01` or `_previous_day1`, then a model if there are several.
//! The variable alone is the control, the latest run, or beside a spread the ensemble's mean. In files of the weather
//! archive it is what happened.

use crate::data::{MINUTES_PER_DAY, distinct};
use crate::read::layout::ColumnRole::{Date, Member, Station};
use crate::read::layout::{Layout, LayoutColumn, Summary};
use std::collections::HashMap;

const MEMBER: &str = "_member";
const SPREAD: &str = "_spread";
const PREVIOUS: &str = "_previous_day";

/// The column's name without a trailing unit that was not recognised, such as (%).
fn plain<'a>(column: &'a LayoutColumn) -> &'a str {
    column.name.text.rsplit_once(" (").map_or(&*column.name.text, |(text, _)| text)
}

/// Splits a name into the number after `_previous_day`, and the name without that part.
fn split_age(name: &str) -> Option<(u8, String)> {
    let (before, after) = name.split_once(PREVIOUS)?;
    let rest = after.trim_start_matches(|c: char| c.is_ascii_digit());
    Some((after[..after.len() - rest.len()].parse().ok()?, format!("{before}{rest}")))
}

pub(super) fn describe(layout: &mut Layout) -> bool {
    let has_block = layout.batch.first().table.preamble_text().contains("utc_offset_seconds");
    let has_older_runs = layout.columns.iter().any(|column| split_age(plain(column)).is_some());
    if !has_block && !has_older_runs {
        return false;
    }
    layout.assign_heading(Date, &["time"]);
    layout.assign_heading(Station, &["location_id"]);
    let variable =
        |column| [MEMBER, PREVIOUS, SPREAD].iter().filter_map(|mark| Some(plain(column).split_once(mark)?.0)).min();
    let variables = distinct(layout.columns.iter().filter_map(variable).map(String::from));
    for column in layout.columns.iter_mut().filter(|column| column.role.is_none() || column.is(Member)) {
        let (days, name) = split_age(plain(column)).unwrap_or((0, plain(column).to_owned()));
        let ends = name.match_indices('_').map(|(at, _)| at).chain([name.len()]);
        let Some(end) = ends.rev().find(|&end| variables.contains(&name[..end])) else { continue };
        column.role = Some(Member);
        column.label = Some(name[..end].to_owned());
        column.bare_member = name[end..].trim_start_matches('_').to_owned();
        if has_older_runs {
            column.lead_minutes = Some(u32::from(days) * MINUTES_PER_DAY as u32);
            column.remark = Some(format!("lead time {} hours", 24 * u32::from(days)));
            column.member = name;
        }
    }
    pair_spreads(layout);
    true
}

/// Makes summaries of each spread and its mean. Only one model's are read, and none beside the members themselves.
fn pair_spreads(layout: &mut Layout) {
    let mut models: HashMap<Option<String>, String> = HashMap::new();
    for spread in layout.find(|column| column.is_guessed(Member) && plain(column).contains(SPREAD)) {
        let own = &layout.columns[spread];
        let model = own.bare_member.trim_start_matches(&SPREAD[1..]).trim_start_matches('_').to_owned();
        let alike =
            layout.find(|other| other.is(Member) && other.label == own.label && other.lead_minutes == own.lead_minutes);
        let has_members = alike.iter().any(|&other| plain(&layout.columns[other]).contains(MEMBER));
        let mean = alike.into_iter().find(|&other| layout.columns[other].bare_member == model);
        match mean.filter(|_| !has_members) {
            Some(mean) if *models.entry(own.label.clone()).or_insert(model.clone()) == model => {
                for (column, summary, name) in [(mean, Summary::Mean, "mean"), (spread, Summary::Spread, "spread")] {
                    layout.columns[column].summary = Some(summary);
                    layout.columns[column].bare_member = name.into();
                }
            }
            Some(_) => layout.columns[spread].ignore("only one model's spread is read"),
            None => layout.columns[spread].ignore("a statistic, not a member"),
        }
    }
}
