//! Parses times of day and time zones.

use super::calendar_words::{ZoneMeaning, zone_meanings, zone_minutes};
use crate::data::MINUTES_PER_DAY;

/// No time zone is more hours from UTC than this.
const MOST_OFFSET_HOURS: i32 = 14;
/// An offset in seconds must be whole half hours, so that other large numbers do not pass for one.
const OFFSET_STEP_SECONDS: f64 = 1800.0;
/// Only the start of a heading is searched for a zone, since each word costs a parse.
const SEARCHED_CHARACTERS: usize = 100;

#[derive(Clone, Copy)]
pub(crate) struct Clock {
    /// Minutes since midnight. 24:00 is the next midnight.
    pub minutes: i32,
    /// Minutes east of UTC, where stated.
    pub offset: Option<i32>,
}

/// Reads a cell such as 6, 06Z, 0600, 6:00 or 6:00:00 PM.
pub(crate) fn parse_clock(cell: &str) -> Option<Clock> {
    let text = cell.to_lowercase();
    let (clock, rest) = take_clock(text.strip_suffix(".0").filter(|hour| !hour.contains(':')).unwrap_or(&text))?;
    matches!(rest.trim(), "" | "h" | "uhr").then_some(clock)
}

/// Splits a time, with its am or pm and its zone, from the start of lower-case text.
pub(super) fn take_clock(text: &str) -> Option<(Clock, &str)> {
    let (digits, mut rest) = split_digits(text);
    let (mut hour, mut minute): (i32, i32) = match digits.len() {
        1 | 2 => (digits.parse().ok()?, 0),
        3 | 4 => (digits[..digits.len() - 2].parse().ok()?, digits[digits.len() - 2..].parse().ok()?),
        6 => (digits[..2].parse().ok()?, digits[2..4].parse().ok()?),
        _ => return None,
    };
    let mut rounds_up = false;
    if let Some((minutes, after)) = take_pair(rest).filter(|_| digits.len() <= 2) {
        (minute, rest) = (minutes, after);
        if let Some((seconds, after)) = take_pair(rest) {
            let (fraction, after) = after.strip_prefix(['.', ',']).map_or(("", after), split_digits);
            // Spreadsheets turn 12:00 into 11:59:59.999.
            rounds_up = seconds == 59 && fraction.starts_with("99") && hour < 23;
            rest = after;
        }
    }
    rest = rest.trim_start();
    for (suffix, hours) in [("am", 0), ("a.m.", 0), ("pm", 12), ("p.m.", 12)] {
        if let Some(after) = rest.strip_prefix(suffix).filter(|_| hour <= 12) {
            (hour, rest) = (hour % 12 + hours, after.trim_start());
        }
    }
    let (offset, rest) = take_zone(rest)?;
    let minutes = hour * 60 + minute + i32::from(rounds_up);
    (minute < 60 && minutes <= MINUTES_PER_DAY).then_some((Clock { minutes, offset }, rest))
}

pub(super) fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

fn take_pair(text: &str) -> Option<(i32, &str)> {
    let (digits, rest) = split_digits(text.strip_prefix([':', '.', 'h'])?);
    Some((digits.parse().ok().filter(|_| digits.len() == 2)?, rest))
}

/// Splits a time zone from the start of the text. Text that is no zone is handed back, and a malformed offset gives
/// `None`.
fn take_zone(text: &str) -> Option<(Option<i32>, &str)> {
    let (word, after_word) = text.split_at(text.bytes().take_while(u8::is_ascii_lowercase).count());
    let named = zone_minutes(word);
    let rest = if named.is_some() { after_word } else { text };
    let Some(unsigned) = rest.strip_prefix(['+', '-', '−']) else { return Some((named, rest)) };
    let (digits, after) = split_digits(unsigned);
    let (hours, (minutes, after)): (i32, _) = match digits.len() {
        1 | 2 => (digits.parse().ok()?, take_pair(after).unwrap_or((0, after))),
        4 => (digits[..2].parse().ok()?, (digits[2..].parse().ok()?, after)),
        _ => return None,
    };
    let sign = if rest.starts_with('+') { 1 } else { -1 };
    // A zone's name in brackets only repeats the offset.
    let after = after.split(['[', '(']).next().unwrap_or(after);
    (hours <= MOST_OFFSET_HOURS && minutes < 60).then_some((Some(sign * (hours * 60 + minutes)), after))
}

