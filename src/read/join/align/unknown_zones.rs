//! Deals with a column of time zones that could not be turned into offsets.

use crate::read::cell::zone_meanings;
use crate::read::join::keyed::{KeyedTable, Zone};
use crate::read::options::ReadOptions;
use crate::read::remark::{Answer, ReadResult, Refusal, Remark};
use crate::read::words::quoted;

/// Asks about an abbreviation that is not understood if the other side's zone is known, and otherwise warns that the
/// times are used as written. A shift that the user set is the answer to both.
pub(super) fn check(tables: &[KeyedTable], options: &ReadOptions) -> ReadResult<Option<Remark>> {
    let unknown = tables.iter().find_map(|table| Some((table, unknown_zone(table)?)));
    let Some((table, zone)) = unknown.filter(|_| options.observation_shift.is_none()) else { return Ok(None) };
    let other_side = || tables.iter().filter(|other| other.has_forecasts() != table.has_forecasts());
    if other_side().all(|other| unknown_zone(other) == Some(zone)) {
        return Ok(None);
    }
    let other_is_zoned = other_side().any(|other| other.has_hours && other.zone != Zone::Unstated);
    let other_is_utc = other_side().flat_map(|other| &other.rows).all(|row| row.offset == 0);
    let mut answers = Vec::new();
    let mut advice =
        "Set --observation-shift to the hours that bring the observations onto the forecasts' clock".to_owned();
    for meaning in zone_meanings(zone).filter(|_| other_is_utc) {
        let shift = if table.has_forecasts() { meaning.hours } else { -meaning.hours };
        advice += &format!(", {shift} if it is the time of {}", meaning.region);
        answers.push(Answer::new(format!("It is the time of {}", meaning.region), "observation_shift", shift));
    }
    advice += ", or 0 if they share one.";
    answers.push(Answer::new("Both sides share one clock", "observation_shift", 0));
    let cause = format!("the time zone {} does not tell one offset from UTC", quoted(zone));
    // A region's name often only describes the station, whose times may well be in UTC.
    if other_is_zoned && !zone.contains('/') {
        return Err(Refusal::at(table.name(), format!("{cause}.")).offer(advice, answers));
    }
    let text = format!("{cause}, so the times are used as written.");
    Ok(Some(Remark::at(table.name(), text).offer(advice, answers).warning()))
}

/// The first zone that a table states for its times, if none was understood.
fn unknown_zone<'a>(table: &KeyedTable<'a>) -> Option<&'a str> {
    let column = table.layout.zone_column.filter(|_| table.has_hours && table.zone == Zone::Unstated)?;
    table.part.table.sample.iter().map(|row| row.cell(column)).find(|cell| !cell.is_empty())
}
