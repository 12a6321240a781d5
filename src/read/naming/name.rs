//! Splits a column's heading into its words and its unit, for matching against the vocabulary.

use super::vocabulary::{self as words, Words};
use crate::data::{Unit, fold};
use std::ops::Range;

pub(crate) struct Name {
    /// The heading without a unit in brackets.
    pub text: String,
    pub unit: Option<&'static Unit>,
    /// The text in brackets at the end of the heading, in lower case and without accents.
    pub bracket: String,
    /// The runs of letters before the brackets, in lower case and without accents.
    pub words: Vec<String>,
    joined: String,
}

impl Name {
    pub fn new(heading: &str) -> Self {
        let opening = heading.rfind(['(', '[']).filter(|&at| at > 0 && heading.ends_with([')', ']']));
        let (before, bracket) = heading.split_at(opening.unwrap_or(heading.len()));
        let unit = Unit::parse(bracket);
        let words: Vec<String> = pieces(before)
            .flat_map(|piece| before[piece].split(|c: char| c.is_ascii_digit()))
            .filter(|word| !word.is_empty())
            .map(fold)
            .collect();
        Self {
            text: if unit.is_some() { before.trim_end() } else { heading }.to_owned(),
            unit,
            bracket: fold(bracket.trim_matches(['(', '[', ']', ')', ' '])),
            joined: words.concat(),
            words,
        }
    }

    /// Whether the whole name, apart from digits, is in the vocabulary.
    pub fn is(&self, vocabulary: Words) -> bool {
        vocabulary.contains(&self.joined)
    }

    /// Whether the whole name or any of its words is in the vocabulary.
    pub fn has(&self, vocabulary: Words) -> bool {
        self.is(vocabulary) || self.words.iter().any(|word| vocabulary.contains(word))
    }

    pub fn is_of_time(&self) -> bool {
        self.has(words::TIME) || self.is(words::VALID) || self.is(words::YEAR)
    }

    pub fn is_of_lead(&self) -> bool {
        self.has(words::LEAD) && !self.has(words::OBSERVATION) && !self.has_word("utc")
    }

    /// Whether this names something that nearly every table has: a time, a station, an observation or a lead time.
    pub fn is_of_key(&self) -> bool {
        self.is_of_time() || [words::STATION, words::OBSERVATION, words::LEAD].into_iter().any(|known| self.has(known))
    }

    pub fn is_of_observation(&self) -> bool {
        let is_place = self.has(words::PLACE) && !self.has_word("wave");
        let is_about_it = self.has(words::LABEL) || is_place || self.has_word("error") || self.has_word("time");
        self.has(words::OBSERVATION) && !is_about_it
    }

    pub fn is_of_place(&self) -> bool {
        [words::PLACE, words::LATITUDE, words::LONGITUDE].into_iter().any(|known| self.has(known))
    }

    /// Whether this names a statistic of the ensemble, such as its mean or spread.
    pub fn is_of_statistic(&self) -> bool {
        self.has(words::STATISTIC)
    }

    pub fn has_word(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }
}

/// The byte ranges of the runs of letters and digits. A run also ends where a capital follows a small letter.
pub(crate) fn pieces(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut pieces: Vec<Range<usize>> = Vec::new();
    let mut previous = ' ';
    let is_part = |c: char| c.is_alphanumeric() || ('\u{300}'..='\u{36f}').contains(&c);
    for (at, c) in text.char_indices() {
        let continues = is_part(previous) && !(previous.is_lowercase() && c.is_uppercase());
        match pieces.last_mut() {
            Some(piece) if is_part(c) && continues => piece.end = at + c.len_utf8(),
            _ if is_part(c) => pieces.push(at..at + c.len_utf8()),
            _ => {}
        }
        previous = c;
    }
    pieces.into_iter()
}

/// The byte ranges of the runs of digits in a text.
pub(crate) fn numbers(text: &str) -> Vec<Range<usize>> {
    let mut numbers: Vec<Range<usize>> = Vec::new();
    for (at, _) in text.match_indices(|c: char| c.is_ascii_digit()) {
        match numbers.last_mut() {
            Some(number) if number.end == at => number.end += 1,
            _ => numbers.push(at..at + 1),
        }
    }
    numbers
}

/// Splits a name such as q10, q0.1, 10th or 10% into its stem and its digits.
pub(crate) fn split_level(name: &str) -> (String, &str) {
    let ordinal = || ["st", "nd", "rd", "th"].iter().find_map(|ending| name.strip_suffix(ending));
    let bare = name.strip_suffix('%').or_else(ordinal).unwrap_or(name);
    let stem = bare.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.');
    let digits = bare[stem.len()..].trim_start_matches('.');
    (if bare == name { stem.to_lowercase() } else { format!("{stem} percentile") }, digits)
}

/// Splits a member's name into its stem and its number, which follows "member" or "_mbr" or else stands at the end.
pub(crate) fn split_number(name: &str) -> Option<(String, u64)> {
    let lower = name.to_ascii_lowercase();
    let inner = ["member", "_mbr"].iter().find_map(|word| Some(lower.rfind(word)? + word.len()));
    let start = inner
        .filter(|&at| name[at..].starts_with(|c: char| c.is_ascii_digit()))
        .unwrap_or(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let end = start + name[start..].bytes().take_while(u8::is_ascii_digit).count();
    Some((format!("{}{}", &name[..start], &name[end..]), name[start..end].parse().ok()?))
}

/// A form of a station's name for comparing, which ignores case, accents, and what spreadsheets do to numeric ids.
pub(crate) fn loosely(name: &str) -> String {
    let whole = name.strip_suffix(".0").unwrap_or(name);
    match whole.bytes().all(|byte| byte.is_ascii_digit()) {
        true => whole.trim_start_matches('0').into(),
        false => fold(name).replace(['_', '-'], " "),
    }
}
