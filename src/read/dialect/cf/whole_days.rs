//! Finds the values that hold from one midnight to the next. They are dated by that day, and not by the midnight that
//! ends it.

use crate::data::{MINUTES_PER_DAY, Timing};
use crate::read::cell::DateFormat;
use crate::read::format::typed::Cell;
use crate::read::format::{Content, Declared, Document};
use crate::read::layout::{ColumnRole, Layout};
use crate::read::options::ReadOptions;
use std::collections::HashSet;

/// Marks the layouts whose times stand for the days that they end.
pub(crate) fn mark(layouts: &mut [Layout], options: &ReadOptions) {
    // Files with the same columns are treated alike, since of files that each hold one time of a moving 24-hour window,
    // some end at midnight by chance.
    let parts = layouts.iter().flat_map(|layout| &layout.batch.parts);
    let timed_parts = parts.filter(|part| !holds_whole_days(part.table.document));
    let timed: HashSet<&[String]> = timed_parts.map(|part| part.table.headings()).collect();
    let is_timed = |layout: &Layout| timed.contains(layout.batch.first().table.headings());
    let are_beside_times = layouts.iter().any(|layout| is_timed(layout) && has_times_of_day(layout));
    for layout in layouts.iter_mut().filter(|layout| !is_timed(layout)) {
        // Values with true times of day end at those times, and so meet the ends of the days. Beside them, only the
        // observations that meet daily values get dates.
        let meets_daily_values = options.daily.is_some() && !has_members(layout.batch.first().table.declared());
        layout.has_ends_of_days = !are_beside_times || meets_daily_values;
    }
}

fn is_member(column: &Declared) -> bool {
    matches!(column.content, Content::Member { .. })
}

fn has_members(declared: &[Declared]) -> bool {
    declared.iter().any(is_member)
}

/// A bare date is often written as a midnight, so midnights count as times only with a zone or within a run.
fn has_times_of_day(layout: &Layout) -> bool {
    let Some(date) = layout.first_with(ColumnRole::Date).or(layout.first_with(ColumnRole::IssueDate)) else {
        return false;
    };
    let is_of_runs = layout.has(ColumnRole::Lead) || layout.has(ColumnRole::IssueDate);
    // The times of labelled arrays all get a zone, which therefore says nothing.
    let zone_tells = layout.batch.first().table.declared().is_empty();
    let mut stamps = layout.columns[date].profile.stamps().into_iter().flatten().filter(|stamp| stamp.has_time);
    layout.has(ColumnRole::Hour)
        || stamps
            .any(|stamp| is_of_runs || stamp.minutes % MINUTES_PER_DAY != 0 || zone_tells && stamp.offset == Some(0))
}

/// Whether the first column holds valid times, each of which ends a whole day.
fn holds_whole_days(document: &Document) -> bool {
    let Some(schema) = &document.schema else { return false };
    let declared = &schema.declared;
    let is_of_forecasts = has_members(declared);
    let mut deciding = declared.iter().filter(|column| !is_of_forecasts || is_member(column));
    let lasts_a_day = |timing| matches!(timing, Timing::Period(_, Some(minutes)) if minutes == MINUTES_PER_DAY as u32);
    declared.first().is_some_and(|column| column.content == Content::ValidTime)
        && deciding.any(|column| column.timing.is_some_and(lasts_a_day))
        && document.columns[0].cells().all(is_midnight_or_missing)
}

fn is_midnight_or_missing(cell: Cell) -> bool {
    let Cell::Text(time) = cell else { return true };
    DateFormat::Evident.parse(time).is_some_and(|time| time.minute_of_day() == 0)
}
