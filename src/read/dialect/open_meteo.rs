//! Recognises Open-Meteo's CSV.
//!
//! A column's name is a variable, then `_member01` or `_previous_day1`, then a model if there are several. The variable
//! alone is the control or the latest run, and in files of the weather archive it is what happened.

use crate::data::{MINUTES_PER_DAY, distinct};
use crate::read::layout::ColumnRole::{Date, Member, Station};
use crate::read::layout::{Layout, LayoutColumn};

const MEMBER: &str = "_member";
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
    let variable = |column| [MEMBER, PREVIOUS].iter().filter_map(|mark| Some(plain(column).split_once(mark)?.0)).min();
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
    true
}
