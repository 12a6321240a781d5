//! Finds the time of a run, a member or a station in the name of a file.

use super::name::{loosely, numbers, pieces};
use super::vocabulary::MEMBER_FILE;
use crate::read::cell::{DateFormat, Stamp, parse_clock};
use crate::read::options::DateOrder;
use std::collections::HashMap;
use std::ops::Range;

/// A path holds at most this many dates: in its folders, and for the start and the end of its period.
const MOST_DATES: usize = 4;
/// A member's number has at most this many digits, as in mem0001.
const MOST_MEMBER_DIGITS: usize = 4;

/// The time in a name such as eps_2023030100.txt, 2023-03-01T12.csv or gefs.20230301/gep.t06z.csv.
pub(crate) fn run_in_name(path: &str) -> Option<Stamp> {
    find_run(path).map(|(stamp, _)| stamp)
}

/// The path with the time of its run cut out.
pub(crate) fn without_run(path: &str) -> String {
    let parts = find_run(path).map(|(_, parts)| parts).unwrap_or_default();
    path.char_indices().filter(|(at, _)| !parts.iter().any(|part| part.contains(at))).map(|(_, c)| c).collect()
}

/// The path with all its dates cut out.
pub(crate) fn without_dates(path: &str) -> String {
    (0..MOST_DATES).fold(path.to_owned(), |rest, _| without_run(&rest))
}

/// The last word for a member in a path, together with its number, as in ens01, member_3 or gep07.
pub(crate) fn member_in_name(path: &str) -> Option<&str> {
    let member = |number: Range<usize>| {
        let before = &path[..number.start];
        let before = before.strip_suffix(['_', '-', '.', ' ', '=']).unwrap_or(before);
        let last_piece = pieces(before).last().filter(|piece| piece.end == before.len())?;
        let start = before.trim_end_matches(char::is_alphabetic).len().max(last_piece.start);
        // A number that is followed by a letter is a quantity, as in ens_24h and ens_00z.
        let is_plain = number.len() <= MOST_MEMBER_DIGITS && !path[number.end..].starts_with(char::is_alphabetic);
        (is_plain && MEMBER_FILE.contains(&before[start..].to_lowercase())).then(|| &path[start..number.end])
    };
    numbers(path).into_iter().rev().find_map(member)
}

/// The time of the run, and the byte ranges that state it. A file's own name is preferred to its folders', and within
/// one name the first date counts.
fn find_run(path: &str) -> Option<(Stamp, Vec<Range<usize>>)> {
    let numbers = numbers(path);
    let dates = (0..numbers.len()).filter_map(|first| date_at(path, &numbers[first..]));
    let (stamp, date) = dates.min_by_key(|(_, date)| path[date.end..].matches(['/', '\\']).count())?;
    let is_hour = |number: &&Range<usize>| {
        let (before, after) = (&path[..number.start], &path[number.end..]);
        let has_zone = after.starts_with(['z', 'Z']) || after.to_lowercase().starts_with("utc");
        // A number that is followed by a letter is no hour: the 10 of 20230301_10m is a height.
        let follows_date = number.start == date.end + 1 && !after.starts_with(char::is_alphabetic);
        let follows_date = follows_date || number.start > date.end && before.to_lowercase().ends_with("run");
        let is_lead = before.ends_with(['+', 'f', 'F']);
        matches!(number.len(), 2 | 4 | 6) && !date.contains(&number.start) && !is_lead && (has_zone || follows_date)
    };
    let mut hours = numbers.iter().filter(is_hour).filter(|_| !stamp.has_time);
    Some(match hours.find_map(|hour| Some((parse_clock(&path[hour.clone()])?, hour.clone()))) {
        Some((clock, hour)) => (stamp.at(clock), vec![date, hour]),
        None => (stamp, vec![date]),
    })
}

fn date_at(path: &str, numbers: &[Range<usize>]) -> Option<(Stamp, Range<usize>)> {
    let span = match numbers {
        [packed, ..] if packed.len() >= 8 => packed.clone(),
        [year, month, day, ..] if year.len() == 4 && month.len() == 2 && day.end == year.end + 6 => year.start..day.end,
        // With dots, the day comes first in every country.
        [day, _, year, ..] if year.len() == 4 && year.start == day.start + 6 && path[day.end..].starts_with('.') => {
            let span = day.start..year.end;
            return Some((DateFormat::Ordered(DateOrder::DayFirst).parse(&path[span.clone()])?, span));
        }
        _ => return None,
    };
    Some((DateFormat::Evident.parse(&path[span.clone()].replace('\\', "/"))?, span))
}

/// An index that finds known stations in a text, whatever separates the words of their names.
pub(crate) struct StationIndex(HashMap<String, String>);

impl StationIndex {
    const MOST_WORDS: usize = 5;

    pub fn new<'a>(names: impl IntoIterator<Item = &'a String>) -> Self {
        Self(names.into_iter().map(|name| (words(name).concat(), name.clone())).collect())
    }

    /// The station with the longest name that stands in the text.
    pub fn find_in(&self, text: &str) -> Option<&str> {
        let words = words(text);
        let phrases = (1..=Self::MOST_WORDS).flat_map(|count| words.windows(count).map(<[String]>::concat));
        // Numbers are tried on their own too, since Met Éireann's dly2375.csv is the file of station 2375.
        let ids = numbers(text).into_iter().filter(|number| number.len() > 2).map(|number| loosely(&text[number]));
        let found = phrases.chain(ids).filter_map(|phrase| self.0.get(&phrase));
        found.max_by_key(|name| name.len()).map(String::as_str)
    }
}

fn words(text: &str) -> Vec<String> {
    pieces(text).map(|piece| loosely(&text[piece])).collect()
}

/// Each name without the words that all of them start and end with.
pub(crate) fn distinguishing_parts(names: &[String]) -> Vec<String> {
    let words: Vec<Vec<Range<usize>>> = names.iter().map(|name| pieces(name).collect()).collect();
    let shortest = words.iter().map(Vec::len).min().unwrap_or(0);
    let all_share = |pick: &dyn Fn(&[Range<usize>]) -> Range<usize>| {
        names.iter().zip(&words).all(|(name, own)| name[pick(own)] == names[0][pick(&words[0])])
    };
    let spare = shortest.saturating_sub(1);
    let start = (0..spare).take_while(|&at| all_share(&|own| own[at].clone())).count();
    let end = (0..spare - start).take_while(|&at| all_share(&|own| own[own.len() - 1 - at].clone())).count();
    let part = |(name, own): (&String, &Vec<Range<usize>>)| match own.is_empty() {
        true => name.clone(),
        false => name[own[start].start..own[own.len() - 1 - end].end].to_owned(),
    };
    names.iter().zip(&words).map(part).collect()
}
