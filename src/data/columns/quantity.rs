//! Finds the weather variable in a name: T2 in T2.gfs, wind_speed_10m in wind_speed_10m_member01.

use super::name::pieces;
use super::vocabulary::{OTHER_QUANTITY, PRECIPITATION, QUANTIFIER, TEMPERATURE, WIND, Words};
use crate::data::Variable;
use crate::data::text::fold;
use std::ops::Range;

const VARIABLES: [(Words, Variable); 3] =
    [(WIND, Variable::Wind), (PRECIPITATION, Variable::Precipitation), (TEMPERATURE, Variable::Temperature)];

fn names(vocabulary: Words, piece: &str) -> bool {
    let piece = fold(piece);
    let before_digits = piece.split(|c: char| c.is_ascii_digit()).next().unwrap_or(&piece);
    vocabulary.contains(&piece) || vocabulary.contains(before_digits)
}

fn is_quantity(piece: &str) -> bool {
    [WIND, PRECIPITATION, TEMPERATURE, OTHER_QUANTITY].into_iter().any(|vocabulary| names(vocabulary, piece))
}

fn mentions(text: &str, vocabulary: Words) -> bool {
    pieces(text).any(|piece| names(vocabulary, &text[piece]))
}

/// Whether the text names a quantity that is none of the three, such as the wind's direction.
pub(in crate::data) fn is_other_quantity(text: &str) -> bool {
    mentions(text, OTHER_QUANTITY) || fold(text).contains("probability")
}

/// The variable that a text speaks of, if it speaks of exactly one.
pub(in crate::data) fn mentioned_variable(text: &str) -> Option<Variable> {
    let mut found = VARIABLES.into_iter().filter(|(vocabulary, _)| mentions(text, *vocabulary));
    found.next().filter(|_| found.next().is_none()).map(|(_, variable)| variable)
}

/// The variable that a column's label stands for.
pub(in crate::data) fn labelled_variable(label: &str) -> Option<Variable> {
    mentioned_variable(label).filter(|_| !is_other_quantity(label))
}

/// Where the variable stands in a name: as one of the `known` labels at either end, or else by its words.
pub(super) fn find_label(name: &str, known: &[String]) -> Option<Range<usize>> {
    let mut pieces: Vec<Range<usize>> = pieces(name).collect();
    let at_either_end = |label: &String| {
        let (length, start) = (label.len(), name.len().checked_sub(label.len())?);
        let leads = pieces.iter().any(|piece| piece.end == length) && name[..length].eq_ignore_ascii_case(label);
        let trails = pieces.iter().any(|piece| piece.start == start) && name[start..].eq_ignore_ascii_case(label);
        if leads { Some(0..length) } else { trails.then_some(start..name.len()) }
    };
    if let Some(label) = known.iter().filter_map(at_either_end).max_by_key(Range::len) {
        return Some(label);
    }
    // Digits at the very end number the member, as in wind07 or T2 of T1 to T20.
    let last = pieces.last_mut()?;
    last.end = last.start + name[last.clone()].trim_end_matches(|c: char| c.is_ascii_digit()).len();
    let belongs = |index: usize| {
        let piece = fold(&name[pieces[index].clone()]);
        let after_digits = piece.trim_start_matches(|c: char| c.is_ascii_digit());
        let is_height =
            after_digits.len() < piece.len() && matches!(after_digits, "m" | "cm" | "h" | "hr" | "hpa" | "");
        is_quantity(&piece) || QUANTIFIER.contains(&piece) || is_height
    };
    let core = pieces.iter().position(|piece| is_quantity(&name[piece.clone()]))?;
    let first = (0..core).rev().take_while(|&index| belongs(index)).last().unwrap_or(core);
    let last = (core + 1..pieces.len()).take_while(|&index| belongs(index)).last().unwrap_or(core);
    Some(pieces[first].start..pieces[last].end)
}

/// The name with a part cut out, and no punctuation left hanging.
pub(super) fn without(name: &str, part: Range<usize>) -> String {
    let trimmed =
        [&name[..part.start], &name[part.end..]].map(|side| side.trim_matches(|c: char| !c.is_alphanumeric()));
    trimmed.into_iter().filter(|side| !side.is_empty()).collect::<Vec<_>>().join("_")
}