/// The minutes east of UTC that a heading such as "Date Time, GMT-07:00" or time_utc states.
pub(crate) fn zone_in(heading: &str) -> Option<i32> {
    let text = heading.to_lowercase().replace(" +", "+").replace(" -", "-");
    let starts_word = |&(at, letter): &(usize, char)| {
        letter.is_ascii_lowercase() && !text[..at].ends_with(|before: char| before.is_alphabetic())
    };
    let zone = |(at, _)| {
        let (offset, rest) = take_zone(&text[at..])?;
        offset.filter(|_| !rest.starts_with(char::is_alphabetic))
    };
    let zones: Vec<i32> = text.char_indices().take(SEARCHED_CHARACTERS).filter(starts_word).filter_map(zone).collect();
    // A heading with two zones, such as CET/CEST, states no fixed offset.
    zones.first().copied().filter(|first| zones.iter().all(|zone| zone == first))
}

/// The minutes east of UTC that a cell states, such as CET, +01:00, -5 or, in seconds, 3600.
pub(crate) fn zone_of_cell(cell: &str) -> Option<i32> {
    match cell.parse::<f64>() {
        Ok(hours) if hours.abs() <= f64::from(MOST_OFFSET_HOURS) => Some((60.0 * hours) as i32),
        Ok(seconds)
            if seconds.abs() <= f64::from(3600 * MOST_OFFSET_HOURS)
                && seconds % OFFSET_STEP_SECONDS == 0.0
                && !cell[1..].starts_with('0') =>
        {
            Some(seconds as i32 / 60)
        }
        _ if cell.starts_with(['+', '-']) => zone_in(&format!("utc{cell}")),
        // Etc/GMT+5 is five hours behind UTC, not ahead, so a name with a slash counts only if its offset is zero.
        _ => zone_in(cell).filter(|&offset| offset == 0 || !cell.contains('/')),
    }
}

/// The minutes east of UTC for each of a column's different cells. An abbreviation that several zones share is settled
/// by that of its other season, as CST is by CDT.
pub(crate) fn zones_of_column(cells: &[&str]) -> Vec<Option<i32>> {
    let is_confirmed = |meaning: &&ZoneMeaning| {
        meaning.other_season.is_some_and(|other| cells.iter().any(|cell| cell.eq_ignore_ascii_case(other)))
    };
    let by_season = |cell: &str| zone_meanings(cell).find(is_confirmed).map(|meaning| (60.0 * meaning.hours) as i32);
    cells.iter().map(|cell| zone_of_cell(cell).or_else(|| by_season(cell))).collect()
}

/// Whether a cell can be nothing but a time zone, as EST, UTC+1, -05:00 and Europe/Oslo.
pub(crate) fn is_zone(cell: &str) -> bool {
    const CONTINENTS: [&str; 8] =
        ["Africa/", "America/", "Asia/", "Atlantic/", "Australia/", "Etc/", "Europe/", "Pacific/"];
    let lower = cell.to_lowercase();
    let is_whole_zone = take_zone(&lower).is_some_and(|(offset, rest)| offset.is_some() && rest.is_empty());
    let is_code = cell.len() >= 3 && cell.starts_with(char::is_alphabetic) && cell == cell.to_uppercase();
    let is_offset = cell.starts_with(['+', '-']) && cell.contains(':');
    is_whole_zone && (is_code || is_offset)
        || is_code && zone_meanings(cell).next().is_some()
        || CONTINENTS.iter().any(|continent| cell.starts_with(continent))
}
